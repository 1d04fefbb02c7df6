"""Material records, told."""

from ignition.files.materials import UNITS, Record
from ignition.report.blocks import Block, Table, Text, section
from ignition.report.numbers import (
    NONE,
    number,
)


def answer(result: Record) -> list[Block]:
    """Tell one record."""
    values = vars(result.properties)
    rows = [
        [key, f"{number(values[key], 6)} {UNITS[key]}" if values[key] else NONE]
        for key in UNITS
        if values[key] or key != "lumped_factor"
    ]
    sources = list(dict.fromkeys(result.sources.values()))
    opening: list[Block] = [
        Text(result.name, "title"),
        Text(result.description),
        Table(["Property", "Value"], rows, labels=2),
    ]
    return [*opening, *section("Source", sources), *section("Caveats", result.caveats)]


def listing(results: list[Record]) -> list[Block]:
    """List several records by name."""
    table = Table(["Name", "Description"], [[one.name, one.description] for one in results], labels=2)
    return [table, Text("`ignition materials NAME` shows a record's values, source and caveats.", "note")]


def details(result: Record) -> list[Block]:
    """Tell the rest."""
    return []
