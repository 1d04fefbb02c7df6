"""What-ifs on the SADT: over a range of inputs, and the input that gives a wanted one."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from ignition.assessment.sadt import critical_temperature_of, package_of, package_warnings
from ignition.assessment.whatif.crossings import Crossings, Interval, Search, find_crossings
from ignition.assessment.whatif.lattice import Vary, lattice_of
from ignition.assessment.whatif.question import input_to_change
from ignition.cautions import Caution, Warned, why_undone
from ignition.disk import PathLike
from ignition.errors import ConvergenceError, InputError, located
from ignition.files.cases.case import Case, as_case
from ignition.numerics.arrays import Floats, between
from ignition.numerics.progress import Progress
from ignition.physics.package import COLDEST, HOTTEST, Package, find_sadt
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


def check_no_model(event: str | None, model: str | None) -> None:
    """Refuse the choices that only a probability has."""
    for name, value in (("event", event), ("model", model)):
        if value is not None:
            raise InputError(f'The SADT is no probability, so it has no {name} "{value}". Leave --{name} out.')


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


def _crossings(package_at: Callable[[float], Package], target: float) -> tuple[Crossings, list[float], bool]:
    """The ends of the safe ranges; those of them at which the SADT is the target; and whether any range was cut.

    As a body grows, its critical temperature falls and so does its SADT, until it takes weeks to warm. From there on
    the SADT rises again, and tells nothing: such a body is safe only if it is not supercritical.
    """
    margins: dict[float, float] = {}

    def margin(t: float) -> float:
        if t not in margins:
            margins[t] = replace(package_at(t), fineness=1).trace(target).margin
        return margins[t]

    def critical(t: float) -> float:
        return critical_temperature_of(package_at(t)) or math.inf

    plain = find_crossings(margin, _SEARCH)
    turn = max(margins, key=margins.__getitem__)

    def is_slow(t: float) -> bool:
        return critical(t) < min(critical(turn) - _NEAR_ENOUGH, target) and margin(t) < margins[turn] - 1e-3

    if not any(is_slow(t) for t, value in list(margins.items()) if value < 0):
        return plain, plain.roots, False
    found = find_crossings(lambda t: 1.0 if is_slow(t) else margin(t), _SEARCH)
    return found, [root for root in found.roots if np.isclose(root, plain.roots, rtol=0, atol=1e-4).any()], True


def solve_sadt(case: Case | PathLike, key: str, sadt: float) -> SadtSolution:
    """The value of a key at which the package just passes the test in an ambient of `sadt` K."""
    loaded = as_case(case)
    target = float(between("sadt", sadt, COLDEST, HOTTEST, "a temperature from −100 to 500 °C, in K from Python"))
    _check_bears_on_the_sadt(key)
    entry = input_to_change(loaded, key)

    def value_at(t: float) -> float:
        return entry.typical * math.exp(t)

    found, roots, is_cut = _crossings(lambda t: package_of(loaded.with_values({key: value_at(t)})), target)
    nearest = min(roots, key=abs, default=None)
    value = None if nearest is None else value_at(nearest)
    there = loaded.with_values({key: value} if value else {})
    reached = find_sadt(package_of(there), guess=target)[0] if value else None
    if value and not (reached and abs(reached - target) < _NEAR_ENOUGH):
        raise ConvergenceError(f"The SADT jumps past the target as {key} changes. Look at it with `sweep --sadt`.")
    low, high = (f"{float(entry.unit.from_si(value_at(end))):.3g}" for end in found.searched)
    explanation = f"No value of {key} gives this SADT."
    if not found.roots:
        side = "above" if found.starts_negative else "below"
        explanation += f" From {low} to {f'{high} {entry.unit.name}'.strip()}, it stays {side} the target."
    warnings = [*package_warnings(there, package_of(there), reached), *_nominal_only(loaded)]
    if is_cut:
        words = (
            f"At some values of {key} the body passes the test only because it takes weeks to warm. It would run away "
            "later, so those are not counted as safe."
        )
        warnings.append(Caution("slow-to-warm", words))
    is_undone = why_undone(warnings)
    return SadtSolution(
        key=key,
        value=value,
        sadt=reached,
        target=target,
        safe_side=None if is_undone or nearest is None else replace(found, nearest=nearest).negative_side,
        crossings=tuple(map(value_at, roots)),
        safe_intervals=() if is_undone else found.negative_intervals(value_at),
        explanation=None if value else explanation,
        warnings=tuple(warnings),
        unit=entry.unit,
    )
