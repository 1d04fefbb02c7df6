"""A case's [transient] table, answered."""

from dataclasses import dataclass, field
from pathlib import Path

from ignition.assessment.problem import Problem
from ignition.cautions import Caution
from ignition.errors import InputError, located
from ignition.files.cases.case import Case
from ignition.files.cases.schema import ThermalTable
from ignition.files.documents import beside
from ignition.files.histories.history import read_history
from ignition.numerics.progress import Progress
from ignition.physics.adiabatic import adiabatic_time
from ignition.physics.transient import Transient, time_to_runaway

_READER_OPTIONS = {
    "time_column", "temperature_column", "time_unit", "temperature_unit", "date_order", "sheet", "decimal", "encoding",
}  # fmt: skip


@dataclass(frozen=True)
class Heating(Transient):
    """A transient with its `duration`, and the adiabatic times from the initial and from the hottest ambient, in s.

    `supercritical` says that the ambient passes the critical temperature at some time.
    """

    duration: float
    adiabatic_time: float
    adiabatic_time_at_ambient: float
    supercritical: bool
    reading: str | None
    warnings: tuple[Caution, ...] = field(repr=False)
    files: dict[Path, str] = field(repr=False)


def heating_of(case: Case, problem: Problem, progress: Progress) -> Heating | None:
    """Follow a case's body through time, if the case asks for that."""
    if not isinstance(table := case.table, ThermalTable) or not (asked := table.transient):
        return None
    material = case.records["material"].properties
    with located(f"{case.label}: transient", scope="transient"):
        path = beside(case.shelf.folder, asked.history or "")
        history = None if asked.history is None else read_history(path, **asked.model_dump(include=_READER_OPTIONS))
        constant = asked.ambient or (table.ambient.mean if table.ambient else 0.0)
        if not (history or constant):
            raise InputError('it has no ambient. Add ambient = "40 °C", or a logger\'s file as history = "air.csv".')
        duration = asked.duration or (float(history.times[-1]) if history else 0.0)
        found = time_to_runaway(
            material,
            table.body.body(),
            initial=asked.initial,
            ambient=(history.times, history.temperatures) if history else constant,
            duration=duration,
            consumption=asked.consumption,
            progress=progress,
        )
        starts = [asked.initial, found.ambient.max()]
        cold, hot = adiabatic_time(material, starts, consumption=False if asked.consumption is False else None).tolist()
    return Heating(
        **vars(found),
        duration=duration,
        adiabatic_time=cold,
        adiabatic_time_at_ambient=hot,
        supercritical=bool(found.ambient.max() > problem.physics["critical_temperature"]),
        reading=history.reading if history else None,
        warnings=history.warnings if history else (),
        files={path: history.checksum} if history else {},
    )
