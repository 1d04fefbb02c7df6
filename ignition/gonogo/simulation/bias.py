"""What replays at the fitted curve say of the estimates: their bias, and their unconditional errors."""

from dataclasses import dataclass

import numpy as np

from ignition.common.numerics.arrays import Floats
from ignition.gonogo.designs.ostr import Ostr
from ignition.gonogo.fitting.batch import OK, STATUSES, Batch
from ignition.gonogo.fitting.likelihood import Fits, covariance, fit_batch
from ignition.gonogo.simulation.replay import Experiment, generator
from ignition.physics.distributions.laws import Largest, Link, Mirrored

NEARLY_FLAT = 10  # σ̂ over the true σ
_FEWEST = 20  # usable replays, below which nothing is said


@dataclass(frozen=True)
class Errors:
    """One form of the data: its estimates, and the errors of μ̂ and σ̂ as pairs.

    `conditional` errors come from the expected information with the levels held fixed; `unconditional` ones are the
    root mean square error over replays of the design, leaving out nearly flat fits as a `Study` does.
    """

    status: str
    mu: float | None
    sigma: float | None
    conditional: tuple[float, float] | None
    unconditional: tuple[float, float] | None


def replays_at_fit(experiment: Experiment, fits: Fits, seed: int, replays: int = 2000) -> Fits:
    """The replays of a batch of one, on its fitted curve, that have a finite estimate."""
    replayed = experiment.replay(float(fits.mu[0]), float(fits.sigma[0]), replays, generator(seed, 2))
    return replayed.take(np.flatnonzero(replayed.status == OK))


def corrected_sigma(fits: Fits, replays: Fits) -> float | None:
    """σ̂ divided by the share of it that its own replays recover on average.

    A nearly flat replay has an enormous σ̂, which would swamp the mean, so each counts as at most three times σ̂.
    """
    if len(replays.sigma) < _FEWEST:
        return None
    return float(fits.sigma[0] / np.minimum(replays.sigma / fits.sigma[0], 3).mean())


def _streak_law(design: Ostr, law: Link) -> Link:
    return Largest(law, design.streak) if design.target >= 0.5 else Mirrored(Largest(Mirrored(law), design.streak))


def ostr_forms(design: Ostr, fits: Fits) -> dict[str, tuple[Fits, Floats]]:
    """Both forms of OSTR shots in firing order: the fits, and the conditional errors of μ̂ and σ̂ as two rows.

    The transformed form has one outcome a level, with P = F^m. In the untransformed form the count at a level is a
    truncated geometric, so the information weights a level by its expected count, (1 − F^m)/(1 − F).
    """
    law, batch = fits.law, fits.batch
    last = design.last_at_level(batch.sign > 0)
    streaks = _streak_law(design, law)
    transformed = fit_batch(streaks, Batch(batch.x, batch.sign, last * 1.0))
    last[-1] = True  # an unfinished stay is a level too
    t = (batch.x - fits.mu) / fits.sigma
    side = np.full(1, -1.0 if design.target >= 0.5 else 1.0)
    with np.errstate(invalid="ignore"):
        expected = np.nan_to_num(np.exp(streaks.log_outcome(t, side) - law.log_outcome(t, side)), nan=design.streak)
    forms = {
        "untransformed": (fits, Batch(batch.x, batch.sign, last * expected)),
        "transformed": (transformed, transformed.batch),
    }
    return {name: (found, _conditional_errors(found, levels)) for name, (found, levels) in forms.items()}


def _conditional_errors(fits: Fits, levels: Batch) -> Floats:
    of_mu, _, of_sigma = covariance(fits.law, levels, fits.mu, fits.sigma)
    return np.sqrt([of_mu, of_sigma]) * fits.sigma


def errors_of(fits: Fits, conditional: Floats, replays: Fits | None, truth: Fits) -> Errors:
    """The errors of a batch of one. `replays` were played on the curve of `truth`."""
    if fits.status[0] != OK:
        return Errors(STATUSES[fits.status[0]], None, None, None, None)
    unconditional = None
    if replays is not None and np.sum(usable := replays.sigma <= NEARLY_FLAT * truth.sigma) >= _FEWEST:
        misses = np.array([replays.mu - truth.mu, replays.sigma - truth.sigma])[:, usable] / truth.sigma
        unconditional = tuple((np.sqrt(np.mean(misses**2, axis=1)) * truth.sigma).tolist())
    return Errors("ok", float(fits.mu[0]), float(fits.sigma[0]), tuple(conditional[:, 0].tolist()), unconditional)
