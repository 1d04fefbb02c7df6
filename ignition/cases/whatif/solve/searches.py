"""Where each kind of figure meets its target. The search runs along t, the log of the input over its own value."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from ignition.cases.case import Case
from ignition.cases.sadt.limits import allowance_of
from ignition.cases.sadt.sadt import critical_temperature_of, package_of
from ignition.cases.whatif.solve.crossings import Crossings, Search, find_crossings
from ignition.cases.whatif.watch import CRITICAL, TIME, Critical, Shipping, Thermal
from ignition.common.cautions import Caution
from ignition.common.errors import ConvergenceError
from ignition.physics.material import faster
from ignition.physics.package import Package, find_sadt
from ignition.physics.uncertainty import RELATIVE

NEAR_ENOUGH = 0.05  # K
_STEPS = (0.1, 0.3, 0.7, 1.4, 2.3, 3.4, 4.6, 6.9)  # to a factor of 1,000
_SEARCH = Search(_STEPS, root_tolerance=1e-6, tolerance=0.05)
_OF_A_TEMPERATURE = Search((0.02, 0.05, 0.1, 0.2, 0.35), root_tolerance=1e-4, tolerance=0.02)
_OF_A_TRANSIENT = Search(_STEPS[:-1], root_tolerance=1e-3, tolerance=0.1)

CaseAt = Callable[[float], Case]


@dataclass(frozen=True)
class Found:
    """The ends of the safe ranges, and those of them that are true `roots`."""

    crossings: Crossings
    roots: list[float]
    warnings: list[Caution] = field(default_factory=list)


def _of_packages(package_at: Callable[[float], Package], target: float) -> tuple[Crossings, list[float], bool]:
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
        return critical(t) < min(critical(turn) - NEAR_ENOUGH, target) and margin(t) < margins[turn] - 1e-3

    if not any(is_slow(t) for t, value in list(margins.items()) if value < 0):
        return plain, plain.roots, False
    found = find_crossings(lambda t: 1.0 if is_slow(t) else margin(t), _SEARCH)
    return found, [root for root in found.roots if np.isclose(root, plain.roots, rtol=0, atol=1e-4).any()], True


def _of_sadt(watch: Shipping, case_at: CaseAt, key: str, target: float) -> Found:
    """For a limit, the errors of k, ρ and Q are weighed at the case as it is, and then again at the answer."""

    def weighed(weighed_at: float) -> tuple[Crossings, list[float], bool]:
        there = package_of(case_at(weighed_at))
        nominal = find_sadt(there)[0] if watch.limit else None
        allowance = allowance_of(there, nominal or target, watch.case.table.confidence) if watch.limit else None

        def package_at(t: float) -> Package:
            package = package_of(case_at(t))
            if allowance is None or package.material.uncertainty is None:
                return package
            boost = replace(allowance, uncertainty=package.material.uncertainty).boost(target)
            return replace(package, material=faster(package.material, boost), reaction=package.reaction.faster(boost))

        return _of_packages(package_at, target)

    found, roots, is_cut = weighed(0)
    errors = watch.case.records["material"].properties.uncertainty
    if roots and watch.limit and any(getattr(errors, name) for name in RELATIVE):
        found, roots, is_cut = weighed(min(roots, key=abs))
    words = (
        f"At some values of {key} the body passes the test only because it takes weeks to warm. It would run away "
        "later, so those are not counted as safe."
    )
    return Found(found, roots, [Caution("slow-to-warm", words)] if is_cut else [])


def _of_critical(watch: Critical, case_at: CaseAt, target: float) -> Found:
    def shortfall(t: float) -> float:  # a body with no critical temperature is safe, and one with no limit is not
        return float(np.nan_to_num(target - watch.figures(case_at(t))[CRITICAL], nan=1e4, neginf=-1e4))

    found = find_crossings(shortfall)
    return Found(found, [root for root in found.roots if abs(shortfall(root)) < NEAR_ENOUGH])


def _of_survival(watch: Thermal, case_at: CaseAt, is_temperature: bool) -> Found:
    """Each end is a value that was seen to survive. A run that does not converge lies on the edge, and fails."""
    seen: dict[float, float] = {}

    @cache
    def runs_away(t: float) -> float:
        case = case_at(t)
        try:
            seen[t] = 1 if math.isfinite(watch.figures(case)[TIME]) else -1
        except ConvergenceError:
            seen[t] = 1
        return seen[t]

    found = find_crossings(runs_away, _OF_A_TEMPERATURE if is_temperature else _OF_A_TRANSIENT)
    roots = [min((t for t in seen if seen[t] < 0), key=lambda t: abs(t - root)) for root in found.roots]
    if is_temperature:  # one that is hotter still may burn out at once with too little rise to count, but is not safe
        roots = roots[: int(found.starts_negative)]
    return Found(replace(found, roots=roots, nearest=min(roots, key=abs, default=0)), roots)


def search(watch: Thermal, case_at: CaseAt, key: str, target: float) -> Found:
    """Find where a figure meets its target, in K; or where a body just survives."""
    if isinstance(watch, Shipping):
        return _of_sadt(watch, case_at, key, target)
    if isinstance(watch, Critical):
        return _of_critical(watch, case_at, target)
    return _of_survival(watch, case_at, is_temperature=watch.input(key).measure.si == "K")
