"""The value of one input that gives a wanted SADT."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from ignition.cases.case import Case, as_case
from ignition.cases.sadt.sadt import critical_temperature_of, package_of, package_warnings
from ignition.cases.whatif.question import input_to_change
from ignition.cases.whatif.shipping import check_bears_on_the_sadt, nominal_only
from ignition.cases.whatif.solve.crossings import Crossings, Interval, Search, find_crossings
from ignition.common.cautions import Caution, Warned, why_undone
from ignition.common.disk import PathLike
from ignition.common.errors import ConvergenceError
from ignition.common.numerics.arrays import between
from ignition.common.units.conversion import Unit
from ignition.physics.package import COLDEST, HOTTEST, Package, find_sadt
from ignition.report.result import Result

_SEARCH = Search((0.1, 0.3, 0.7, 1.4, 2.3, 3.4, 4.6, 6.9), root_tolerance=1e-6, tolerance=0.05)  # to a factor of 1,000
_NEAR_ENOUGH = 0.05  # K


@dataclass(frozen=True)
class SadtSolution(Warned, Result):
    """The value of an input that gives a package a chosen SADT, as `solve` returns it. See `Solution`.

    Attributes
    ----------
    key : str
        The dotted key that was solved for.
    value : float or None
        The value, in SI, that gives the target; None if there is none.
    sadt : float or None
        The self-accelerating decomposition temperature (SADT) reached, in K.
    target : float
        The SADT asked for, in K.
    safe_side : str or None
        The side of `value`, "below" or "above", on which the SADT is higher.
    crossings : tuple of float
        Every value found to give the target, in SI.
    safe_intervals : tuple of Interval
        The target is met within these, in SI, and nowhere else. Beside a warning that undoes them there are none.
    explanation : str or None
        Why there is no value, if there is none.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.

    Examples
    --------
    >>> import ignition as ig
    >>> case = ig.load_case({
    ...     "kind": "thermal",
    ...     "material": {
    ...         "density": "1000 kg/m^3", "specific_heat": "2000 J/(kg K)", "conductivity": "0.2 W/(m K)",
    ...         "reaction_heat": "500 J/g", "activation_energy": "93.6 kJ/mol", "frequency_factor": "1.19e9 1/s",
    ...         "reaction_order": 1,
    ...     },
    ...     "body": {"shape": "sphere", "radius": "0.25 m", "heat_transfer": "5 W/(m^2 K)", "stirred": True},
    ... })
    >>> solution = ig.solve(case, "body.radius", sadt=320)
    >>> round(solution.sadt), solution.safe_side
    (320, 'below')
    """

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
    check_bears_on_the_sadt(key)
    entry = input_to_change(loaded, key)

    def value_at(t: float) -> float:
        return entry.typical * math.exp(t)

    found, roots, is_cut = _crossings(lambda t: package_of(loaded.with_values({key: value_at(t)})), target)
    nearest = min(roots, key=abs, default=None)
    value = None if nearest is None else value_at(nearest)
    there = loaded.with_values({key: value} if value else {})
    reached = find_sadt(package_of(there), guess=target)[0] if value else None
    if value and not (reached and abs(reached - target) < _NEAR_ENOUGH):
        raise ConvergenceError(f"The SADT jumps past the target as {key} changes. Look at a sweep of it.")
    low, high = (f"{float(entry.unit.from_si(value_at(end))):.3g}" for end in found.searched)
    explanation = f"No value of {key} gives this SADT."
    if not found.roots:
        side = "above" if found.starts_negative else "below"
        explanation += f" From {low} to {f'{high} {entry.unit.name}'.strip()}, it stays {side} the target."
    warnings = [*package_warnings(there, package_of(there), reached), *nominal_only(loaded)]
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
        provenance=loaded.provenance(),
    )
