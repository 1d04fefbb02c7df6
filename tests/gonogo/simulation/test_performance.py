"""With two levels the fit is in closed form, so every figure of a study is a sum over two binomials."""

import numpy as np
import pytest
from scipy import stats

import ignition as ig

LEVELS, EACH, RUNS, MU, SIGMA, P = (47.0, 54.0), 100, 4000, 50, 4, 0.9


@pytest.fixture(scope="module")
def study():
    design = ig.Fixed(levels=LEVELS, per_level=EACH)
    return ig.simulate(design, stats.norm(MU, SIGMA), shots=2 * EACH, runs=RUNS, p=[P], workers=1)


@pytest.fixture(scope="module")
def outcomes():
    """Each pair of tallies that is not vanishingly rare: its chance, and the normal scores of its two shares."""
    gos = np.mgrid[1:55, 60:EACH].reshape(2, -1)
    chance = stats.binom.pmf(gos, EACH, stats.norm.cdf(LEVELS, MU, SIGMA)[:, None]).prod(axis=0)
    assert chance.sum() == pytest.approx(1)
    return chance, stats.norm.ppf(gos / EACH)


def level_at(z, scores):
    return LEVELS[0] + np.ptp(LEVELS) * (z - scores[0]) / (scores[1] - scores[0])


def test_biases_and_their_monte_carlo_errors(study, outcomes):
    chance, scores = outcomes
    z = stats.norm.ppf(P)
    for found, estimate, truth in (
        (study.mu, level_at(0, scores), MU),
        (study.sigma, level_at(1, scores) - level_at(0, scores), SIGMA),
        (study.quantiles[0].estimate, level_at(z, scores), MU + z * SIGMA),
    ):
        miss = estimate - truth
        bias, square, fourth, above = (chance @ one for one in (miss, miss**2, miss**4, miss > 0))
        errors = np.sqrt(np.array([square - bias**2, (fourth - square**2) / (4 * square), above * (1 - above)]) / RUNS)
        assert (found.mean_error, found.rmse_error, found.above_error) == pytest.approx(errors, rel=0.12)
        assert (found.truth, found.mean) == pytest.approx((truth, truth + found.bias))
        assert np.all(np.abs([found.bias - bias, found.rmse - square**0.5, found.above - above]) < 4 * errors)


@pytest.mark.parametrize(("name", "side"), [("lower", -1), ("upper", 1)])
def test_the_coverage_and_width_of_wald_limits(name, side, study, outcomes):
    """By the delta method on the two scores."""
    chance, scores = outcomes
    z = stats.norm.ppf(P)
    variances = stats.norm.cdf(scores) * stats.norm.sf(scores) / (EACH * stats.norm.pdf(scores) ** 2)
    slopes = np.ptp(LEVELS) * (z - scores[::-1]) / (scores[1] - scores[0]) ** 2
    width = stats.norm.ppf(0.95) * np.sqrt((slopes**2 * variances).sum(axis=0))
    held = chance @ (side * (level_at(z, scores) - MU - z * SIGMA) + width >= 0)
    found = study.quantiles[0].limits["wald"][name]
    assert found.coverage == pytest.approx(held, abs=4 * np.sqrt(held * (1 - held) / RUNS))
    assert found.coverage_error == pytest.approx(np.sqrt(held * (1 - held) / RUNS), rel=0.2)
    assert found.median_width == pytest.approx(np.quantile(width, 0.5, weights=chance, method="inverted_cdf"), rel=0.02)
    assert (found.tests, found.unbounded) == (RUNS, 0)
