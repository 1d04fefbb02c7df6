"""Material records, in words."""

from ignition.measurement.materials.record import UNITS, Record
from ignition.physics.material import PROPERTIES
from ignition.report.blocks import Block, Table, Text, section
from ignition.report.numbers import number

_ALWAYS_SHOWN = PROPERTIES[:6]  # what a case most often needs
_OF_THE_ERRORS = (
    "Each uncertainty is one standard deviation; those of the heat, the density and the conductivity are shares of the "
    "value. The fewer the degrees of freedom, the wider any limit from this record."
)


def answer(result: Record) -> list[Block]:
    """Tell one record."""
    values = vars(result.properties)
    rows = [
        [key, "not given" if values[key] is None else f"{number(values[key], 6)} {UNITS[key]}"]
        for key in PROPERTIES
        if values[key] is not None or key in _ALWAYS_SHOWN
    ]
    if table := result.properties.kinetics:
        rows.append(["kinetics", f"a measured table of {len(table.rows)} rows"])
    errors = vars(result.properties.uncertainty) if result.properties.uncertainty else {}
    stated = {f"uncertainty.{key}": value for key, value in errors.items() if value is not None}
    rows += [[key, f"{number(value, 6)} {UNITS.get(key, '')}"] for key, value in stated.items()]
    sources = list(dict.fromkeys(result.sources.values()))
    return [
        Text(result.name, "title"),
        *([Text(result.description)] if result.description else []),
        Table(["Property", "Value"], rows, labels=2),
        *([Text(_OF_THE_ERRORS, "note")] if stated else []),
        *section("Source", sources),
        *section("Caveats", [*result.doubts, *result.caveats]),
    ]


def listing(results: list[Record]) -> list[Block]:
    """List several records by name."""
    table = Table(["Name", "Description"], [[one.name, one.description] for one in results], labels=2)
    return [table, Text("`ignition materials NAME` shows a record's values, source and caveats.", "note")]


def details(result: Record) -> list[Block]:
    """Tell a measured table, row by row."""
    if (table := result.properties.kinetics) is None:
        return []
    rows = [[f"{share:g}", f"{energy / 1e3:.2f}", f"{log_factor:.3f}"] for share, energy, log_factor in table.rows]
    return [Table(["Share reacted", "Activation energy (kJ/mol)", "ln of the rate's factor, in 1/s"], rows, labels=0)]


def main_table(result: Record) -> object:
    """The rows of its data frame: each property, with its source."""
    return [
        {"property": key, "value": getattr(result.properties, key), "unit": UNITS[key], "source": result.sources[key]}
        for key in PROPERTIES
        if key in result.sources
    ]
