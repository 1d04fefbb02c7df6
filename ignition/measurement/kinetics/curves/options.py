"""The options that settle what an instrument's export leaves in doubt."""

from dataclasses import dataclass
from typing import Annotated

from ignition.common.options import Kind, Option
from ignition.common.tables.options import TEMPERATURE_COLUMN, TEMPERATURE_UNIT, TIME_COLUMN, TIME_UNIT, TableOptions

LAWS = ("table", "order-n", "autocatalytic", "two-rate")  # after the table, the simplest first
_EXOTHERM = Option(
    "Exothermic", "Which way an exothermic peak points, if the file does not say.", choices=("up", "down")
)
_PHI = "An adiabatic run's thermal inertia φ: 1 + the container's heat capacity over the sample's, such as 2.1."
CURVE_FIT = {
    "from_": Option("From", 'A temperature before the peak, where the curve is level, such as "80 °C".'),
    "to": Option("To", "Such a temperature after the peak."),
    "mass": Option("Sample mass", 'The sample\'s mass, such as "5 mg", in place of any in the file.'),
    "heat": Option("Heat of reaction", 'The heat of reaction, such as "500 J/g", which a curve of mass loss lacks.'),
    "law": Option("Law", "The rate law. By default, the simplest that fits.", choices=LAWS),
    "adiabatic": Option("Adiabatic runs", "Take files of time and temperature alone as adiabatic runs.", Kind.SWITCH),
    "phi": Option("Thermal inertia φ", _PHI, Kind.NUMBER),
    "specific_heat": Option("Specific heat", 'The sample\'s specific heat, such as "2000 J/(kg K)".'),
}


@dataclass(frozen=True, kw_only=True)
class CurveOptions(TableOptions):
    """The columns and the units of a curve."""

    exotherm: Annotated[str | None, _EXOTHERM] = None
    time_column: Annotated[str | None, TIME_COLUMN] = None
    temperature_column: Annotated[str | None, TEMPERATURE_COLUMN] = None
    signal_column: Annotated[str | None, Option("Column of the signal", "The column of heat flow or of mass.")] = None
    time_unit: Annotated[str | None, TIME_UNIT] = None
    temperature_unit: Annotated[str | None, TEMPERATURE_UNIT] = None
    signal_unit: Annotated[
        str | None, Option("Unit of the signal", "mW, W/g, mg or the like, if the file states none.")
    ] = None
    block: Annotated[int | None, Option("Table", "Which table or run of the file, counted from 1.", Kind.COUNT)] = None
