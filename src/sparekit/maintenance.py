"""Simulating a maintained system (chapter 13). Times are in hours and rates per hour.

Describe a tree of parts and its upkeep as a :class:`Model`, in Python or in a TOML file. Then
:func:`simulate` it, :func:`compare` two plans, make a :func:`long_run`, or :func:`trace` one run.

>>> pumps = [Element(name, type="Pump", life=900, repair=50) for name in ("Main", "Reserve")]
>>> model = Model(Block("Pumps", pumps, required=1, standby="cold"), hours=9500, initial_wear=0)
>>> result = simulate(model, runs=2)
>>> result.availability.value, round(result.availabilities["Main"].value, 4)
(1.0, 0.9474)
>>> result.demand["Pump"].value
10.0
"""

from ._frontends.files.model_file import airliner, read_model
from ._frontends.progress import ProgressLine
from ._models.maintenance.experiment import compare, long_run, simulate
from ._models.maintenance.laws import Exponential, Law, Lognormal, Normal, Uniform, Weibull
from ._models.maintenance.model import Model
from ._models.maintenance.parts import Block, Element, Repair
from ._models.maintenance.plans import Mode, Repeat, Step
from ._models.maintenance.results import Comparison, Curve, LongRun, Replications, Simulated
from ._models.maintenance.rules import Dependency, Replacement, Stock
from ._models.maintenance.trace import Change, Trace, trace

__all__ = [
    "Block",
    "Change",
    "Comparison",
    "Curve",
    "Dependency",
    "Element",
    "Exponential",
    "Law",
    "Lognormal",
    "LongRun",
    "Mode",
    "Model",
    "Normal",
    "ProgressLine",
    "Repair",
    "Repeat",
    "Replacement",
    "Replications",
    "Simulated",
    "Step",
    "Stock",
    "Trace",
    "Uniform",
    "Weibull",
    "airliner",
    "compare",
    "long_run",
    "read_model",
    "simulate",
    "trace",
]
