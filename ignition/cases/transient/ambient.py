"""The ambient of a case's transient: a constant, or a history with any sun upon it."""

from dataclasses import dataclass, field
from pathlib import Path

from ignition.cases.histories.history import History, history_in
from ignition.cases.histories.options import HistoryOptions
from ignition.cases.schema import ThermalTable, TransientTable
from ignition.common.cautions import Caution
from ignition.common.documents import beside
from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import Floats
from ignition.common.options import options_of


@dataclass(frozen=True)
class Surroundings:
    """The `ambient` in K, or times in s with the ambient at each. The sun adds at most `solar_rise` K to the air."""

    ambient: float | tuple[Floats, Floats]
    duration: float
    solar_rise: float | None = None
    reading: str | None = None
    warnings: tuple[Caution, ...] = ()
    files: dict[Path, str] = field(default_factory=dict)


def _sun_warnings(table: ThermalTable, asked: TransientTable, history: History) -> list[Caution]:
    if asked.absorptivity is None and history.solar_columns:
        words = (
            f"{asked.history} has sunshine, in {history.solar_columns[0]}, which is not used. A body in the sun can be "
            f"tens of kelvins hotter than the air. Give its {named('absorptivity')}, or 0 if it is in the shade."
        )
        return [Caution("sun-not-used", words)]
    if asked.absorptivity and 0 < asked.lit < 1 and not table.body.stirred:
        words = (
            f"The sun on {asked.lit * 100:g} % of the surface is spread over all of it, but a solid body is hotter "
            f"under its sunlit face. Leave {named('sunlit_share')} out to be on the safe side."
        )
        return [Caution("sun-averaged", words)]
    return []


def surroundings_of(table: ThermalTable, asked: TransientTable, folder: Path) -> Surroundings:
    """In the sun, the ambient is T + absorptivity × sunlit share × irradiance / h, where h is the outer film's."""
    if asked.history is None:
        if not (constant := asked.ambient or (table.ambient.mean if table.ambient else None)):
            raise InputError('it has no ambient. Add ambient = "40 °C", or a logger\'s file as history = "air.csv".')
        return Surroundings(constant, asked.duration or 0.0)
    if asked.absorptivity and not table.body.heat_transfer:
        raise InputError(
            f"absorptivity is {asked.absorptivity:g}, but the sun cannot warm a surface that is held at the ambient. "
            'Add body.heat_transfer, such as "10 W/(m^2 K)".'
        )
    path = beside(folder, asked.history)
    options = HistoryOptions(**asked.model_dump(include=set(options_of(HistoryOptions))))
    history = history_in(path, options, sunlit=bool(asked.absorptivity))
    duration = asked.duration or float(history.times[-1])
    temperatures = history.temperatures
    solar_rise = None
    if asked.absorptivity and table.body.heat_transfer and history.irradiance is not None:
        rises = asked.absorptivity * asked.lit * history.irradiance / table.body.heat_transfer
        temperatures = temperatures + rises
        solar_rise = float(rises[: history.times.searchsorted(duration) + 1].max())
    return Surroundings(
        ambient=(history.times, temperatures),
        duration=duration,
        solar_rise=solar_rise,
        reading=history.reading,
        warnings=(*history.warnings, *_sun_warnings(table, asked, history)),
        files={path: history.checksum},
    )
