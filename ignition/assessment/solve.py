"""The value of one input at which a bad event has a given probability."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

from ignition.assessment.whatif import WORST, Question
from ignition.errors import ConvergenceError, IgnitionError, InputError
from ignition.files.cases import Case
from ignition.files.disk import PathLike
from ignition.files.units import Unit
from ignition.numerics.arrays import probabilities
from ignition.reliability.interference import log_odds

_STEPS = [0.01 * 1.5**k for k in range(21)]  # in the log of the value: out to a factor of 1e14


@dataclass(frozen=True)
class Solution:
    """`value` is in SI, and the event is rarer on its `safe_side`, "below" or "above".

    If no value meets the `target`, `value` is None, `explanation` says why, and `probability` is the nearest reached.
    Where `value` is for the worst proper model, `by_model` has each one's own, or None if it has none.
    """

    key: str
    value: float | None
    probability: float
    model: str
    event: str
    target: float
    safe_side: str | None
    explanation: str | None
    by_model: dict[str, float | None]
    warnings: tuple[str, ...]
    unit: Unit = field(repr=False)


def _bracket(miss: Callable[[float], float], seen: dict[float, float]) -> tuple[float, float] | None:
    """Step outwards both ways from 0 to the nearest change of sign. Where the model ends, close in on its edge."""
    last, edge = dict.fromkeys((1, -1), 0.0), dict.fromkeys((1, -1), math.inf)
    for step in [*_STEPS, *[_STEPS[-1]] * 30]:
        for way in (1, -1):
            reach = step if math.isinf(edge[way]) else (last[way] + edge[way]) / 2
            if reach - last[way] < 1e-9:
                continue
            try:
                seen[way * reach] = miss(way * reach)
            except IgnitionError:
                edge[way] = reach
                continue
            if seen[way * reach] * seen[way * last[way]] <= 0:
                return min(way * last[way], way * reach), max(way * last[way], way * reach)
            last[way] = reach
    return None


def _event_for(question: Question, key: str) -> str:
    own = [event for event in question.events if key.startswith(question.stress_keys[event])]
    if len(events := own or question.events) > 1:
        raise InputError(f"{key} bears on both {' and '.join(events)}. Choose one with --event.")
    return events[0]


def solve(
    case: Case | PathLike, key: str, probability: float, *, event: str | None = None, model: str | None = None
) -> Solution:
    """The value of a dotted `key` that gives the bad event this `probability`, by default under the worst proper model.

    Of several such values it is the nearest to the case's own.
    """
    from scipy.optimize import brentq

    question, target = Question(case, event, model), float(probabilities("probability", probability))
    entry = question.input(key)
    question.events = [event := _event_for(question, key)]
    start = abs(entry.value or 0) or entry.measure.read(entry.measure.example)[0]

    def miss(t: float) -> float:
        return log_odds(question.worst({key: start * math.exp(t)})[event][1]) - math.log10(target / (1 - target))

    seen = {0.0: miss(0.0)}
    bracket, warnings = _bracket(miss, seen), tuple(question.warnings([key]))
    t = brentq(miss, *bracket, xtol=1e-15) if bracket else min(seen, key=lambda t: abs(seen[t]))
    worst, chance = question.worst({key: start * math.exp(t)})[event]
    found = chance.probability, worst, event, target
    if not bracket:
        low, high = (f"{float(entry.unit.from_si(start * math.exp(end(seen)))):.3g}" for end in (min, max))
        explanation = (
            f"No value of {key} gives this probability. From {low} to {high} {entry.unit.name}, P({event}) stays "
            f"{'above' if seen[0] > 0 else 'below'} the target."
        )
        return Solution(key, None, *found, None, explanation, {}, warnings, entry.unit)
    if abs(chance.probability / target - 1) > 1e-6:
        raise ConvergenceError(f"P({event}) jumps past the target as {key} changes, so no value meets it exactly.")
    side = "below" if seen[bracket[0]] < seen[bracket[1]] else "above"
    by_model = {}
    for one in question.models if question.model == WORST else ():
        with suppress(ConvergenceError):  # a milder model's trouble does not touch the answer
            by_model[one] = solve(question.case, key, target, event=event, model=one).value
    return Solution(key, start * math.exp(t), *found, side, None, by_model, warnings, entry.unit)
