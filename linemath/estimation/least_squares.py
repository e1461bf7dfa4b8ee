"""Gauss-Newton least squares over named unknowns, each with a normal prior."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from linemath.network import RealArray

_PROBE = 1e-6  # of a prior's deviation, for derivatives
_MOST_STEPS = 60


class Prior(NamedTuple):
    mean: ArrayLike
    deviation: ArrayLike  # broadcast against the mean


Values = Mapping[str, RealArray]  # each with a leading axis over the trials of one call


class FitEquations(NamedTuple):
    unknowns: Sequence[str]
    residuals: Callable[[Values], RealArray]  # [trial, equation], in standard deviations


@dataclass(frozen=True, eq=False)
class _Layout:
    """Unknowns are held as one vector, in prior deviations from their prior means."""

    priors: Mapping[str, tuple[RealArray, RealArray]]
    places: Mapping[str, slice]

    def values(self, trials: RealArray, names: Sequence[str]) -> Values:
        values = {}
        for name in names:
            mean, deviation = self.priors[name]
            values[name] = mean + deviation * trials[:, self.places[name]].reshape(
                len(trials), *mean.shape
            )
        return values

    def linearised(self, equations: FitEquations, point: RealArray) -> tuple[RealArray, RealArray]:
        indices = np.arange(len(point))
        columns = np.concatenate([indices[self.places[name]] for name in equations.unknowns])
        trials = np.tile(point, (1 + len(columns), 1))
        trials[1 + np.arange(len(columns)), columns] += _PROBE
        results = equations.residuals(self.values(trials, equations.unknowns))
        slopes = np.zeros((results.shape[1], len(point)))
        slopes[:, columns] = (results[1:] - results[0]).T / _PROBE
        return results[0], slopes

    def misfit(self, problem: Sequence[FitEquations], point: RealArray) -> float:
        parts = [each.residuals(self.values(point[None], each.unknowns)) for each in problem]
        return float(point @ point + sum(np.sum(part**2) for part in parts))


@dataclass(frozen=True, eq=False)
class FitSolution:
    layout: _Layout
    point: RealArray
    root_covariance: RealArray
    misfit: float  # chi-squared
    equations: int

    @property
    def improbability(self) -> float:
        """Less for the priors that the data bear out better: -2 ln of the evidence for them."""
        return self.misfit - 2 * float(np.linalg.slogdet(self.root_covariance)[1])

    def value(self, name: str) -> RealArray:
        return np.asarray(self.layout.values(self.point[None], [name])[name][0])

    def derived(self, quantity: FitEquations) -> tuple[RealArray, float]:
        """A function of the unknowns, and its standard deviation in the worst direction."""
        value, slopes = self.layout.linearised(quantity, self.point)
        return value, float(np.linalg.norm(slopes @ self.root_covariance, ord=2))


def solve(
    priors: Mapping[str, Prior], problem: Sequence[FitEquations], start: FitSolution | None = None
) -> FitSolution:
    """From the priors' means, or from the solution of a problem with the same unknowns."""
    layout = _lay_out(priors)
    size = max(place.stop for place in layout.places.values())
    point = start.point if start else np.zeros(size)
    misfit = layout.misfit(problem, point)
    for _ in range(_MOST_STEPS):
        parts = [layout.linearised(equations, point) for equations in problem]
        residuals, slopes = (np.concatenate(each) for each in zip(*parts, strict=True))
        # By singular values: the unknowns' scales differ too much for the normal equations.
        left, gains, right = np.linalg.svd(slopes, full_matrices=False)
        target = right.T @ (gains / (1 + gains**2) * (left.T @ (slopes @ point - residuals)))
        earlier = misfit
        for share in 0.5 ** np.arange(12):
            trial = point + share * (target - point)
            if (trial_misfit := layout.misfit(problem, trial)) < misfit:
                point, misfit = trial, trial_misfit
                break
        if earlier - misfit < 1e-4:
            break
    root = np.eye(size) - right.T @ ((1 - (1 + gains**2) ** -0.5)[:, None] * right)
    return FitSolution(layout, point, root, misfit, len(residuals))


def _lay_out(priors: Mapping[str, Prior]) -> _Layout:
    arrays, places, used = {}, {}, 0
    for name, prior in priors.items():
        mean, deviation = np.broadcast_arrays(*(np.asarray(part, np.float64) for part in prior))
        arrays[name], places[name] = (mean, deviation), slice(used, used + mean.size)
        used += mean.size
    return _Layout(arrays, places)
