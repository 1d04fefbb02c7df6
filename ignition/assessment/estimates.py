"""One family fitted to one test: its quantiles and probabilities, each with its limits."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ignition.distributions.standard import from_axis, to_axis
from ignition.fitting.batch import OK
from ignition.fitting.families import Family
from ignition.fitting.likelihood import Fits
from ignition.fitting.limits import normal_target, ratio_level, ratio_z, wald_level, wald_z
from ignition.numerics.arrays import Floats, floats
from ignition.simulation.calibration import Path, probability_path, quantile_path

Calibrator = Callable[[Path], tuple[float, tuple[float, float]]]
_Ends = list[tuple[float, tuple[float, float] | None]]  # lower, then upper, each with its Monte Carlo range


@dataclass(frozen=True)
class Limits:
    """Two one-sided limits, each at the stated confidence. None is unbounded: the shots cannot support a limit."""

    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class CalibratedLimits(Limits):
    """With each limit's Monte Carlo standard error, which is None if one such error away the limit is unbounded."""

    lower_error: float | None
    upper_error: float | None


@dataclass(frozen=True)
class Quantile:
    """The level that fires the share `p`, with its limits by method: `calibrated`, `lr` and `wald`."""

    p: float
    estimate: float | None
    limits: dict[str, Limits]


@dataclass(frozen=True)
class Response:
    """The probability of a go at a `level`. Its complement, the probability of a no-go, keeps its digits near 1."""

    level: float
    estimate: float | None
    limits: dict[str, Limits]
    complement: float | None
    complement_limits: dict[str, Limits]


def _limits(ends: _Ends, convert: Callable[[Floats], Floats]) -> Limits:
    def finite(x: float) -> float | None:
        return value if math.isfinite(x) and math.isfinite(value := float(convert(floats(x)))) else None

    def error(around: tuple[float, float] | None) -> float | None:
        low, high = map(finite, around or (math.inf, math.inf))
        return None if low is None or high is None else abs(high - low) / 2

    (lower, lower_range), (upper, upper_range) = ends
    if lower_range is None:
        return Limits(finite(lower), finite(upper))
    return CalibratedLimits(finite(lower), finite(upper), error(lower_range), error(upper_range))


@dataclass(frozen=True)
class Estimator:
    """`fits` is a batch of one. Without a finite estimate only likelihood-ratio limits exist."""

    family: Family
    fits: Fits
    confidence: float
    calibrator: Calibrator | None = None

    @property
    def ok(self) -> bool:
        return bool(self.fits.status[0] == OK)

    def _ends(
        self, held: float, sign: int, path: Callable[[Fits, float, int], Path], **roots: Callable[..., Floats]
    ) -> dict[str, _Ends]:
        ends: dict[str, _Ends] = {}
        if self.calibrator and self.ok:
            ends["calibrated"] = [self.calibrator(path(self.fits, held, side)) for side in (-1, 1)]
        both, targets = self.fits.take(np.array([0, 0])), sign * normal_target(self.confidence) * floats([-1, 1])
        for method in ("lr", "wald") if self.ok else ("lr",):
            ends[method] = [(limit, None) for limit in roots[method](both, floats([held, held]), targets).tolist()]
        return ends

    def level(self, p: float) -> float | None:
        x = self.fits.mu + self.family.law.ppf(p) * self.fits.sigma
        return float(from_axis(x[0], self.family.log)) if self.ok else None

    def quantile(self, p: float) -> Quantile:
        ends = self._ends(float(self.family.law.ppf(p)), 1, quantile_path, lr=ratio_level, wald=wald_level)
        level = partial(from_axis, log=self.family.log)
        return Quantile(p, self.level(p), {method: _limits(pair, level) for method, pair in ends.items()})

    def response(self, level: float) -> Response:
        law, x = self.family.law, float(to_axis(level, self.family.log))
        ends, z = (
            self._ends(x, -1, probability_path, lr=ratio_z, wald=wald_z),
            (x - self.fits.mu[0]) / self.fits.sigma[0],
        )
        return Response(
            level,
            float(np.exp(law.logcdf(z))) if self.ok else None,
            {method: _limits(pair, lambda t: np.exp(law.logcdf(t))) for method, pair in ends.items()},
            float(np.exp(law.logsf(z))) if self.ok else None,
            {method: _limits(pair[::-1], lambda t: np.exp(law.logsf(t))) for method, pair in ends.items()},
        )
