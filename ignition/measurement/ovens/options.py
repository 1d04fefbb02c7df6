"""The options that settle what a table of oven tests leaves in doubt."""

from dataclasses import dataclass
from typing import Annotated

from ignition.common.options import Option
from ignition.common.tables.options import TEMPERATURE_COLUMN, TEMPERATURE_UNIT
from ignition.gonogo.logs.options import OutcomeOptions

_MEASURE = Option(
    "What the sizes are",
    'What the sizes are, if no heading says. A plain "size" is the radius or the half-thickness.',
    choices=("radius", "diameter", "thickness", "side", "size", "volume"),
)


@dataclass(frozen=True, kw_only=True)
class OvenOptions(OutcomeOptions):
    """The columns and the units of oven tests."""

    measure: Annotated[str | None, _MEASURE] = None
    size_column: Annotated[str | None, Option("Column of sizes", "The column of sizes, by heading or number.")] = None
    temperature_column: Annotated[str | None, TEMPERATURE_COLUMN] = None
    size_unit: Annotated[str | None, Option("Unit of the sizes", "The unit of the sizes, if the file states none.")] = (
        None
    )
    temperature_unit: Annotated[str | None, TEMPERATURE_UNIT] = None
