"""The options that settle what a table of oven tests leaves in doubt."""

from dataclasses import dataclass
from typing import Annotated

from ignition.common.options import Kind, Option
from ignition.common.tables.options import TEMPERATURE_COLUMN, TEMPERATURE_UNIT
from ignition.gonogo.logs.options import OutcomeOptions

_MEASURE = Option(
    "What the sizes are",
    'What the sizes are, if no heading says. A plain "size" is the radius or the half-thickness.',
    choices=("radius", "diameter", "thickness", "side", "size", "volume"),
)
_SIZE_UNIT = Option("Unit of the sizes", "The unit of the sizes, if the file states none.")
_KNOWN_ENERGY = 'The activation energy, if it is known, such as "77 kJ/mol". One size is then enough.'
_SHAPES = ("slab", "cylinder", "sphere", "square-rod", "cube", "finite-cylinder", "box")
OVEN_FIT = {
    "shape": Option("Shape", "The samples' shape, if no column says.", choices=_SHAPES),
    "predict": Option("Predict for", 'A size such as "3 m", measured as in the file, or "27 m^3".', Kind.TEXTS),
    "heat_transfer": Option("Heat transfer", 'How well the air cools a sample, such as "10 W/(m^2 K)".'),
    "conductivity": Option("Conductivity", 'The samples\' conductivity, such as "0.15 W/(m K)".'),
    "density": Option("Density", 'The samples\' density, such as "600 kg/m^3". Sizes by mass need it.'),
    "scatter": Option("Known scatter", 'A critical temperature\'s standard deviation, if known, such as "1 K".'),
    "aspect": Option("Aspect", "A finite-cylinder's height over its diameter, or a box's other sides over its side."),
    "activation_energy": Option("Known activation energy", _KNOWN_ENERGY),
    "confidence": Option("Confidence", "The confidence of the two-sided prediction interval.", Kind.NUMBER),
}


@dataclass(frozen=True, kw_only=True)
class OvenOptions(OutcomeOptions):
    """The columns and the units of oven tests."""

    measure: Annotated[str | None, _MEASURE] = None
    size_column: Annotated[str | None, Option("Column of sizes", "The column of sizes, by heading or number.")] = None
    temperature_column: Annotated[str | None, TEMPERATURE_COLUMN] = None
    size_unit: Annotated[str | None, _SIZE_UNIT] = None
    temperature_unit: Annotated[str | None, TEMPERATURE_UNIT] = None
