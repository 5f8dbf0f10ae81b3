import dataclasses
import math

import numpy as np
import pytest

import sparekit as sk

YEARLY = sk.Periodic(period=8760)
PUMP = sk.Part("Pump", failure_rate=1e-4, strategy=sk.Level(reorder_level=2, delivery_time=9))
STAGE = sk.Stage("Pumps", failure_rate=1e-3, repair_time=10)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        *(("failure_rate", bad) for bad in (-1, math.nan, math.inf, "1e-4", None, True, 10**400)),
        ("installed", 0),
        ("installed", 2.5),
        ("required", 4),
        ("standby", "warm"),
        ("standby", 1.5),
        ("price", -3),
        ("mass", "heavy"),
        ("strategy", "periodic"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_bad_part_names_the_part_the_field_and_the_value(field, value):
    with pytest.raises(sk.InputError) as caught:
        sk.Part("Fan", **{"failure_rate": 1e-4, "installed": 3, "strategy": YEARLY, field: value})
    assert str(caught.value).startswith(f"Part 'Fan': {field} must be")
    assert str(caught.value).endswith(f"not {value!r}")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sk.Periodic(period=0), "period must be a positive"),
        (lambda: sk.Level(reorder_level=-1, delivery_time=1), "reorder_level must be a whole"),
        (lambda: sk.Part(" ", failure_rate=1, strategy=YEARLY), "name must be text"),
        (lambda: sk.System([]), "one or more Part"),
        (lambda: sk.System(PUMP), "one or more Part"),
        (lambda: sk.System([PUMP, PUMP]), "2 parts are named 'Pump'"),
        (lambda: sk.sufficiency([PUMP], {}), "system must be a System"),
        (lambda: sk.sufficiency(sk.System([PUMP]), [3]), "kit must be a dict"),
        (lambda: sk.sufficiency(sk.System([PUMP]), {"pump": 3}), "did you mean 'Pump'"),
        (lambda: sk.sufficiency(sk.System([PUMP]), {"Pump": 2}), "'Pump'.*reorder level of 2"),
        (lambda: sk.StockChain(PUMP, 10**9), "from 0 to 1,000"),
        (lambda: sk.Group(1).reliability([1, -2]), "t must be.*not -2"),
        (lambda: sk.Group(1).reliability("soon"), "t must be"),
        (lambda: sk.RepairableGroup(1, repair_time=1, repairers=0), "repairers must be"),
        (lambda: sk.Stage("Fans", failure_rate=1, repair_time=-1), "'Fans': repair_time"),
        (lambda: sk.cheapest_design([STAGE], target=1), "above 0 and below 1"),
        (lambda: sk.repairers_needed([STAGE], reserves=[1, 2], target=0.9), "a list of 1"),
        (lambda: sk.example("moon"), "station"),
    ],
)
def test_the_message_names_the_cause(make, message):
    with pytest.raises(sk.InputError, match=message):
        make()


def test_inputs_are_immutable_and_accept_numpy_numbers():
    part = sk.Part("x", failure_rate=np.float32(0.5), installed=np.int64(2), strategy=YEARLY)
    assert (type(part.failure_rate), type(part.required)) == (float, int)
    with pytest.raises(dataclasses.FrozenInstanceError):
        part.installed = 3
    parts = [part]
    system = sk.System(parts)
    parts.clear()
    assert system.parts == (part,)
