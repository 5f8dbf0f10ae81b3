"""From field data to a kit (chapter 14). Times are in hours and rates per hour.

Read a log, test whether its rate is constant, and carry the doubt about that rate into the kit.

>>> from sparekit import Part, Periodic, System
>>> log = example_log()["Seal"]
>>> exponential_test(log).p_value > 0.1
True
>>> rate = UncertainRate(failures=log.failures, exposure=log.exposure)
>>> seal = Part("Seal", failure_rate=rate.mean, price=15, strategy=Periodic(period=8760))
>>> cheapest_kit(System([seal]), {"Seal": rate}, mission=8760, target=0.95).kit
{'Seal': 5}
"""

from ._frontends.files.failure_log import example_log, read_log
from ._models.field.exponentiality import ExponentialTest, exponential_test
from ._models.field.logs import FailureLog
from ._models.field.posterior import UncertainRate
from ._models.field.prediction import Prediction, cheapest_kit, predict
from ._models.field.rates import RateEstimate, estimate_rate
from ._models.field.weibull import WeibullFit, fit_weibull

__all__ = [
    "ExponentialTest",
    "FailureLog",
    "Prediction",
    "RateEstimate",
    "UncertainRate",
    "WeibullFit",
    "cheapest_kit",
    "estimate_rate",
    "example_log",
    "exponential_test",
    "fit_weibull",
    "predict",
    "read_log",
]
