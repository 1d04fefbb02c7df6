"""Rate laws fitted to whole runs.

Each run has a size, a baseline and a speed of its own, since its mass and its temperature are a little off. So a law is
judged by the shapes of the runs. How their speeds then change with temperature corrects its activation energy.
Where that raises it by more than their scatter explains, the excess counts as an error.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from scipy.optimize import least_squares

from ignition.common.numerics.arrays import Floats, floats
from ignition.measurement.kinetics.curves.options import LAWS
from ignition.measurement.kinetics.lines import arrhenius_lines
from ignition.measurement.kinetics.peaks import ADIABATIC
from ignition.measurement.kinetics.tracks import BEFORE, Tracks
from ignition.physics.kinetics import GAS_CONSTANT, RateTable
from ignition.physics.material import Material

TABLE, ORDER_N, AUTOCATALYTIC, TWO_RATE = LAWS
LEAST_ENERGY_ERROR = 400.0  # J/mol, which runs that agree may still share
# The constants: ln k at the runs' middle temperature, E in 100 kJ/mol, n; ln k₂, m; and E₂ in 100 kJ/mol.
_LOWEST = floats([-60, 0.2, 0, -60, 0.3, 0.2])
_HIGHEST = floats([10, 8, 5, 10, 3, 8])
_ENERGY_UNIT = 1e5
_SPEED_SCATTER = 0.03  # in ln(rate), that of an error of 0.3 K
_NUDGE = 1e-5
_MOST_TRIES = 30
_LEAST_SPREAD = 8.0  # K between the runs, over which their speeds tell an activation energy


@dataclass(frozen=True)
class Model:
    """A law on some runs. `middle` is the temperature at which its rate constants are stated."""

    name: str
    tracks: Tracks
    middle: float

    def _terms(self, constants: Floats, speeds: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Both rate constants in every cell, n and m. The first axis is that of several trials."""
        warmth = _ENERGY_UNIT / GAS_CONSTANT * (1 / self.middle - 1 / self.tracks.temperature)
        each = constants.T[..., None, None]
        first = np.exp(np.minimum(each[0] + each[1] * warmth + speeds[..., None], 50))
        if self.name == ORDER_N:
            return first, 0 * first, each[2], np.ones(each[2].shape)
        energy = each[5 if self.name == TWO_RATE else 1]
        return first, np.exp(np.minimum(each[3] + energy * warmth + speeds[..., None], 50)), each[2], each[4]

    def run(self, constants: Floats, speeds: Floats) -> tuple[Floats, Floats]:
        """The conversions, and the adiabatic runs' rates, for each trial's constants and speeds."""
        first, second, order, power = self._terms(constants, speeds)
        first_by_cell, second_by_cell = (np.ascontiguousarray(np.moveaxis(one, -1, 0)) for one in (first, second))
        order_less_one, own_power = order[..., 0] - 1, power[..., 0]

        def speed(share: Floats, cell: int) -> Floats:
            return floats(
                (1 - share) ** order_less_one * (first_by_cell[cell] + second_by_cell[cell] * share**own_power)
            )

        conversions = self.tracks.conversions(speed, constants.shape[:1])
        shares = self.tracks.adiabatic_shares(conversions)
        return conversions, (1 - shares) ** order * (first[..., BEFORE:] + second[..., BEFORE:] * shares**power)

    def material(self, constants: Floats) -> Material:
        """The law with these constants."""

        def arrhenius(log_rate: float, energy: float) -> tuple[float, float]:
            energy = max(energy, 0.1) * _ENERGY_UNIT
            return energy, math.exp(min(log_rate + energy / (GAS_CONSTANT * self.middle), 600))

        own = constants.tolist()
        energy, factor = arrhenius(own[0], own[1])
        simple = Material(activation_energy=energy, frequency_factor=factor, reaction_order=max(own[2], 0))
        if self.name == ORDER_N:
            return simple
        second_energy, second_factor = arrhenius(own[3], own[5 if self.name == TWO_RATE else 1])
        if self.name == AUTOCATALYTIC:
            start = factor / second_factor
            return replace(
                simple, frequency_factor=second_factor, autocatalytic_start=start, autocatalytic_order=own[4]
            )
        return replace(
            simple,
            autocatalytic_activation_energy=second_energy,
            autocatalytic_frequency_factor=second_factor,
            autocatalytic_order=own[4],
        )


@dataclass(frozen=True)
class LawFit:
    """A model's best `constants`, each run's own speed and size, the `residuals` of each cell, and their Jacobian."""

    model: Model
    constants: Floats
    speeds: Floats
    sizes: Floats
    residuals: Floats
    jacobian: Floats

    @cached_property
    def temperatures(self) -> Floats:
        """That at which each run is half way."""
        tracks = self.model.tracks
        halfway = np.abs(tracks.share - tracks.share.max(axis=1, keepdims=True) / 2).argmin(axis=1)
        return floats(tracks.temperature[np.arange(len(halfway)), BEFORE + halfway])

    @property
    def tells_energy(self) -> bool:
        """Whether the runs are enough, and far enough apart, for their speeds to give an activation energy."""
        are_adiabatic = all(one.peak.kind == ADIABATIC for one in self.model.tracks.runs)
        return len(self.speeds) > 2 and float(np.ptp(self.temperatures)) > _LEAST_SPREAD and not are_adiabatic

    def corrected(self, constants: Floats, speeds: Floats) -> Floats:
        """Constants that take in the trend of the runs' speeds, so that they hold for all the runs."""
        log_rate, energy = float(speeds.mean()), 0.0
        if self.tells_energy:
            line = arrhenius_lines(self.temperatures, speeds)
            log_rate = float(line.log_factor - line.energy / (GAS_CONSTANT * self.model.middle))
            energy = float(line.energy) / _ENERGY_UNIT
        return constants + floats([log_rate, energy, 0, log_rate, 0, energy])[: len(constants)]

    @cached_property
    def shared(self) -> Floats:
        """The constants of the record."""
        return self.corrected(self.constants, self.speeds)

    @property
    def unexplained_rise(self) -> float:
        """How far the runs' speeds raise E above what their shapes give, in J/mol, past two standard errors.

        Samples that are warmer than recorded in the faster runs do that. It makes the record too slow in storage.
        """
        if not self.tells_energy:
            return 0.0
        line = arrhenius_lines(self.temperatures, self.speeds)
        return max(float(line.energy) - 2 * math.hypot(line.error, LEAST_ENERGY_ERROR), 0.0)

    @cached_property
    def predicted(self) -> tuple[Floats, Floats]:
        """What `Model.run` gives for them."""
        return self.predicted_on(self.model.tracks)

    def predicted_on(self, tracks: Tracks) -> tuple[Floats, Floats]:
        """The same along any runs, which need not be those that were fitted."""
        conversions, rates = replace(self.model, tracks=tracks).run(self.shared[None], np.zeros((1, len(tracks.runs))))
        return conversions[0], rates[0]

    def without_each_run(self) -> list[Floats]:
        """The record's constants if one run's shape is left out in turn, to first order."""
        runs, cells = self.residuals.shape
        count, found = len(self.constants), []
        residuals = np.append(self.residuals, self.speeds / _SPEED_SCATTER)
        for run in range(runs):
            kept = np.ones(len(residuals), dtype=bool)
            kept[run * cells : (run + 1) * cells] = False
            move = np.linalg.lstsq(self.jacobian[kept], -residuals[kept], rcond=1e-8)[0]
            constants = np.clip(self.constants + move[:count], _LOWEST[:count], _HIGHEST[:count])
            own = self.speeds + move[count:]
            own[run] = self._speed_of(run, constants - self.constants)
            found.append(self.corrected(constants, own))
        return found

    def _speed_of(self, run: int, change: Floats) -> float:
        """A run's best speed, once the constants have moved by `change`."""
        cells, count = self.residuals.shape[1], len(self.constants)
        rows = self.jacobian[run * cells : (run + 1) * cells]
        column = rows[:, count + run]
        return float(
            self.speeds[run] - column @ (self.residuals[run] + rows[:, :count] @ change) / (column @ column + 1e-30)
        )


def _fitted(model: Model, start: Floats) -> LawFit:
    count, runs = len(start), len(model.tracks.runs)

    @lru_cache(maxsize=1)
    def evaluated(point: tuple[float, ...]) -> tuple[Floats, Floats, Floats]:
        """The residuals, the Jacobian and the sizes. A run's speed moves no other run, so one trial nudges them all."""
        constants = floats(point[:count]) + _NUDGE * np.eye(count + 2, count, -1)
        speeds = floats(point[count:]) + _NUDGE * (np.arange(count + 2) == count + 1)[:, None]
        residuals, sizes = model.tracks.residuals(*model.run(constants, speeds))
        slopes = np.nan_to_num((residuals[1:] - residuals[0]) / _NUDGE)
        by_speed = (slopes[-1][:, :, None] * np.eye(runs)[:, None, :]).reshape(-1, runs)
        jacobian = np.block(
            [[slopes[:-1].reshape(count, -1).T, by_speed], [np.zeros((runs, count)), np.eye(runs) / _SPEED_SCATTER]]
        )
        return np.append(np.nan_to_num(residuals[0], nan=1e6), speeds[0] / _SPEED_SCATTER), jacobian, sizes[0]

    lowest, highest = np.append(_LOWEST[:count], [-3] * runs), np.append(_HIGHEST[:count], [3] * runs)
    best = least_squares(
        lambda point: evaluated(tuple(point))[0],
        np.clip(np.append(start, np.zeros(runs)), lowest + 1e-3, highest - 1e-3),
        lambda point: evaluated(tuple(point))[1],
        bounds=(lowest, highest),
        ftol=3e-4,
        max_nfev=_MOST_TRIES,
    ).x
    residuals, jacobian, sizes = evaluated(tuple(best))
    return LawFit(model, best[:count], best[count:], sizes, residuals[:-runs].reshape(runs, -1), jacobian)


def _guess(tracks: Tracks, middle: float, start: float | None) -> tuple[float, Floats]:
    """How well the measured rates follow (1 − α)ⁿ (z + α), with z the `start`, and the constants that then result."""
    rows = []
    for peak in (one.peak for one in tracks.runs):
        shares = np.geomspace(0.02, 0.9, 25) * min(float(peak.conversion.max()), 1)
        shares = shares[shares >= peak.conversion[0]]
        temperatures, rates = peak.at(shares)
        rows.append(np.array([shares, temperatures, rates])[:, rates > 0])
    shares, temperatures, rates = np.hstack(rows)
    warmth = _ENERGY_UNIT / GAS_CONSTANT * (1 / middle - 1 / temperatures)
    logs = np.log(rates) - (0 if start is None else np.log(start + shares))
    columns = np.column_stack([np.ones(len(logs)), warmth, np.log1p(-shares)])
    leaning = floats([[0, 0.02, 0], [0, 0, 0.2]])  # towards a usual E and n, where the runs hardly tell them
    found = np.linalg.lstsq(np.vstack([columns, leaning]), np.append(logs, leaning.sum(axis=1)))[0]
    misfit = float(np.sum((columns @ found - logs) ** 2))
    return misfit, found if start is None else floats([found[0] + math.log(start), *found[1:], found[0], 1])


def fit_laws(tracks: Tracks, names: list[str]) -> dict[str, LawFit]:
    """Fit each of these laws. A richer one starts from the measured rates, or from the law before it."""
    is_reacting = (tracks.share > 0.02 * tracks.share.max(axis=1, keepdims=True)) & (tracks.share < 0.9)
    middle = float(np.median(tracks.temperature[:, BEFORE:][is_reacting]))
    fits = {}
    if ORDER_N in names:
        fits[ORDER_N] = _fitted(Model(ORDER_N, tracks, middle), _guess(tracks, middle, None)[1])
    if AUTOCATALYTIC in names or TWO_RATE in names:
        guesses = (_guess(tracks, middle, start) for start in np.geomspace(1e-4, 10, 11).tolist())
        fits[AUTOCATALYTIC] = _fitted(Model(AUTOCATALYTIC, tracks, middle), min(guesses, key=lambda one: one[0])[1])
    if TWO_RATE in names:
        alike = fits[AUTOCATALYTIC].shared
        fits[TWO_RATE] = _fitted(Model(TWO_RATE, tracks, middle), np.append(alike, alike[1]))
    return {name: fit for name, fit in fits.items() if name in names}


def _run_table(tracks: Tracks, table: RateTable, speeds: Floats) -> tuple[Floats, Floats]:
    """What `Model.run` gives, for a measured table."""
    shares, energies, log_factors = table.columns

    def rate(share: Floats, temperature: Floats, speed: Floats) -> Floats:
        log_factor = np.interp(share, shares, log_factors) + speed
        return floats(np.exp(log_factor - np.interp(share, shares, energies) / (GAS_CONSTANT * temperature)))

    def speed(share: Floats, cell: int) -> Floats:  # past its last row, a table's rate falls off as a first order does
        return floats(rate(share, tracks.temperature[:, cell], speeds) / (1 - np.minimum(share, shares[-1])))

    conversions = tracks.conversions(speed, speeds.shape[:1])
    return conversions, rate(tracks.adiabatic_shares(conversions), tracks.temperature[:, BEFORE:], speeds[..., None])


def predicted_by_table(tracks: Tracks, table: RateTable) -> tuple[Floats, Floats]:
    """What `LawFit.predicted` gives, for a measured table."""
    conversions, rates = _run_table(tracks, table, np.zeros((1, len(tracks.runs))))
    return conversions[0], rates[0]


def table_residuals(tracks: Tracks, table: RateTable) -> Floats:
    """A table's residuals, with each run at its own best speed, as for a law."""
    speeds = np.zeros(len(tracks.runs))
    for _ in range(3):
        here, nudged = tracks.residuals(*_run_table(tracks, table, floats([speeds, speeds + 1e-3])))[0]
        slope = (nudged - here) / 1e-3
        speeds = speeds - np.clip((slope * here).sum(axis=1) / ((slope**2).sum(axis=1) + _SPEED_SCATTER**-2), -0.3, 0.3)
    return floats(here)
