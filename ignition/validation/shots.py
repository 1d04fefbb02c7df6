"""Published sequences of shots, and their fits."""

import math
from collections.abc import Iterator

import numpy as np

from ignition.common.examples import EXAMPLES
from ignition.common.numerics.arrays import Floats, floats
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.bruceton import Bruceton
from ignition.gonogo.designs.langlie import Langlie
from ignition.gonogo.designs.neyer import Neyer
from ignition.gonogo.designs.ostr import Ostr
from ignition.gonogo.designs.three_pod import VARIANCE_CLAMP, ThreePod
from ignition.gonogo.fit.fit import Fit, fit
from ignition.gonogo.fitting.shots import Shots
from ignition.validation.checks import Check, Source

DROP_HAMMER_DESIGN = Bruceton(start=25.4, step=0.05 * math.log(10), log_scale=True)

NEYER = Shots(
    [1.0, 1.2, 1.4, 1.8, 2.6, 4.2, 3.4, 3.8, 4.0, 4.1, 4.28, 4.52, 5.55, 5.24, 6.37, 6.08, 7.38, 7.09, 6.89, 6.74],
    list(map(int, "00000100000010101111")),
)
_WU_TIAN = [5.5, 16.5, 11, 13.8, 10.1, 14.7, 10.4, 11.7, 9.7, 7.3, 7.8, 8.1, 12.2, 8.5, 11.8]
_PHASE_III = [
    11.7106, 11.4896, 11.2980, 12.3899, 12.2393, 12.1033, 11.9796, 11.8660, 11.7612, 11.6638, 11.5730, 11.4878,
    11.4077, 11.3321, 11.2605, 11.1925,
]  # fmt: skip
_LAST_DIGITS = "Only in the last digits. statsmodels, run to full convergence, gives ours."
_GONOGO = Source("The gonogo R script (Roediger)")


class _AsPublished(ThreePod):
    """Wu and Tian's own clamp, on τ² and not on τ²/σ²."""

    def clamp(self, variance: Floats, sigma: Floats) -> Floats:
        return np.clip(variance * sigma**2, *VARIANCE_CLAMP) / sigma**2


def _played(design: Design, outcomes: str, levels: list[float] | None = None) -> list[float]:
    """The levels that a design gives for these outcomes, after any `levels` already fired."""
    levels = list(levels or [])
    results = list(map(int, outcomes))
    while len(levels) < len(results):
        levels.append(design.next_level(levels, results[: len(levels)]) or 0.0)
    return levels


def _line(found: Fit, base: float = 1.0) -> Floats:
    """Intercept and slope, for levels in units of `base`."""
    return floats([-(found.mu or 0), base]) / (found.sigma or math.nan)


def sequences() -> Iterator[Check]:
    """Check each design's levels against a published sequence."""
    neyer = _played(Neyer(mu_min=0.6, mu_max=1.4, sigma_guess=0.1, resolution=0.01), "00000100000010101111")
    yield Source("Neyer, Technometrics 36 (1994), 61").same("Table 1, levels", NEYER.levels, neyer, 1e-9)
    paper = Source("Wu and Tian, J. Statist. Plann. Inference 149 (2014), 1")
    outcomes = "010101111000101"
    searched = _played(ThreePod(mu_min=0, mu_max=22, sigma_guess=3, resolution=0.1), outcomes)
    yield paper.same("Table 1, phases I and II", _WU_TIAN, searched, 1e-9)
    own, ours = (
        _played(
            kind(mu_min=0, mu_max=22, sigma_guess=3, search_shots=15, target=0.9), f"{outcomes}110{'1' * 13}", _WU_TIAN
        )[15:]
        for kind in (_AsPublished, ThreePod)
    )
    yield paper.same("Phase III, with its own clamp", _PHASE_III, own, 0.002)
    why = "The paper limits τ² in the unit of the levels, so its levels depend on that unit. Ours limit τ²/σ²."
    yield paper.corrected("Phase III", _PHASE_III, ours, _PHASE_III, 0.145, why)
    langlie = [2.5, 1.25, 1.875, 3.4375, 2.65625, 1.95312, 2.30469, 2.12891, 2.21680, 2.82715, 3.91357, 3.37036]
    yield _GONOGO.same("A Langlie sequence", langlie, _played(Langlie(lower=0, upper=5), "100110100011"), 6e-6)
    stays = [2.5, 1.25, 0.625, 0.3125, 0.46875, 0.390625, 0.42969, 0.83984, 0.63477, 0.73730, 0.68604]
    results = "1110000010000000010001000"
    ostr = _played(Ostr(lower=0, upper=5, start=2.5, target=0.2063), results)
    yield _GONOGO.same("An OSTR sequence", np.repeat(stays, [1, 1, 1, 3, 3, 3, 3, 3, 3, 1, 3]), ostr, 6e-6)
    found = fit(Shots(ostr, list(map(int, results))), p=()).fits[0]
    estimates = floats([found.mu or 0, found.sigma or 0])
    yield _GONOGO.corrected("Its μ, σ", [0.86250, 0.29107], estimates, [0.862508, 0.291074], 1e-6, _LAST_DIGITS)


def _ratio_limits(found: Fit) -> Floats:
    limits = found.quantiles[0].limits["lr"]
    return floats([limits.lower or math.nan, limits.upper or math.nan])


def fits() -> Iterator[Check]:
    """Check fits and limits against published ones."""
    found = fit(NEYER, p=[0.999], confidence=0.975).fits[0]
    yield _GONOGO.same("μ, σ of Neyer's table", [5.392185, 1.041225], floats([found.mu or 0, found.sigma or 0]), 1e-6)
    yield _GONOGO.same("Its 99.9 % point, two-sided 95 % lr limits", [6.8013, 14.3938], _ratio_limits(found), 1e-4)

    paper = Source("Hamada, Mang and Hoff, Quality Engineering (2019)")
    ten = math.log(10)
    hammer = fit(EXAMPLES / "drop-hammer.csv", family="lognormal", p=[0.5], confidence=0.975)
    found = hammer.fits[0]
    ladder = hammer.dixon_mood
    figure = "Probit on log₁₀ h: intercept, slope, median (cm)"
    ours = [*_line(found, ten), math.exp(found.mu or 0)]
    converged = [-20.773811, 13.562668, 34.016577]
    yield paper.corrected(figure, [-20.77376, 13.56263, 34.01661], ours, converged, 1e-6, _LAST_DIGITS)
    yield paper.same("Its two-sided 95 % lr limits", [30.446, 40.337], _ratio_limits(found), 1e-3)
    yield paper.same("Dixon–Mood μ, σ", [1.525, 0.083], floats([ladder.mu, ladder.sigma] if ladder else 0) / ten, 1e-3)

    doses = floats([1.6907, 1.7242, 1.7552, 1.7842, 1.8113, 1.8369, 1.8610, 1.8839])
    total, gos = floats([59, 60, 62, 56, 63, 59, 62, 60]), floats([6, 13, 18, 28, 52, 53, 61, 60])
    for link, family, published in (
        ("Probit", "lognormal", [-34.93527, 19.72794, 10.120]),
        ("Logit", "loglogistic", [-60.71745, 34.27033, 11.232]),
        ("Extreme value", "weibull", [-39.57231, 22.04117, 3.446]),
    ):
        shots = Shots(np.tile(np.exp(doses), 2), np.repeat([1, 0], len(doses)), np.concatenate([gos, total - gos]))
        found = fit(shots, family=family, p=()).fits[0]
        ours = [*_line(found), found.goodness.deviance if found.goodness else math.nan]
        source = Source("Bliss's beetles (1935), as usually fitted")
        yield source.same(f"{link}: intercept, slope, deviance", published, ours, [1e-4, 1e-4, 5e-4])
