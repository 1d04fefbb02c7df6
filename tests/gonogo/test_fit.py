import known
import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import ignition as ig
from ignition.gonogo.fit.views import joint_region, running_estimates
from ignition.gonogo.fitting.dixon_mood import error_factors
from ignition.gonogo.fitting.families import family_named
from ignition.gonogo.inference.duds import find_duds
from ignition.gonogo.logs.log import as_log

NEYER = ig.Shots(known.NEYER_LEVELS, known.NEYER_OUTCOMES)
LINKS = sm.families.links
FAMILIES = {
    "normal": (LINKS.Probit, stats.norm, False),
    "lognormal": (LINKS.Probit, stats.norm, True),
    "logistic": (LINKS.Logit, stats.logistic, False),
    "loglogistic": (LINKS.Logit, stats.logistic, True),
    "weibull": (LINKS.CLogLog, stats.gumbel_l, True),
}


def test_neyers_example():
    """gonogo gives the same."""
    found = ig.fit(NEYER, p=[0.999]).fits[0]
    point = found.quantiles[0]
    assert (found.mu, found.sigma, point.estimate) == pytest.approx((5.392185, 1.041225, 8.609812), abs=1e-6)
    assert vars(point.limits["wald"]) == pytest.approx({"lower": 6.391449, "upper": 10.828175}, abs=2e-6)
    assert vars(point.limits["lr"]) == pytest.approx({"lower": 7.003765, "upper": 12.745530}, abs=2e-6)
    assert found.goodness is None


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(4))
def test_agrees_with_statsmodels(family, seed):
    rng, (link, law, log) = np.random.default_rng(seed), FAMILIES[family]
    levels, total = np.sort(rng.uniform(6, 14, 9)), rng.integers(3, 12, 9)
    gos, x = rng.binomial(total, stats.norm.cdf(levels, 10, 2)), np.log(levels) if log else levels
    model = sm.GLM(np.c_[gos, total - gos], sm.add_constant(x), family=sm.families.Binomial(link())).fit(tol=1e-14)
    shots = ig.Shots(np.tile(levels, 2), np.repeat([1, 0], 9), np.r_[gos, total - gos])
    found = ig.fit(shots, family=family, p=(), at=[levels[2]]).fits[0]
    assert (-found.mu / found.sigma, 1 / found.sigma) == pytest.approx(model.params, rel=1e-6)
    assert found.goodness.deviance == pytest.approx(model.deviance, rel=1e-6)
    assert found.goodness.chi_square == pytest.approx(model.pearson_chi2, rel=1e-6)
    low, high = law.cdf(model.t_test([1, x[2]]).conf_int(alpha=0.1)[0])
    assert vars(found.probabilities[0].limits["wald"]) == pytest.approx({"lower": low, "upper": high}, rel=1e-5)


def brute_force_root(shots, law, level, z, best):
    slopes = np.r_[0, np.geomspace(1e-4, 1e5, 6000)][:, None]
    t = z + slopes * (shots.levels - level)
    return np.sqrt(2 * max(best - np.where(shots.outcomes, law.logcdf(t), law.logsf(t)).sum(axis=1).max(), 0))


@pytest.mark.parametrize(
    ("levels", "outcomes", "status", "supremum"),
    [
        ([1, 2, 3, 4, 5, 6], [0, 0, 0, 1, 1, 1], "no-overlap", 0),
        ([1, 2, 2, 3], [0, 0, 1, 1], "no-overlap", 2 * np.log(0.5)),
        ([1, 2, 3, 4], [1, 0, 0, 1], "flat", 4 * np.log(0.5)),
        ([1, 2, 3, 4], [1, 1, 0, 0], "flat", 4 * np.log(0.5)),
        ([1, 2, 3], [1, 1, 1], "one-outcome", 0),
    ],
)
def test_without_an_estimate_none_is_invented_and_the_limits_are_true(levels, outcomes, status, supremum):
    shots = ig.Shots(levels, outcomes)
    found = ig.fit(shots, p=[0.01, 0.5, 0.99]).fits[0]
    assert (found.status, found.mu, found.sigma) == (status, None, None)
    assert found.log_likelihood == pytest.approx(supremum)
    assert "est" in found.explanation
    for point in found.quantiles:
        z = stats.norm.ppf(point.p)
        for limit, far in zip(vars(point.limits["lr"]).values(), (-1e4, 1e4), strict=True):
            inside, outside = (
                brute_force_root(shots, stats.norm, far if limit is None else limit + step * far, z, supremum)
                for step in (-3e-7, 3e-7)
            )
            assert inside < 1.644854 + 1e-4  # the grid's own error
            assert limit is None or outside > 1.644854


def test_a_falling_response_is_named():
    assert "falls" in ig.fit(ig.Shots([1, 2, 3, 4], [1, 1, 0, 0])).fits[0].explanation


def test_a_negative_level_under_a_log_family():
    shots = ig.Shots([-1, 1, 2, 3], [0, 1, 0, 1])
    with pytest.raises(ig.InputError, match="no logarithm"):
        ig.fit(shots, family="weibull")
    assert [one.family for one in ig.fit(shots, family="all").fits] == ["normal", "logistic"]


def test_limits_on_a_probability_match_those_on_a_quantile():
    response = ig.fit(NEYER, at=[12.745530]).fits[0].probabilities[0]
    assert response.limits["lr"].lower == pytest.approx(0.999, abs=1e-8)
    assert response.complement_limits["lr"].upper == pytest.approx(0.001, rel=1e-5)


@settings(max_examples=15)
@given(st.sampled_from([1e-9, 1e-3, 7.0, 1e9]), st.sampled_from([0, -5.3, 1e4]), st.sampled_from(list(FAMILIES)))
def test_unit_and_origin_change_nothing_else(scale, origin, family):
    origin *= not FAMILIES[family][2]
    plain = ig.fit(NEYER, family=family).fits[0]
    moved = ig.fit(ig.Shots((NEYER.levels + origin) * scale, NEYER.outcomes), family=family).fits[0]
    assert moved.log_likelihood == pytest.approx(plain.log_likelihood, rel=1e-9)
    for a, b in zip(plain.quantiles, moved.quantiles, strict=True):
        for method, limits in a.limits.items():
            back = {side: end and end / scale - origin for side, end in vars(b.limits[method]).items()}
            assert back == pytest.approx(vars(limits), rel=1e-6, abs=1e-6)


def test_dixon_mood_by_hand():
    """Gos at 3, 3, 4, 3: N = 4, A = 1, B = 1, so M = 3/16."""
    ladder = ig.fit(ig.Shots([3, 2, 3, 2, 3, 4, 3, 2, 3], [1, 0, 1, 0, 0, 1, 1, 0, 0])).dixon_mood
    assert (ladder.mu, ladder.sigma) == pytest.approx((3 + 1 / 4 - 0.5, 1.62 * (3 / 16 + 0.029)))
    assert len(ladder.warnings) == 2


@pytest.mark.parametrize(
    ("step", "offset", "expected"),
    [(0.5, 0, (0.9412, 1.7520)), (1, 0, (1.0041, 1.3837)), (2, 0, (1.1522, 1.3806)), (2, 1, (1.1464, 1.1231))],
)
def test_the_classical_error_factors(step, offset, expected):
    """The values are from a separate computation."""
    assert error_factors(step, offset) == pytest.approx(expected, abs=1e-4)


def test_the_classical_sheet_by_hand():
    result = ig.fit(ig.Shots([3, 2, 3, 2, 3, 4, 3, 2, 3], [1, 0, 1, 0, 0, 1, 1, 0, 0]), calibrate=False)
    ladder = result.dixon_mood
    assert (ladder.n, ladder.a, ladder.b, ladder.counts_gos) == (4, 1, 1, True)
    assert [(rung.level, rung.gos, rung.no_gos) for rung in ladder.tally] == [(2, 0, 3), (3, 3, 2), (4, 1, 0)]
    assert ladder.mu_error == pytest.approx(ladder.g * ladder.sigma / 2)
    assert "3 X·X·O·X·O" in ig.summary(result, details=True)


def test_a_falling_response_is_the_rising_one_in_a_mirror():
    path = known.FAULTS / "gap-test.csv"
    assert "`falling`" in ig.fit(path, p=()).fits[0].explanation
    shots = ig.read_log(path).shots
    falling = ig.fit(path, falling=True, p=[0.999], at=[11]).fits[0]
    mirrored = ig.fit(ig.Shots(-shots.levels, shots.outcomes, shots.counts), p=[0.999], at=[-11]).fits[0]
    assert (falling.mu, falling.sigma) == pytest.approx((14, 1.92211), abs=1e-5)
    assert falling.quantiles[0].limits["lr"].lower == pytest.approx(-mirrored.quantiles[0].limits["lr"].upper)
    assert falling.quantiles[0].limits["calibrated"].lower == pytest.approx(
        -mirrored.quantiles[0].limits["calibrated"].upper, abs=0.6
    )
    assert vars(falling.probabilities[0].limits["lr"]) == pytest.approx(vars(mirrored.probabilities[0].limits["lr"]))
    assert falling.goodness.deviance == pytest.approx(mirrored.goodness.deviance)


def test_a_dud_is_flagged_and_kept():
    result = ig.fit(known.FAULTS / "dud.csv", p=())
    assert [(dud.level, dud.go) for dud in result.duds.shots] == [(1000, False)]
    assert (result.fits[0].sigma, result.duds.sigma) == (pytest.approx(628, abs=0.5), pytest.approx(9.61055, abs=1e-5))


def test_sound_tests_are_seldom_flagged_and_a_far_dud_in_a_short_one_is():
    design, flagged = ig.Neyer(mu_min=4, mu_max=6, sigma_guess=1), []
    levels, go = design.play(np.random.default_rng(0).normal(5, 1, (30, 60)))
    for x, y in zip(levels.T, go.T, strict=True):
        sound, spoilt = ig.Shots(x, y), ig.Shots([*x, 25], [*y, 0])
        flagged.append([bool(find_duds(as_log(shots, {}), family_named("normal"))) for shots in (sound, spoilt)])
    assert np.mean(flagged, axis=0) == pytest.approx([0, 1], abs=0.1)


def test_the_views_of_a_very_long_test_agree_with_its_exact_fit():
    rng = np.random.default_rng(0)
    levels = np.append(rng.normal(5, 1.5, 6000), 1e4)
    shots = ig.Shots(levels, levels > rng.normal(5, 1, len(levels)))
    result = ig.fit(shots, p=[0.999])
    exact = result.fits[0]
    limits = exact.quantiles[0].limits["lr"]
    assert np.ravel(result.band.levels(np.array([0.999]))) == pytest.approx([limits.lower, limits.upper], abs=2e-5)

    region = joint_region(result.band.estimator)
    sign = 2.0 * shots.outcomes - 1
    best, corner = (
        stats.norm.logcdf(sign * (levels - mu) / sigma).sum()
        for mu, sigma in ((exact.mu, exact.sigma), (region.mu[10], region.sigma[50]))
    )
    assert region.drop[50, 10] == pytest.approx(best - corner, abs=0.02)

    counts, medians, sigmas = running_estimates(result.band.estimator)
    early = ig.fit(ig.Shots(levels[: int(counts[5])], shots.outcomes[: int(counts[5])]), p=()).fits[0]
    assert (medians[5], sigmas[5]) == pytest.approx((early.mu, early.sigma), abs=2e-3)
