"""What `solve` gives. Each kind of target adds its own figures to the same answer."""

from dataclasses import dataclass, field

from ignition.cases.case import Case
from ignition.cases.whatif.solve.crossings import Interval
from ignition.common.cautions import Caution, Warned
from ignition.common.units.conversion import Unit
from ignition.report.result import Result


@dataclass(frozen=True, kw_only=True)
class Solved(Warned, Result):
    """The `value` of a `key`, in SI, that meets the `target` for what is watched, and where it is safe."""

    key: str
    value: float | None
    watch: str
    target: float | None
    safe_side: str | None
    crossings: tuple[float, ...]
    safe_intervals: tuple[Interval, ...]
    explanation: str | None
    warnings: tuple[Caution, ...]
    unit: Unit = field(repr=False)
    notes: list[str] = field(repr=False)
    case: Case = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Solution(Solved):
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
    watch : str
        What is watched: "probability", "critical_temperature", "sadt" or "time_to_runaway".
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

    probability: float
    model: str
    event: str
    by_model: dict[str, float | None]


@dataclass(frozen=True, kw_only=True)
class ThermalSolution(Solved):
    """For a figure that needs no probability. The `critical_temperature` at the value is in K.

    With `limit`, the material is as much faster as its errors allow.
    """

    limit: bool
    critical_temperature: float | None


@dataclass(frozen=True, kw_only=True)
class SadtSolution(ThermalSolution):
    """The value of an input that gives a package a chosen SADT, as `solve` returns it. See `Solution`.

    Attributes
    ----------
    key : str
        The dotted key that was solved for.
    value : float or None
        The value, in SI, that gives the target; None if there is none.
    sadt : float or None
        The self-accelerating decomposition temperature (SADT) reached, in K.
    watch : str
        What is watched: "probability", "critical_temperature", "sadt" or "time_to_runaway".
    limit : bool
        Whether the SADT is the lower limit that the material's errors leave.
    critical_temperature : float or None
        The critical ambient of steady theory at `value`, in K.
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

    sadt: float | None
