from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from scipy import stats

import ignition as ig
from ignition.gonogo.designs.procedure import Stage
from ignition.gonogo.fitting.batch import Batch
from ignition.gonogo.fitting.families import FAMILIES
from ignition.gonogo.simulation.bias import corrected_sigma, replays_at_fit
from ignition.gonogo.simulation.replay import Experiment, fit_levels, generator

NEYER, LANGLIE, TRUTH = ig.Neyer(mu_min=4, mu_max=6, sigma_guess=1), ig.Langlie(lower=1, upper=9), stats.norm(5, 1)

pytestmark = pytest.mark.slow


def test_a_large_fixed_design_reaches_the_information_bound():
    z = np.array([-1.0, 0, 1])
    weight = 200 * stats.norm.pdf(z) ** 2 / (stats.norm.cdf(z) * stats.norm.sf(z))
    study = ig.simulate(ig.Fixed(levels=5 + z, per_level=200), TRUTH, shots=600, runs=2000, p=[0.5])
    assert study.mu.rmse == pytest.approx(weight.sum() ** -0.5, abs=3 * study.mu.rmse_error)
    assert study.quantiles[0].limits["lr"]["upper"].coverage == pytest.approx(0.95, abs=0.015)


def test_the_result_is_the_same_for_any_workers():
    distributed = pytest.importorskip("dask.distributed")
    options = {"shots": 12, "runs": 2000, "seed": 3, "p": [0.9]}
    alone = ig.simulate(NEYER, TRUTH, workers=1, **options)
    assert ig.simulate(NEYER, TRUTH, workers=3, **options) == alone
    settings = {"n_workers": 1, "threads_per_worker": 2, "dashboard_address": None, "host": "127.0.0.1"}
    with distributed.LocalCluster(**settings) as cluster, distributed.Client(cluster) as client:
        assert ig.simulate(NEYER, TRUTH, workers=client.get_executor(), **options) == alone


@pytest.mark.parametrize("truth", [stats.Normal(mu=5, sigma=2), 2 * stats.Normal() + 5, stats.norm(5, 2)])
def test_the_truth_survives_a_pool_of_processes(truth):
    options = {"shots": 30, "runs": 2000, "p": ()}
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        study = ig.simulate(LANGLIE, truth, workers=pool, **options)
    assert study == ig.simulate(LANGLIE, truth, workers=1, **options)
    assert study.mu.mean == pytest.approx(5, abs=0.05)


def test_a_test_without_an_estimate_counts_in_the_coverage():
    study = ig.simulate(ig.Bruceton(start=5, step=2), TRUTH, shots=12, runs=400, p=[0.999], calibrated=400)
    limits = study.quantiles[0].limits
    assert limits["wald"]["upper"].tests == study.usable < 200
    assert limits["lr"]["upper"].tests == limits["calibrated"]["upper"].tests == 400


def test_unusable_tests_are_counted_by_cause():
    """Two shots at one level have one outcome half the time, and can never overlap."""
    study = ig.simulate(ig.Fixed(levels=[5], per_level=2), TRUTH, shots=2, runs=4000)
    assert (study.usable, study.mu) == (0, None)
    assert study.unusable["one-outcome"] == pytest.approx(2000, abs=100)
    assert sum(study.unusable.values()) == 4000


def test_a_physics_distribution_can_be_the_truth():
    truth = ig.CriticalTemperature(ig.load_material("HMX"), 438, 2, "fk-lognormal")
    study = ig.simulate(ig.Langlie(lower=430, upper=446), truth, shots=40, runs=500, p=())
    assert study.mu.mean == pytest.approx(438, abs=0.1)


def test_calibrated_limits_hold_where_the_usual_ones_do_not():
    """The Wald and likelihood-ratio figures are from a separate implementation."""
    study = ig.simulate(LANGLIE, TRUTH, shots=20, runs=3000, p=[0.999], calibrated=600, workers=1)
    held = {method: sides["upper"].coverage for method, sides in study.quantiles[0].limits.items()}
    assert held == pytest.approx({"wald": 0.65, "lr": 0.82, "calibrated": 0.95}, abs=0.027)


@pytest.mark.parametrize("family", ["normal", "weibull"])
def test_at_a_calibrated_limit_one_replay_in_twenty_is_as_extreme(family):
    """By the definition, with the profile likelihood of each replay found on a grid."""
    law, axis, back = (stats.norm, np.positive, np.positive) if family == "normal" else (stats.gumbel_l, np.log, np.exp)
    shots, z = ig.simulate_shots(LANGLIE, TRUTH, 40, seed=2), law.ppf(0.9)
    limit = ig.fit(shots, family=family, design=LANGLIE, p=[0.9]).fits[0].quantiles[0].limits["calibrated"]
    sigmas = np.ptp(axis(shots.levels)) * np.geomspace(0.01, 3, 120)

    def profile(x, go):
        t = z + (x - axis(limit.upper)) / sigmas[:, None, None]
        with np.errstate(all="ignore"):
            return np.where(go, law.logcdf(t), law.logsf(t)).sum(axis=1)

    observed = profile(axis(shots.levels)[:, None], shots.outcomes[:, None])[:, 0]
    sigma = sigmas[observed.argmax()]
    thresholds = back(axis(limit.upper) + sigma * (law.rvs(size=(40, 2000), random_state=5) - z))
    levels, go = LANGLIE.play(thresholds)
    fits = fit_levels(FAMILIES[family], Batch(levels, 2.0 * go - 1))
    drop = fits.log_likelihood - profile(fits.batch.x, fits.batch.sign > 0).max(axis=0)
    own = ig.fit(shots, family=family).fits[0].log_likelihood - observed.max()
    extreme = (drop >= own) & (fits.mu + z * fits.sigma < axis(limit.upper))
    assert extreme.mean() == pytest.approx(0.05, abs=0.017)


def test_corrected_sigma_is_nearly_unbiased():
    experiment = Experiment((Stage(LANGLIE, 30),), FAMILIES["normal"])
    fits = experiment.replay(5, 1, 600, generator(1))
    fits = fits.take(np.flatnonzero(fits.status == 0))
    ones = [fits.take(np.array([i])) for i in range(len(fits.mu))]
    corrected = [corrected_sigma(one, replays_at_fit(experiment, one, i, 100)) for i, one in enumerate(ones)]
    assert np.mean(fits.sigma) == pytest.approx(0.83, abs=0.04)
    assert np.mean(corrected) == pytest.approx(1, abs=0.04)


def test_ostr_forms_against_a_direct_likelihood():
    from scipy.optimize import minimize

    design = ig.Ostr(lower=6, upper=14, target=0.8)
    shots = ig.simulate_shots(design, stats.norm(10, 1), 90, seed=4)
    forms = ig.fit(shots, design=design, p=()).fits[0].ostr
    stays, run = [], 0
    for level, go in zip(shots.levels, shots.outcomes, strict=True):
        run += 1
        if not go or run == 3:
            stays, run = [*stays, (level, go)], 0
    x, down = np.array(stays).T

    def depth(point):
        chance = stats.norm.cdf(x, *point) ** 3
        return -np.log(np.where(down, chance, 1 - chance)).sum()

    best = minimize(depth, [10, 1], method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-12}).x
    assert (forms["transformed"].mu, forms["transformed"].sigma) == pytest.approx(best, rel=1e-6)
    plain = forms["untransformed"]
    z = (np.r_[x, shots.levels[-1:] if run else []] - plain.mu) / plain.sigma
    chance = stats.norm.cdf(z)
    weight = stats.norm.pdf(z) ** 2 / (chance * stats.norm.sf(z)) * (1 + chance + chance**2)
    covariance = np.linalg.inv([[weight.sum(), weight @ z], [weight @ z, weight @ z**2]])
    assert plain.conditional == pytest.approx(plain.sigma * np.sqrt(np.diag(covariance)), rel=1e-6)
    assert plain.unconditional == pytest.approx(plain.conditional, rel=0.6)


def test_ostr_unconditional_errors_are_not_set_by_one_nearly_flat_replay():
    design = ig.Ostr(lower=6, upper=14, target=0.8)
    shots = ig.simulate_shots(design, stats.norm(10, 2), 20, seed=6)
    first, second = (ig.fit(shots, design=design, p=(), seed=seed).fits[0].ostr["untransformed"] for seed in (0, 2))
    assert first.unconditional == pytest.approx(second.unconditional, rel=0.25)


@pytest.mark.parametrize("options", [{"runs": 10_000_001}, {"shots": 10_001}, {"runs": 0}, {"p": [99.9]}, {"seed": -1}])
def test_limits_are_refused_at_once(options):
    with pytest.raises(ig.InputError):
        ig.simulate(NEYER, TRUTH, **{"shots": 20} | options)
