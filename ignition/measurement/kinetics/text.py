"""Kinetics from heating curves, in words."""

from ignition.measurement.kinetics.result import Estimate, Kinetics
from ignition.report.blocks import Block, Table, Text, provisos, section
from ignition.report.numbers import NONE, celsius, number, with_error


def _energy(estimate: Estimate) -> str:
    return with_error(estimate.activation_energy / 1e3, estimate.error / 1e3)


def _energies(result: Kinetics, shown: tuple[float, ...]) -> Table:
    rows = [
        [f"Friedman, {one.conversion * 100:g} % reacted", _energy(one), number(one.baseline_shift / 1e3, 2)]
        for one in result.friedman
        if one.conversion in shown
    ]
    of_the_peaks = ["Kissinger, from the peaks", _energy(result.kissinger), NONE]
    return Table(["Activation energy", "kJ/mol ± standard error", "Baseline moves it by"], [of_the_peaks, *rows])


def answer(result: Kinetics) -> list[Block]:
    """Tell the activation energies and the heat."""
    rates = ", ".join(f"{run.heating_rate * 60:.3g}" for run in result.runs)
    kind = "mass-loss" if result.runs[0].heat is None else "heat-flow"
    blocks: list[Block] = [
        Text(f"{len(result.runs)} {kind} curves, at {rates} K/min", "title"),
        *provisos(result.warnings, subject="What follows"),
        _energies(result, (0.02, 0.2, 0.5, 0.8)),
    ]
    if result.reaction_heat:
        blocks.append(Text(f"The heat of reaction is {number(result.reaction_heat / 1e3)} J/g.", "answer"))
    if result.material and (table := result.material.kinetics):
        words = f"The reaction is first seen at {celsius(table.coolest)}; any answer below that is an extrapolation."
        blocks.append(Text(f"{words} A case adds the density, specific heat and conductivity to the record."))
    blocks += [Text(result.no_record)] if result.no_record else []
    return [*blocks, Text(f"Read {result.runs[0].name}: {result.runs[0].reading}.", "note")]


def details(result: Kinetics) -> list[Block]:
    """Tell each run, and the energy at more conversions."""
    rows = [
        [
            run.name,
            f"{run.heating_rate * 60:.4g}",
            f"{run.start - 273.15:.0f} to {run.end - 273.15:.0f}",
            f"{run.peak - 273.15:.1f}",
            number(run.heat and run.heat / 1e3),
            NONE if run.misfit is None else f"{run.misfit * 100:.1f} %",
        ]
        for run in result.runs
    ]
    return [
        Table(["File", "K/min", "Range (°C)", "Peak (°C)", "Heat (J/g)", "Misfit"], rows),
        _energies(result, (0.005, 0.01, 0.02, 0.05, *(tenths / 10 for tenths in range(1, 10)), 0.95)),
        *section("What was read", [f"{run.name}: {run.reading}." for run in result.runs]),
    ]


def main_table(result: Kinetics) -> object:
    """The rows of its data frame."""
    return result.friedman
