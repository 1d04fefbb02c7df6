"""A fit to oven tests, in words."""

from ignition.common.units.measures import TEMPERATURE
from ignition.measurement.ovens.fit import OvenFit, Prediction
from ignition.report.blocks import Block, Table, Text, provisos
from ignition.report.numbers import bound, kelvin, number, percent, quantity, with_error, with_unit

_MOST_ROWS = 60


def _prediction(result: OvenFit, one: Prediction) -> Block:
    size = f"{result.measure} {quantity(one.size, result.tests.size_unit, 6)}"
    words = f"A {result.shape} of {size} is critical at {kelvin(one.temperature)}."
    if result.line.reach:
        unit = result.tests.temperature_unit
        upper = bound(one.upper, unit, upward=True) if one.upper else "no limit"
        interval = f" Its {percent(result.confidence)} prediction interval"
        if one.lower and one.lower > TEMPERATURE.usual[0]:
            words += f"{interval} is {bound(one.lower, unit, upward=False)} to {upper}."
        else:
            words += f"{interval} has no useful lower end: test more sizes."
    return Text(words, "answer")


def answer(result: OvenFit) -> list[Block]:
    """Tell the predictions, the constants, and what was read."""
    error = result.activation_energy_error
    constants = (
        f"E = {with_error(result.activation_energy / 1e3, error and error / 1e3)} kJ/mol"
        f"{' (one standard error)' if error else ''} and QρA/k = {number(result.lumped_factor)} K/m², from "
        f"{len(result.deltas)} samples."
    )
    cooled = f"Samples and predictions are cooled through a film of {number(result.heat_transfer)} W/(m² K)."
    return [
        *provisos(result.warnings, subject="What follows"),
        *(_prediction(result, one) for one in result.predictions),
        Text(constants, "plain" if result.predictions else "answer"),
        Text(f"{result.tests.reading} {cooled if result.heat_transfer else ''}".strip(), "note"),
    ]


def details(result: OvenFit) -> list[Block]:
    """Tell each sample, with its δ_cr."""
    tests = result.tests
    sizes = tests.size_unit.from_si(tests.sizes)
    temperatures = tests.temperature_unit.from_si(tests.temperatures)
    half_widths = tests.half_widths / tests.temperature_unit.scale
    rows = [
        [number(size), with_error(temperature, half), number(delta)]
        for size, temperature, half, delta in zip(
            sizes[:_MOST_ROWS], temperatures, half_widths, result.deltas, strict=False
        )
    ]
    headings = [
        with_unit(result.measure.capitalize(), tests.size_unit.name),
        with_unit("Critical", tests.temperature_unit.name),
        "δ_cr",
    ]
    return [Table(headings, rows, labels=0)]


def main_table(result: OvenFit) -> object:
    """The rows of its data frame: the predictions, if there are any."""
    return result.predictions or None
