"""What-ifs on the SADT: over a range of inputs, and the input that gives a wanted one."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from ignition.assessment.sadt import critical_temperature_of, package_of, package_warnings
from ignition.assessment.whatif.crossings import Interval, Search, find_crossings
from ignition.assessment.whatif.lattice import Vary, lattice_of
from ignition.assessment.whatif.question import input_to_change
from ignition.cautions import Caution, Warned
from ignition.disk import PathLike
from ignition.errors import ConvergenceError, InputError, located
from ignition.files.cases.case import Case, as_case
from ignition.numerics.arrays import Floats, between
from ignition.numerics.progress import Progress
from ignition.physics.package import COLDEST, HOTTEST, find_sadt
from ignition.shown import Shown
from ignition.units.conversion import Unit

MOST_SADTS = 2500
_SEARCH = Search((0.1, 0.3, 0.7, 1.4, 2.3, 3.4, 4.6, 6.9), root_tolerance=1e-6, tolerance=0.05)  # to a factor of 1,000
_NEAR_ENOUGH = 0.05  # K


@dataclass(frozen=True)
class SadtSweep(Warned, Shown):
    """The `sadt` and the `critical_temperature` in K, with an array axis for each varied key. NaN marks none."""

    name: str
    values: dict[str, Floats]
    sadt: Floats
    critical_temperature: Floats
    warnings: tuple[Caution, ...]
    units: dict[str, Unit] = field(repr=False)


@dataclass(frozen=True)
class SadtSolution(Warned, Shown):
    """`value`, in SI, gives the `target` SADT in K, which is higher on its `safe_side`. See `Solution`."""

    key: str
    value: float | None
    sadt: float | None
    target: float
    safe_side: str | None
    crossings: tuple[float, ...]
    safe_intervals: tuple[Interval, ...]
    explanation: str | None
    warnings: tuple[Caution, ...]
    unit: Unit = field(repr=False)


def _check_bears_on_the_sadt(key: str) -> None:
    if not key.startswith(("body.", "material.")) or ".uncertainty." in key:
        raise InputError(f"{key} does not enter the SADT. Choose a key of the body or of the material.")


def _nominal_only(case: Case) -> list[Caution]:
    words = "This is for the nominal material. `ignition sadt` gives the lower limit that its errors leave."
    return [Caution("nominal-sadt", words)] * bool(case.records["material"].properties.uncertainty)


def sweep_sadt(case: Case | PathLike, vary: Vary, progress: Progress) -> SadtSweep:
    """The SADT at each point of a line or a grid."""
    case = as_case(case)
    for key in vary:
        _check_bears_on_the_sadt(key)
    lattice = lattice_of(case, vary, MOST_SADTS)
    sadts, criticals = np.full(lattice.shape, np.nan), np.full(lattice.shape, np.nan)
    warnings = {caution.code: caution for caution in _nominal_only(case)}
    found = None
    for done, place in enumerate(np.ndindex(lattice.shape), 1):
        package = package_of(changed := case.with_values(point := lattice.at(place)))
        where = ", ".join(f"{key} = {value:.4g} {case.input(key).measure.si}".strip() for key, value in point.items())
        with located(f"At {where}"):
            found = find_sadt(package, guess=found)[0]
        sadts[place], criticals[place] = found or np.nan, critical_temperature_of(package) or np.nan
        warnings |= {one.code: one.about(f"At {where}") for one in package_warnings(changed, package, found)}
        progress(done, lattice.size)
    return SadtSweep(case.name, lattice.values, sadts, criticals, tuple(warnings.values()), lattice.units)


def solve_sadt(case: Case | PathLike, key: str, sadt: float) -> SadtSolution:
    """The value of a key at which the package just passes the test in an ambient of `sadt` K."""
    loaded = as_case(case)
    target = float(between("sadt", sadt, COLDEST, HOTTEST, "a temperature from −100 to 500 °C, in K from Python"))
    _check_bears_on_the_sadt(key)
    entry = input_to_change(loaded, key)

    def value_at(t: float) -> float:
        return entry.typical * math.exp(t)

    def margin(t: float) -> float:
        package = package_of(loaded.with_values({key: value_at(t)}))
        return replace(package, fineness=1).trace(target).margin

    found = find_crossings(margin, _SEARCH)
    value = value_at(found.nearest) if found.roots else None
    there = loaded.with_values({key: value} if value else {})
    reached = find_sadt(package_of(there), guess=target)[0] if value else None
    if value and not (reached and abs(reached - target) < _NEAR_ENOUGH):
        raise ConvergenceError(f"The SADT jumps past the target as {key} changes. Look at it with `sweep --sadt`.")
    low, high = (f"{float(entry.unit.from_si(value_at(end))):.3g}" for end in found.searched)
    explanation = (
        f"No value of {key} gives this SADT. From {low} to {f'{high} {entry.unit.name}'.strip()}, it stays "
        f"{'above' if found.starts_negative else 'below'} the target."
    )
    return SadtSolution(
        key=key,
        value=value,
        sadt=reached,
        target=target,
        safe_side=found.negative_side,
        crossings=tuple(map(value_at, found.roots)),
        safe_intervals=found.negative_intervals(value_at),
        explanation=None if value else explanation,
        warnings=(*package_warnings(there, package_of(there), reached), *_nominal_only(loaded)),
        unit=entry.unit,
    )
