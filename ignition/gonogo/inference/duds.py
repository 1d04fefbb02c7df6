"""Shots that reject the fitted curve. They are flagged and never dropped: only a person voids a shot."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.numerics.arrays import Ints
from ignition.gonogo.designs.requirement import ALL_FIRE, NO_FIRE
from ignition.gonogo.fitting.batch import OK, Batch
from ignition.gonogo.fitting.families import Family
from ignition.gonogo.fitting.goodness import goodness
from ignition.gonogo.fitting.likelihood import fit_batch
from ignition.gonogo.fitting.profile import profile
from ignition.gonogo.fitting.shots import Shots, as_batch
from ignition.gonogo.logs.log import Log
from ignition.report.numbers import p_words

POOR_FIT = 0.01  # the p-value of the deviance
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


def _named(flagged: list[Dud], unit: str | None) -> str:
    """Like shots of a grouped log are named once, with their count."""
    names = []
    for one, count in Counter(flagged).items():
        outcome = "go" if one.go else "no-go"
        which = f"the {outcome}" if count == 1 else f"{count} {outcome}s"
        level = f"{one.level:g} {unit or ''}".strip()
        names.append(f"{which} at {level}" + (f" (shot {one.shot})" if one.shot else ""))
    return " and ".join(names)


def dud_warnings(duds: Duds, unit: str | None) -> list[Caution]:
    """The flags, with the fit that the other shots give. A no-go bears on the all-fire level, and a go on the other."""
    rest = "the rest do not overlap" if duds.sigma is None else f"μ = {duds.mu:.6g} and σ = {duds.sigma:.6g}"
    warnings = []
    for go, claim, what in ((False, ALL_FIRE, "a dud"), (True, NO_FIRE, "an oversensitive item")):
        if flagged := [one for one in duds.shots if one.go == go]:
            words = (
                f"The other shots make {_named(flagged, unit)} all but impossible: {what}, or a slip in the log? Every "
                f"shot is kept. Without those flagged, {rest}. Void one only if a cause is found."
            )
            warnings.append(Caution("possible-dud", words, claim))
    return warnings


def poor_fit(shots: Shots, family: Family) -> list[Caution]:
    """A warning if shots grouped by level reject the family's curve, which every limit assumes."""
    fits = fit_batch(family.law, as_batch(shots, family))
    found = goodness(shots, family, float(fits.mu[0]), float(fits.sigma[0])) if fits.status[0] == OK else None
    if found is None or found.deviance_p >= POOR_FIT:
        return []
    words = (
        f"The {family.name} family fits poorly ({p_words(found.deviance_p)}), so do not trust its limits. Look for "
        "mixed lots or a stray shot, or try another family."
    )
    return [Caution("poor-fit", words)]
