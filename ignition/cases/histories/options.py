"""The options that settle what a logger's file leaves in doubt."""

from dataclasses import dataclass
from typing import Annotated

from ignition.common.options import Option
from ignition.common.tables.dates import MONTHLY, ORDERS
from ignition.common.tables.options import TEMPERATURE_COLUMN, TEMPERATURE_UNIT, TIME_COLUMN, TIME_UNIT, TableOptions

_DATE_ORDER = Option("Order of a date", "The order of the day, the month and the year.", choices=(*ORDERS, MONTHLY))
_SOLAR_COLUMN = Option("Column of sunshine", "The column of the sun's irradiance, by heading or number.")
_SOLAR_UNIT = Option("Unit of the sunshine", "The unit of the irradiance, if the file states none: W/m^2 or kW/m^2.")


@dataclass(frozen=True, kw_only=True)
class HistoryOptions(TableOptions):
    """The columns and the units of a history."""

    time_column: Annotated[str | None, TIME_COLUMN] = None
    temperature_column: Annotated[str | None, TEMPERATURE_COLUMN] = None
    time_unit: Annotated[str | None, TIME_UNIT] = None
    temperature_unit: Annotated[str | None, TEMPERATURE_UNIT] = None
    date_order: Annotated[str | None, _DATE_ORDER] = None
    solar_column: Annotated[str | None, _SOLAR_COLUMN] = None
    solar_unit: Annotated[str | None, _SOLAR_UNIT] = None
