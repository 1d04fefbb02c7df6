"""Which law a record holds."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ignition.common.numerics.arrays import Floats
from ignition.common.options import given_in
from ignition.measurement.kinetics.curves.options import LAWS
from ignition.measurement.kinetics.laws import TABLE, LawFit, fit_laws, predicted_by_table, table_residuals
from ignition.measurement.kinetics.result import Law
from ignition.measurement.kinetics.tracks import Tracks
from ignition.physics.kinetics import RateTable

CLEAR_MISFIT = 3.0  # in sds of the noise
POOR_SHARE = 0.1  # of the reaction, by which a record may miss a run
_EARLY = 0.05  # the share reacted, up to which a law's misfit is also judged alone
_WITHIN_NOISE = 1.5  # a misfit, in sds of the noise, that no law need beat
_WORTH_A_CONSTANT = 12.0  # the fall in χ² for which a richer law is taken


@dataclass(frozen=True)
class Misfit:
    """The residuals' root mean square, in sds of the noise: over the `whole` of the runs, and their `early` part."""

    whole: float
    early: float
    cells: int

    @classmethod
    def of(cls, residuals: Floats, tracks: Tracks) -> "Misfit":
        """Sum up residuals."""
        used = tracks.weight > 0
        early = used & (tracks.share < _EARLY)
        whole, first = (math.sqrt(np.sum(residuals[cells] ** 2) / max(cells.sum(), 1)) for cells in (used, early))
        return cls(whole, first, int(used.sum()))

    def is_as_good_as(self, other: "Misfit") -> bool:
        """Whether it is no worse than another, or within the noise, in both parts."""
        return self.whole <= max(other.whole, _WITHIN_NOISE) and self.early <= max(other.early, _WITHIN_NOISE)

    def is_beaten_by(self, other: "Misfit") -> bool:
        """Whether another is better by more than chance, or an error in a run's temperature, would make it."""
        gain = self.cells * (self.whole**2 - other.whole**2) / max(other.whole**2, 0.25)
        return gain > _WORTH_A_CONSTANT and (self.whole > 1.1 * other.whole or self.early > 1.15 * other.early)


def _simplest(misfits: Mapping[str, Misfit]) -> tuple[str, str]:
    """The simplest law that no richer one beats, if it fits as well as the table; and why, in a sentence."""
    laws = {name: one for name, one in misfits.items() if name != TABLE}
    best = min(laws.values(), key=lambda one: one.whole)
    name = next(name for name, one in laws.items() if not one.is_beaten_by(best))
    if TABLE not in misfits:
        return name, "It is the simplest law that fits the runs as well as any. They give no table."
    if laws[name].is_as_good_as(misfits[TABLE]):
        return name, "It is the simplest that fits as well as any."
    return TABLE, "No law fits the runs, and their first few percent, as well as it does."


def _misses_more(fit: LawFit, table: RateTable) -> bool:
    """Whether a law that fits each run's shape is far off once it must hold for them all, where the table is not."""
    tracks = fit.model.tracks
    by_law = tracks.largest_miss(fit.predicted[0])
    by_table = tracks.largest_miss(predicted_by_table(tracks, table)[0])
    return by_law > max(POOR_SHARE, 2 * by_table)


@dataclass(frozen=True)
class Choice:
    """A `law`, with its `fit` unless it is the table. If it was asked for, `better` names what fits better."""

    law: Law
    fit: LawFit | None
    better: str | None

    @property
    def misfit(self) -> float:
        """Its own, in sds of the noise."""
        return self.law.misfits[self.law.name]


def _better_than(name: str, misfits: Mapping[str, Misfit]) -> str | None:
    best, words = (TABLE, "the table") if TABLE in misfits else (_simplest(misfits)[0], "another law")
    return None if misfits[name].is_as_good_as(misfits[best]) else words


def choose(tracks: Tracks, table: RateTable | None, asked: str | None) -> Choice | None:
    """The law that is asked for, or else the simplest that fits. None if the table is asked for, and there is none."""
    if asked == TABLE and not table:
        return None
    fits = fit_laws(tracks, [name for name in LAWS[1:] if asked in (None, name) or not table])
    misfits = {name: Misfit.of(fit.residuals, tracks) for name, fit in fits.items()}
    if table:
        misfits[TABLE] = Misfit.of(table_residuals(tracks, table), tracks)
    if asked:
        name, better = asked, _better_than(asked, misfits)
        why = f"It was asked for. {better.capitalize()} fits better." if better else "It was asked for."
    else:
        (name, why), better = _simplest(misfits), None
        if table and name != TABLE and _misses_more(fits[name], table):
            name, why = TABLE, "No law predicts the runs as well as it does."
    fit = fits.get(name)
    constants = given_in(fit.model.material(fit.shared)) if fit else {}
    return Choice(Law(name, why, constants, {name: one.whole for name, one in misfits.items()}), fit, better)
