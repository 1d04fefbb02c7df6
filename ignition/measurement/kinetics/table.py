"""Friedman's lines as a material's table of kinetics: its rows and its errors."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ignition.common.numerics.arrays import Bools, Floats, floats
from ignition.measurement.kinetics.lines import CONVERSIONS, Lines, clear_of_noise, friedman
from ignition.measurement.kinetics.peaks import Peak
from ignition.measurement.kinetics.result import FriedmanEstimate
from ignition.measurement.kinetics.uncertainty import uncertainty_of
from ignition.physics.kinetics import RateTable
from ignition.physics.uncertainty import Uncertainty

_FEWEST_ROWS = 20
_CLEAR_FALL = 0.04  # of E


@dataclass(frozen=True)
class FriedmanTable:
    """Friedman's lines through three or more `peaks`, and the `others` that other baselines give."""

    peaks: Sequence[Peak]
    others: Sequence[Lines]

    @cached_property
    def lines(self) -> Lines:
        """One for each of `CONVERSIONS`."""
        return friedman(self.peaks)

    @cached_property
    def shifts(self) -> Floats:
        """How far another baseline moves each energy."""
        moves = (np.abs(one.energy - self.lines.energy) for one in self.others)
        return floats(np.fmax.reduce([np.zeros(len(CONVERSIONS)), *moves]))

    @property
    def estimates(self) -> list[FriedmanEstimate]:
        """Every line that there is."""
        rows = np.column_stack([self.lines.energy, self.lines.error, CONVERSIONS, self.lines.log_factor, self.shifts])
        return [FriedmanEstimate(*row) for row in rows[np.isfinite(rows).all(axis=1)].tolist()]

    @cached_property
    def kept(self) -> Bools:
        """Which lines may be carried down to a storage temperature."""
        lines = self.lines
        is_firm = np.hypot(lines.error, self.shifts) < 0.3 * lines.energy
        is_possible = (lines.energy > 1e4) & (lines.log_factor > -90) & (lines.log_factor < 590)
        is_seen = np.array([peak.conversion[0] for peak in self.peaks]).max() <= CONVERSIONS
        return np.asarray(clear_of_noise(self.peaks) & is_firm & is_possible & is_seen)

    @cached_property
    def measured(self) -> RateTable | None:
        """The table of the lines that are kept, or None if they are too few."""
        if self.kept.sum() < _FEWEST_ROWS:
            return None
        rows = np.column_stack([CONVERSIONS, self.lines.energy.round(1), self.lines.log_factor.round(5)])[self.kept]
        coolest = min(float(peak.at(rows[:1, 0])[0][0]) for peak in self.peaks)
        return RateTable(tuple(map(tuple, rows.tolist())), coolest)

    @property
    def early_fall(self) -> float:
        """How much lower E is, in J/mol, at the first rows than a little later; or zero if that is not clear."""
        shares, energies = CONVERSIONS[self.kept], self.lines.energy[self.kept]
        if not (later := energies[shares >= 4 * shares[0] + 0.03][:8]).size:
            return 0.0
        fall = float(later.mean() - energies[:2].mean())
        return fall if fall > _CLEAR_FALL * later.mean() else 0.0

    def uncertainty(self, heats: Floats) -> Uncertainty | None:
        """The mean covariance of the earlier half of the lines, with the largest move that another baseline makes.

        If E is still falling at the first row, it may fall as far again below it.
        """
        lines, early = self.lines, np.flatnonzero(self.kept)[: self.kept.sum() // 2]
        slope_only = np.stack([lines.error, lines.error * lines.pivot])[:, early]
        ordinate_only = np.stack([0 * lines.error, lines.ordinate_error])[:, early]
        moves = [
            np.stack([one.energy - lines.energy, one.log_factor - lines.log_factor])[:, early] for one in self.others
        ]
        largest = max(map(np.nan_to_num, moves), key=lambda move: float(move[0] @ move[0]), default=0 * slope_only)
        parts = np.hstack([slope_only, ordinate_only, largest])
        unseen = self.early_fall * floats([1, lines.pivot[early[0]]])
        return uncertainty_of(parts @ parts.T / len(early) + np.outer(unseen, unseen), heats, len(self.peaks) - 2)
