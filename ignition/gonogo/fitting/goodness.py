"""Pearson's χ² and the deviance, for shots grouped by level."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from ignition.gonogo.fitting.families import Family
from ignition.gonogo.fitting.likelihood import pooled_likelihood
from ignition.gonogo.fitting.shots import Shots, by_level


@dataclass(frozen=True)
class Goodness:
    """The two statistics and their p-values, which are rough if `sparse`: an expected count is below 1."""

    chi_square: float
    deviance: float
    degrees_of_freedom: int
    chi_square_p: float
    deviance_p: float
    sparse: bool


def aic(log_likelihood: float) -> float:
    """Akaike's criterion. Every family has two parameters."""
    return 4 - 2 * log_likelihood


@np.errstate(all="ignore")
def goodness(shots: Shots, family: Family, mu: float, sigma: float) -> Goodness | None:
    """Judge a fit. There is no result under three levels, or under two shots a level on average."""
    levels, total, gos = by_level(shots)
    if len(levels) < 3 or total.mean() < 2:
        return None
    t = (family.axis(levels) - mu) / sigma
    observed = np.array([gos, total - gos])
    logs = np.array([family.law.logcdf(t), family.law.logsf(t)])
    expected = total * np.exp(logs)
    chi_square = float(np.where(observed > 0, (observed - expected) ** 2 / expected, expected).sum())
    fitted_likelihood = np.where(observed > 0, observed * logs, 0).sum()
    deviance = max(float(2 * (pooled_likelihood(gos, total - gos).sum() - fitted_likelihood)), 0.0)
    freedom = len(levels) - 2
    return Goodness(
        chi_square=chi_square,
        deviance=deviance,
        degrees_of_freedom=freedom,
        chi_square_p=float(chdtrc(freedom, chi_square)),
        deviance_p=float(chdtrc(freedom, deviance)),
        sparse=bool(expected.min() < 1),
    )
