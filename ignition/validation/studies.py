"""The published studies of designs, replayed."""

import csv
import math
from collections.abc import Iterator
from importlib.resources import files

import numpy as np

from ignition.common.numerics.arrays import Floats, floats
from ignition.gonogo.designs.bruceton import Bruceton
from ignition.gonogo.designs.langlie import Langlie
from ignition.gonogo.designs.neyer import Neyer
from ignition.gonogo.designs.ostr import Ostr
from ignition.gonogo.designs.procedure import Stage
from ignition.gonogo.fitting.batch import OK
from ignition.gonogo.fitting.families import FAMILIES
from ignition.gonogo.simulation.bias import NEARLY_FLAT, ostr_forms
from ignition.gonogo.simulation.replay import Experiment, generator
from ignition.gonogo.study.study import simulate
from ignition.validation.checks import Check, Source

_NEYER = Source("A Monte Carlo study of the Neyer design (our copy has no title or byline)")
_COMPARISON = Source(
    "Yuan, Zhang and Liu, Chinese Journal of Energetic Materials, vol. 16: Langlie against up-and-down"
)
_OSTR = Source("Tian, Cai, Li and Yan, Explosion and Shock Waves 2001(3), 215: OSTR")
_NORMAL = FAMILIES["normal"]
_LOGNORMAL = FAMILIES["lognormal"]
_TEN = math.log(10)


def neyer_rows() -> list[dict[str, float]]:
    """The rows of the published Neyer study."""
    text = files("ignition.validation").joinpath("neyer_study.csv").read_text(encoding="utf-8")
    return [{key: float(value) for key, value in row.items()} for row in csv.DictReader(text.splitlines())]


def neyer_row(row: dict[str, float]) -> Iterator[Check]:
    """The study drops a test with no overlap, or with a level at or below zero."""
    design = Neyer(mu_min=row["mu_min"], mu_max=row["mu_max"], sigma_guess=row["sigma_guess"])
    truth = _NORMAL.distribution(row["mu"], row["sigma"])
    study = simulate(design, truth, shots=int(row["shots"]), runs=20_000, p=(), positive_only=True)
    ours = [value for one in (study.mu, study.sigma) if one for value in (one.mean, one.rmse)]
    figure = (
        "Table {table:g}, N({mu:g}, {sigma:g}), {shots:g} shots, guesses {mu_min:g} to {mu_max:g} and {sigma_guess:g}"
    )
    published = [row[key] for key in ("mu_mean", "mu_rmse", "sigma_mean", "sigma_rmse")]
    yield _NEYER.same(figure.format(**row) + ": mean and RMSE of μ̂, σ̂", published, np.round(ours, 3), 0.035)


def comparison_tables() -> Iterator[Check]:
    """Check the tables of the paper that compares Langlie's design with up-and-down."""
    fits = [(1.285, 0.08), (1.263, 0.053), (1.423, 0.10), (1.259, 0.018)]  # of log₁₀ h: Bruceton, Langlie; twice
    curves = [_LOGNORMAL.distribution(mu * _TEN, sigma * _TEN) for mu, sigma in fits]
    first, second = 10 ** np.linspace(1.55, 1.05, 11), 10 ** np.linspace(1.80, 1.00, 11)
    table_1 = [
        0.9964, 0.9807, 0.9251, 0.7920, 0.5753, 0.3330, 0.1446, 0.0456, 0.0105, 0.0017,
        1, 0.9999, 0.9997, 0.9948, 0.9495, 0.7560, 0.4020, 0.1171, 0.0176, 0.0011, 0.0001,
    ]  # fmt: skip
    table_2 = [
        0.9999, 0.9985, 0.9850, 0.9147, 0.7157, 0.4090, 0.1516, 0.0337, 0.0043, 0.0004,
        1, 1, 1, 1, 1, 1, 0.9997, 0.1446, 0, 0, 0,
    ]  # fmt: skip
    note = "The paper reads a normal table in steps of 0.01, each worth up to 0.004."
    yield _COMPARISON.same("Table 1", table_1, [*curves[0].cdf(first[1:]), *curves[1].cdf(first)], 0.004, note)
    yield _COMPARISON.corrected(
        "Table 1, top Bruceton probability", 0.9990, curves[0].cdf(first[0]), 0.9995, 5e-5, "A misprint."
    )
    yield _COMPARISON.same("Table 2", table_2, [*curves[2].cdf(second[:-1]), *curves[3].cdf(second)], 0.004, note)
    yield _COMPARISON.corrected(
        "Table 2, last Bruceton probability", 0.9999, curves[2].cdf(second[-1]), 1e-5, 5e-6, "A misprint."
    )
    table_3 = floats([[10.89, 19.28, 34.12], [12.56, 18.32, 26.73], [12.97, 26.49, 54.08], [15.96, 18.16, 20.65]])
    points = floats([curve.ppf([0.001, 0.5, 0.999]) for curve in curves])
    yield _COMPARISON.same("Table 3 (cm)", table_3, points, 0.003 * table_3, "The paper rounds 3.09 σ to 3.1 σ.")
    why = "A misprint: its Table 3 has 26.73."
    yield _COMPARISON.corrected("The text's first Langlie 99.9 % point (cm)", 20.73, points[1, 2], 26.73, 0.05, why)


def comparison_replays() -> Iterator[Check]:
    """The paper fired one test a setting. These are 4,000 of each, on its 250-shot curve."""
    truth = _LOGNORMAL.distribution(math.log(18.65), math.log(34.15 / 10) / (2 * 3.0902))
    settings = [
        (Bruceton(start=10**1.30, step=0.05 * _TEN, log_scale=True), 20),
        (Bruceton(start=10**1.40, step=0.08 * _TEN, log_scale=True), 30),
        (Langlie(lower=4, upper=36), 20),
        (Langlie(lower=5, upper=55), 30),
    ]
    studies = [
        simulate(one, truth, shots=n, runs=4000, family="lognormal", p=(0.001, 0.5, 0.999)) for one, n in settings
    ]
    rmse = [100 * study.quantiles[1].estimate.rmse / 18.65 for study in studies]
    words = "RMSE of the median {:.1f} % with the good start, {:.1f} % with the poor"
    yield _COMPARISON.claim("Langlie hardly depends on its start", words.format(*rmse[2:]), rmse[3] < 1.5 * rmse[2])
    why = "Its one test missed the median by 42 %, which replays of that setting do not come near."
    yield _COMPARISON.claim(
        "Up-and-down depends strongly on its start", words.format(*rmse[:2]), rmse[1] > 1.5 * rmse[0], why
    )
    high = [100 * studies[i].quantiles[0].estimate.above for i in (2, 0)]
    low = [100 - 100 * studies[i].quantiles[2].estimate.above for i in (2, 0)]
    words = "In {:.0f} % of Langlie tests; but also in {:.0f} % of up-and-down tests"
    yield _COMPARISON.claim("Langlie puts the 0.1 % point too high", words.format(*high), high[0] > 55)
    yield _COMPARISON.claim("Langlie puts the 99.9 % point too low", words.format(*low), low[0] > 55)
    why = "That gap comes from one test of each. In replays up-and-down is not 16 points better."
    errors = [100 * studies[i].quantiles[0].estimate.rmse / 10 for i in (2, 0)]
    words = "RMSE {:.0f} % for Langlie, {:.0f} % for up-and-down"
    yield _COMPARISON.claim(
        "Langlie's 0.1 % point is worse by 16 points", words.format(*errors), errors[0] - errors[1] > 8, why
    )


def ostr_replays() -> Iterator[Check]:
    """Check the OSTR paper's figures and conclusions against replays."""
    design = Ostr(lower=6, upper=14, target=0.5 ** (1 / 5))
    replays = Experiment((Stage(design, 100),), _NORMAL).replay(10, 1, 5000, generator(0))
    replays = replays.take(np.flatnonzero(replays.status == OK))
    found: dict[str, Floats] = {}
    for form, (fits, conditional) in ostr_forms(design, replays).items():
        usable = fits.sigma <= NEARLY_FLAT
        estimates = np.array([fits.mu, fits.sigma])[:, usable]
        rmse = np.sqrt(np.mean((estimates - [[10], [1]]) ** 2, axis=1))
        found[form] = np.concatenate([estimates.mean(axis=1), rmse, np.median(conditional[:, usable], axis=1)])
    why = "The paper does not state its run length m, and none from 2 to 69 gives all four. These are for m = 5."
    for form, published, separate in (  # the second four are from a separate, scalar simulation of 2,500 tests
        ("untransformed", [9.976, 0.832, 0.340, 0.305], [10.111, 0.898, 0.346, 0.297]),
        ("transformed", [10.072, 0.766, 0.309, 0.311], [10.245, 0.799, 0.516, 0.418]),
    ):
        figure = f"Mean μ̂, σ̂ and their RMSEs, {form}"
        yield _OSTR.unreachable(figure, published, found[form][:4].round(3), separate, 0.03, why)
    plain, streaks = found["untransformed"], found["transformed"]
    yield _OSTR.claim("σ̂ is low", f"mean {plain[1]:.3f} for a true 1", bool(plain[1] < 0.97))
    yield _OSTR.claim("It is lower for transformed data", f"mean {streaks[1]:.3f}", bool(streaks[1] < plain[1]))
    words = f"median errors of μ̂, σ̂ {plain[4]:.2f}, {plain[5]:.2f}; RMSEs {plain[2]:.2f}, {plain[3]:.2f}"
    yield _OSTR.claim("Conditional errors understate the RMSE", words, bool(np.all(plain[4:] < plain[2:4])))
