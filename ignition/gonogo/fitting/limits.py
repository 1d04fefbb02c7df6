"""Wald and likelihood-ratio limits, on the fitting axis. A limit is where a root statistic equals a signed `target`."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from ignition.common.numerics.arrays import EPSILON, Floats, Ints, between, floats
from ignition.common.numerics.roots import find_roots
from ignition.gonogo.fitting.batch import OK, Batch
from ignition.gonogo.fitting.likelihood import Fits, covariance
from ignition.gonogo.fitting.profile import profile
from ignition.gonogo.fitting.single import Line, Single

FARTHEST_SCORE = 37.0  # limits on a probability stop at Φ(−37), about 6e-300


def normal_target(confidence: float) -> float:
    """The normal quantile of a one-sided confidence, which is checked first."""
    between("confidence", confidence, 0.5, 1, "a one-sided confidence between 0.5 and 1, such as 0.95")
    return float(ndtri(confidence))


@np.errstate(invalid="ignore")
def _standard_error(fits: Fits, z: Floats) -> Floats:
    """Of the quantile μ + zσ, over σ."""
    of_mu, of_both, of_sigma = covariance(fits.law, fits.batch, fits.mu, fits.sigma)
    return np.sqrt(of_mu + 2 * z * of_both + z * z * of_sigma)


def wald_level(fits: Fits, z: Floats, target: Floats) -> Floats:
    """The Wald limit on the quantile μ + zσ."""
    return fits.mu + fits.sigma * (z + target * _standard_error(fits, z))


def wald_z(fits: Fits, level: Floats, target: Floats) -> Floats:
    """The Wald limit on z at a level. A positive target gives the lower limit."""
    z = (level - fits.mu) / fits.sigma
    return z - target * _standard_error(fits, z)


@np.errstate(all="ignore")
def farthest_root(fits: Fits, z: Floats, side: Floats) -> Floats:
    """The size of the root as the quantile goes to +∞ (side 1) or −∞ (side −1), where the best curve is flat."""
    gos, misses = fits.summary.gos, fits.summary.misses
    own = np.log(gos / (gos + misses)), np.log(misses / (gos + misses))
    held = fits.law.logcdf(z), fits.law.logsf(z)
    log_go, log_miss = np.where(side * (own[0] - held[0]) > 0, held, own)
    flat = np.where(gos > 0, gos * log_go, 0) + np.where(misses > 0, misses * log_miss, 0)
    drop = fits.log_likelihood - flat
    rounding = 16 * EPSILON * (gos + misses)  # all that parts the two when the fit itself is flat
    return floats(np.sqrt(2 * np.where(drop > rounding, drop, 0)))


@np.errstate(all="ignore")
def ratio_level(fits: Fits, z: Floats, target: Floats) -> Floats:
    """The likelihood-ratio limit on the quantile μ + zσ; infinite where no level is far enough to be ruled out."""
    limit = np.copysign(np.inf, target)
    bounded = np.flatnonzero(farthest_root(fits, z, np.copysign(1, target)) > np.abs(target) * (1 + 1e-9))
    fits = fits.take(bounded)
    z = z[bounded]
    target = target[bounded]
    origin, span = fits.summary.lowest, fits.summary.span
    unit = np.where(fits.sigma < span, fits.sigma, np.where(span > 0, span, np.abs(origin) + (origin == 0)))

    def miss(t: Floats, which: Ints) -> tuple[Floats, Floats]:
        part = fits if len(which) == len(unit) else fits.take(which)
        found = profile(part, origin[which] + t * unit[which], z[which])
        return found.root - target[which], found.pull * found.slope * unit[which] / found.root

    start = np.clip(np.nan_to_num((wald_level(fits, z, target) - origin) / unit, nan=0.5), -1e3, 1e3)
    limit[bounded] = origin + unit * find_roots(miss, start)
    return limit


@np.errstate(all="ignore")
def ratio_z(fits: Fits, level: Floats, target: Floats) -> Floats:
    """The likelihood-ratio limit on z at a level. A positive target gives the lower limit."""
    low, high = fits.law.at_score(floats([-FARTHEST_SCORE, FARTHEST_SCORE]))
    too_low = profile(fits, level, np.full(len(level), low)).root <= target
    too_high = profile(fits, level, np.full(len(level), high)).root >= target
    limit = np.where(too_low, np.where(target > 0, -np.inf, low), np.where(target > 0, high, np.inf))
    inside = np.flatnonzero(~too_low & ~too_high)

    def miss(z: Floats, which: Ints) -> tuple[Floats, Floats]:
        found = profile(fits.take(inside[which]), level[inside[which]], z)
        return target[inside[which]] - found.root, found.pull / found.root

    start = np.where(fits.status == OK, np.clip(np.nan_to_num(wald_z(fits, level, target)), low, high), 0)
    limit[inside] = find_roots(miss, start[inside], low, high)
    return limit


@np.errstate(all="ignore")
def _limiting_lines(fits: Fits, place: Callable[[Line], float], targets: Floats) -> list[Line]:
    """One test's curve at each limit, over σ̂ from the middle of its overlap; or none, unless all are found."""
    if fits.status[0] != OK:
        return []
    middle, batch = fits.summary.middle, fits.batch
    single = Single(fits.law, Batch((batch.x - middle) / fits.sigma, batch.sign, batch.weight))
    summit = Line(float((middle[0] - fits.mu[0]) / fits.sigma[0]), 1.0)
    best = float(fits.log_likelihood[0])
    lines = []
    for target in targets.tolist():
        if not (line := single.extreme(summit, best - target**2 / 2, place, way=-1 if target > 0 else 1)):
            return []
        lines.append(line)
    return lines


def _copies(fits: Fits, held: float, targets: Floats) -> tuple[Fits, Floats, Floats]:
    return fits.take(np.zeros(len(targets), dtype=np.intp)), np.full(len(targets), held), targets


def ratio_levels_of_one(fits: Fits, z: float, targets: Floats) -> Floats:
    """`ratio_level` for a batch of one, at each target."""
    if lines := _limiting_lines(fits, lambda line: line.reaching(z), targets):
        return fits.summary.middle + fits.sigma * floats([line.reaching(z) for line in lines])
    return ratio_level(*_copies(fits, z, targets))


def ratio_zs_of_one(fits: Fits, level: float, targets: Floats) -> Floats:
    """`ratio_z` for a batch of one, at each target."""
    x = float((level - fits.summary.middle[0]) / fits.sigma[0])
    low, high = fits.law.at_score(floats([-FARTHEST_SCORE, FARTHEST_SCORE]))
    found = [line.at(x) for line in _limiting_lines(fits, lambda _: x, targets)]
    if found and low < min(found) and max(found) < high:
        return floats(found)
    return ratio_z(*_copies(fits, level, targets))
