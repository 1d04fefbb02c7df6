"""The published sequences are checked by `validate`. These are the rules that hold for any sequence."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.optimize import minimize

import ignition as ig


def designs(scale=1.0, origin=0.0, **rig):
    def x(value):
        return (value + origin) * scale

    return [
        ig.Bruceton(start=x(5), step=0.7 * scale, **rig),
        ig.Langlie(lower=x(1), upper=x(9), **rig),
        ig.Ostr(lower=x(1), upper=x(9), target=0.8, **rig),
        ig.Ostr(lower=x(1), upper=x(9), target=0.2, **rig),
        ig.Neyer(mu_min=x(3), mu_max=x(6), sigma_guess=0.6 * scale, **rig),
        ig.ThreePod(mu_min=x(2), mu_max=x(8), sigma_guess=scale, search_shots=14, target=0.9, **rig),
        ig.Aimed(mu_min=x(3), mu_max=x(7), sigma_guess=scale, all_fire=x(11), no_fire=x(-2), **rig),
        ig.Fixed(levels=[x(4), x(5), x(6), x(7)], per_level=5, **rig),
    ]


KINDS = range(len(designs()))


@pytest.mark.parametrize("kind", KINDS)
def test_the_bench_and_a_batch_give_the_same_levels(kind):
    design, thresholds = designs(resolution=0.01)[kind], np.random.default_rng(kind).normal(5, 1, (20, 50))
    levels, go = design.play(thresholds)
    for test in (0, 17, 49):
        live = [design.next_level(levels[:n, test], go[:n, test]) for n in range(20)]
        assert live == pytest.approx(levels[:, test], abs=1e-9)


@given(st.sampled_from(KINDS), st.sampled_from([1e-9, 3.0, 1e9]), st.sampled_from([0, -5, 1000]), st.integers(0, 999))
def test_unit_and_origin_change_nothing_else(kind, scale, origin, seed):
    plain = ig.simulate_shots(designs()[kind], stats.norm(5, 1), 20, seed=seed)
    moved = ig.simulate_shots(designs(scale, origin)[kind], stats.norm((5 + origin) * scale, scale), 20, seed=seed)
    assert moved.levels / scale - origin == pytest.approx(plain.levels, abs=1e-6)


@given(st.sampled_from(KINDS), st.lists(st.booleans(), min_size=18, max_size=18))
def test_any_outcomes_give_levels_that_the_rig_can_set(kind, outcomes):
    design, levels = designs(resolution=0.25, min_level=2.1, max_level=8)[kind], []
    for n in range(len(outcomes)):
        levels.append(design.next_level(levels, outcomes[:n]))
    assert all(2.25 <= level <= 8 and level % 0.25 == 0 for level in levels)


@given(st.sampled_from(KINDS), st.lists(st.booleans(), min_size=14, max_size=14))
def test_a_rig_with_a_list_gets_only_its_levels(kind, outcomes):
    design, levels = designs(rig_levels=[8, 1, 2.5, 4, 5, 6.3])[kind], []
    for n in range(len(outcomes)):
        levels.append(design.next_level(levels, outcomes[:n]))
    assert set(levels) <= {1, 2.5, 4, 5, 6.3, 8}


def test_on_a_list_the_next_level_is_the_nearest_and_bruceton_moves_one_rung():
    assert ig.Langlie(lower=0, upper=10, rig_levels=[1, 4.1, 6]).next_level() == 4.1
    ladder = ig.Bruceton(start=10, rig_levels=[1, 10, 11, 50])
    assert [ladder.next_level([x], [go]) for x, go in ((10, 1), (10, 0), (11, 0), (50, 0))] == [1, 11, 50, 50]


@pytest.mark.parametrize(
    ("kind", "rising", "falling"),
    [
        (ig.Bruceton, {"start": -5, "step": 1}, {"start": 5, "step": 1}),
        (ig.Ostr, {"lower": -9, "upper": -2, "target": 0.8}, {"lower": 2, "upper": 9, "target": 0.8}),
        (ig.Neyer, {"mu_min": -6, "mu_max": -3, "sigma_guess": 1}, {"mu_min": 3, "mu_max": 6, "sigma_guess": 1}),
        (
            ig.Aimed,
            {"mu_min": -6, "mu_max": -3, "sigma_guess": 1, "all_fire": 1},
            {"mu_min": 3, "mu_max": 6, "sigma_guess": 1, "all_fire": -1},
        ),
    ],
)
def test_a_falling_design_is_the_rising_one_in_a_mirror(kind, rising, falling):
    shots = ig.simulate_shots(kind(**falling, falling=True), stats.norm(5, 1), 20)
    mirrored = [kind(**rising).next_level(-shots.levels[:n], shots.outcomes[:n]) for n in range(20)]
    assert shots.levels == pytest.approx(-np.array(mirrored), abs=1e-4)
    assert shots.levels[shots.outcomes].mean() < shots.levels[~shots.outcomes].mean()


def test_the_aimed_level_against_a_direct_search():
    """The mode and the rival by Nelder–Mead, and the divergence on a fine grid."""
    design = ig.Aimed(mu_min=-2, mu_max=2, sigma_guess=1, all_fire=6)
    shots = ig.simulate_shots(design, stats.norm(), 25, seed=1)

    def depth(mu, log_sigma):
        t = (shots.levels - mu) / np.exp(log_sigma)
        return log_sigma**2 - stats.norm.logcdf(np.where(shots.outcomes, t, -t)).sum()

    z = stats.norm.ppf(0.999)
    mu, log_sigma = minimize(lambda point: depth(*point), [0, 0], method="Nelder-Mead").x
    rival = np.exp(minimize(lambda s: depth(6 - z * np.exp(s[0]), s[0]), [0], method="Nelder-Mead").x[0])

    def divergence(level):
        p, q = stats.norm.cdf(level, mu, np.exp(log_sigma)), stats.norm.cdf(level, 6 - z * rival, rival)
        return stats.entropy([p, 1 - p], [q, 1 - q])

    best = max(map(divergence, mu + np.exp(log_sigma) * np.linspace(-2.6, 2.6, 200)))
    assert divergence(design.next_level(shots.levels, shots.outcomes)) == pytest.approx(best, rel=0.03)


def test_a_design_goes_on_from_the_level_actually_tested():
    assert ig.Bruceton(start=5, step=1).next_level([5.3], [1]) == 4.3
    assert ig.Langlie(lower=0, upper=10).next_level([4], [0]) == 7


def test_log_scale_is_the_rule_on_logs():
    assert ig.Bruceton(start=10, step=np.log(2), log_scale=True).next_level([10], [0]) == pytest.approx(20)
    assert ig.Langlie(lower=1, upper=100, log_scale=True).next_level() == pytest.approx(10)


def test_d_optimal_level_against_a_grid():
    design, shots = designs()[4], ig.Shots([4, 5, 6, 4.5, 5.5, 7], [0, 1, 1, 0, 0, 1])
    found = ig.fit(shots).fits[0]
    z, k = (shots.levels - found.mu) / found.sigma, np.linspace(-3, 3, 60001)
    weight, own = (stats.norm.pdf(t) ** 2 / (stats.norm.cdf(t) * stats.norm.sf(t)) for t in (z, k))
    best = k[np.argmax(own * (weight @ (z[:, None] - k) ** 2))]
    assert design.next_level(shots.levels, shots.outcomes) == pytest.approx(found.mu + best * found.sigma, abs=2e-4)


def test_a_fixed_design_ends():
    assert ig.Fixed(levels=[1], per_level=1).next_level([1], [0]) is None


@pytest.mark.parametrize(
    ("kind", "settings"),
    [
        (ig.Bruceton, {"start": 1, "step": 0}),
        (ig.Bruceton, {"start": np.nan, "step": 1}),
        (ig.Bruceton, {"start": 1, "step": 0.1, "resolution": 1}),
        (ig.Langlie, {"lower": 5, "upper": 1}),
        (ig.Langlie, {"lower": 0, "upper": 1, "log_scale": True}),
        (ig.Ostr, {"lower": 0, "upper": 1, "target": 90}),
        (ig.ThreePod, {"mu_min": 0, "mu_max": 1, "sigma_guess": 1, "target": 0.9}),
    ],
)
def test_bad_settings_are_refused(kind, settings):
    with pytest.raises(ig.InputError):
        kind(**settings)
