"""A case's [transient] table, answered."""

import math
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

from ignition.cases.case import Case
from ignition.cases.problem import PHYSICS, Problem
from ignition.cases.schema import ThermalTable
from ignition.cases.transient.ambient import surroundings_of
from ignition.cases.transient.transient import Transient, time_to_runaway
from ignition.common.cautions import Caution
from ignition.common.errors import located
from ignition.common.numerics.arrays import floats
from ignition.common.numerics.progress import Progress
from ignition.physics.adiabatic import adiabatic_time
from ignition.physics.material import faster

TRANSIENT = "transient"  # the claim that a warning may bear on
RUNAWAY, NO_RUNAWAY, NOT_SHOWN = "runaway", "no-runaway", "not-shown"
_LARGEST_MARGIN = 30.0


@dataclass(frozen=True)
class Heating(Transient):
    """A transient with its `duration`, and the adiabatic times from the initial and from the hottest ambient, in s.

    `supercritical` says that the ambient passes the critical temperature at some time. If the material states its
    errors, `faster_by` is the factor on its rate that they allow at the case's confidence, and
    `time_to_runaway_if_faster` the time that results. The `verdict` is "runaway", "no-runaway", or "not-shown" if a
    warning undoes that. In the sun, the `ambient` is the air's temperature plus up to `solar_rise` K.
    """

    verdict: str
    duration: float
    adiabatic_time: float
    adiabatic_time_at_ambient: float
    supercritical: bool
    faster_by: float | None
    time_to_runaway_if_faster: float | None
    solar_rise: float | None
    reading: str | None
    warnings: tuple[Caution, ...] = field(repr=False)
    files: dict[Path, str] = field(repr=False)


def _margin(problem: Problem, confidence: float, found: Transient) -> float | None:
    """How much faster, in ln A, the material's errors allow its reaction to be at the warm end of the ambient."""
    if problem.propagated is None:
        return None
    warm = np.quantile(np.interp(np.linspace(0, found.time[-1], 200), found.time, found.ambient), 0.9)
    variances = problem.propagated.variances(floats(warm))
    kinetic = float(variances.pop("kinetics"))
    return min(
        problem.propagated.uncertainty.margin(confidence, kinetic, float(sum(variances.values()))), _LARGEST_MARGIN
    )


def heating_of(case: Case, problem: Problem, progress: Progress, with_errors: bool = True) -> Heating | None:
    """Follow a case's body through time, if the case asks for that; and again `with_errors`, if it states any."""
    if not isinstance(table := case.table, ThermalTable) or not (asked := table.transient):
        return None
    material = case.records["material"].properties
    with located(f"{case.label}: transient", scope="transient"):
        around = surroundings_of(table, asked, case.shelf.folder)
        follow = partial(
            time_to_runaway,
            body=table.body.body(),
            initial=asked.initial,
            ambient=around.ambient,
            duration=around.duration,
            consumption=asked.consumption,
            progress=progress,
        )
        found = follow(material)
        margin = _margin(problem, table.confidence, found) if with_errors else None
        earliest = None if margin is None else follow(faster(material, margin)).time_to_runaway
        starts = [asked.initial, found.ambient.max()]
        cold, hot = adiabatic_time(material, starts, consumption=False if asked.consumption is False else None).tolist()
    warnings = list(around.warnings)
    if found.time_to_runaway is None and earliest is not None:
        words = f"The stated constants give no runaway, but their errors allow one after {earliest / 3600:.3g} h."
        warnings.append(Caution("errors-allow-runaway", words))
    return Heating(
        **vars(found),
        verdict=NO_RUNAWAY if found.time_to_runaway is None else RUNAWAY,
        duration=around.duration,
        adiabatic_time=cold,
        adiabatic_time_at_ambient=hot,
        supercritical=bool(found.ambient.max() > problem.physics["critical_temperature"]),
        faster_by=None if margin is None else math.exp(margin),
        time_to_runaway_if_faster=earliest,
        solar_rise=around.solar_rise,
        reading=around.reading,
        warnings=tuple(one.only_on(TRANSIENT, scope=TRANSIENT) for one in warnings),
        files=around.files,
    )


def runaway_warning(heating: Heating | None) -> list[Caution]:
    """A warning if a case's transient runs away, which no probability for its steady ambient counts."""
    if heating is None or heating.time_to_runaway is None:
        return []
    words = (
        f"The case's transient runs away after {heating.time_to_runaway / 3600:.3g} h. The probability is only that "
        "of the lasting ambient, and does not count this."
    )
    return [Caution("transient-runaway", words, PHYSICS)]
