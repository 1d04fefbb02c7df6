"""Maximum likelihood over a batch of tests, by Newton's method on the concave form α + β (x − centre)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import xlogy

from ignition.common.errors import ConvergenceError
from ignition.common.numerics.arrays import Floats, Ints, floats
from ignition.gonogo.fitting.batch import FLAT, NO_OVERLAP, OK, Batch, Summary
from ignition.gonogo.fitting.single import Line, Single
from ignition.physics.distributions.laws import Link

WIDEST = 1e4  # a flat curve is given a σ of this many spans of the levels


def log_likelihood(law: Link, batch: Batch, t: Floats) -> Floats:
    """Each test's log-likelihood, where its shots have the standard values `t`."""
    return batch.total(law.log_outcome(t, batch.sign))


def _newton_step(law: Link, batch: Batch, line: Floats) -> Floats:
    first, second = map(batch.weighted, law.derivatives(batch.x * line[1] + line[0], batch.sign))
    moment = second * batch.x
    g0 = first.sum(axis=0)
    g1 = np.einsum("ij,ij->j", first, batch.x)
    h0 = second.sum(axis=0)
    h1 = moment.sum(axis=0)
    h2 = np.einsum("ij,ij->j", moment, batch.x)
    mean = h1 / h0
    slope = (g1 - mean * g0) / (h2 - mean * h1)
    return np.array([g0 / h0 - mean * slope, slope])


def _uphill_share(law: Link, batch: Batch, line: Floats, step: Floats) -> Floats:
    """The share of each step that does not lower the likelihood."""
    start = log_likelihood(law, batch, batch.x * line[1] + line[0])
    share = np.ones(len(start))
    for _ in range(60):
        trial = line + share * step
        worse = ~(log_likelihood(law, batch, batch.x * trial[1] + trial[0]) >= start * (1 + 1e-12))
        if not worse.any():
            break
        share[worse] /= 2
    return share


def _climb(law: Link, batch: Batch, start: Floats, tolerance: float, careful: bool) -> Floats:
    """The maximising (α, β) of each test, or NaN where it was not reached. Finished tests leave the batch."""
    alone = start.shape[1] == 1 and not careful
    if alone and (summit := Single(law, batch).summit(Line(*start[:, 0].tolist()), tolerance)):
        return np.array(summit)[:, None]
    result = np.full(start.shape, np.nan)
    line = start
    which = np.arange(start.shape[1])
    for _ in range(300 if careful else 25):
        step = _newton_step(law, batch, line)
        done = (np.abs(step) < tolerance * (1 + np.abs(line))).all(axis=0)
        line = line + (step * _uphill_share(law, batch, line, step) if careful else step)
        if done.any():
            result[:, which[done]] = line[:, done]
            if done.all():
                break
            going = np.flatnonzero(~done)
            batch = batch.take(going)
            line = line[:, going]
            which = which[going]
    return result


@np.errstate(all="ignore")
def maximise(
    law: Link, batch: Batch, summary: Summary, guess: Floats | None = None, tolerance: float = 1e-7
) -> tuple[Floats, Floats]:
    """μ̂ and σ̂ of tests whose status is ok. `guess` holds earlier estimates, or NaN, to start from."""
    centre, span = summary.middle, summary.span
    batch = Batch((batch.x - centre) / span, batch.sign, batch.weight)
    start = np.array([np.zeros(len(span)), span / np.maximum(-summary.gap, span / 6)])
    if guess is not None:
        start = np.where(np.isfinite(guess[1]), [(centre - guess[0]) / guess[1], span / guess[1]], start)
    line = _climb(law, batch, start, tolerance, careful=False)
    if len(lost := np.flatnonzero(np.isnan(line[0]))):
        line[:, lost] = _climb(law, batch.take(lost), np.zeros((2, len(lost))), tolerance, careful=True)
        if np.isnan(line).any():
            raise ConvergenceError("The likelihood's maximum was not reached. Look for a level far from the others.")
    sigma = span / np.maximum(line[1], 1e-15)
    return centre - line[0] * sigma, sigma


@np.errstate(invalid="ignore")
def pooled_likelihood(gos: Floats, misses: Floats, rate: Floats | None = None) -> Floats:
    """The log-likelihood of shots that share one probability: `rate`, or by default the best."""
    rate = np.nan_to_num(gos / (gos + misses)) if rate is None else rate
    return floats(xlogy(gos, rate) + xlogy(misses, 1 - rate))


def shots_at(batch: Batch, level: Floats, tolerance: Floats) -> tuple[Floats, Floats]:
    """The gos and the no-gos of each test at one level."""
    there = np.abs(batch.x - level) <= tolerance
    return batch.total(there * (batch.sign > 0) * 1.0), batch.total(there * (batch.sign < 0) * 1.0)


@dataclass(frozen=True)
class Fits:
    """A batch with its estimates. Without a finite estimate μ and σ are NaN, and the likelihood is its supremum."""

    law: Link
    batch: Batch
    summary: Summary
    status: Ints
    mu: Floats
    sigma: Floats
    log_likelihood: Floats

    def take(self, tests: Ints) -> "Fits":
        """The fits of these tests only."""
        return Fits(
            law=self.law,
            batch=self.batch.take(tests),
            summary=self.summary.take(tests),
            status=self.status[tests],
            mu=self.mu[tests],
            sigma=self.sigma[tests],
            log_likelihood=self.log_likelihood[tests],
        )


def joined(parts: Sequence[Fits]) -> Fits:
    """The fits of several batches of like length, as one."""
    batches = [part.batch for part in parts]
    weighted = any(one.weight is not None for one in batches)
    weight = np.hstack([one.weighted(np.ones(one.x.shape)) for one in batches]) if weighted else None
    batch = Batch(np.hstack([one.x for one in batches]), np.hstack([one.sign for one in batches]), weight)
    return Fits(
        law=parts[0].law,
        batch=batch,
        summary=Summary.of(batch),
        status=np.concatenate([part.status for part in parts]),
        mu=np.concatenate([part.mu for part in parts]),
        sigma=np.concatenate([part.sigma for part in parts]),
        log_likelihood=np.concatenate([part.log_likelihood for part in parts]),
    )


def fit_batch(law: Link, batch: Batch) -> Fits:
    """Fit every test of a batch by maximum likelihood."""
    summary = Summary.of(batch)
    status = summary.status()
    if (status == OK).all():
        mu, sigma = maximise(law, batch, summary)
        return Fits(law, batch, summary, status, mu, sigma, log_likelihood(law, batch, (batch.x - mu) / sigma))
    mu, sigma = np.full((2, len(status)), np.nan)
    best = np.where(status == FLAT, pooled_likelihood(summary.gos, summary.misses), 0.0)
    if len(apart := np.flatnonzero(status == NO_OVERLAP)):
        tied = shots_at(batch.take(apart), summary.middle[apart], summary.tolerance[apart])
        best[apart] = pooled_likelihood(*tied)
    if len(ok := np.flatnonzero(status == OK)):
        usable = batch.take(ok)
        mu[ok], sigma[ok] = maximise(law, usable, summary.take(ok))
        best[ok] = log_likelihood(law, usable, (usable.x - mu[ok]) / sigma[ok])
    return Fits(law, batch, summary, status, mu, sigma, best)


def information(law: Link, batch: Batch, mu: Floats, sigma: Floats) -> tuple[Floats, Floats, Floats]:
    """a = ΣG, b = ΣGz and c = ΣGz²: the expected information is [[a, b], [b, c]]/σ²."""
    z = (batch.x - mu) / sigma
    weight = batch.weighted(law.information(z))
    moment = weight * z
    return weight.sum(axis=0), moment.sum(axis=0), np.einsum("ij,ij->j", moment, z)


@np.errstate(all="ignore")
def covariance(law: Link, batch: Batch, mu: Floats, sigma: Floats) -> tuple[Floats, Floats, Floats]:
    """var μ̂, cov(μ̂, σ̂) and var σ̂, over σ², from the expected information."""
    a, b, c = information(law, batch, mu, sigma)
    determinant = np.maximum(a * c - b * b, 0)
    return c / determinant, -b / determinant, a / determinant
