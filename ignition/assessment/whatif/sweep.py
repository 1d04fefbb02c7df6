"""The physics probabilities over a line or a grid of inputs."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from ignition.assessment.whatif.question import WORST, Question
from ignition.cautions import Caution, Warned
from ignition.disk import PathLike
from ignition.errors import InputError, NoCriticalityError, located
from ignition.files.cases.case import Case
from ignition.numerics.arrays import Floats, floats, whole
from ignition.simulation.workers import Progress, no_progress
from ignition.units.conversion import Unit
from ignition.units.measures import Si

MOST_POINTS = 1_000_000


@dataclass(frozen=True)
class Curve:
    """One event and model, with an array axis for each varied key. NaN marks a point with no critical condition."""

    event: str
    model: str
    probability: Floats
    complement: Floats
    log10_probability: Floats


@dataclass(frozen=True)
class Sweep(Warned):
    """`values` holds each varied key's values in SI. Among the `results`, the model `worst` is the headline one."""

    name: str
    values: dict[str, Floats]
    results: tuple[Curve, ...]
    warnings: tuple[Caution, ...]
    units: dict[str, Unit] = field(repr=False)

    def __repr__(self) -> str:
        return f"<Sweep of {self.name!r} over {' × '.join(f'{len(v)} {key}' for key, v in self.values.items())}>"


def _axis(question: Question, key: str, values: Iterable[float | str]) -> tuple[Floats, Unit]:
    entry = question.input(key)
    with located(key):
        read = [entry.measure.read(value if isinstance(value, str) else Si(value)) for value in values]
    typed = next((unit for _, unit in read if unit.name != entry.measure.si), entry.unit)
    return floats([value for value, _ in read]), typed


def _point(values: dict[str, Floats], place: tuple[int, ...]) -> dict[str, float]:
    return {key: float(numbers[index]) for (key, numbers), index in zip(values.items(), place, strict=True)}


def _empty_curve(event: str, model: str, shape: tuple[int, ...]) -> Curve:
    return Curve(event, model, np.full(shape, np.nan), np.full(shape, np.nan), np.full(shape, np.nan))


def _worst(curves: list[Curve]) -> Curve:
    return Curve(
        event=curves[0].event,
        model=WORST,
        probability=np.max([curve.probability for curve in curves], axis=0),
        complement=np.min([curve.complement for curve in curves], axis=0),
        log10_probability=np.max([curve.log10_probability for curve in curves], axis=0),
    )


def _widest_gap(events: list[str], curves: list[Curve]) -> tuple[int, ...]:
    """The place at which the worst model of some event lies farthest above the next."""
    gaps = []
    for event in events:
        ranked = np.sort([np.maximum(one.log10_probability, -1e9) for one in curves if one.event == event], axis=0)
        gaps.append(ranked[-1] - ranked[-2])
    widest = np.max(gaps, axis=0)
    return tuple(map(int, np.unravel_index(np.nanargmax(widest), widest.shape)))


def sweep(
    case: Case | PathLike,
    vary: Mapping[str, Iterable[float | str]],
    *,
    event: str | None = None,
    model: str | None = None,
    progress: Progress = no_progress,
) -> Sweep:
    """The physics probabilities with one or two dotted keys varied. Values are numbers in SI, or text with units."""
    question = Question(case, event, model)
    if not 1 <= len(vary) <= 2:
        raise InputError(f"{len(vary)} keys are varied. Vary one or two.")
    lists = {key: list(values) for key, values in vary.items()}
    shape = tuple(map(len, lists.values()))
    total = whole("The number of sweep points", math.prod(shape), 1, MOST_POINTS)
    axes = {key: _axis(question, key, values) for key, values in lists.items()}
    values = {key: numbers for key, (numbers, _) in axes.items()}
    curves = {pair: _empty_curve(*pair, shape) for pair in product(question.events, question.models)}
    reasons = []
    for done, place in enumerate(np.ndindex(shape), 1):
        try:
            for pair, chance in question.answers(_point(values, place)).items():
                curves[pair].probability[place] = chance.probability
                curves[pair].complement[place] = chance.complement
                curves[pair].log10_probability[place] = chance.log10_probability
        except NoCriticalityError as error:
            reasons.append(str(error))
        progress(done, total)
    results = []
    warnings = question.warnings(axes)
    for name in question.events:
        own = [curves[name, model] for model in question.models]
        results += [_worst(own), *own] if question.model == WORST else own
    if question.model == WORST and len(reasons) < total:
        warnings += question.disagreements(_point(values, _widest_gap(question.events, list(curves.values()))))
    if reasons:
        words = f"{len(reasons)} of the {total} points have no result. {reasons[0]}"
        warnings.append(Caution("points-without-result", words))
    units = {key: unit for key, (_, unit) in axes.items()}
    return Sweep(question.case.name, values, tuple(results), tuple(warnings), units)
