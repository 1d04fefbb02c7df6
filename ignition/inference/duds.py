"""Shots that the others make all but impossible. They are flagged and never dropped: only a person voids a shot."""

from dataclasses import dataclass

import numpy as np

from ignition.cautions import Caution
from ignition.files.logs.log import Log
from ignition.fitting.batch import OK
from ignition.fitting.families import Family
from ignition.fitting.likelihood import fit_batch
from ignition.fitting.paths import candidate_at
from ignition.fitting.shots import Shots, as_batch
from ignition.numerics.arrays import Ints

_IMPOSSIBLE = 0.01  # the chance that any shot of the test would be so far out
_SURELY = 2.5  # the root by which the other shots must show that
_MOST = 3  # on each side, since one dud hides another


@dataclass(frozen=True)
class Dud:
    """A go or a no-go at a `level`. `shot` is its number, unless the log is grouped."""

    shot: int | None
    level: float
    go: bool


@dataclass(frozen=True)
class Duds:
    """The flagged `shots`, and the μ and σ of the `family` without them, if the rest have an estimate."""

    shots: tuple[Dud, ...]
    family: str
    mu: float | None
    sigma: float | None


def _without(shots: Shots, rows: Ints) -> Shots:
    return Shots(shots.levels, shots.outcomes, shots.counts - np.bincount(rows, minlength=len(shots.counts)))


def _outliers(shots: Shots, family: Family, go: bool) -> Ints:
    """The rows of the lowest gos, or of the highest no-gos, that the rest rule out. A row may stand for several."""
    x, side = family.axis(shots.levels), -1 if go else 1
    rows = np.flatnonzero(shots.outcomes == go)
    rows = rows[np.argsort(-side * x[rows], kind="stable")][:_MOST]
    rows = np.repeat(rows, np.minimum(shots.counts[rows], _MOST).astype(int))[:_MOST]
    chance = _IMPOSSIBLE / len(shots)
    z = float(family.law.ppf(chance if go else 1 - chance))
    for count in range(len(rows), 0, -1):
        rest = _without(shots, rows[:count])
        if rest.outcomes.any() and not rest.outcomes.all():
            root = candidate_at(fit_batch(family.law, as_batch(rest, family)), float(x[rows[count - 1]]), z).root
            if side * root > _SURELY:
                return rows[:count]
    return rows[:0]


def find_duds(log: Log, family: Family) -> Duds | None:
    """The shots of a log that the others make all but impossible, if there are any."""
    shots = log.shots
    if np.ptp(shots.levels) == 0:
        return None
    rows = np.concatenate([_outliers(shots, family, go) for go in (False, True)])
    if not rows.size:
        return None
    numbers = [entry.shot for entry in log.entries if not entry.void] or range(1, len(shots.levels) + 1)
    flagged = [
        Dud(None if log.grouped else numbers[row], float(shots.levels[row]), bool(shots.outcomes[row])) for row in rows
    ]
    rest = fit_batch(family.law, as_batch(_without(shots, rows), family))
    if rest.status[0] != OK:
        return Duds(tuple(flagged), family.name, None, None)
    return Duds(tuple(flagged), family.name, family.shown(float(rest.mu[0])), float(rest.sigma[0]))


def dud_warning(duds: Duds, unit: str | None) -> Caution:
    """The flag, with the fit that the other shots give."""
    named = " and ".join(
        f"the {'go' if one.go else 'no-go'} at {one.level:g}{f' {unit}' if unit else ''}"
        + (f" (shot {one.shot})" if one.shot else "")
        for one in duds.shots
    )
    rest = "the rest do not overlap" if duds.sigma is None else f"μ = {duds.mu:.6g} and σ = {duds.sigma:.6g}"
    words = (
        f"The other shots make {named} all but impossible: a dud, or a slip in the log? It is kept in every figure. "
        f"Without it, {rest}. Void it only if a cause is found."
    )
    return Caution("possible-dud", words)
