"""Dixon and Mood's hand estimate for an up-and-down ladder."""

from dataclasses import dataclass

import numpy as np

from ignition.cautions import Caution, Warned
from ignition.fitting.shots import Shots, is_sequence


@dataclass(frozen=True)
class DixonMood(Warned):
    """μ, σ and the step, of the natural log of the level if `log_scale`; M; and the number of rungs used."""

    mu: float
    sigma: float
    step: float
    log_scale: bool
    m: float
    rungs: int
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


def dixon_mood(shots: Shots, log_scale: bool | None = None) -> DixonMood | None:
    """The estimate, or None unless the shots go down after each go and up after each no-go, by one even step.

    Real ladders are rounded, so a level may be a fifth of a step off. By default the scale that fits best is used.
    """
    go = shots.outcomes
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
    return DixonMood(mu, 1.620 * step * (m + 0.029), step, log_scale, m, rungs, tuple(warnings))
