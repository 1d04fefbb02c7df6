"""A case's [transient] table, answered."""

from dataclasses import dataclass, field
from pathlib import Path

from ignition.errors import located
from ignition.files.cases import Case
from ignition.files.documents import beside
from ignition.files.histories import read_history
from ignition.files.schema import ThermalTable
from ignition.physics.transient import Transient, adiabatic_time, time_to_runaway


@dataclass(frozen=True)
class Heating(Transient):
    """A transient with its `duration`, and the adiabatic times from the initial and from the hottest ambient, in s."""

    duration: float
    adiabatic_time: float
    adiabatic_time_at_ambient: float
    reading: str | None
    warnings: tuple[str, ...] = field(repr=False)
    files: dict[Path, str] = field(repr=False)


def heating_of(case: Case) -> Heating | None:
    if not isinstance(table := case._table, ThermalTable) or not (asked := table.transient):
        return None
    material = case._records["material"].properties
    with located(f"{case._origin.label}: transient"):
        path = beside(case._origin.shelf.folder, asked.history or "")
        history = None if asked.history is None else read_history(path, asked)
        constant = asked.ambient or table.ambient.mean
        duration = asked.duration or (float(history.times[-1]) if history else 0.0)
        found = time_to_runaway(
            material,
            table.body.body(),
            initial=asked.initial,
            ambient=(history.times, history.temperatures) if history else constant,
            duration=duration,
            consumption=asked.consumption,
        )
        cold, hot = adiabatic_time(material, [asked.initial, found.ambient.max()]).tolist()
    read = (history.reading, history.warnings, {path: history.checksum}) if history else (None, (), {})
    return Heating(*vars(found).values(), duration, cold, hot, *read)  # type: ignore[call-arg]
