"""The value of one input at which what is watched meets a target."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from typing import overload

from ignition.cases.case import Case
from ignition.cases.whatif.question import WORST, WhatIf
from ignition.cases.whatif.solve.crossings import Crossings, find_crossings
from ignition.cases.whatif.solve.result import SadtSolution, Solution, ThermalSolution
from ignition.cases.whatif.solve.searches import NEAR_ENOUGH, search
from ignition.cases.whatif.watch import CRITICAL, SADT, Thermal, watch_of
from ignition.common.cautions import Caution, why_undone
from ignition.common.disk import PathLike
from ignition.common.errors import ConvergenceError, InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import between, probabilities
from ignition.common.units.conversion import Unit
from ignition.physics.package import COLDEST, HOTTEST
from ignition.reliability.interference import Probability, log_odds


def _event_for(question: WhatIf, key: str) -> str:
    own = [event for event in question.events if key.startswith(question.stress_keys[event])]
    if len(events := own or question.events) > 1:
        raise InputError(f"{key} bears on both {' and '.join(events)}. Choose one with {named('event')}.")
    return events[0]


@overload
def solve(
    case: Case | PathLike, key: str, probability: float, *, event: str | None = None, model: str | None = None
) -> Solution: ...
@overload
def solve(case: Case | PathLike, key: str, *, sadt: float, limit: bool = False) -> SadtSolution: ...
@overload
def solve(
    case: Case | PathLike, key: str, *, critical: float | None = None, no_runaway: bool = False, limit: bool = False
) -> ThermalSolution: ...
def solve(
    case: Case | PathLike,
    key: str,
    probability: float | None = None,
    *,
    event: str | None = None,
    model: str | None = None,
    sadt: float | None = None,
    critical: float | None = None,
    no_runaway: bool = False,
    limit: bool = False,
) -> Solution | ThermalSolution:
    """Find the value of one input that gives a probability, an SADT or a critical temperature, or that just survives.

    Of several such values it is the nearest to the case's own, and the result lists them all.

    Parameters
    ----------
    case : Case, str or Path
        A case from `load_case`, or its file.
    key : str
        The input's dotted key, such as "ambient.mean".
    probability : float, optional
        The probability to reach. Give this or one other target.
    event : str, optional
        The bad event: "runaway", "misfire" or "inadvertent-fire", if the case has several.
    model : str, optional
        The physics model, such as "fk-normal", "fk-lognormal" or "normal". By default, the worst proper one.
    sadt : float, optional
        The self-accelerating decomposition temperature (SADT) to reach, in K.
    critical : float, optional
        The critical temperature to reach, in K.
    no_runaway : bool, default False
        Whether to find the value at which the body just survives the case's transient.
    limit : bool, default False
        Whether those three are for the material's confidence limit, and not its nominal constants.

    Returns
    -------
    Solution or SadtSolution
        The value in SI, and its safe side. The last three targets give the fields of a `SadtSolution`, with
        `sadt` only if that is the target.

    Examples
    --------
    >>> import ignition as ig
    >>> case = ig.load_case({
    ...     "kind": "thermal", "material": "HMX", "body": {"shape": "sphere", "size": "1 m"},
    ...     "critical_temperature": {"sd": "10 K"}, "ambient": {"mean": "400 K", "sd": "10 K"},
    ... })
    >>> round(ig.solve(case, "ambient.mean", 1e-6, model="normal").value, 1)  # 438.19 − 4.753 √200
    371.0
    """
    asked = {"critical": critical is not None, "sadt": sadt is not None, "no_runaway": no_runaway}
    if (probability is not None) + sum(asked.values()) != 1:
        targets = ", ".join(map(named, ("probability", "critical", "sadt")))
        raise InputError(f"There must be one target. Give one of {targets} and {named('no_runaway')}.")
    watch = watch_of(case, asked, limit, event, model)
    if isinstance(watch, WhatIf):
        return _solve_probability(watch, key, probability or 0.0)
    if sadt is not None:
        between(named("sadt"), sadt, COLDEST, HOTTEST, "a temperature from −100 to 500 °C, in K from Python")
    if critical is not None:
        between(named("critical"), critical, COLDEST, 2000, "a temperature above −100 °C, in K from Python")
    return _solve_thermal(watch, key, sadt or critical)


def _range_words(ends: Iterable[float], unit: Unit) -> str:
    low, high = (f"{float(unit.from_si(end)):.3g}" for end in ends)
    return f"From {low} to {high} {unit.name}".strip()


def _solve_thermal(watch: Thermal, key: str, target: float | None) -> ThermalSolution:
    entry = watch.input(key)
    if entry.value is None and key.startswith("transient."):
        raise InputError(f"{key} is not in the case. Give it a value to start from.")

    def value_at(t: float) -> float:
        return entry.typical * math.exp(t)

    found = search(watch, lambda t: watch.case.with_values({key: value_at(t)}), key, target or math.nan)
    crossings, nearest = found.crossings, min(found.roots, key=abs, default=None)
    value = None if nearest is None else value_at(nearest)
    there = watch.case.with_values({key: value} if value else {})
    figures = watch.figures(there) if value else {}
    if value and target and not abs(figures[watch.name] - target) < NEAR_ENOUGH:
        raise ConvergenceError(f"The {watch.words} jumps past the target as {key} changes. Look at a sweep of it.")
    searched = _range_words(map(value_at, crossings.searched), entry.unit)
    if target is None:
        fate = "survives" if crossings.starts_negative else "runs away"
        explanation = f"{searched}, the body {fate} at every {key}."
    else:
        side = "above" if crossings.starts_negative else "below"
        explanation = f"No value of {key} gives this {watch.words}."
        explanation += "" if crossings.roots else f" {searched}, it stays {side} the target."
    warnings = [*watch.warnings(there, figures, [key]), *found.warnings]
    is_undone = why_undone(warnings)
    reached = {name: one if math.isfinite(one) else None for name, one in figures.items()}
    solution = ThermalSolution(
        key=key,
        value=value,
        watch=watch.name,
        target=target,
        limit=watch.limit,
        critical_temperature=reached.get(CRITICAL),
        safe_side=None if is_undone or nearest is None else replace(crossings, nearest=nearest).negative_side,
        crossings=tuple(map(value_at, found.roots)),
        safe_intervals=() if is_undone else crossings.negative_intervals(value_at),
        explanation=None if value else explanation,
        warnings=tuple(warnings),
        unit=entry.unit,
        notes=watch.notes([key]),
        case=watch.case,
        provenance=watch.case.provenance(),
    )
    return SadtSolution(**vars(solution), sadt=reached.get(SADT)) if watch.name == SADT else solution


def _solve_probability(question: WhatIf, key: str, probability: float) -> Solution:
    target = float(probabilities("probability", probability))
    entry = question.input(key)
    event = _event_for(question, key)
    question.events = [event]
    start = entry.typical

    def value_at(t: float) -> float:
        return start * math.exp(t)

    @cache
    def chances(t: float) -> dict[str, Probability]:
        return {name: chance for (_, name), chance in question.answers({key: value_at(t)}).items()}

    def crossings_under(*models: str) -> Crossings:
        return find_crossings(
            lambda t: max(log_odds(chances(t)[name]) for name in models) - math.log10(target / (1 - target))
        )

    def value_under(name: str) -> float | None:
        own = crossings_under(name)
        return value_at(own.nearest) if own.roots else None

    found = crossings_under(*question.models)
    worst, chance = max(chances(found.nearest).items(), key=lambda pair: log_odds(pair[1]))
    value = value_at(found.nearest)
    explanation = None
    if not found.roots:
        searched = _range_words(map(value_at, found.searched), entry.unit)
        side = "below" if found.starts_negative else "above"
        explanation = f"No value of {key} gives this probability. {searched}, P({event}) stays {side} the target."
    elif abs(chance.probability / target - 1) > 1e-6:
        raise ConvergenceError(f"P({event}) jumps past the target as {key} changes, so no value meets it exactly.")
    there = {key: value} if found.roots else {}
    warnings = [*question.warnings([key], there), *question.disagreements(there)]
    if len(found.roots) > 1:
        words = f"P({event}) crosses the target {len(found.roots)} times, so moving {key} farther is not always safer."
        warnings.append(Caution("several-crossings", words))
    is_undone = why_undone(warnings)
    return Solution(
        key=key,
        watch="probability",
        case=question.case,
        value=value if found.roots else None,
        probability=chance.probability,
        model=worst,
        event=event,
        target=target,
        safe_side=None if is_undone else found.negative_side,
        crossings=tuple(map(value_at, found.roots)),
        safe_intervals=() if is_undone else found.negative_intervals(value_at),
        explanation=explanation,
        by_model={name: value_under(name) for name in question.models if found.roots and question.model == WORST},
        warnings=tuple(warnings),
        unit=entry.unit,
        provenance=question.case.provenance(),
        notes=question.notes([key]),
    )
