"""The Markov chain of a fleet, written from the rules and sharing no code with the library."""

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
