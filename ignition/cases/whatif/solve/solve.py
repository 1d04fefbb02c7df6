"""The value of one input at which a bad event has a given probability."""

import math
from dataclasses import dataclass, field
from functools import cache
from typing import overload

from ignition.cases.case import Case
from ignition.cases.whatif.question import WORST, WhatIf
from ignition.cases.whatif.shipping import check_no_model
from ignition.cases.whatif.solve.crossings import Crossings, Interval, find_crossings
from ignition.cases.whatif.solve.of_sadt import SadtSolution, solve_sadt
from ignition.common.cautions import Caution, Warned, why_undone
from ignition.common.disk import PathLike
from ignition.common.errors import ConvergenceError, InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import probabilities
from ignition.common.units.conversion import Unit
from ignition.reliability.interference import Probability, log_odds
from ignition.report.result import Result


@dataclass(frozen=True)
class Solution(Warned, Result):
    """The value of an input that gives a chosen probability, as `solve` returns it.

    Attributes
    ----------
    key : str
        The dotted key that was solved for.
    value : float or None
        The nearest of the `crossings` to the case's own value, in SI; None if no value gives the target.
    probability : float
        The probability at `value` or, without one, the nearest reached.
    model : str
        The physics model.
    event : str
        The bad event.
    target : float
        The probability asked for.
    safe_side : str or None
        The side of `value`, "below" or "above", on which the event is rarer.
    crossings : tuple of float
        Every value found to give the target, in SI.
    safe_intervals : tuple of Interval
        The target is met within these, in SI, and nowhere else. Beside a warning that undoes them there are none.
    explanation : str or None
        Why there is no value, if there is none.
    by_model : dict of str to float or None
        Where `value` is for the worst proper model, each one's own value in SI, or None if it has none.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.

    Examples
    --------
    >>> import ignition as ig
    >>> case = ig.load_case({
    ...     "kind": "thermal", "material": "HMX", "body": {"shape": "sphere", "size": "1 m"},
    ...     "critical_temperature": {"sd": "10 K"}, "ambient": {"mean": "400 K", "sd": "10 K"},
    ... })
    >>> ig.solve(case, "ambient.mean", 1e-6, model="normal").safe_side
    'below'
    """

    key: str
    value: float | None
    probability: float
    model: str
    event: str
    target: float
    safe_side: str | None
    crossings: tuple[float, ...]
    safe_intervals: tuple[Interval, ...]
    explanation: str | None
    by_model: dict[str, float | None]
    warnings: tuple[Caution, ...]
    unit: Unit = field(repr=False)
    notes: list[str] = field(repr=False)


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
def solve(case: Case | PathLike, key: str, *, sadt: float) -> SadtSolution: ...
def solve(
    case: Case | PathLike,
    key: str,
    probability: float | None = None,
    *,
    event: str | None = None,
    model: str | None = None,
    sadt: float | None = None,
) -> Solution | SadtSolution:
    """Find the value of one input that gives the bad event a probability, or the package an SADT.

    Of several such values it is the nearest to the case's own, and the result lists them all.

    Parameters
    ----------
    case : Case, str or Path
        A case from `load_case`, or its file.
    key : str
        The input's dotted key, such as "ambient.mean".
    probability : float, optional
        The probability to reach. Give this or `sadt`.
    event : str, optional
        The bad event: "runaway", "misfire" or "inadvertent-fire", if the case has several.
    model : str, optional
        The physics model, such as "fk-normal", "fk-lognormal" or "normal". By default, the worst proper one.
    sadt : float, optional
        The self-accelerating decomposition temperature (SADT) to reach, in K.

    Returns
    -------
    Solution or SadtSolution
        The value in SI, and its safe side. It is a `SadtSolution` if `sadt` is given.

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
    if probability is not None and sadt is None:
        return _solve_probability(case, key, probability, event, model)
    if sadt is not None and probability is None:
        check_no_model(event, model)
        return solve_sadt(case, key, sadt)
    raise InputError("There must be one target. Give either a probability or an sadt.")


def _solve_probability(
    case: Case | PathLike, key: str, probability: float, event: str | None, model: str | None
) -> Solution:
    question = WhatIf(case, event, model)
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
        low, high = (f"{float(entry.unit.from_si(value_at(end))):.3g}" for end in found.searched)
        explanation = (
            f"No value of {key} gives this probability. From {low} to {f'{high} {entry.unit.name}'.strip()}, "
            f"P({event}) stays {'below' if found.starts_negative else 'above'} the target."
        )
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
