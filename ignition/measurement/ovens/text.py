"""A fit to oven tests, in words."""

from functools import partial

from ignition.common.units.measures import TEMPERATURE
from ignition.measurement.ovens.fit import OvenFit
from ignition.measurement.ovens.predictions import Prediction
from ignition.report.blocks import (
    Block,
    Chart,
    Fields,
    Table,
    Text,
    counted,
    first_warnings,
    lines_to_sign,
    provenance,
    provisos,
    section,
)
from ignition.report.numbers import bound, kelvin, number, percent, quantity, with_error, with_unit

_MOST_ROWS = 60
_ASSUMPTIONS = (
    "Steady self-heating of a uniform body by one Arrhenius reaction that consumes nothing, in Frank-Kamenetskii's "
    "approximation.",
    "A predicted body has the samples' shape, proportions, packing and cooling, and its ambient lasts.",
    "The critical temperature is taken halfway between an ignition and a non-ignition. An interval covers the tests' "
    "scatter, and no change of reaction.",
)


def _size_words(result: OvenFit, one: Prediction) -> str:
    if one.volume and one.volume_unit:
        width = "side" if result.shape in ("cube", "box") else "diameter"
        return f"volume {quantity(one.volume, one.volume_unit, 6)} ({width} {number(2 * one.half_size)} m)"
    return f"{result.measure} {quantity(one.size, result.tests.size_unit, 6)}"


def _prediction(result: OvenFit, one: Prediction) -> Block:
    words = f"A {result.shape} of {_size_words(result, one)} is critical at {kelvin(one.temperature)}"
    words += ": in warmer surroundings it runs away."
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
    energy = f"{with_error(result.activation_energy / 1e3, error and error / 1e3)} kJ/mol"
    energy += " (one standard error)" if error else ""
    constants = (
        f"From {counted(len(result.deltas), 'sample')}, the activation energy E is {energy}, and the lumped factor "
        f"QρA/k is {number(result.lumped_factor)} K/m². That is the heat of reaction × density × frequency factor / "
        "conductivity."
    )
    cooled = f"Samples and predicted bodies lose heat to the air at {number(result.heat_transfer)} W/(m² K)."
    return [
        *provisos(result.warnings, subject="What follows"),
        *(_prediction(result, one) for one in result.predictions),
        Text(constants, "plain" if result.predictions else "answer"),
        Text(f"{result.tests.reading} {cooled if result.heat_transfer else ''}".strip(), "note"),
    ]


def _samples(result: OvenFit, most: int | None) -> Table:
    tests = result.tests
    sizes = tests.size_unit.from_si(tests.sizes)
    temperatures = tests.temperature_unit.from_si(tests.temperatures)
    half_widths = tests.half_widths / tests.temperature_unit.scale
    rows = [
        [number(size), with_error(temperature, half), number(delta)]
        for size, temperature, half, delta in zip(sizes[:most], temperatures, half_widths, result.deltas, strict=False)
    ]
    headings = [
        with_unit(result.measure.capitalize(), tests.size_unit.name),
        with_unit("Critical temperature", tests.temperature_unit.name),
        "Shape factor δ_cr",
    ]
    if result.shape == "mixed" and tests.shapes:
        return Table(["Shape", *headings], [[shape, *row] for shape, row in zip(tests.shapes, rows, strict=False)])
    return Table(headings, rows, labels=0)


def details(result: OvenFit) -> list[Block]:
    """Tell each sample, with its δ_cr."""
    return [_samples(result, _MOST_ROWS)]


def _inputs(result: OvenFit) -> Table:
    given = {
        "Heat transfer": (result.heat_transfer, "W/(m² K)"),
        "Conductivity": (result.material.conductivity, "W/(m K)"),
        "Density": (result.material.density, "kg/m³"),
        "Known activation energy": (result.given_energy and result.given_energy / 1e3, "kJ/mol"),
        "Known scatter": (result.scatter, "K"),
    }
    rows = [["Shape", result.shape]]
    rows += [["Aspect", ", ".join(number(one, 9) for one in result.aspect)]] if result.aspect else []
    rows += [[name, f"{number(value, 9)} {unit}" if value else "not given"] for name, (value, unit) in given.items()]
    return Table(["Input", "Value"], [*rows, ["Confidence, two-sided", percent(result.confidence)]], labels=2)


def report(result: OvenFit) -> list[Block]:
    """Tell a fit to oven tests as a report, whose first page stands alone."""
    from ignition.measurement.ovens.figure import plot_oven

    files = ", ".join(result.checksums)
    samples = counted(len(result.deltas), f"{result.shape} sample")
    caption = "Frank-Kamenetskii's plot. The line's slope gives E, and larger bodies lie to the right."
    return [
        Text("Self-heating from oven tests", "title"),
        Fields([("Material", ""), ("Tests", files), ("Samples", samples), ("Reference", "")]),
        *answer(result),
        *first_warnings(result.warnings),
        Chart([partial(plot_oven, result)], caption, height=3.3),
        *lines_to_sign("Assessed by"),
        *section("Warnings", result.warnings),
        Text("Samples", "heading"),
        _samples(result, None),
        Text("Inputs", "heading"),
        _inputs(result),
        *section("Assumptions", _ASSUMPTIONS),
        *provenance(result.provenance),
    ]


def main_table(result: OvenFit) -> object:
    """The rows of its data frame: the predictions, if there are any."""
    return result.predictions or None
