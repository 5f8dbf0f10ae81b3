"""Small, heavily loaded systems: one for every strategy, variant and kind of structure."""

import sparekit as sk

MISSION = 25.0
A, B = sk.units("A", 6), sk.units("B", 3)
PERIODIC, CONTINUOUS = sk.Periodic(period=10), sk.Continuous(delivery_time=5)
LEVEL = sk.Level(reorder_level=0, delivery_time=4)


def emergency(**options):
    return sk.Emergency(period=10, delivery_time=3, **options)


def part(name, strategy, installed=1, rate=0.08, **options):
    return sk.Part(name, failure_rate=rate, strategy=strategy, installed=installed, **options)


def group(strategy, spares=2, **options):
    """Two of three required, with a warm reserve."""
    options = {"required": 2, "standby": 0.5, "rate": 0.12} | options
    return sk.System([part("A", strategy, 3, **options)]), {"A": spares}


def placed(structure, strategy, spares=1, **options):
    """One type in every position of a structure."""
    return sk.System([part("A", strategy, len(structure.elements), **options)], structure), {
        "A": spares
    }


def lines(first, second, count=2, **options):
    """Parallel lines, each with one unit of each of two types."""
    structure = sk.Parallel(*(sk.Series(a, b) for a, b in zip(A[:count], B, strict=False)))
    parts = [part("A", first, count, 0.14, **options), part("B", second, count, 0.1, **options)]
    return sk.System(parts, structure), {"A": 1, "B": 1}


def in_series(first, second):
    parts = [part("A", first, 2, 0.1), part("B", second, 2, 0.15, required=1)]
    return sk.System(parts), {"A": 2, "B": 1}


BRIDGE = sk.Network.bridge(*A[:5])
PAIRS = sk.Series(sk.Parallel(*A[:2]), sk.Parallel(*A[2:4]))
PARTLY = sk.Series(A[0], sk.Parallel(*A[1:3]))
TREE = sk.Tree(sk.Branch(A[0], sk.Branch(A[1], A[2], A[3]), sk.Branch(A[4], A[5])), outputs=2)
TWO_JOBS = sk.Functions({"vital": sk.Series(*A[:2]), "other": sk.Parallel(*A[2:4])})
RESERVED = sk.Priority([0, 0, 1, 1], reserved=1)

CASES = {
    "periodic": group(PERIODIC),
    "continuous": group(CONTINUOUS, 1),
    "level": group(sk.Level(reorder_level=1, delivery_time=4), 3),
    "level, lots of one": group(sk.Level(reorder_level=1, delivery_time=2, lot=1), 2),
    "level, small lots": group(sk.Level(reorder_level=0, delivery_time=4, lot=2), 3),
    "top-up": group(sk.LevelTopUp(reorder_level=1, delivery_time=6)),
    "one channel": group(sk.Continuous(delivery_time=3, channels=1), 1),
    "two channels": group(sk.Continuous(delivery_time=6, channels=2)),
    "storage": group(PERIODIC, storage_rate=0.1),
    "storage, continuous": group(CONTINUOUS, 1, storage_rate=0.2),
    "replacement": group(CONTINUOUS, 1, replacement_time=0.7),
    "replacement, periodic": group(PERIODIC, replacement_time=1),
    "time reserve": group(CONTINUOUS, 0, replacement_time=1, time_reserve=2),
    "time reserve in phases": group(LEVEL, 1, time_reserve=3, time_reserve_phases=4),
    **{
        f"emergency: {trigger}, {content}": group(emergency(trigger=trigger, content=content), 1)
        for trigger in ("empty", "unfilled", "failure")
        for content in ("unit", "structure", "all")
    },
    **{
        f"emergency: {trigger}, every type": in_series(
            emergency(trigger=trigger, content="every-type"), PERIODIC
        )
        for trigger in ("empty", "unfilled", "failure")
    },
    "top-up of every type": in_series(
        sk.LevelTopUp(reorder_level=0, delivery_time=4, every_type=True), LEVEL
    ),
    "mixed series": in_series(sk.Periodic(period=7), emergency()),
    "bridge, periodic": placed(BRIDGE, PERIODIC),
    "bridge, continuous": placed(BRIDGE, CONTINUOUS),
    "bridge, level": placed(BRIDGE, LEVEL, 2),
    "bridge, replacement": placed(BRIDGE, CONTINUOUS, replacement_time=1),
    "pairs, storage": placed(PAIRS, PERIODIC, 2, storage_rate=0.15),
    "pairs, emergency": placed(PAIRS, emergency(content="unit")),
    "partly redundant": placed(PARTLY, CONTINUOUS),
    "partly redundant, priority": placed(PARTLY, LEVEL, priority=sk.Priority([0, 1, 1])),
    "tree": placed(TREE, CONTINUOUS, 2),
    "functions, reserved stock": placed(TWO_JOBS, CONTINUOUS, 2, priority=RESERVED),
    "lines, periodic": lines(PERIODIC, PERIODIC),
    "lines, two periods": lines(PERIODIC, sk.Periodic(period=4)),
    "lines, no common cycle": lines(PERIODIC, sk.Periodic(period=2**2.5)),
    "lines, periodic and continuous": lines(PERIODIC, CONTINUOUS),
    "lines, delivery on failure": lines(*[emergency(trigger="failure")] * 2),
    "lines, reuse": lines(PERIODIC, PERIODIC, 3, reuse=True),
    "one type, reuse": placed(
        sk.Parallel(sk.Series(*A[:3]), sk.Series(*A[3:])), PERIODIC, reuse=True
    ),
    "groups in parallel": (
        sk.System(in_series(CONTINUOUS, emergency())[0].parts, sk.Parallel("A", "B")),
        {},
    ),
}
