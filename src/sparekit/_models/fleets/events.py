"""One history of a fleet, site by site. It shares nothing with the equations.

The loop is one closure over local lists, since a search runs it for millions of events.
"""

import itertools
import math
from collections import deque
from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from typing import Any, NamedTuple

from ..simulation.draws import Draw
from .inputs import Centre, Fleet

_FAILURE, _TRIP, _REPAIR, _SAMPLE, _MORNING = range(5)


class Draws(NamedTuple):
    """A type's own streams. Repeat trips have theirs, so that they do not shift the others."""

    life: Draw
    trip: Draw
    repeat_trip: Draw
    repair: Draw


class Sample(NamedTuple):
    """Sites fully working now, and the site-hours lost so far."""

    fully_working: int
    hours_faulty: float
    hours_stopped: float


class _Job:
    __slots__ = ("away", "busy", "carried", "collected", "kind", "live", "site", "spare", "trip")

    def __init__(self, site: int, kind: int, trip: float, collected: bool) -> None:
        self.site, self.kind, self.trip, self.collected = site, kind, trip, collected
        self.live = True
        self.spare = self.carried = False  # one is set aside for it; the courier took it along
        self.busy = self.away = False  # it is queued or under way; it is under way


def run(
    fleet: Fleet,
    centre: Centre,
    draws: Sequence[Draws],
    failed: set[tuple[int, int]],
    shift: tuple[float, float] | None,
    times: Sequence[float],
) -> list[Sample]:
    """Return a sample at each of the rising times. `failed` holds (site, type) at the start."""
    sites, kinds = fleet.sites, range(len(fleet.elements))
    lives, trips, repeat_trips, repairs = zip(*draws, strict=True)
    main, at_once = [e.main for e in fleet.elements], fleet.dispatch == "at-once"
    holding = at_once and fleet.priority == "main-first"
    first: deque[_Job] = deque()
    second: deque[_Job] = deque()
    later = [fleet.priority == "main-first" and not main[k] for k in kinds]
    queues = [second if later[k] else first for k in kinds]
    unsupplied: list[deque[_Job]] = [deque() for _ in kinds]
    shelf, repairers, at_shop = list(centre.spares), centre.repairers, [0 for _ in kinds]
    jobs: list[dict[int, _Job]] = [{} for _ in range(sites)]
    stopped_at, paused = [-1.0] * sites, [0.0] * sites  # paused: a site's hours stopped so far
    frozen: dict[int, list[tuple[int, float]]] = {}  # failures that fell due at stopped sites
    couriers = free = centre.couriers
    faulty = stopped = second_away = 0
    hours_faulty = hours_stopped = 0.0  # ends less starts; open spells are added at a sample
    on, cycle = shift or (math.inf, math.inf)
    order, samples = itertools.count().__next__, list[Sample]()

    def after(now: float, work: float) -> float:
        """When work ends that pauses between shifts."""
        day, hour = divmod(now, cycle)
        days, rest = divmod(min(hour, on) + work, on)
        if days and not rest:
            days, rest = days - 1, on
        return max(now, (day + days) * cycle + rest)

    def report(site: int, kind: int, trip: float, collected: bool) -> None:
        jobs[site][kind] = job = _Job(site, kind, trip, collected)
        if shelf[kind]:
            shelf[kind] -= 1
            job.spare = True
        else:
            unsupplied[kind].append(job)
        if job.spare or (at_once and not collected):
            job.busy = True
            queues[kind].append(job)

    def supply(kind: int) -> None:
        while unsupplied[kind]:
            if (job := unsupplied[kind].popleft()).live:
                job.spare = True
                if not job.busy:
                    job.busy = True
                    queues[kind].append(job)
                return
        shelf[kind] += 1

    # A failure carries the hours for which its site had been paused when it was timed.
    events: list[tuple[float, int, int, int, Any]] = [
        (0.0 if (site, k) in failed else lives[k](), order(), _FAILURE, k, (site, 0.0))
        for turn in (False, True)  # so that a backlog is reported in order of priority
        for site in range(sites)
        for k in kinds
        if later[k] == turn
    ]
    events += [(time, order(), _SAMPLE, 0, None) for time in times]
    if shift:
        events.append((cycle, order(), _MORNING, 0, None))
    heapify(events)

    while True:
        now, _, what, kind, subject = heappop(events)
        if what == _FAILURE:
            site, pause = subject
            if stopped_at[site] >= 0:
                frozen.setdefault(site, []).append((kind, now - pause))
                continue
            if pause != paused[site]:
                due = now + paused[site] - pause
                heappush(events, (due, order(), _FAILURE, kind, (site, paused[site])))
                continue
            if not (here := jobs[site]):
                faulty += 1
                hours_faulty -= now
            report(site, kind, trips[kind](), False)
            if main[kind]:
                stopped += 1
                hours_stopped -= now
                stopped_at[site] = now
                for other in sorted(here) if len(here) > 1 else ():
                    if other != kind:  # call off the auxiliary jobs
                        job = here[other]
                        job.live = False
                        free += job.away
                        second_away -= job.away and later[other]
                        if job.spare:
                            supply(other)
        elif what == _TRIP:
            if not (job := subject).live:
                continue
            free += 1
            second_away -= later[kind]
            if not job.collected:
                job.collected = True
                at_shop[kind] += 1
                if at_shop[kind] <= repairers[kind]:
                    due = after(now, repairs[kind]()) if shift else now + repairs[kind]()
                    heappush(events, (due, order(), _REPAIR, kind, None))
            if job.carried:
                here = jobs[site := job.site]
                del here[kind]
                if not here:
                    faulty -= 1
                    hours_faulty += now
                if main[kind]:
                    stopped -= 1
                    hours_stopped += now
                    paused[site] += now - stopped_at[site]
                    stopped_at[site] = -1.0
                    for other in sorted(here) if here else ():
                        report(site, other, repeat_trips[other](), here[other].collected)
                    for other, age in frozen.pop(site, ()):
                        due = max(now, age + paused[site])
                        heappush(events, (due, order(), _FAILURE, other, (site, paused[site])))
                due = now + lives[kind]()
                heappush(events, (due, order(), _FAILURE, kind, (site, paused[site])))
            else:
                job.away, job.busy, job.trip = False, job.spare, repeat_trips[kind]()
                if job.spare:
                    queues[kind].append(job)
        elif what == _REPAIR:
            at_shop[kind] -= 1
            if at_shop[kind] >= repairers[kind]:
                due = after(now, repairs[kind]()) if shift else now + repairs[kind]()
                heappush(events, (due, order(), _REPAIR, kind, None))
            supply(kind)
        elif what == _SAMPLE:
            lost = hours_faulty + faulty * now, hours_stopped + stopped * now
            samples.append(Sample(sites - faulty, *lost))
            if len(samples) == len(times):
                return samples
        else:
            heappush(events, ((round(now / cycle) + 1) * cycle, order(), _MORNING, 0, None))

        if shift and what != _MORNING and now % cycle >= on:
            continue
        while free:
            if first:
                job = first.popleft()
            elif second and not (holding and second_away + stopped >= couriers):
                job = second.popleft()
            else:
                break
            if job.live:
                free -= 1
                second_away += later[job.kind]
                job.away, job.carried = True, job.spare
                due = after(now, job.trip) if shift else now + job.trip
                heappush(events, (due, order(), _TRIP, job.kind, job))
