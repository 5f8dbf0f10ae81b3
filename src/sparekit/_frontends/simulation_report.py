"""What `sparekit simulate` prints: tables for people, or one object for programs."""

import math

from .._models.display import Table, format_number
from .._models.maintenance.model import Model
from .._models.maintenance.parts import walk
from .._models.maintenance.results import Curve, LongRun, Replications, Simulated
from .._models.simulation.estimates import Estimate
from .evaluation import Report

_ESTIMATES = (
    *("availability", "system_failures", "element_failures", "total_demand", "planned", "labour"),
    *("no_shortage", "spare_wait", "crew_wait"),
)


def report(result: Simulated) -> Report:
    found: Report = {"runs": result.runs, "hours": result.hours, "confidence": result._confidence}
    found |= {name: getattr(result, name)._asdict() for name in _ESTIMATES}
    found |= {
        n: _lists(getattr(result, n)) for n in ("frequency", "system_frequency", "labour_rate")
    }
    found["reliability"] = _lists(result.reliability) if isinstance(result, Replications) else None
    found["batches"] = _batches(result) if isinstance(result, LongRun) else None
    found["parts"] = [
        {"name": name, "availability": up._asdict(), "failures": result.failures[name]._asdict()}
        for name, up in result.availabilities.items()
    ]
    found["types"] = [
        {
            "name": name,
            **{cause: count._asdict() for cause, count in causes.items()},
            "frequency": _lists(result.frequency_by_type[name]),
        }
        for name, causes in result.causes.items()
    ]
    found["spares"] = [
        {
            "name": name,
            "demand": demand._asdict(),
            "labour": result.labour_by_type[name]._asdict(),
            "distribution": result.demand_distribution(name).tolist(),
        }
        for name, demand in result.demand.items()
    ]
    return found


def _lists(curve: Curve) -> Report:
    return {name: array.tolist() for name, array in curve._asdict().items()}


def _batches(result: LongRun) -> Report:
    return {
        "times": result.batch_times.tolist(),
        "availabilities": result.batch_availabilities.tolist(),
        "frequencies": result.batch_frequencies.tolist(),
        "correlation": result.correlation,
    }


def text(model: Model, result: Simulated) -> str:
    parts = [
        [
            ". " * len(around) + p.name,
            *(repr(e[p.name]) for e in (result.availabilities, result.failures)),
        ]
        for p, around in walk(model.system)
    ]
    spares = [[n, repr(d), repr(result.labour_by_type[n])] for n, d in result.demand.items()]
    sections = [
        Table(["Part", "Availability", "Failures"], parts),
        _over_time(result),
        Table(["Type", "Spares asked for", "Labour, h"], spares),
        result._table(),
    ]
    return "\n\n".join([*map(repr, sections), *_warnings(result)])


def _over_time(result: Simulated) -> Table:
    if isinstance(result, LongRun):
        columns = result.batch_times, result.batch_frequencies * 1000
        rows = [[*map(format_number, row)] for row in zip(*columns, strict=True)]
        rows.append(["All", repr(_per_thousand(result.frequency, 0))])
        return Table(["Batch around hour", "Element failures per 1,000 h"], rows)
    rows = []
    for index, time in enumerate(result.frequency.times):
        shares = {name: curve.value[index] for name, curve in result.frequency_by_type.items()}
        chief = max(shares, key=shares.__getitem__)
        frequency = repr(_per_thousand(result.frequency, index))
        rows.append([format_number(time), frequency, chief if shares[chief] else "-"])
    return Table(["Around hour", "Element failures per 1,000 h", "Chief type"], rows)


def _per_thousand(curve: Curve, index: int) -> Estimate:
    return Estimate(*(1000 * float(array[index]) for array in curve[1:]))


def _warnings(result: Simulated) -> list[str]:
    if isinstance(result, LongRun) and result.correlation > 2 / math.sqrt(result.runs):
        return [
            f"Neighbouring batches have a correlation of {result.correlation:.2f}, so the "
            "intervals may be too narrow. Make the run or the warm-up longer."
        ]
    return []
