"""Polynomials on adjoining panels, each held by its values at the Gauss–Lobatto nodes."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from .arrays import Floats, Ints


class Basis(NamedTuple):
    """The nodes include both ends, so no step of a monotone function can hide between panels."""

    degree: int
    #: On [0, 1].
    nodes: Floats
    weights: Floats
    #: From values to the Legendre series of the polynomial, and to that of its slope on [0, 1].
    to_series: Floats
    to_slope: Floats

    def points(self, left: Floats, right: Floats) -> Floats:
        """Return a row of nodes for each interval."""
        return np.outer(left, 1 - self.nodes) + np.outer(right, self.nodes)

    def roughness(self, values: Floats) -> Floats:
        """Estimate the error of interpolation along the last axis, by the last three terms."""
        return np.asarray(np.abs(values @ self.to_series[-3:].T).sum(axis=-1))

    def interpolate(self, edges: Floats, values: Floats, at: Floats) -> Floats:
        """Evaluate `values[function, panel, node]` at points within the edges."""
        panel = np.clip(np.searchsorted(edges, at) - 1, 0, len(edges) - 2)
        share = (at - edges[panel]) / np.diff(edges)[panel]
        weights = legendre.legvander(2 * share - 1, self.degree) @ self.to_series
        result = np.empty((len(values), len(at)))
        for number in np.unique(panel):
            result[:, panel == number] = values[:, number] @ weights[panel == number].T
        return result


@cache
def basis(degree: int) -> Basis:
    last = legendre.Legendre.basis(degree)
    nodes = np.r_[-1, last.deriv().roots(), 1]
    weights = 1 / (degree * (degree + 1) * last(nodes) ** 2)
    to_series = np.linalg.inv(legendre.legvander(nodes, degree)).astype(float)
    return Basis(degree, (nodes + 1) / 2, weights, to_series, 2 * legendre.legder(to_series))


def halved(edges: Floats, chosen: Ints) -> tuple[Floats, Ints]:
    """Cut some panels in two. Return the new edges, and the old panel in which each new one lay."""
    middles = (edges[chosen] + edges[chosen + 1]) / 2
    parents = np.insert(np.arange(len(edges) - 1), chosen, chosen)
    return np.insert(edges, chosen + 1, middles), parents
