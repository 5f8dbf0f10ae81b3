from importlib import resources

import pytest

import sparekit as sk


@pytest.mark.parametrize(("name", "types"), [("station", 10), ("ship", 100), ("plant", 1000)])
def test_an_example_is_marked_complete_and_can_meet_the_usual_targets(name, types):
    text = (resources.files("sparekit") / "examples" / f"{name}.csv").read_text("utf-8")
    assert "invented" in text.splitlines()[0]
    system, kit = sk.example(name)
    assert len(system.parts) == types
    assert len({part.strategy.name for part in system.parts}) == 5
    assert all(part.price and part.mass for part in system.parts)
    assert name == "station" or all(part.volume for part in system.parts)
    ample = {part: spares + 3 for part, spares in kit.items()}
    assert max(ample.values()) <= 36
    assert sk.sufficiency(system, ample).availability > 0.99
    assert sk.exact(system, ample).reliability(8760) > 0.95
