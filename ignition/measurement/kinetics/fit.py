"""Curves in; activation energies, and a material, out."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ignition.cautions import Caution, Warned
from ignition.errors import InputError, located
from ignition.files.curves.curve import Curve, CurveOptions, read_curve
from ignition.files.materials import record_text
from ignition.files.outputs import CURVES_SOURCE
from ignition.measurement.kinetics import table
from ignition.measurement.kinetics.lines import CONVERSIONS, Lines, friedman, kissinger
from ignition.measurement.kinetics.peaks import Peak, peak_of
from ignition.measurement.kinetics.ramps import Ramp, ramp_of
from ignition.numerics.arrays import Floats, floats, positive, whole
from ignition.physics.kinetics import Measured
from ignition.physics.material import Material
from ignition.shown import Shown
from ignition.tables.frames import TableSource, is_frame

MOST_CURVES = 50
_DISTINCT = 1.15  # the least ratio between two heating rates that count as two
_MOVE = 5.0  # K, by which the ends of the range are moved to try another baseline

EachFile = float | Sequence[float] | None


@dataclass(frozen=True)
class Estimate:
    """An activation energy in J/mol, with the standard error of the fitted slope."""

    activation_energy: float
    error: float


@dataclass(frozen=True)
class Stage(Estimate):
    """Friedman's estimate at one `conversion`, with ln(A f) and the most that another baseline moves the energy."""

    conversion: float
    log_factor: float
    baseline_shift: float


@dataclass(frozen=True)
class Run:
    """One curve, used from `start` to `end` K: its `heating_rate` in K/s, its `peak` in K, and its `heat` in J/kg.

    `heat` is negative if it is taken in, and None for a mass-loss curve. `misfit` is the largest difference between
    the measured conversion and that which the fit predicts.
    """

    name: str
    heating_rate: float
    start: float
    end: float
    peak: float
    heat: float | None
    misfit: float | None
    reading: str
    measured: Peak = field(repr=False)
    predicted: Floats | None = field(repr=False)


@dataclass(frozen=True)
class Kinetics(Warned, Shown):
    """`reaction_heat` is in J/kg, and None unless it is given out. `material` holds it and the table of kinetics.

    Where the curves give no material that a case may use, it is None and `no_record` says why.
    """

    kissinger: Estimate
    friedman: tuple[Stage, ...]
    reaction_heat: float | None
    runs: tuple[Run, ...]
    no_record: str | None
    warnings: tuple[Caution, ...]
    checksums: dict[str, str]
    material: Material | None = field(repr=False)
    paths: list[Path] = field(repr=False)

    def record(self, name: str) -> str:
        """The text of a material record that holds the fit, as `--out` writes it. It is refused if there is none."""
        if self.material is None:
            raise InputError(f"{self.no_record} Nothing was written.")
        rates = ", ".join(f"{run.heating_rate * 60:.3g}" for run in self.runs)
        caveat = (
            f"Fitted to curves at {rates} K/min. Its errors do not cover a change of reaction at lower temperatures."
        )
        source = f"{CURVES_SOURCE} in {', '.join(run.name for run in self.runs)}, by Friedman's method"
        return record_text(self.material, name=name, source=source, caveats=[" ".join([caveat, *self.warnings])])

    def __repr__(self) -> str:
        return f"<Kinetics of {len(self.runs)} curves: E = {self.kissinger.activation_energy / 1e3:.1f} kJ/mol>"


def _each(name: str, value: EachFile, count: int) -> list[float | None]:
    values: list[float | None] = [None] if value is None else [*np.ravel(positive(name, value)).tolist()]
    if len(values) not in (1, count):
        raise InputError(f"{name} has {len(values)} values for {count} files. Give one for all, or one for each.")
    return values * (count // len(values))


def _check_series(curves: list[Curve], peaks: list[Peak]) -> None:
    if len({curve.is_heat_flow for curve in curves}) > 1:
        raise InputError("Some curves are of heat flow and some of mass. Give curves of one kind.")
    rates = np.sort([peak.heating_rate * 60 for peak in peaks])
    if (distinct := 1 + int(np.sum(rates[1:] / rates[:-1] > _DISTINCT))) < 3:
        raise InputError(
            f"The heating rates are {', '.join(f'{rate:.3g}' for rate in rates)} K/min: {distinct} distinct. Give "
            "curves at three or more distinct rates, such as 0.5, 1, 2 and 5 K/min."
        )
    if len({peak.size > 0 for peak in peaks}) > 1:
        raise InputError("The peaks do not all point the same way. Check each file's range, and its sign.")
    if not kissinger(peaks).energy > 0:
        raise InputError("The peak does not move up with the heating rate. Check that it is one reaction in each file.")


def _other_baselines(ramps: list[Ramp], ranges: list[tuple[float, float]]) -> list[Lines]:
    """Friedman's lines with a curved baseline, and with the ends of the range moved in and out."""
    lines = []
    for move, curved in ((0, True), (_MOVE, False), (-_MOVE, False)):
        with suppress(InputError):
            pairs = zip(ramps, ranges, strict=True)
            lines.append(friedman([peak_of(ramp, low + move, high - move, curved) for ramp, (low, high) in pairs]))
    return lines


def _no_record(run: Run, heat: float | None, kinetics: Measured | None) -> str | None:
    if run.heat is not None and run.heat < 0:
        return "The peak is endothermic, so it cannot heat the material, and gives no record."
    if kinetics is None:
        return "The activation energy is too uncertain for a record. Check the baselines, or add heating rates."
    return None if heat else 'A mass-loss curve gives no heat of reaction. For a record, add --heat, such as "500 J/g".'


def _warnings(runs: list[Run], stages: list[Stage], kinetics: Measured | None) -> list[Caution]:
    warnings = []
    middle = [stage for stage in stages if 0.1 <= stage.conversion <= 0.8] or stages
    worst = max(middle, key=lambda stage: stage.baseline_shift / abs(stage.activation_energy))
    if (share := worst.baseline_shift / abs(worst.activation_energy)) > 0.05:
        words = (
            f"The baseline decides the result: another one moves E by {worst.baseline_shift / 1e3:.0f} kJ/mol "
            f"({share * 100:.0f} %) at {worst.conversion * 100:g} % reacted, which the standard errors do not cover. "
            "Look at --plot, and set --from and --to where each curve is level."
        )
        warnings.append(Caution("baseline-decides", words))
    heats = np.abs([run.heat for run in runs if run.heat])
    if heats.size and np.ptp(heats) > 0.1 * heats.mean():
        words = (
            f"The heats of the runs differ by over 10 %, from {heats.min() / 1e3:.0f} to {heats.max() / 1e3:.0f} J/g. "
            "The reaction may change with the rate, or a baseline or a mass may be wrong."
        )
        warnings.append(Caution("heats-differ", words))
    if cut := [run.name for run in runs if run.measured.left_at_the_ends > 0.05]:
        words = f"The range may cut into the peak of {', '.join(cut)}, which hides part of the reaction. Widen it."
        warnings.append(Caution("peak-cut-off", words))
    if (misfit := max(run.misfit or 0 for run in runs)) > 0.1:
        words = f"The fit misses a measured curve by up to {misfit * 100:.0f} % of the reaction. Look at --plot."
        warnings.append(Caution("poor-fit", words))
    if kinetics and (first := kinetics.rows[0][0]) > 0.02:
        words = f"The first {first * 100:g} % of the reaction, on which storage depends, is lost in the baseline."
        warnings.append(Caution("start-not-measured", words))
    if len(runs) == 3:
        words = "Three curves leave one degree of freedom, so the standard errors say little. Add a heating rate."
        warnings.append(Caution("errors-poorly-known", words))
    return warnings


def _run(curve: Curve, peak: Peak, predicted: Floats | None) -> Run:
    return Run(
        name=curve.name,
        heating_rate=peak.heating_rate,
        start=float(peak.temperatures[0]),
        end=float(peak.temperatures[-1]),
        peak=peak.temperature,
        heat=peak.size if curve.is_heat_flow else None,
        misfit=None if predicted is None else float(np.abs(predicted - peak.conversion).max()),
        reading=curve.reading,
        measured=peak,
        predicted=predicted,
    )


def _stages(lines: Lines, shifts: Floats) -> list[Stage]:
    rows = np.column_stack([lines.energy, lines.error, CONVERSIONS, lines.log_factor, shifts])
    return [Stage(*row) for row in rows[np.isfinite(rows).all(axis=1)].tolist()]


def _fitted(curves: list[Curve], ends: list[tuple[float | None, float | None]], heat: float | None) -> Kinetics:
    ramps, ranges, peaks = [], [], []
    for curve, (low, high) in zip(curves, ends, strict=True):
        with located(curve.path or curve.name):
            ramps.append(ramp := ramp_of(curve, low, high))
            ranges.append((max(low or 0, ramp.temperatures[0]), min(high or np.inf, ramp.temperatures[-1])))
            peaks.append(peak_of(ramp, *ranges[-1]))
    _check_series(curves, peaks)
    lines, others = friedman(peaks), _other_baselines(ramps, ranges)
    shifts = np.fmax.reduce([np.zeros(len(CONVERSIONS)), *(np.abs(one.energy - lines.energy) for one in others)])
    kept = table.trusted(peaks, lines, shifts)
    kinetics = table.measured(peaks, lines, kept)
    predictions = table.predicted(kinetics, peaks) if kinetics else [None] * len(peaks)
    runs = list(map(_run, curves, peaks, predictions))
    heats = floats([] if heat else [run.heat for run in runs if run.heat and run.heat > 0])
    heat = float(heats.mean()) if heats.size else heat
    material = None
    if not (no_record := _no_record(runs[0], heat, kinetics)):
        errors = table.uncertainty(lines, others, kept, len(runs), heats)
        material = Material(reaction_heat=heat, kinetics=kinetics, uncertainty=errors)
    stages = _stages(lines, shifts)
    of_the_peaks = kissinger(peaks)
    return Kinetics(
        kissinger=Estimate(float(of_the_peaks.energy), float(of_the_peaks.error)),
        friedman=tuple(stages),
        reaction_heat=None if (runs[0].heat or 0) < 0 else heat,
        runs=tuple(sorted(runs, key=lambda run: run.heating_rate)),
        no_record=no_record,
        warnings=(*(one for curve in curves for one in curve.warnings), *_warnings(runs, stages, kinetics)),
        checksums={curve.name: curve.checksum for curve in curves},
        material=material,
        paths=[curve.path for curve in curves if curve.path],
    )


def fit_kinetics(
    files: Sequence[TableSource],
    *,
    from_: EachFile = None,
    to: EachFile = None,
    heat: float | None = None,
    mass: EachFile = None,
    **options: Any,
) -> Kinetics:
    """Kissinger's and Friedman's kinetics from DSC or TGA files, or data frames, at three or more heating rates.

    The peak lies between `from_` and `to`, in K; by default the whole ramp is used. `mass` is the sample's in kg, where
    a file lacks it. Each of the three is one value for all, or one for each file. `heat` is Q in J/kg, which a
    mass-loss curve needs for a material. The `options` are those of `ignition kinetics`, such as `exotherm="up"`.
    """
    sources: Sequence[Any] = [files] if isinstance(files, str | os.PathLike) or is_frame(files) else list(files)
    count = whole("The number of curves", len(sources), 1, MOST_CURVES)
    ends = list(zip(_each("--from", from_, count), _each("--to", to, count), strict=True))
    if any(low and high and low >= high for low, high in ends):
        raise InputError("--from is not below --to. Give the lower temperature first.")
    how = CurveOptions(**options)
    curves = [read_curve(one, how, own) for one, own in zip(sources, _each("--mass", mass, count), strict=True)]
    return _fitted(curves, ends, None if heat is None else float(positive("heat", heat)))
