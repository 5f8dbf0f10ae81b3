"""Distribution functions that follow one another by S'(t) = ∫₀ᵗ K(t − y + g(y)) dS(y).

Each S is a polynomial in ln t on each panel of a mesh, so that a power of t near zero and a long
tail are both smooth. One step is then a matrix, and further steps cost next to nothing. A panel is
halved while any S is rough on it, and a piece of an integral while K is. Nothing is assumed about
where the kinks and singularities lie.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from .arrays import Floats, Ints
from .budget import OverBudgetError
from .panels import Basis, basis, halved

#: The degree and the local tolerance of each try. Two in a row must agree.
_TRIES = ((11, 3e-7), (14, 3e-8), (17, 3e-9), (20, 3e-10))
_BLUR = 1e-14  # in ln t: roughness that so small a shift explains is rounding, and is left
_NEGLIGIBLE = 1e-14
_MAX_NODES = 4000
_MAX_PIECES = 500_000  # in one round of halving
_MAX_WORK = 1.5e10  # multiplications, with a value of the kernel taken as 200


class Recursion(NamedTuple):
    """The first S, the kernel K and the offset g. S and K rise from 0 to 1 at most."""

    first: Callable[[Floats], Floats]
    kernel: Callable[[Floats], Floats]
    offset: Callable[[Floats], Floats]


def iterate(recursion: Recursion, steps: int, breaks: Floats, t: Floats, accuracy: float) -> Floats:
    """Return a row for each step after the first S, with a column for each time.

    The sorted, positive `breaks` span the times, and start the mesh. Whatever the first S holds
    below them is taken to lie at the first.

    Raises:
        OverBudgetError: If no two tries agree to a third of the accuracy.
    """
    mesh, previous, gap = _Mesh(recursion, breaks), None, np.inf
    for degree, tolerance in _TRIES:
        values = mesh.solve(steps, basis(degree), tolerance)
        result = basis(degree).interpolate(mesh.edges, values[1:], np.log(t / mesh.unit))
        if previous is not None and (gap := np.abs(result - previous).max()) < accuracy / 3:
            return result
        previous = result
    raise OverBudgetError(f"its two finest grids still differ by {gap:.1g}")


class _Mesh:
    def __init__(self, recursion: Recursion, breaks: Floats) -> None:
        self._recursion, self._work = recursion, 0.0
        self.unit = float(breaks[len(breaks) // 2])
        edges = np.log(breaks / self.unit)
        self.edges: Floats = edges[np.r_[True, np.diff(edges) > 0]]
        #: About the most that any S rises on each panel. It says how much an error there matters.
        self._rises = recursion.first(self._time(self.edges[1:]))

    def solve(self, steps: int, basis: Basis, tolerance: float) -> Floats:
        """Refine the mesh until it suits every S, and return their values by panel and node."""
        while (rough := self._rough(self._first(basis)[None], basis, tolerance)).size:
            self._halve(rough, basis)
        count, size = len(self._rises), basis.degree + 1
        matrix, fresh = np.zeros((count, size, count, size)), np.ones(count, dtype=bool)
        per_step = tolerance / max(10, steps)  # the errors of the integrals add up
        while True:
            rows, columns = np.nonzero(np.tril(fresh[:, None] | fresh))
            matrix[rows, :, columns] = self._blocks(rows, columns, basis, per_step)
            values = self._steps(matrix, steps, basis)
            self._rises = np.ptp(values, axis=2).max(axis=0) + tolerance
            if not (rough := self._rough(values, basis, tolerance)).size:
                return values
            parents = self._halve(rough, basis)
            matrix, fresh = matrix.take(parents, 0).take(parents, 2), np.isin(parents, rough)
            matrix[fresh] = 0

    def _time(self, logs: Floats) -> Floats:
        return self.unit * np.exp(logs)

    def _times(self, basis: Basis) -> Floats:
        return self._time(basis.points(self.edges[:-1], self.edges[1:]))

    def _first(self, basis: Basis) -> Floats:
        return self._recursion.first(self._times(basis))

    def _rough(self, values: Floats, basis: Basis, tolerance: float) -> Ints:
        allowed = tolerance + self._blur() * np.ptp(values, axis=2).max(axis=0)
        return np.flatnonzero(basis.roughness(values).max(axis=0) > allowed)

    def _blur(self) -> Floats:
        """Return the share of each panel's width that is lost in rounding."""
        return np.asarray(_BLUR * np.maximum(1, np.abs(self.edges[1:])) / np.diff(self.edges))

    def _halve(self, chosen: Ints, basis: Basis) -> Ints:
        self.edges, parents = halved(self.edges, chosen)
        self._rises = self._rises[parents]
        if len(parents) * (basis.degree + 1) > _MAX_NODES:
            raise OverBudgetError(f"its grid would need more than {_MAX_NODES:,} times")
        return parents

    def _steps(self, matrix: Floats, steps: int, basis: Basis) -> Floats:
        times = self._times(basis)
        start, flat = times[0, :1], matrix.reshape(times.size, times.size)
        from_start = self._recursion.kernel(times.ravel() - start + self._recursion.offset(start))
        values = np.zeros((steps + 1, times.size))
        values[0] = self._first(basis).ravel()
        for step in range(steps):
            if not (alive := values[step] > _NEGLIGIBLE).any():
                break
            skip = alive.argmax() - alive.argmax() % times.shape[1]  # panels on which S is still 0
            self._spend((times.size - skip) ** 2)
            rise = flat[skip:, skip:] @ values[step, skip:] + from_start[skip:] * values[step, 0]
            values[step + 1, skip:] = np.where(rise > _NEGLIGIBLE, np.minimum(rise, 1), 0)
        return values.reshape(-1, *times.shape)

    def _blocks(self, rows: Ints, columns: Ints, basis: Basis, tolerance: float) -> Floats:
        """Return what the values on each column's panel add to the next S on the row's panel."""
        size = basis.degree + 1
        t, panel = self._times(basis)[rows].ravel(), columns.repeat(size)
        moments = np.zeros((len(t), basis.degree))
        # Each piece of an integral runs from `low` to `high`, which are shares of its panel.
        owner, low = np.arange(len(t)), np.zeros(len(t))
        high = np.where((rows == columns)[:, None], basis.nodes, 1.0).ravel()
        while owner.size:
            if owner.size > _MAX_PIECES:
                raise OverBudgetError(f"its integrals would need more than {_MAX_PIECES:,} pieces")
            self._spend(200 * size * owner.size)
            kernel = self._kernel(t[owner], panel[owner], low, high, basis)
            error = basis.roughness(kernel) * (high - low)
            error -= self._blur()[panel[owner]] * np.ptp(kernel, axis=1)
            rough = error * self._rises[panel[owner]] > tolerance
            shares = kernel * basis.weights * (high - low)[:, None]
            np.add.at(moments, owner[~rough], _moments(*(a[~rough] for a in (shares, low, high))))
            owner, low, high = owner[rough], low[rough], high[rough]
            middle = (low + high) / 2
            owner, low, high = np.tile(owner, 2), np.r_[low, middle], np.r_[middle, high]
        return (moments @ basis.to_slope).reshape(-1, size, size)

    def _kernel(self, t: Floats, panel: Ints, low: Floats, high: Floats, basis: Basis) -> Floats:
        """Return K at the nodes of each piece. Many share their nodes, and g may be costly."""
        left, right = self.edges[panel], self.edges[panel + 1]
        ends = (1 - low) * left + low * right + 1j * ((1 - high) * left + high * right)
        distinct, which = np.unique(ends, return_inverse=True)
        y = self._time(basis.points(distinct.real, distinct.imag))
        gone = np.maximum(t[:, None] - y[which], 0)
        return self._recursion.kernel(gone + self._recursion.offset(y)[which])

    def _spend(self, work: float) -> None:
        self._work += work
        if self._work > _MAX_WORK:
            raise OverBudgetError("its grid was still changing at the limit on work")


def _moments(shares: Floats, low: Floats, high: Floats) -> Floats:
    """Sum each piece's weighted values against the Legendre polynomials of its whole panel."""
    rule = basis(shares.shape[1] - 1)
    distinct, which = np.unique(low + 1j * high, return_inverse=True)
    table = legendre.legvander(2 * rule.points(distinct.real, distinct.imag) - 1, rule.degree - 1)
    return np.asarray(np.einsum("pn,pnk->pk", shares, np.ascontiguousarray(table)[which]))
