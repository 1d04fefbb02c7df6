"""The physics probabilities over a line or a grid of inputs."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from ignition.assessment.whatif import WORST, Question
from ignition.errors import InputError, NoCriticalityError, located
from ignition.files.cases import Case
from ignition.files.disk import PathLike
from ignition.files.units import Si, Unit
from ignition.numerics.arrays import Floats, floats, whole
from ignition.simulation.workers import Progress, no_progress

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
class Sweep:
    """`values` holds each varied key's values in SI. Among the `results`, the model `worst` is the headline one."""

    name: str
    values: dict[str, Floats]
    results: tuple[Curve, ...]
    warnings: tuple[str, ...]
    units: dict[str, Unit] = field(repr=False)

    def __repr__(self) -> str:
        return f"<Sweep of {self.name!r} over {' × '.join(f'{len(v)} {key}' for key, v in self.values.items())}>"


def _axis(question: Question, key: str, values: Iterable[float | str]) -> tuple[Floats, Unit]:
    entry = question.input(key)
    with located(key):
        read = [entry.measure.read(value if isinstance(value, str) else Si(value)) for value in values]
    typed = next((unit for _, unit in read if unit.name != entry.measure.si), entry.unit)
    return floats([value for value, _ in read]), typed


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
    pairs = list(product(question.events, question.models))
    found, reasons, skipped = np.full((len(pairs), 3, total), np.nan), "", 0
    for index, point in enumerate(product(*(values.tolist() for values, _ in axes.values()))):
        try:
            answers = question.answers(dict(zip(axes, point, strict=True))).values()
            found[:, :, index] = [(one.probability, one.complement, one.log10_probability) for one in answers]
        except NoCriticalityError as error:
            reasons, skipped = reasons or str(error), skipped + 1
        progress(index + 1, total)
    curves = []
    for name, rows in zip(question.events, found.reshape(len(question.events), -1, 3, *shape), strict=True):
        if question.model == WORST:
            curves.append(Curve(name, WORST, rows[:, 0].max(axis=0), rows[:, 1].min(axis=0), rows[:, 2].max(axis=0)))
        curves += [Curve(name, one, *row) for one, row in zip(question.models, rows, strict=True)]
    warnings = question.warnings(axes)
    if question.model == WORST and skipped < total:
        logs = np.sort(found[:, 2].reshape(len(question.events), -1, total), axis=1)
        widest = np.unravel_index(np.nanargmax(np.fmax.reduce(logs[:, -1] - np.maximum(logs[:, -2], -1e9))), shape)
        warnings += question.disagreements({key: axes[key][0][index] for key, index in zip(axes, widest, strict=True)})
    if skipped:
        warnings.append(f"{skipped} of the {total} points have no result. {reasons}")
    values, units = ({key: axis[part] for key, axis in axes.items()} for part in (0, 1))
    return Sweep(question.case.name, values, tuple(curves), tuple(warnings), units)  # type: ignore[arg-type]
