"""The probabilities that many stresses exceed as many strengths, integrated together."""

import math
from collections.abc import Callable

import numpy as np

from ignition.common.numerics.arrays import Floats, Ints, log1mexp
from ignition.common.numerics.quadrature import log_expectation
from ignition.physics.distributions.base import Distribution

Stresses = Callable[[Floats, Ints], Floats]  # the stresses of these members, at a row of normal scores for each
Strengths = Callable[[Ints], Distribution]  # the strengths of these members, as one distribution of columns


def _log_rarer(stresses: Stresses, strengths: Strengths, members: Ints, exceeds: bool) -> Floats:
    def log_tail(scores: Floats, rows: Ints) -> Floats:
        strength = strengths(members[rows])
        levels = stresses(scores, members[rows])
        return strength.logcdf(levels) if exceeds else strength.logsf(levels)

    return np.minimum(log_expectation(log_tail, len(members))[0], 0)


def log_exceedances(stresses: Stresses, strengths: Strengths, members: Ints) -> tuple[Floats, Floats]:
    """ln P(stress > strength) and the log of its complement for each member, as `stress_strength` gives for one."""
    medians = stresses(np.zeros((len(members), 1)), members)
    is_rare = strengths(members).logcdf(medians)[:, 0] < math.log(0.5)
    rarer = np.empty(len(members))
    for exceeds in np.unique(is_rare).tolist():
        rarer[is_rare == exceeds] = _log_rarer(stresses, strengths, members[is_rare == exceeds], exceeds)
    commoner = log1mexp(rarer)
    return np.where(is_rare, rarer, commoner), np.where(is_rare, commoner, rarer)
