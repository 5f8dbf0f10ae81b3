"""The indices of a system with its kit. Both methods return them in this form."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..._numerics.arrays import Floats, unwrap
from .. import validation as check
from ..display import Table, Tabular, format_number, format_probability
from ..structures.base import Structure
from ..system import System, spares_by_part
from . import integrals
from .curves import Curve
from .decomposition import Decomposition


@contextmanager
def _limits() -> Iterator[None]:
    with check.within_limits("the exact model", "; estimate it with sparekit.simulate"):
        yield


class Performance(Tabular):
    """The indices of a system that starts new, with a full kit. Each is computed when asked for.

    Get one from :func:`exact` or :func:`approximate`. A time t is in hours, and may be an array. At
    a multiple of a period, the visit has just happened. Every complement is accurate however small.
    Any index raises :class:`TooLargeError` if the model that it needs is past the limits.
    """

    def __init__(
        self, survival: Callable[[], Sequence[Curve]], readiness: Callable[[], Sequence[Curve]]
    ) -> None:
        self._survival, self._readiness = survival, readiness
        self._mean_losses: dict[float, float] = {}

    def reliability(self, t: ArrayLike) -> float | Floats:
        """R(t), the probability of never having been down by time t."""
        return unwrap(np.exp(-self._loss(self._survival, t)))

    def unreliability(self, t: ArrayLike) -> float | Floats:
        """Q(t) = 1 − R(t)."""
        return unwrap(-np.expm1(-self._loss(self._survival, t)))

    def availability(self, t: ArrayLike) -> float | Floats:
        """A(t), the probability of being up at time t."""
        return unwrap(np.exp(-self._loss(self._readiness, t)))

    def unavailability(self, t: ArrayLike) -> float | Floats:
        """U(t) = 1 − A(t)."""
        return unwrap(-np.expm1(-self._loss(self._readiness, t)))

    def mean_availability(self, mission: float) -> float:
        """The mean of A(t) from 0 to the end of the mission."""
        return math.exp(-self._mean_loss(mission))

    def mean_unavailability(self, mission: float) -> float:
        """The mean of U(t) from 0 to the end of the mission."""
        return -math.expm1(-self._mean_loss(mission))

    @property
    def long_run_availability(self) -> float:
        """A, the long-run share of time up."""
        return math.exp(-self._long_run_loss)

    @property
    def long_run_unavailability(self) -> float:
        """U = 1 − A."""
        return -math.expm1(-self._long_run_loss)

    @property
    def mttf(self) -> float:
        """The mean time in hours until the system is first down."""
        return self._mean_life

    def _table(self) -> Table:
        def text(figure: Callable[[], str]) -> str:
            try:
                return figure()
            except check.InputError:
                return "-"

        def availability() -> str:
            return format_probability(self.long_run_availability, self.long_run_unavailability)

        rows = {
            "Long-run availability": availability,
            "Long-run unavailability": lambda: format_number(self.long_run_unavailability),
            "MTTF, h": lambda: format_number(self.mttf),
        }
        return Table(["Index", "Value"], [[name, text(figure)] for name, figure in rows.items()])

    def _loss(self, curves: Callable[[], Sequence[Curve]], t: ArrayLike) -> Floats:
        times = check.times(t)
        with _limits():
            return integrals.total_loss(curves(), times.ravel()).reshape(times.shape)

    def _mean_loss(self, mission: float) -> float:
        if (end := check.positive("mission", mission)) not in self._mean_losses:
            with _limits():
                self._mean_losses[end] = integrals.mean_loss(self._readiness(), end)
        return self._mean_losses[end]

    @cached_property
    def _long_run_loss(self) -> float:
        with _limits():
            return integrals.long_run_loss(self._readiness())

    @cached_property
    def _mean_life(self) -> float:
        with _limits():
            return integrals.mean_life(self._survival())


class ExactPerformance(Performance):
    """The result of :func:`exact`: a :class:`Performance`, with a little more."""

    def __init__(self, system: System, kit: Mapping[str, int], goal: Structure) -> None:
        self._system, self._kit = system, kit
        factors = self._factors = Decomposition(system, kit, goal)
        super().__init__(lambda: factors.reliability, lambda: factors.availability)

    @property
    def states(self) -> int:
        """The number of states, after lumping, in the largest chain that R(t) is built from."""
        with _limits():
            return self._factors.states

    def log_reliability(self, t: ArrayLike) -> float | Floats:
        """ln R(t). For groups in series it stays finite where R(t) is too small for a float."""
        return unwrap(0.0 - self._loss(lambda: self._factors.deep_reliability, t))

    def function(self, name: str) -> "ExactPerformance":
        """The indices of one of the system's :class:`Functions`, while all draw on the kit."""
        return ExactPerformance(self._system, self._kit, self._system._function(name))


def exact(system: System, kit: Mapping[str, int]) -> ExactPerformance:
    """Rate a system with its stock inside the model.

    Types that back each other up, or share deliveries, are solved as one Markov chain of up to
    250,000 states. Such chains are independent, and multiply at each instant.

    Args:
        system: The part types and their structure.
        kit: The number of spares of each type, by name. A type left out has none.

    Raises:
        InputError: If the kit names an unknown part, or a strategy cannot work with its stock.

    >>> from sparekit import Part, Periodic
    >>> yearly = Periodic(period=8760)
    >>> pumps = Part("Pump", failure_rate=1e-4, installed=2, required=1, strategy=yearly)
    >>> round(exact(System([pumps]), {"Pump": 1}).unreliability(8760), 4)
    0.1583
    """
    stocks = {part.name: spares for part, spares in spares_by_part(system, kit)}
    return ExactPerformance(system, stocks, system._logic)
