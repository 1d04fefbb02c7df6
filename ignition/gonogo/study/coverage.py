"""How often each kind of limit holds a known quantile, over simulated tests."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ignition.common.numerics.arrays import Floats, floats
from ignition.gonogo.fitting.batch import OK
from ignition.gonogo.fitting.likelihood import Fits, joined
from ignition.gonogo.fitting.limits import normal_target, ratio_level, wald_level
from ignition.gonogo.fitting.paths import first_ruled_out, quantile_path
from ignition.gonogo.simulation.calibration import Calibration
from ignition.gonogo.simulation.workers import in_order
from ignition.gonogo.study.performance import Coverage, coverage
from ignition.physics.distributions.standard import from_axis, to_axis

_WIDTH_TESTS = 41  # a calibrated limit takes about half a second
_SIDES = {"lower": -1, "upper": 1}


def _limits(method: str, z: float, target: float, fits: Fits) -> Floats:
    ones = np.ones(len(fits.mu))
    return (wald_level if method == "wald" else ratio_level)(fits, z * ones, target * ones)


@dataclass(frozen=True)
class LimitJudge:
    """Judges limits on the tests in `parts`, and calibrated ones on the first `calibrated` of those.

    A test with no finite estimate has no Wald limit and no width, but counts in every other coverage.
    """

    calibration: Calibration
    confidence: float
    parts: list[Fits]
    calibrated: int

    def coverages(self, p: float, truth: float) -> dict[str, dict[str, Coverage]]:
        """The coverage of the limits on the quantile `p`, whose true value is `truth`, by method and side."""
        if not any((part.status == OK).any() for part in self.parts):
            return {}
        family = self.calibration.experiment.family
        z = float(family.law.ppf(p))
        level = float(to_axis(truth, family.log))
        every = joined(self.parts)
        found = {
            method: {name: self._classical(every, method, z, level, side) for name, side in _SIDES.items()}
            for method in ("wald", "lr")
        }
        if self.calibrated:
            first = every.take(np.arange(min(self.calibrated, len(every.mu))))
            found["calibrated"] = self._calibrated(first, z, level, outer=1 if p >= 0.5 else -1)
        return found

    @np.errstate(invalid="ignore")
    def _widths(self, fits: Fits, z: float, limits: Floats, side: int) -> Floats:
        log = self.calibration.experiment.family.log
        widths = side * (from_axis(limits, log) - from_axis(fits.mu + z * fits.sigma, log))
        return floats(np.where(np.isfinite(limits), widths, np.inf)[fits.status == OK])

    def _classical(self, every: Fits, method: str, z: float, truth: float, side: int) -> Coverage:
        of_part = partial(_limits, method, z, side * normal_target(self.confidence))
        limits = np.concatenate(list(in_order(of_part, self.parts, self.calibration.workers)))
        held = side * (limits - truth) >= 0
        return coverage(held[every.status == OK] if method == "wald" else held, self._widths(every, z, limits, side))

    def _calibrated(self, fits: Fits, z: float, truth: float, outer: int) -> dict[str, Coverage]:
        """A limit holds if the truth is not ruled out, which needs no search. Widths do, so few are found."""
        shares = self.calibration.shares(fits, truth, z)
        sample = fits.take(np.flatnonzero(fits.status == OK)[:_WIDTH_TESTS])
        paths = (quantile_path(sample.take(np.array([test])), z, outer) for test in range(len(sample.mu)))
        limits = [first_ruled_out(path, self.calibration.score, normal_target(self.confidence)).value for path in paths]
        widths = {outer: self._widths(sample, z, floats(limits), outer), -outer: np.empty(0)}
        return {name: coverage(shares[side] > 1 - self.confidence, widths[side]) for name, side in _SIDES.items()}
