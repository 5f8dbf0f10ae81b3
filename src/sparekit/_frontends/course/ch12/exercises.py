"""The keys to chapter 12's exercises."""

import math
from dataclasses import replace
from itertools import product

from ...._models.fleets.dynamics import recovery_time, steady_state
from ...._models.fleets.inputs import Centre, Element, Fleet
from ...._models.fleets.sizing import size
from ...answers.exercise import exercise
from ...answers.keys import Hours, Key, Whole
from .cases import PRINTER, SERVER, stopped_by_shop

_FLEET, _SERVERS = Fleet(1000, [SERVER, PRINTER]), Fleet(1000, [SERVER])


@exercise("12.1")
def cash_machines() -> list[Key]:
    main = Element("Dispenser", life=2000, trip_time=8, repair_time=42)
    auxiliary = Element("Camera", life=5000, trip_time=10, repair_time=30, main=False)
    centre = size(Fleet(400, [main, auxiliary])).centre
    return [
        Whole(
            "Couriers",
            centre.couriers,
            hint="Use (12.5).",
            slips={"Round up, and count the trips for both types.": 2},
        ),
        Whole("Repairers", centre.repairers[0], hint="Use (12.4).", slips={"Round up.": 8}),
        Whole(
            "Spares",
            centre.spares[0],
            hint="Use (12.4).",
            slips={"A spare is also tied up during its trip.": 9},
        ),
    ]


@exercise("12.2")
def bottlenecks() -> list[Key]:
    sized = size(_FLEET).centre
    first, second = (
        steady_state(_FLEET, centre).fully_working
        for centre in (replace(sized, couriers=4), replace(sized, repairers=[12, 13]))
    )
    slips = {"The stopped sites take their couriers first.": 1000}
    return [
        Key("With 4 couriers", first, hint="Find c, and use (12.6).", slips=slips),
        Key("With 13 printer repairers", second, hint="Take the least of the three in (12.6)."),
    ]


@exercise("12.3")
def few_spares() -> list[Key]:
    centre = Centre(couriers=50, repairers=[50], spares=[10])
    waiting, going = (
        1000 - steady_state(fleet, centre).running
        for fleet in (replace(_SERVERS, dispatch="with-spare"), _SERVERS)
    )
    hint = "Write each count as the flow multiplied by a time."
    return [
        Key(
            "Stopped, with a spare",
            waiting,
            hint=hint,
            slips={"A spare is also tied up during its trip.": 1000 - 10 * 6000 / 72},
        ),
        Key(
            "Stopped, at once",
            going,
            hint=hint,
            slips={"There are two trips: the pick-up and the delivery.": 1000 - 1010 / 1.014},
        ),
    ]


@exercise("12.4")
def third_type() -> list[Key]:
    router = Element("Router", life=1000, trip_time=50, repair_time=24)
    sizes = size(Fleet(1000, [SERVER, router, PRINTER]))
    slips = {"That lets elements fail at stopped sites.": 1000 * (0.002 + 0.05 + 0.004)}
    return [
        Key(
            "Sites stopped",
            1000 - sizes.running,
            hint="Only running sites fail.",
            slips={"Only running sites fail, and there are fewer than N.": 52},
        ),
        Key("Couriers' load", sizes.couriers, hint="Add up flow × trip time.", slips=slips),
    ]


@exercise("12.5")
def storm() -> list[Key]:
    centre = Centre(couriers=3, repairers=[99], spares=[999])
    time = recovery_time(_SERVERS, centre, backlog={"Server": 200}, target=990)
    slips = {"Servers go on failing during the recovery.": 190 * 12 / 3}
    return [Hours("Time, h", time, hint="The couriers' capacity is v/T_z.", slips=slips)]


@exercise("12.6")
def three_sites() -> list[Key]:
    stopped = stopped_by_shop(3, replace(SERVER, life=300, repair_time=100), 1, 1)
    slips = {"A stopped site does not fail: the rate falls once the spare is gone.": 6 / 5}
    return [Key("Sites stopped", stopped, hint="The states run from 0 to 4.", slips=slips)]


@exercise("12.7")
def day_shift() -> list[Key]:
    least = math.ceil(3 * size(_SERVERS).repairers[0])
    return [
        Whole(
            "Repairers on the shift",
            least,
            hint="Compare a day's work with a day's working hours.",
            slips={"That is for work round the clock.": 12},
        ),
        Hours(
            "Mean wait, h",
            16 / 24 * 8,
            hint="Failures are spread evenly over the day.",
            slips={"That is for failures off duty. The others do not wait.": 8},
        ),
    ]


@exercise("12.8")
def margin() -> list[Key]:
    _, repairers, spares = min(
        (50 * r + 6 * n, r, n)
        for r, n in product(range(12, 20), range(60))
        if stopped_by_shop(1000, SERVER, r, n) <= 0.5
    )
    hint = "For each number of repairers, find the least stock; then compare the costs."
    return [
        Whole("Repairers", repairers, hint=hint, slips={"That carries only the mean load.": 12}),
        Whole("Spares", spares, hint=hint),
    ]
