"""Short ways to run a maintained system, and to judge an estimate."""

import re
from pathlib import Path

from sparekit import maintenance as m

NEVER = 1e9  # hours: a repair that outlasts any run here
FILES_PAGE = (Path(__file__).parents[2] / "docs" / "files.md").read_text("utf-8")
EXAMPLE = re.search(r"```toml\n(.*?)```", FILES_PAGE, re.DOTALL)[1]


def model(system, hours=1.0, **options):
    """A model whose elements start new."""
    return m.Model(system, hours=hours, **{"initial_wear": 0} | options)


def cycle(*steps):
    """The modes and the plan, from pairs of a mode (or its name) and hours."""
    steps = [(m.Mode(mode) if isinstance(mode, str) else mode, hours) for mode, hours in steps]
    modes = list(dict.fromkeys(mode for mode, _ in steps))
    return {"modes": modes, "plan": [m.Step(mode.name, hours) for mode, hours in steps]}


def runs(model, count=2, **options):
    return m.simulate(model, runs=count, jobs=1, **options)


def steady(model, hours):
    """A long run. Its counts are per batch, so divide them by the result's `hours`."""
    return m.long_run(model, hours=hours, warm_up=hours / 40, batches=40)


def times_of(model, what, part=None, **options):
    """When something happens in a trace."""
    changes = m.trace(model, **options).changes
    return [c.time for c in changes if c.what.startswith(what) and part in (None, c.part)]


def assert_agrees(estimate, expected, precision=0.02):
    """Within four standard errors, each of which is at most a share `precision` of the answer."""
    assert abs(estimate.value - expected) <= 4 * estimate.error, (estimate, expected)
    assert estimate.error <= precision * abs(expected), "too few runs to notice a mistake"


def assert_down(availability, expected, precision=0.02):
    """The same for an unavailability, which is the harder one to match."""
    assert_agrees(availability._replace(value=1 - availability.value), expected, precision)
