"""The options that every reader of a table takes."""

from dataclasses import dataclass
from typing import Annotated

from ignition.common.options import Option

TIME_COLUMN = Option("Column of times", "The column of times, by heading or number.")
TEMPERATURE_COLUMN = Option("Column of temperatures", "The column of temperatures, by heading or number.")
TIME_UNIT = Option("Unit of the times", "The unit of the times, if the file states none.")
TEMPERATURE_UNIT = Option("Unit of the temperatures", "The unit of the temperatures, if the file states none.")


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """What settles a doubt about any table's file."""

    sheet: Annotated[str | None, Option("Sheet", "The workbook's sheet, if several hold such a table.")] = None
    decimal: Annotated[
        str | None, Option("Decimal mark", "The decimal mark, if the file leaves it in doubt.", choices=(".", ","))
    ] = None
    encoding: Annotated[
        str | None, Option("Encoding", "The text's encoding, such as shift-jis, if it is read wrongly.")
    ] = None
