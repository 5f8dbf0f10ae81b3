"""Two Markov chains of a fleet, written from the rules and sharing no code with the library."""

import math
import random
from typing import NamedTuple

import numpy as np
from scipy import sparse


class Job(NamedTuple):
    site: int
    kind: int
    collected: bool = False
    spare: bool = False
    trip: str = ""  # "", "empty" or "loaded"


class SiteChain:
    """The exact chain of a few sites.

    A state is each type's jobs in the order of their reports, the queue for couriers, and the
    number of each type at the repair shop. Shelves and free couriers follow from those.
    """

    def __init__(self, fleet, centre):
        self.fleet, self.centre = fleet, centre
        self.main = [element.main for element in fleet.elements]

    def means(self):
        """Return the long-run mean numbers of sites fully working and running."""
        states = [((), (), (0,) * len(self.main))]
        index, entries = {states[0]: 0}, []
        for source, state in enumerate(states):
            for rate, target in self.moves(*state):
                if index.setdefault(target, len(states)) == len(states):
                    states.append(target)
                entries += [(rate, index[target], source), (-rate, source, source)]
        rates, rows, columns = zip(*entries, strict=True)
        balance = sparse.csr_array((rates, (rows, columns)))
        step, weights = 0.9 / -balance.diagonal().min(), np.eye(1, len(states))[0]
        while abs(change := balance @ weights).sum() > 1e-12:
            weights += step * change
        lost = [(len({j.site for j in jobs}), len(self.stopped(jobs))) for jobs, _, _ in states]
        return self.fleet.sites - weights @ np.array(lost)

    def stopped(self, jobs):
        return {job.site for job in jobs if self.main[job.kind]}

    def moves(self, jobs, queue, shop):
        def changed(kind, by):
            return tuple(n + by * (k == kind) for k, n in enumerate(shop))

        for kind, element in enumerate(self.fleet.elements):
            out = self.stopped(jobs) | {job.site for job in jobs if job.kind == kind}
            for site in set(range(self.fleet.sites)) - out:
                yield 1 / element.life, self.settle([*jobs, Job(site, kind)], queue, shop)
            if busy := min(shop[kind], self.centre.repairers[kind]):
                yield busy / element.repair_time, self.settle(jobs, queue, changed(kind, -1))
        for job in (job for job in jobs if job.trip):
            if job.trip == "empty":
                rest = [j._replace(collected=True, trip="") if j == job else j for j in jobs]
            else:
                rest = [j for j in jobs if j != job]
                if self.main[job.kind]:  # the site's other jobs are reported afresh
                    again = sorted(j for j in rest if j.site == job.site)
                    rest = [j for j in rest if j not in again] + again
            rate = 1 / self.fleet.elements[job.kind].trip_time
            yield rate, self.settle(rest, queue, changed(job.kind, not job.collected))

    def settle(self, jobs, queue, shop):
        """Apply every rule that takes no time."""
        stopped, at_once = self.stopped(jobs), self.fleet.dispatch == "at-once"
        ranked = self.fleet.priority == "main-first"
        aside = [j for j in jobs if j.site in stopped and not self.main[j.kind]]
        live = {j[:2]: j for j in jobs if j not in aside}
        aside = sorted(j._replace(spare=False, trip="") for j in aside)
        for kind, spares in enumerate(self.centre.spares):
            good = spares - shop[kind] + sum(j.collected for j in jobs if j.kind == kind)
            for key in [key for key in live if key[1] == kind][:good]:
                live[key] = live[key]._replace(spare=True)
        mains = [job[:2] for job in jobs if self.main[job.kind]]
        by_kind = sorted(live, key=lambda key: key[1])
        ready = [
            key
            for key in dict.fromkeys([*queue, *mains, *by_kind])
            if key in live
            and not live[key].trip
            and (live[key].spare or (at_once and not live[key].collected))
        ]
        ready.sort(key=lambda key: ranked and not self.main[key[1]])
        while ready and len(away := [j for j in live.values() if j.trip]) < self.centre.couriers:
            lesser = sum(not self.main[j.kind] for j in away)
            held = ranked and at_once and lesser >= self.centre.couriers - len(stopped)
            if held and not self.main[ready[0][1]]:
                break
            job = live[key := ready.pop(0)]
            live[key] = job._replace(trip="loaded" if job.spare else "empty")
        return self.renumbered(sorted([*live.values(), *aside], key=lambda j: j.kind), ready, shop)

    def renumbered(self, jobs, queue, shop):
        """Sites are alike, so number them as they appear."""
        number = {site: n for n, site in enumerate(dict.fromkeys(job.site for job in jobs))}
        jobs = tuple(job._replace(site=number[job.site]) for job in jobs)
        return jobs, tuple((number[site], kind) for site, kind in queue), shop


def count_chain(couriers, hours, warm_up, seed):
    """Run the published flows as the rates of a chain on the counts; return the mean of b₁."""
    draw, now, area = random.Random(seed).random, -warm_up, 0.0
    a1, a2, a3, a4, b1, b2, b3, b4 = 1000, 0, 0, 14, 1000, 0, 0, 18
    while now < hours:
        c = max(0, couriers - (1000 - a1))
        f1 = a1 / 6000
        f2 = f1 + min(couriers, a2) / 12
        f3 = f2 + min(12, a3) / 72
        f4 = f3 + min(1000 - a1, couriers, a4) / 12
        f5 = f4 + max(b1, 0) / 3500
        f6 = f5 + min(c, b2) / 14
        f7 = f6 + min(14, b3) / 48
        total = f7 + min(c, a1 - b1, b4) / 14
        now += (step := -math.log(1 - draw()) / total)
        area += step * max(b1, 0) * (now > 0)
        if (pick := draw() * total) < f1:
            a1, a2, b1 = a1 - 1, a2 + 1, b1 - 1
        elif pick < f2:
            a2, a3 = a2 - 1, a3 + 1
        elif pick < f3:
            a3, a4 = a3 - 1, a4 + 1
        elif pick < f4:
            a4, a1, b1 = a4 - 1, a1 + 1, b1 + 1
        elif pick < f5:
            b1, b2 = b1 - 1, b2 + 1
        elif pick < f6:
            b2, b3 = b2 - 1, b3 + 1
        elif pick < f7:
            b3, b4 = b3 - 1, b4 + 1
        else:
            b4, b1 = b4 - 1, b1 + 1
    return area / hours
