"""Which inputs the probability depends on most."""

import re
from dataclasses import dataclass

from ignition.cases.case import Case
from ignition.cases.whatif.question import WhatIf
from ignition.common.cautions import Caution, Warned
from ignition.common.disk import PathLike
from ignition.common.numerics.arrays import between
from ignition.report.result import Result


@dataclass(frozen=True)
class Effect:
    """The change in log₁₀ P when `key`, whose `value` is in SI, is lowered and when it is raised."""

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


def sensitivity(
    case: Case | PathLike, *, change: float = 0.01, event: str | None = None, model: str | None = None
) -> Sensitivity:
    """Rank a case's inputs by their effect on the log probability.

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
    question = WhatIf(case, event, model)
    between("change", change, 1e-7, 1, "a share between 0 and 1, such as 0.01 for 1 %")

    def logs(values: dict[str, float]) -> dict[str, float]:
        return {name: chance.log10_probability for name, (_, chance) in question.worst(values).items()}

    base = logs({})
    effects = []
    given = {key: one.value for key, one in question.case.inputs.items() if one.value}
    inputs = {key: value for key, value in given.items() if not re.match(r"transient\.|.*\.correlation", key)}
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
        provenance=question.case.provenance(),
    )
