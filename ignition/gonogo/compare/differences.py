"""The tests of whether lots differ, and the shift between two."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ignition.common.numerics.arrays import Floats
from ignition.gonogo.fitting.batch import OK, Batch, stacked
from ignition.gonogo.fitting.families import Family
from ignition.gonogo.fitting.likelihood import fit_batch
from ignition.gonogo.fitting.limits import normal_target
from ignition.gonogo.fitting.lots import (
    CommonSpread,
    chi_square_p,
    common_spread,
    curve_gain,
    same_curve_p,
    separate_likelihood,
    shifted_likelihood,
)
from ignition.gonogo.inference.preparation import Test
from ignition.gonogo.simulation.replay import Experiment, generator

_REPLAYS = 2000


@dataclass(frozen=True)
class Shift:
    """The second lot's median less the first's, or over it if it is a `ratio`, with one-sided limits."""

    estimate: float
    lower: float | None
    upper: float | None
    ratio: bool


@dataclass(frozen=True)
class Evidence:
    """The p-values of one curve and of one σ, and the `critical` root for the limits on a shift."""

    p_same_curve: float
    p_same_spread: float
    critical: float


def _spread_gain(lots: list[Batch], family: Family, common: CommonSpread) -> Floats:
    return separate_likelihood(lots, family.law) - common.log_likelihood


def by_chi_square(lots: list[Batch], family: Family, common: CommonSpread, confidence: float) -> Evidence:
    """The evidence, as it is for long tests or fixed levels."""
    spreads = sum(bool(np.ptp(lot.x)) for lot in lots)
    return Evidence(
        same_curve_p(lots, family.law),
        chi_square_p(float(_spread_gain(lots, family, common)[0]), spreads - 1),
        normal_target(confidence),
    )


def _replayed(tests: Sequence[Test], mus: Sequence[float], sigma: float, stream: int) -> list[Batch]:
    return [
        Experiment(test.reconstruction.procedure or (), test.family)
        .replay(mu, sigma, _REPLAYS, generator(test.rule.seed, 5, stream, index))
        .batch
        for index, (test, mu) in enumerate(zip(tests, mus, strict=True))
    ]


def _share(replayed: Floats, observed: float) -> float:
    return float((np.sum(replayed >= observed - 1e-6) + 1) / (len(replayed) + 1))


def by_replays(tests: Sequence[Test], lots: list[Batch], common: CommonSpread) -> Evidence | None:
    """The evidence from replays of each lot's procedure, if all are known."""
    family, confidence = tests[0].family, tests[0].rule.confidence
    pooled = fit_batch(family.law, stacked(lots))
    if pooled.status[0] != OK or not all(test.rule.procedure for test in tests):
        return None
    mus = common.mu[:, 0].tolist()
    alike = _replayed(tests, [float(pooled.mu[0])] * len(lots), float(pooled.sigma[0]), stream=0)
    apart = _replayed(tests, mus, float(common.sigma[0]), stream=1)
    refitted = common_spread(apart, family.law)
    roots = np.sqrt(2 * np.maximum(refitted.log_likelihood - shifted_likelihood(apart, family.law, mus), 0))
    return Evidence(
        _share(curve_gain(alike, family.law), float(curve_gain(lots, family.law)[0])),
        _share(_spread_gain(apart, family, refitted), float(_spread_gain(lots, family, common)[0])),
        max(normal_target(confidence), float(np.quantile(roots, 2 * confidence - 1))),
    )


def shift_of(lots: list[Batch], family: Family, common: CommonSpread, critical: float) -> Shift:
    """The shift between two lots. Its limits are where its likelihood root reaches `critical`."""
    from scipy.optimize import brentq

    estimate = float(common.mu[1, 0] - common.mu[0, 0])
    step = max(float(common.sigma[0]), 1e-3 * float(np.ptp(lots[0].x) + np.ptp(lots[1].x)))

    def excess(shift: float) -> float:
        drop = float((common.log_likelihood - shifted_likelihood(lots, family.law, [0, shift]))[0])
        return math.sqrt(2 * max(drop, 0)) - critical

    def limit(way: int) -> float | None:
        far = next((far for far in estimate + way * step * 2.0 ** np.arange(10) if excess(far) > 0), None)
        return None if far is None else float(family.level(brentq(excess, estimate, far, xtol=1e-9 * step)))

    lower, upper = (limit(1), limit(-1)) if family.falling else (limit(-1), limit(1))
    return Shift(float(family.level(estimate)), lower, upper, ratio=family.log)
