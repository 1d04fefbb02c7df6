"""The figures that a simulation study reports, each with its Monte Carlo standard error."""

import math
from dataclasses import dataclass

import numpy as np

from ignition.common.numerics.arrays import Bools, Floats, floats
from ignition.gonogo.designs.base import Design
from ignition.report.result import Result


@dataclass(frozen=True)
class Accuracy:
    """How estimates fall about the `truth`. `above` is the share above it; each `_error` is a standard error."""

    truth: float
    mean: float
    bias: float
    rmse: float
    above: float
    mean_error: float
    rmse_error: float
    above_error: float


@dataclass(frozen=True)
class Coverage:
    """How often a one-sided limit held the truth among `tests` tests.

    A width is the distance from the estimate to the limit. The widths come from the first `width_tests` of the tests.
    """

    coverage: float
    coverage_error: float
    tests: int
    median_width: float | None
    median_width_error: float | None
    unbounded: float | None
    width_tests: int


@dataclass(frozen=True)
class QuantileStudy:
    """The estimate of the quantile `p`, and its limits by method (`wald`, `lr`, `calibrated`) and side."""

    p: float
    estimate: Accuracy
    limits: dict[str, dict[str, Coverage]]


@dataclass(frozen=True)
class Study(Result):
    """Many simulated tests of one design, as `simulate` returns them.

    Biases and errors count only the `usable` tests; without any they are None. A slope near zero gives an enormous σ̂,
    whose mean square is infinite. So the `nearly_flat` fits are left out of the biases and root-mean-square errors.
    They do count in the coverage.

    Attributes
    ----------
    design : Design
        The design that was replayed.
    shots : int
        The number of shots in each test.
    family : str
        The family that was fitted.
    confidence : float
        The confidence of each one-sided limit, between 0 and 1.
    runs : int
        The number of tests.
    usable : int
        How many gave a usable fit.
    unusable : dict of str to int
        The count of the others, by reason.
    nearly_flat : int
        How many fits had a σ̂ over ten times the truth.
    mu : Accuracy or None
        How the estimates of μ fall about the truth, in the unit of the levels or of their natural logs.
    sigma : Accuracy or None
        The same for σ.
    quantiles : tuple of QuantileStudy
        The accuracy of each quantile, and how often its limits cover the truth.

    Examples
    --------
    >>> import ignition as ig
    >>> from scipy import stats
    >>> study = ig.simulate(ig.Fixed(levels=(4, 5, 6), per_level=20), stats.norm(5, 1), shots=60, runs=200, p=())
    >>> study.runs, round(study.mu.truth, 3)
    (200, 5.0)
    """

    cited = ("seed",)

    design: Design
    shots: int
    family: str
    confidence: float
    runs: int
    usable: int
    unusable: dict[str, int]
    nearly_flat: int
    mu: Accuracy | None
    sigma: Accuracy | None
    quantiles: tuple[QuantileStudy, ...]


def _share_error(share: float, count: float) -> float:
    return math.sqrt(share * (1 - share) / count)


@np.errstate(over="ignore", invalid="ignore")
def power_sums(misses: Floats) -> Floats:
    """What `accuracy` needs of each row of errors, in a form that adds over chunks."""
    return floats(np.array([misses, misses**2, misses**4, misses > 0]).sum(axis=-1).T)


@np.errstate(all="ignore")
def accuracy(sums: Floats, count: int, truth: float, unit: float) -> Accuracy:
    """Sum up how estimates fall, from the power sums of their errors measured in `unit`."""
    first, second, fourth, above = sums / count
    mean_error = np.sqrt(max(second - first**2, 0) / count)
    rmse_error = np.sqrt(max(fourth - second**2, 0) / count / second) / 2
    bias, rmse, mean_error, rmse_error = (float(x * unit) for x in (first, np.sqrt(second), mean_error, rmse_error))
    return Accuracy(truth, truth + bias, bias, rmse, float(above), mean_error, rmse_error, _share_error(above, count))


def coverage(covered: Bools, widths: Floats) -> Coverage:
    """Sum up a limit, from whether it held in each test and from its widths in some."""
    share = float(covered.mean())
    median = median_error = unbounded = None
    if len(widths):
        reach = 0.5 / math.sqrt(len(widths))  # one standard error of the median's rank
        low, median, high = np.quantile(widths, [0.5 - reach, 0.5, 0.5 + reach], method="inverted_cdf").tolist()
        median_error = (high - low) / 2 if high < math.inf else high
        unbounded = float(np.isinf(widths).mean())
    return Coverage(
        coverage=share,
        coverage_error=_share_error(share, len(covered)),
        tests=len(covered),
        median_width=median,
        median_width_error=median_error,
        unbounded=unbounded,
        width_tests=len(widths),
    )
