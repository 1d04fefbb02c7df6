"""Which inputs a probability, or another figure, depends on most."""

import math
import re
from dataclasses import dataclass, field

import numpy as np

from ignition.cases.case import Case
from ignition.cases.whatif.question import WhatIf
from ignition.cases.whatif.watch import PEAK, TIME, Thermal, watch_of
from ignition.common.cautions import Caution, Warned
from ignition.common.disk import PathLike
from ignition.common.errors import InputError
from ignition.common.numerics.arrays import between
from ignition.report.result import Result


@dataclass(frozen=True)
class Effect:
    """The change in log₁₀ P, or in the figure that `event` names, when `key` is lowered and when it is raised.

    Its `value`, and a figure's change, are in SI. A change is NaN or infinite where a runaway begins or ends.
    """

    key: str
    value: float
    event: str
    lowered: float
    raised: float


@dataclass(frozen=True)
class Sensitivity(Warned, Result):
    """A case's inputs ranked by their effect, as `sensitivity` returns them.

    Attributes
    ----------
    name : str
        The name of the case or the log.
    model : str
        The physics model, or "worst".
    change : float
        The share by which each input was moved.
    log10_probability : dict of str to float
        Each event's log₁₀ P before any change.
    effects : tuple of Effect
        The change in log₁₀ P as each input is lowered and raised, largest first.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.
    figures : dict of str to float
        If no probability is watched, the figure that is, by its name and in SI, before any change.
    limit : bool
        Whether that is for the material's confidence limit.

    Examples
    --------
    >>> import ignition as ig
    >>> case = ig.load_case({
    ...     "kind": "thermal", "material": "HMX", "body": {"shape": "sphere", "size": "1 m"},
    ...     "critical_temperature": {"sd": "10 K"}, "ambient": {"mean": "400 K", "sd": "10 K"},
    ... })
    >>> round(ig.sensitivity(case, model="normal").log10_probability["runaway"], 2)  # Φ(−2.70) = 0.0035
    -2.46
    """

    name: str
    model: str
    change: float
    log10_probability: dict[str, float]
    effects: tuple[Effect, ...]
    warnings: tuple[Caution, ...]
    case: Case = field(repr=False)
    figures: dict[str, float] = field(default_factory=dict)
    limit: bool = False


def sensitivity(
    case: Case | PathLike,
    *,
    change: float = 0.01,
    event: str | None = None,
    model: str | None = None,
    sadt: bool = False,
    critical: bool = False,
    no_runaway: bool = False,
    limit: bool = False,
) -> Sensitivity:
    """Rank a case's inputs by their effect on the log probability, or on another figure.

    Parameters
    ----------
    case : Case, str or Path
        A case from `load_case`, or its file.
    change : float, default 0.01
        The share by which each input is lowered and raised. A temperature changes by a share of its kelvins.
    event : str, optional
        The bad event: "runaway", "misfire" or "inadvertent-fire", if the case has several.
    model : str, optional
        The physics model, such as "fk-normal", "fk-lognormal" or "normal". By default, the worst proper one.
    sadt : bool, default False
        Whether to watch the self-accelerating decomposition temperature (SADT) instead.
    critical : bool, default False
        Whether to watch the critical temperature instead.
    no_runaway : bool, default False
        Whether to watch the transient instead: its time to runaway or, with none, its peak temperature.
    limit : bool, default False
        Whether those three are for the material's confidence limit, and not its nominal constants.

    Returns
    -------
    Sensitivity
        The effects, largest first.

    Examples
    --------
    >>> import ignition as ig
    >>> case = ig.load_case({
    ...     "kind": "thermal", "material": "HMX", "body": {"shape": "sphere", "size": "1 m"},
    ...     "critical_temperature": {"sd": "10 K"}, "ambient": {"mean": "400 K", "sd": "10 K"},
    ... })
    >>> effects = {one.key: one for one in ig.sensitivity(case, model="normal").effects}
    >>> round(effects["ambient.mean"].raised, 2)  # log₁₀ of Φ(−2.418) / Φ(−2.701)
    0.35
    """
    watch = watch_of(case, {"critical": critical, "sadt": sadt, "no_runaway": no_runaway}, limit, event, model)
    between("change", change, 1e-7, 1, "a share between 0 and 1, such as 0.01 for 1 %")
    given = {key: one.value for key, one in watch.case.inputs.items() if one.value}
    inputs = {key: value for key, value in given.items() if not re.search(r"\.correlation|coolest_seen", key)}
    return (
        _of_probabilities(watch, inputs, change) if isinstance(watch, WhatIf) else _of_a_figure(watch, inputs, change)
    )


def _of_a_figure(watch: Thermal, inputs: dict[str, float], change: float) -> Sensitivity:
    base = watch.figures(watch.case)
    name = PEAK if watch.name == TIME and math.isinf(base[TIME]) else watch.name
    if not math.isfinite(base[name]):
        raise InputError(
            f"{watch.case.label}: this case has no {watch.words}, so nothing can be ranked. Check its inputs."
        )

    def effect(key: str, way: int) -> float:
        value = min(inputs[key] * (1 + way * change), 1 if key.endswith(("absorptivity", "_share")) else math.inf)
        return watch.figures(watch.case.with_values({key: value}))[name] - base[name]

    keys = [key for key in inputs if watch.bears_on_it(key) and key != "transient.duration"]
    effects = [Effect(key, inputs[key], name, effect(key, -1), effect(key, 1)) for key in keys]
    effects.sort(key=lambda one: -np.nan_to_num(np.abs([one.lowered, one.raised]), nan=np.inf).max())
    return Sensitivity(
        name=watch.case.name,
        model=watch.name,
        change=change,
        log10_probability={},
        effects=tuple(effects),
        warnings=tuple(watch.warnings(watch.case, base, keys)),
        case=watch.case,
        figures={name: base[name]},
        limit=watch.limit,
        provenance=watch.case.provenance(),
    )


def _of_probabilities(question: WhatIf, inputs: dict[str, float], change: float) -> Sensitivity:
    def logs(values: dict[str, float]) -> dict[str, float]:
        return {name: chance.log10_probability for name, (_, chance) in question.worst(values).items()}

    base = logs({})
    effects = []
    inputs = {key: value for key, value in inputs.items() if not key.startswith("transient.")}
    for key, value in inputs.items():
        low, high = (logs({key: value * (1 + way * change)}) for way in (-1, 1))
        others = {name for name, stress in question.stress_keys.items() if key.startswith(stress)} or base
        effects += [
            Effect(key, value, name, low[name] - base[name], high[name] - base[name]) for name in base if name in others
        ]
    effects.sort(
        key=lambda effect: (question.events.index(effect.event), -max(abs(effect.lowered), abs(effect.raised)))
    )
    base = {name: base[name] for name in question.events}
    return Sensitivity(
        question.case.name,
        question.model,
        change,
        base,
        tuple(effects),
        (*question.warnings(inputs), *question.disagreements({})),
        question.case,
        provenance=question.case.provenance(),
    )
