"""The critical root for a test whose design is not known: the largest among the standard designs."""

import math
from functools import lru_cache

import numpy as np
from scipy.special import ndtri

from ignition.common.numerics.arrays import Floats, floats
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.bruceton import Bruceton
from ignition.gonogo.designs.langlie import Langlie
from ignition.gonogo.designs.neyer import Neyer
from ignition.gonogo.designs.ostr import Ostr
from ignition.gonogo.designs.procedure import Stage
from ignition.gonogo.designs.three_pod import ThreePod
from ignition.gonogo.fitting.families import Family
from ignition.gonogo.fitting.likelihood import Fits
from ignition.gonogo.simulation.calibration import roots_at
from ignition.gonogo.simulation.replay import Experiment, generator
from ignition.physics.distributions.laws import Link

MEDIAN = 5.0  # of the thresholds that the standard designs are set for, whose sd is 1
_COUNTS = (*range(4, 21), 25, 30, 35, 40, 50)  # a test is judged as the longest of these that it reaches
_REPLAYS = 1500
_HIGHEST_CONFIDENCE = 0.98  # that so many replays resolve


def standard_designs(shots: int) -> dict[str, Design]:
    """Each sequential design, set with good and with poor guesses at thresholds of mean 5 and sd 1."""
    search_shots = shots * 3 // 4
    return {
        "Bruceton, good": Bruceton(start=5, step=1),
        "Bruceton, poor": Bruceton(start=2, step=0.4),
        "Langlie, good": Langlie(lower=1, upper=9),
        "Langlie, poor": Langlie(lower=3, upper=25),
        "OSTR, good": Ostr(lower=1, upper=9, target=0.8),
        "OSTR, poor": Ostr(lower=3, upper=25, target=0.8),
        "Neyer, good": Neyer(mu_min=4, mu_max=6, sigma_guess=1),
        "Neyer, poor": Neyer(mu_min=0.6, mu_max=1.4, sigma_guess=0.1),
        "3pod, good": ThreePod(mu_min=2, mu_max=8, sigma_guess=1, search_shots=search_shots, target=0.9),
        "3pod, poor": ThreePod(mu_min=1, mu_max=3, sigma_guess=0.3, search_shots=search_shots, target=0.9),
    }


def _curve(law: Link) -> tuple[float, float]:
    """The μ and σ that give a law the median and the middle width of those thresholds."""
    below, middle, above = law.at_score(floats([-1, 0, 1])).tolist()
    sigma = 2 / (above - below)
    return MEDIAN - middle * sigma, sigma


@lru_cache(maxsize=4)
def _replays(law: Link, shots: int) -> list[Fits]:
    family = Family("standard", law, log=False)
    experiments = [Experiment((Stage(design, shots),), family) for design in standard_designs(shots).values()]
    return [one.replay(*_curve(law), _REPLAYS, generator(0, 4, index)) for index, one in enumerate(experiments)]


@lru_cache(maxsize=256)
def _roots(law: Link, shots: int, score: float) -> Floats:
    """The roots at the true quantile of this normal score, one row a design."""
    mu, sigma = _curve(law)
    z = float(law.at_score(floats(score)))
    return np.array([roots_at(fits, mu + z * sigma, z) for fits in _replays(law, shots)])


def critical_root(law: Link, shots: int, z: float, side: int, confidence: float) -> float:
    """The size of root, of the sign `side`, that rules out a point at `z` under every standard design.

    Past the longest test that is replayed, its excess over the normal quantile falls as 1/√shots. Past the highest
    confidence that the replays resolve, it grows in proportion to that quantile, which errs on the wide side.
    """
    replayed = max([_COUNTS[0], *(count for count in _COUNTS if count <= shots)])
    score = float(np.clip(ndtri(np.exp(law.logcdf(floats(z)))), -4, 4))
    resolved = min(confidence, _HIGHEST_CONFIDENCE)
    largest = float(np.quantile(side * _roots(law, replayed, round(score)), resolved, axis=1).max())
    widening = max(largest / float(ndtri(resolved)) - 1, 0) * math.sqrt(min(_COUNTS[-1] / shots, 1))
    return float(ndtri(confidence)) * (1 + widening)
