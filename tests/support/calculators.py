"""Reading figures off a calculator, as a reader would."""

from sparekit._frontends.calculators.declaration import Calculator
from sparekit._frontends.course import find


def result(name, /, **settings):
    calculator = find(Calculator, name)
    for control in calculator.controls:  # an experiment must be possible on the site
        assert settings.get(control.name, control.default) in control.steps, control.name
    assert set(settings) <= set(calculator.defaults)
    return calculator.evaluate(calculator.defaults | settings)


def figure(name, row, /, column=1, **settings):
    """Return the figure in the row whose label starts with `row`."""
    rows = result(name, **settings).table.rows
    return float(next(cells[column] for cells in rows if cells[0].startswith(row)))
