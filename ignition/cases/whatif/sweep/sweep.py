"""The physics probabilities over a line or a grid of inputs."""

import math
from dataclasses import dataclass, field
from itertools import product
from typing import Literal, overload

import numpy as np

from ignition.cases.case import Case
from ignition.cases.whatif.question import WORST, WhatIf
from ignition.cases.whatif.sweep.batch import Batch
from ignition.cases.whatif.sweep.lattice import MOST_POINTS, Vary, lattice_of
from ignition.cases.whatif.sweep.smooth import logs_over
from ignition.cases.whatif.sweep.thermal import MOST_FOLLOWED, MOST_STEADY, SadtSweep, ThermalSweep, sweep_thermal
from ignition.cases.whatif.watch import CRITICAL, Thermal, watch_of
from ignition.common.cautions import Caution, Warned
from ignition.common.disk import PathLike
from ignition.common.numerics.arrays import Floats
from ignition.common.numerics.progress import Progress, no_progress
from ignition.common.units.conversion import Unit
from ignition.report.result import Result


@dataclass(frozen=True)
class SweptProbability:
    """One event and model, with an array axis for each varied key. NaN marks a point with no critical condition."""

    event: str
    model: str
    probability: Floats
    complement: Floats
    log10_probability: Floats


@dataclass(frozen=True)
class Sweep(Warned, Result):
    """The physics probabilities over a grid of inputs, as `sweep` returns them.

    Attributes
    ----------
    name : str
        The name of the case or the log.
    values : dict of str to ndarray
        Each varied key's values, in SI.
    results : tuple of SweptProbability
        For each event and model, probabilities with an array axis for each varied key. The model "worst" is the
        headline one.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.

    Examples
    --------
    >>> import ignition as ig
    >>> case = ig.load_case({
    ...     "kind": "thermal", "material": "HMX", "body": {"shape": "sphere", "size": "1 m"},
    ...     "critical_temperature": {"sd": "10 K"}, "ambient": {"mean": "400 K", "sd": "10 K"},
    ... })
    >>> ig.sweep(case, {"ambient.mean": ["100 °C", "120 °C"]}, model="normal").values["ambient.mean"].round(2).tolist()
    [373.15, 393.15]
    """

    name: str
    values: dict[str, Floats]
    results: tuple[SweptProbability, ...]
    warnings: tuple[Caution, ...]
    units: dict[str, Unit] = field(repr=False)
    notes: list[str] = field(repr=False)
    case: Case = field(repr=False)

    def __repr__(self) -> str:
        return f"<Sweep of {self.name!r} over {' × '.join(f'{len(v)} {key}' for key, v in self.values.items())}>"


def _curve(event: str, model: str, log: Floats, log_complement: Floats) -> SweptProbability:
    return SweptProbability(event, model, np.exp(log), np.exp(log_complement), log / math.log(10))


def _worst(curves: list[SweptProbability]) -> SweptProbability:
    return SweptProbability(
        event=curves[0].event,
        model=WORST,
        probability=np.max([curve.probability for curve in curves], axis=0),
        complement=np.min([curve.complement for curve in curves], axis=0),
        log10_probability=np.max([curve.log10_probability for curve in curves], axis=0),
    )


def _widest_gap(events: list[str], curves: list[SweptProbability]) -> tuple[int, ...]:
    """The place at which the worst model of some event lies farthest above the next."""
    gaps = []
    for event in events:
        ranked = np.sort([np.maximum(one.log10_probability, -1e9) for one in curves if one.event == event], axis=0)
        gaps.append(ranked[-1] - ranked[-2])
    widest = np.max(gaps, axis=0)
    return tuple(map(int, np.unravel_index(np.nanargmax(widest), widest.shape)))


@overload
def sweep(
    case: Case | PathLike,
    vary: Vary,
    *,
    event: str | None = None,
    model: str | None = None,
    progress: Progress = no_progress,
) -> Sweep: ...
@overload
def sweep(
    case: Case | PathLike, vary: Vary, *, sadt: Literal[True], limit: bool = False, progress: Progress = no_progress
) -> SadtSweep: ...
@overload
def sweep(
    case: Case | PathLike,
    vary: Vary,
    *,
    critical: bool = False,
    no_runaway: bool = False,
    limit: bool = False,
    progress: Progress = no_progress,
) -> ThermalSweep: ...
def sweep(
    case: Case | PathLike,
    vary: Vary,
    *,
    event: str | None = None,
    model: str | None = None,
    sadt: bool = False,
    critical: bool = False,
    no_runaway: bool = False,
    limit: bool = False,
    progress: Progress = no_progress,
) -> Sweep | ThermalSweep:
    """Compute the physics probabilities, or another figure, with one or two inputs varied.

    Parameters
    ----------
    case : Case, str or Path
        A case from `load_case`, or its file.
    vary : mapping
        The values of each dotted key: numbers in SI, or text with units.
    event : str, optional
        The bad event: "runaway", "misfire" or "inadvertent-fire", if the case has several.
    model : str, optional
        The one physics model to use, such as "fk-normal". By default there is a result for each.
    sadt : bool, default False
        Whether to compute the self-accelerating decomposition temperature (SADT) instead.
    critical : bool, default False
        Whether to compute the `critical_temperature` instead.
    no_runaway : bool, default False
        Whether to follow the case's transient instead, for its `time_to_runaway` and `peak_temperature`.
    limit : bool, default False
        Whether those three are for the material's confidence limit, and not its nominal constants.
    progress : callable, optional
        Called as ``progress(done, total)`` while the work goes on.

    Returns
    -------
    Sweep or SadtSweep
        The results at every combination of values. It is a `SadtSweep` with `sadt`, and likewise with the others.

    Examples
    --------
    >>> import ignition as ig
    >>> case = ig.load_case({
    ...     "kind": "thermal", "material": "HMX", "body": {"shape": "sphere", "size": "1 m"},
    ...     "critical_temperature": {"sd": "10 K"}, "ambient": {"mean": "400 K", "sd": "10 K"},
    ... })
    >>> swept = ig.sweep(case, {"ambient.mean": [400, 410]}, model="normal")
    >>> swept.results[0].probability.round(4).tolist()  # Φ((mean − 438.19) / √200)
    [0.0035, 0.0231]
    """
    asked = {"critical": critical, "sadt": sadt, "no_runaway": no_runaway}
    return swept(watch_of(case, asked, limit, event, model), vary, progress)


def swept(watch: Thermal | WhatIf, vary: Vary, progress: Progress = no_progress) -> Sweep | ThermalSweep:
    """What is watched, at every combination of values."""
    if isinstance(watch, WhatIf):
        return _sweep_probabilities(watch, vary, progress)
    most = MOST_STEADY if watch.name == CRITICAL else MOST_FOLLOWED
    return sweep_thermal(watch, lattice_of(watch.input, vary, most), progress)


def _sweep_probabilities(question: WhatIf, vary: Vary, progress: Progress) -> Sweep:
    lattice = lattice_of(question.input, vary, MOST_POINTS)
    pairs = list(product(question.events, question.models))
    batch = Batch(question.case.with_values(lattice.first), pairs)
    logs = logs_over(batch, lattice, progress)
    curves = {pair: _curve(*pair, *logs[:, index]) for index, pair in enumerate(pairs)}
    lacking = np.argwhere(np.isnan(logs[0, 0]))
    results = []
    warnings = question.warnings(vary)
    for name in question.events:
        own = [curves[name, model] for model in question.models]
        results += [_worst(own), *own] if question.model == WORST else own
    if len(question.models) > 1 and len(lacking) < lattice.size:
        warnings += question.disagreements(lattice.at(_widest_gap(question.events, list(curves.values()))))
    if len(lacking):
        reason = batch.why_none(lattice.at(tuple(lacking[0])))
        words = f"{len(lacking)} of the {lattice.size} points have no result. {reason}"
        warnings.append(Caution("points-without-result", words))
    return Sweep(
        question.case.name,
        lattice.values,
        tuple(results),
        tuple(warnings),
        lattice.units,
        question.notes(vary),
        question.case,
        provenance=question.case.provenance(),
    )
