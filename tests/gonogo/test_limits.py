"""The limit to rely on follows what the lab really did."""

import known
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

import ignition as ig
from ignition.gonogo.designs.procedure import Schedule, Stage
from ignition.gonogo.inference.reconstruction import reconstruct
from ignition.gonogo.logs.entries import Entry
from ignition.gonogo.simulation.envelope import critical_root
from ignition.physics.distributions.laws import NORMAL

Z = stats.norm.ppf(0.999)
NEYER = ig.Neyer(mu_min=0.6, mu_max=0.9, sigma_guess=0.05, resolution=0.001)
LANGLIE, TRUTH = ig.Langlie(lower=1, upper=9), stats.norm(5, 1)


def relied_on(source, p=0.999, **options):
    point = ig.fit(source, p=[p], **options).fits[0].quantiles[0]
    limits = point.limits[point.method]
    return point.method, limits.upper if p > 0.5 else limits.lower


def grid_root(levels, go, weights, limit):
    """Each column's likelihood root at the 99.9 % point `limit`, by brute force, and the best σ through it."""
    sigmas = np.geomspace(2e-4, 3, 60)

    def height(mu, sigma):
        return (weights * special.log_ndtr((2 * go - 1) * (levels - mu) / sigma)).sum(axis=0)

    middle = (np.where(go, levels, np.inf).min(axis=0) + np.where(go, -np.inf, levels).max(axis=0)) / 2
    free = [[height(middle + shift * s, s) for shift in np.linspace(-1, 1, 9)] for s in sigmas]
    fine = (limit - middle) / Z * np.geomspace(0.5, 2, 80)[:, None]
    held = np.array([height(limit - Z * s, s) for s in np.abs(fine)])
    widest = sigmas[np.max(free, axis=1).argmax(axis=0)]
    root = np.sqrt(2 * np.maximum(np.max(free, axis=(0, 1)) - held.max(axis=0), 0))
    return np.where(middle + Z * widest < limit, root, -root), fine[held.argmax(axis=0), np.arange(len(root))]


@pytest.mark.parametrize(("name", "expected"), [("all-fired.csv", 0.990031), ("one-miss.csv", 0.953440)])
def test_one_level_gets_the_exact_limit(name, expected, cli):
    found = cli("fit", known.FAULTS / name, "--at", 1.2, "--at", 1.3, "--at", 1.1, "--json").json
    responses = found["fits"][0]["probabilities"]
    assert {one["method"] for one in responses} == {"exact"}
    assert [one["limits"]["exact"]["lower"] for one in responses] == [pytest.approx(expected, abs=1e-6)] * 2 + [None]


@given(st.integers(1, 500), st.floats(0, 1), st.floats(0.6, 0.9999))
def test_exact_limits_against_scipy(shots, share, confidence):
    gos = round(share * shots)
    found = ig.fit(ig.Shots([2, 2], [1, 0], [gos, shots - gos]), p=(), at=[2], confidence=confidence)
    response = found.fits[0].probabilities[0]
    low, high = stats.binomtest(gos, shots).proportion_ci(2 * confidence - 1)
    go, no_go = response.limits["exact"], response.complement_limits["exact"]
    assert (go.lower or 0, go.upper or 1) == pytest.approx((low, high), abs=1e-9)
    assert (no_go.lower or 0, no_go.upper or 1) == pytest.approx((1 - high, 1 - low), abs=1e-9)


@pytest.mark.parametrize(("go", "p"), [(1, 0.999), (0, 0.001)])
def test_a_thousandth_takes_2995_shots(go, p):
    assert [relied_on(ig.Shots([1.2], [go], [count]), p)[1] for count in (2994, 2995)] == [None, 1.2]


@pytest.mark.parametrize("grouped", [True, False])
def test_a_stray_shot_at_another_level_does_not_buy_confidence(grouped):
    shots = ig.Shots([1.2, 1.3], [1, 1], [299, 1]) if grouped else ig.Shots([1.2] * 299 + [1.3], [1] * 300)
    response = ig.fit(shots, p=(), at=[1.2]).fits[0].probabilities[0]
    assert 0.98 < response.limits[response.method].lower < 0.9905


def test_confirmation_shots_are_a_fixed_stage_and_leave_the_other_limit_alone():
    alone, confirmed = (known.FAULTS / name for name in ("neyer-30.csv", "neyer-then-confirmation.csv"))
    method, limit = relied_on(confirmed, 0.001, design=NEYER)
    assert (method, limit) == ("calibrated", pytest.approx(known.NEYER_30_NO_FIRE, abs=2 * known.NEYER_30_ERROR))
    assert relied_on(alone, 0.001, design=NEYER) == ("calibrated", pytest.approx(limit, abs=1e-4))
    reconstruction = reconstruct(ig.read_log(confirmed).shots, NEYER, grouped=False)
    assert reconstruction.procedure == (Stage(NEYER, 30), Schedule((1.2,), (50,)))
    assert "From shot 31" in reconstruction.warnings[0]


@pytest.mark.parametrize("planned", [15, None])
def test_a_test_that_went_on_until_overlap_is_replayed_so(planned):
    """By the definition: each replay is cut at its first overlap, and its root is found on a grid."""
    shots = ig.read_log(known.FAULTS / "until-overlap.csv").shots
    limit = relied_on(shots, design=LANGLIE, planned=planned)[1]
    own, sigma = grid_root(shots.levels[:, None], shots.outcomes[:, None], 1, limit)
    levels, go = LANGLIE.play(np.random.default_rng(1).normal(limit - Z * sigma, sigma, (50, 1500)))
    apart = np.minimum.accumulate(np.where(go, levels, 99)) >= np.maximum.accumulate(np.where(go, -99, levels))
    fired = np.arange(50)[:, None] < np.maximum(apart.sum(axis=0) + 1, 15)
    roots = grid_root(np.where(fired, levels, levels[0]), np.where(fired, go, go[0]), fired, limit)[0]
    assert 5.24 < limit < 5.5
    assert np.mean(roots >= own) == pytest.approx(0.05, abs=0.018)


def test_a_plan_that_was_kept_has_no_stopping_rule():
    shots = ig.read_log(known.FAULTS / "until-overlap.csv").shots
    assert reconstruct(shots, LANGLIE, grouped=False, planned=21).procedure == (Stage(LANGLIE, 21),)
    assert "30 shots were planned" in reconstruct(shots, LANGLIE, grouped=False, planned=30).warnings[0]


def test_a_test_without_overlap_has_a_calibrated_limit():
    shots = ig.simulate_shots(LANGLIE, stats.norm(5.2, 0.01), 10)
    method, limit = relied_on(shots, design=LANGLIE)
    assert (ig.fit(shots, p=()).fits[0].status, method) == ("no-overlap", "calibrated")
    assert shots.levels[shots.outcomes].min() < limit


@pytest.mark.parametrize(
    ("name", "design", "mismatch"),
    [
        ("wrong-levels.csv", ig.Fixed(levels=[70, 90, 110, 130], per_level=5), "no level 95"),
        ("wrong-levels.csv", ig.Fixed(levels=[90, 95, 100, 105], per_level=8), "8 shots at 90"),
        ("wrong-levels.csv", ig.Bruceton(start=95, step=5), "do not match"),
        ("wrong-levels.csv", ig.Langlie(lower=0, upper=50), "first shot is at 25"),
        ("neyer-30.csv", ig.Langlie(lower=0.5, upper=1), "shot 2 is at 0.85"),
        ("neyer-30.csv", ig.Bruceton(start=0.75, step=0.1), "shot 3"),
        ("until-overlap.csv", ig.Neyer(mu_min=3, mu_max=7, sigma_guess=1), "shot"),
    ],
)
def test_a_design_that_does_not_fit_is_refused(name, design, mismatch):
    with pytest.raises(ig.InputError, match=f"does not fit the log.*{mismatch}"):
        ig.fit(known.FAULTS / name, design=design)


def test_a_grouped_log_is_a_fixed_design():
    method, limit = relied_on(known.FAULTS / "wrong-levels.csv", 0.001)
    assert (method, limit) == ("calibrated", pytest.approx(63.3, abs=3))


@given(st.integers(0, 999), st.booleans())
def test_ladders_and_halvings_are_recognised_and_their_tally_is_no_fixed_design(seed, log):
    for design in (
        ig.Bruceton(start=4, step=0.2 if log else 0.7, log_scale=log),
        ig.Langlie(lower=1, upper=9, log_scale=log),
    ):
        shots = ig.simulate_shots(design, TRUTH, 25, seed=seed)
        (stage,) = reconstruct(shots, None, grouped=False, planned=25).procedure
        assert stage.design.next_level(shots.levels, shots.outcomes) == pytest.approx(
            design.next_level(shots.levels, shots.outcomes)
        )
        assert reconstruct(ig.Shots(shots.levels.round(9), shots.outcomes), None, grouped=True).procedure is None


@given(st.integers(0, 999))
def test_a_rigs_small_misses_are_no_new_stage(seed):
    design, rng, levels, outcomes = ig.Neyer(mu_min=4, mu_max=6, sigma_guess=1), np.random.default_rng(seed), [], []
    for _ in range(12):
        levels.append(design.next_level(levels, outcomes) + rng.uniform(-0.05, 0.05))
        outcomes.append(levels[-1] > rng.normal(5, 1))
    assert reconstruct(ig.Shots(levels, outcomes), design, grouped=False, planned=12).procedure == (Stage(design, 12),)


def test_a_bench_log_that_strays_from_its_design_is_never_refused():
    shots = ig.simulate_shots(ig.Neyer(mu_min=4, mu_max=6, sigma_guess=1), TRUTH, 30)
    logged = [Entry(shot, shot, "", "", False, "", "", "") for shot in range(1, 31)]
    reconstruction = reconstruct(shots, ig.Bruceton(start=5, step=0.3), grouped=False, logged=logged)
    assert (reconstruction.procedure, reconstruction.warnings[0].code) == (None, "departures")


def test_with_no_design_the_limit_is_the_envelope():
    """The critical roots are from a separate simulation."""
    assert [critical_root(NORMAL, shots, Z, 1, 0.95) for shots in (20, 40)] == pytest.approx([3.0, 2.5], abs=0.12)
    shots = ig.read_log(known.FAULTS / "neyer-30.csv").shots
    method, limit = relied_on(shots)
    root = grid_root(shots.levels[:, None], shots.outcomes[:, None], 1, limit)[0]
    assert (method, root[0]) == ("envelope", pytest.approx(2.75, abs=0.12))


def test_only_a_long_test_relies_on_the_plain_likelihood_ratio():
    rng = np.random.default_rng(0)
    levels = rng.normal(5, 1, 3000)
    outcomes = rng.normal(5, 1, 3000) < levels
    assert [relied_on(ig.Shots(levels[:n], outcomes[:n]))[0] for n in (500, 3000)] == ["envelope", "lr"]
    assert "Do not decide" in ig.fit(ig.Shots(levels[:30], outcomes[:30]), calibrate=False).warnings[0]


def test_a_fixed_design_allows_its_levels_a_tenth_of_their_spacing():
    design = ig.Fixed(levels=[1000, 1010, 1020], per_level=1)
    assert reconstruct(ig.Shots([1000.9, 1010, 1020], [0, 1, 1]), design, grouped=False).procedure
    with pytest.raises(ig.InputError, match="no level 1002"):
        reconstruct(ig.Shots([1002, 1010, 1020], [0, 1, 1]), design, grouped=False)
