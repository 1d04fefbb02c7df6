"""Shots that the others make all but impossible. They are flagged and never dropped: only a person voids a shot."""

from dataclasses import dataclass

import numpy as np

from ignition.cautions import Caution
from ignition.files.logs.log import Log
from ignition.fitting.batch import OK, Batch
from ignition.fitting.families import Family
from ignition.fitting.likelihood import fit_batch
from ignition.fitting.profile import profile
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


def _suspects(shots: Shots, family: Family, go: bool) -> list[Ints]:
    """The rows of the few lowest gos, or highest no-gos: the most of them first. A row may stand for several."""
    rows = np.flatnonzero(shots.outcomes == go)
    x = family.axis(shots.levels[rows])
    most = int(min(_MOST, shots.counts[rows].sum() - 1))  # the rest must have both outcomes
    rows = rows[np.argsort(x if go else -x, kind="stable")][:_MOST]
    rows = np.repeat(rows, np.minimum(shots.counts[rows], _MOST).astype(int))
    return [rows[:count] for count in range(most, 0, -1)]


def _rests(shots: Shots, family: Family, groups: list[Ints]) -> Batch:
    """A test for each group of suspects, of the shots without it."""
    whole = as_batch(shots, family)
    x, sign = whole.x[:, 0], whole.sign[:, 0]
    weight = whole.weighted(np.ones((len(x), len(groups))))
    for test, rows in enumerate(groups):
        own = sign == (1 if shots.outcomes[rows[0]] else -1)
        for level in family.axis(shots.levels[rows]):
            weight[np.argmin(np.where(own & (weight[:, test] > 0), np.abs(x - level), np.inf)), test] -= 1
    # An emptied entry copies a kept one: far out, its likelihood could be infinite, which no weight cancels.
    entry = np.where(weight > 0, np.arange(len(x))[:, None], weight.argmax(axis=0))
    return Batch(x[entry], sign[entry], weight)


def _outliers(shots: Shots, family: Family) -> list[int]:
    """The rows of the highest no-gos, and then of the lowest gos, that the rest rule out."""
    if not (groups := [*_suspects(shots, family, go=False), *_suspects(shots, family, go=True)]):
        return []
    innermost = [rows[-1] for rows in groups]
    go = shots.outcomes[innermost]
    chance = _IMPOSSIBLE / len(shots)
    z = family.law.ppf(np.where(go, chance, 1 - chance))
    rests = fit_batch(family.law, _rests(shots, family, groups))
    roots = profile(rests, family.axis(shots.levels[innermost]), z).root
    ruled_out = np.where(go, -roots, roots) > _SURELY
    sides = ruled_out & ~go, ruled_out & go
    return [row for side in sides if side.any() for row in groups[side.argmax()].tolist()]


def find_duds(log: Log, family: Family) -> Duds | None:
    """The shots of a log that the others make all but impossible, if there are any."""
    shots = log.shots
    if np.ptp(shots.levels) == 0 or np.all(shots.outcomes == shots.outcomes[0]):
        return None
    rows = np.array(_outliers(shots, family), dtype=np.intp)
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
