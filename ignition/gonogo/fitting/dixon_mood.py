"""Dixon and Mood's hand estimate for an up-and-down ladder."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from ignition.common.cautions import Caution, Warned
from ignition.gonogo.fitting.batch import Batch
from ignition.gonogo.fitting.likelihood import covariance
from ignition.gonogo.fitting.shots import Shots, is_sequence
from ignition.physics.distributions.laws import NORMAL


@dataclass(frozen=True)
class Rung:
    """One level of a ladder, with its outcomes."""

    level: float
    gos: int
    no_gos: int


@dataclass(frozen=True)
class DixonMood(Warned):
    """μ, σ and the step, of the natural log of the level if `log_scale`; and the classical sheet.

    N, A, B and M are the sums over the rarer outcome, which is the gos if `counts_gos`. The standard errors Gσ/√N and
    Hσ/√N are the classical ones, and are too small. The `tally` lists each of the `rungs` from the lowest.
    """

    mu: float
    sigma: float
    step: float
    log_scale: bool
    m: float
    rungs: int
    tally: tuple[Rung, ...]
    counts_gos: bool
    n: int
    a: int
    b: int
    g: float
    h: float
    mu_error: float
    sigma_error: float
    warnings: tuple[Caution, ...]


def _ladder(shots: Shots, rung: np.ndarray, log_scale: bool) -> tuple[float, float, float]:
    """The worst distance of a level from the evenly spaced ladder, in steps; the level of rung 0; and the step."""
    if log_scale and shots.levels.min() <= 0:
        return np.inf, 0, 0
    x = np.log(shots.levels) if log_scale else shots.levels
    step, base = np.polyfit(rung, x - x[0], 1)
    if step <= 0:
        return np.inf, 0, 0
    return float(np.abs(x - x[0] - base - step * rung).max() / step), float(base + x[0]), float(step)


def error_factors(step: float, offset: float) -> tuple[float, float]:
    """G and H, for a step and for the mean's distance from a rung, both in σ.

    They follow from the expected information of one shot on the ladder's stationary distribution.
    """
    reach = math.ceil(6 / step) + 1
    z = np.arange(-reach, reach + 1) * step - offset
    log_visits = np.append(0, np.cumsum(NORMAL.logsf(z[:-1]) - NORMAL.logcdf(z[1:])))
    visits = softmax(log_visits)
    of_mu, _, of_sigma = covariance(
        NORMAL, Batch(z[:, None], np.ones((len(z), 1)), visits[:, None]), np.zeros(1), np.ones(1)
    )
    return math.sqrt(of_mu[0] / 2), math.sqrt(of_sigma[0] / 2)  # N is half of the shots


def dixon_mood(shots: Shots, log_scale: bool | None = None, falling: bool = False) -> DixonMood | None:
    """The estimate, or None unless the shots go down after each go and up after each no-go, by one even step.

    Real ladders are rounded, so a level may be a fifth of a step off. By default the scale that fits best is used.
    """
    go = shots.outcomes != falling  # here, the outcome that steps down
    if not is_sequence(shots) or len(go) < 4 or go.all() or not go.any():
        return None
    rung = np.concatenate([[0], np.cumsum(np.where(go[:-1], -1, 1))])
    ladders = {scale: _ladder(shots, rung, scale) for scale in ((False, True) if log_scale is None else (log_scale,))}
    log_scale = min(ladders, key=lambda scale: ladders[scale][0] + 1e-6 * scale)
    misfit, base, step = ladders[log_scale]
    if misfit > 0.2:
        return None
    count_gos = go.sum() <= (~go).sum()
    counted = rung[go == count_gos]
    m = float(counted.var())
    rungs = int(np.ptp(rung)) + 1
    warnings = []
    if m < 0.3:
        words = f"Dixon–Mood: M is {m:.2f}, below 0.3, so its σ is not valid. Use a smaller step."
        warnings.append(Caution("dixon-mood-invalid", words))
    if not 4 <= rungs <= 7:
        remedy = "smaller" if rungs < 4 else "larger"
        words = f"Dixon–Mood: the ladder has {rungs} levels, where 4 to 7 are advised. Use a {remedy} step."
        warnings.append(Caution("ladder-rungs", words))
    mu = base + step * (float(counted.mean()) + (-0.5 if count_gos else 0.5))
    sigma = 1.620 * step * (m + 0.029)
    numbers = counted - counted.min()
    g, h = error_factors(step / sigma, (mu - base) % step / sigma)
    outcomes_at = [(rung == index) for index in np.unique(rung)]
    return DixonMood(
        mu=mu,
        sigma=sigma,
        step=step,
        log_scale=log_scale,
        m=m,
        rungs=rungs,
        tally=tuple(
            Rung(float(np.median(shots.levels[at])), int(shots.outcomes[at].sum()), int((~shots.outcomes[at]).sum()))
            for at in outcomes_at
        ),
        counts_gos=bool(count_gos != falling),
        n=len(counted),
        a=int(numbers.sum()),
        b=int((numbers**2).sum()),
        g=g,
        h=h,
        mu_error=g * sigma / math.sqrt(len(counted)),
        sigma_error=h * sigma / math.sqrt(len(counted)),
        warnings=tuple(warnings),
    )
