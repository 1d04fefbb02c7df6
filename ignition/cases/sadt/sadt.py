"""How warm a package may be shipped: its SADT, the temperatures derived from it, and TD24."""

from contextlib import suppress
from dataclasses import dataclass, field

from ignition.cases.case import Case, as_case
from ignition.cases.caveats import (
    FASTEST_STAGE,
    extrapolation,
    material_caveats,
    record_warnings,
    unusual_values,
)
from ignition.cases.sadt.limits import lower_limit, td24_lower_limit
from ignition.cases.schema import ThermalTable
from ignition.common.cautions import Caution, Warned
from ignition.common.disk import PathLike
from ignition.common.errors import InputError, NoCriticalityError, located
from ignition.common.numerics.progress import Progress, no_progress
from ignition.physics.adiabatic import td24
from ignition.physics.material import need_all
from ignition.physics.package import OVERHEAT, Package, Trace, control_temperatures, find_sadt
from ignition.physics.reaction import reaction_of
from ignition.physics.thermal import criticality
from ignition.report.result import Result

_PURPOSE = "The SADT"
_EITHER_SIDE = 0.5  # K, of the two traces


@dataclass(frozen=True)
class Sadt(Warned, Result):
    """A package's self-accelerating decomposition temperature (SADT), as `sadt` returns it.

    Where there is no SADT, it and the temperatures derived from it are None.

    Attributes
    ----------
    name : str
        The name of the case or the log.
    sadt : float or None
        The SADT, in K.
    control : float or None
        The control temperature for transport, in K.
    emergency : float or None
        The emergency temperature, in K.
    td24 : float or None
        TD24, in K: the temperature from which runaway takes 24 hours with no heat lost.
    critical_temperature : float or None
        The critical ambient of steady theory, in K.
    lower_limit : float or None
        The SADT's lower limit at `confidence`, in K, if the material states its uncertainty.
    control_lower_limit : float or None
        The control temperature that follows from `lower_limit`, in K.
    emergency_lower_limit : float or None
        The emergency temperature that follows from it, in K.
    td24_lower_limit : float or None
        TD24's lower limit at `confidence`, in K, if the material states its uncertainty.
    confidence : float
        The confidence of each one-sided limit, between 0 and 1.
    variance_shares : dict of str to float
        Each uncertain input's share of the variance.
    tank : bool
        Whether the control and emergency temperatures are a tank's.
    error : float
        The change from a coarser solution, in K.
    explanation : str or None
        Why there is no SADT, if there is none.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.
    assumptions : tuple of str
        What the answer takes for granted, in words.
    traces : tuple of Trace
        The centre's temperature in time, either side of the SADT.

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
    >>> package = ig.sadt(case)
    >>> round(package.emergency - package.control)
    5
    """

    cited = ("checksums", "version")

    name: str
    sadt: float | None
    control: float | None
    emergency: float | None
    td24: float | None
    critical_temperature: float | None
    lower_limit: float | None
    control_lower_limit: float | None
    emergency_lower_limit: float | None
    td24_lower_limit: float | None
    confidence: float
    variance_shares: dict[str, float]
    tank: bool
    error: float
    explanation: str | None
    warnings: tuple[Caution, ...]
    assumptions: tuple[str, ...]
    traces: tuple[Trace, ...] = field(repr=False)
    case: Case = field(repr=False)

    def __repr__(self) -> str:
        return f"<SADT of {self.name!r}: {'none' if self.sadt is None else f'{self.sadt - 273.15:.2f} °C'}>"


def package_of(case: Case) -> Package:
    """The package that a thermal case describes."""
    if not isinstance(table := case.table, ThermalTable):
        raise InputError(f'{case.label}: a {case.kind} case has no SADT. Give a case with kind = "thermal".')
    material = case.records["material"].properties
    with located(case.label):
        need_all(material, ("density", "specific_heat", "conductivity"), _PURPOSE)
        return Package(material, table.body.body(), reaction_of(material, table.consumption, _PURPOSE))


def critical_temperature_of(package: Package) -> float | None:
    """The steady critical temperature in K, or None if there is none."""
    with suppress(NoCriticalityError):
        return criticality(package.material, package.body).temperature
    return None


def package_warnings(case: Case, package: Package, found: float | None) -> list[Caution]:
    """What could make an SADT, in K, mislead."""
    warnings = [*unusual_values(case), *record_warnings(case), *extrapolation(case, found)]
    if found and (critical := critical_temperature_of(package)) and critical < found:
        words = (
            f"The critical temperature is {found - critical:.1f} K below the SADT. Held between the two for longer "
            "than the test's week, this package may run away. For storage, add a transient to the case."
        )
        warnings.append(Caution("critical-below-sadt", words))
    if not package.body.heat_transfer:
        words = (
            "The outside is taken to be at the ambient, which makes the SADT of a package in air too high. Add "
            'body.heat_transfer, such as "5 W/(m^2 K)" for still air.'
        )
        warnings.append(Caution("no-cooling", words))
    return warnings


def _assumptions(case: Case, package: Package) -> list[str]:
    consumed = "is consumed as it reacts" if package.reaction.consumes else "is not consumed, which errs low"
    return [
        "The SADT is the lowest ambient at which the centre passes it by 6 K, within seven days of coming within 2 K "
        "of it, from 20 °C. That wording, and the control and emergency temperatures, are from secondary sources.",
        f"The contents are {'stirred' if package.body.stirred else 'solid'} and uniform, with constant properties. "
        f"The material {consumed}. It does not melt, evaporate or need air. Packaging holds no heat.",
        *([FASTEST_STAGE] if package.material.model else []),
        *material_caveats(case),
    ]


def _why_none(package: Package) -> str:
    if package.reaction.consumes and (rise := package.reaction.rise) and rise <= OVERHEAT:
        return f"There is no SADT: the whole reaction can warm the material by only {rise:.2g} K."
    return "There is no SADT up to 500 °C: the centre never passes the ambient by 6 K. Check the constants' units."


def sadt(case: Case | PathLike, *, tank: bool = False, progress: Progress = no_progress) -> Sadt:
    """Compute the self-accelerating decomposition temperature (SADT) of a thermal case's package, and its TD24.

    It is a computed estimate, and not a classification.

    Parameters
    ----------
    case : Case, str or Path
        A case from `load_case`, or its file.
    tank : bool, default False
        Whether the package is a tank, which has other control and emergency temperatures.
    progress : callable, optional
        Called as ``progress(done, total)`` while the work goes on.

    Returns
    -------
    Sadt
        The SADT and the temperatures derived from it, in K.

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
    >>> round(ig.sadt(case).sadt, 1)
    316.7
    """
    case = as_case(case)
    if tank not in (False, True):
        raise InputError(f"tank is {tank!r}. Give True or False.")
    package = package_of(case)
    with located(case.label):
        progress(0, 2)
        found, error = find_sadt(package)
        progress(1, 2)
        limit, shares = lower_limit(package, found, case.table.confidence) if found else (None, {})
        traces = tuple(package.trace(found + way * _EITHER_SIDE) for way in (-1, 1)) if found else ()
    control, emergency = control_temperatures(found, tank) if found else (None, None)
    control_limit, emergency_limit = control_temperatures(limit, tank) if limit else (None, None)
    warnings = package_warnings(case, package, found)
    critical = critical_temperature_of(package)
    if control and critical and critical < control:
        words = (
            f"Even the control temperature is {control - critical:.1f} K above the critical one. It is a figure for a "
            "journey, and is not safe for lasting storage."
        )
        warnings.append(Caution("critical-below-control", words))
    if shares and limit is None:
        words = "The material's errors are so large that the SADT has no lower limit. Measure it at more heating rates."
        warnings.append(Caution("no-lower-limit", words))
    nominal_td24 = td24(package.reaction)
    return Sadt(
        name=case.name,
        sadt=found,
        control=control,
        emergency=emergency,
        td24=nominal_td24,
        critical_temperature=critical,
        lower_limit=limit,
        control_lower_limit=control_limit,
        emergency_lower_limit=emergency_limit,
        td24_lower_limit=td24_lower_limit(package, nominal_td24, case.table.confidence),
        confidence=case.table.confidence,
        variance_shares=shares,
        tank=tank,
        error=error,
        explanation=None if found else _why_none(package),
        warnings=tuple(warnings),
        assumptions=tuple(_assumptions(case, package)),
        provenance=case.provenance(),
        traces=traces,
        case=case,
    )
