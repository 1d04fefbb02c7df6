"""Kinetics from curves, in words: the law that the record holds, and why."""

from ignition.measurement.kinetics.laws import AUTOCATALYTIC, ORDER_N, TABLE, TWO_RATE
from ignition.measurement.kinetics.peaks import ADIABATIC, RAMP
from ignition.measurement.kinetics.result import Estimate, FittedCurve, FriedmanEstimate, Kinetics, Law
from ignition.report.blocks import (
    Block,
    Fields,
    Table,
    Text,
    first_warnings,
    lines_to_sign,
    provenance,
    provisos,
    section,
)
from ignition.report.numbers import NONE, celsius, number, with_error

_FORMULAS = {
    ORDER_N: "A exp(−E/RT) (1 − α)ⁿ",
    AUTOCATALYTIC: "A exp(−E/RT) (1 − α)ⁿ (z + αᵐ)",
    TWO_RATE: "(1 − α)ⁿ (A exp(−E/RT) + A₂ exp(−E₂/RT) αᵐ)",
}
_MEANINGS = {
    ORDER_N: "the reaction slows as the material is used up",
    AUTOCATALYTIC: "the reaction's own products speed it up",
    TWO_RATE: "a slow reaction starts it, and its products then speed it up",
}
_CONSTANTS = {  # each one's symbol, its unit, and the size of that in SI
    "activation_energy": ("the activation energy E", " kJ/mol", 1e3),
    "frequency_factor": ("A", " 1/s", 1),
    "autocatalytic_activation_energy": ("E₂", " kJ/mol", 1e3),
    "autocatalytic_frequency_factor": ("A₂", " 1/s", 1),
    "reaction_order": ("n", "", 1),
    "autocatalytic_start": ("z", "", 1),
    "autocatalytic_order": ("m", "", 1),
}
_ASSUMPTIONS = (
    "The reaction that was measured also governs in storage, where it is far slower. It needs no air, and "
    "nothing melts.",
    "A ramp's baseline is straight. In a hold that was stopped early, no reaction would read as zero heat flow.",
    "Nothing had reacted before each file begins.",
    "Each sample was at the temperature that was recorded. One that heats itself makes storage look safer than it is.",
)


def _energy(estimate: Estimate) -> str:
    return with_error(estimate.activation_energy / 1e3, estimate.error / 1e3)


def _shift(estimate: FriedmanEstimate) -> str:
    return number(estimate.baseline_shift / 1e3, 2) if estimate.baseline_shift else NONE


def _energies(result: Kinetics, shown: tuple[float, ...]) -> list[Block]:
    rows = [["From the peaks (Kissinger)", _energy(result.kissinger), NONE]] if result.kissinger else []
    rows += [
        [f"At {one.conversion * 100:g} % reacted (Friedman)", _energy(one), _shift(one)]
        for one in result.friedman
        if one.conversion in shown
    ]
    rows += [
        [f"{run.name}, self-heating at 0.02 to 1 K/min", _energy(run.early), NONE] for run in result.runs if run.early
    ]
    what = "Activation energy, as a check" if result.law and result.law.constants else "Activation energy"
    return [Table([what, "kJ/mol ± standard error", "Baseline moves it by"], rows)] if rows else []


def _law(law: Law | None) -> list[Block]:
    if law is None:
        return []
    if law.name == TABLE:
        words = "The kinetics are a table of the activation energy at each share reacted (Friedman's method)."
        return [Text(f"{words} {law.why}", "answer")]
    constants = [
        f"{symbol} = {number(law.constants[key] / size, 4 if unit else 3)}{unit}"
        for key, (symbol, unit, size) in _CONSTANTS.items()
        if key in law.constants
    ]
    return [
        Text(f"The kinetics are the {law.name} law: {_MEANINGS[law.name]}. {law.why}", "answer"),
        Text(f"The share reacted, α, grows as dα/dt = {_FORMULAS[law.name]}, with {', '.join(constants)}."),
    ]


def _findings(result: Kinetics) -> list[Block]:
    blocks = [
        *provisos(result.warnings, subject="What follows"),
        *_law(result.law),
        *_energies(result, (0.02, 0.5) if result.law and result.law.constants else (0.02, 0.2, 0.5, 0.8)),
    ]
    if result.reaction_heat:
        blocks.append(Text(f"The heat of reaction is {number(result.reaction_heat / 1e3)} J/g.", "answer"))
    if material := result.material:
        coolest = material.kinetics.coolest if material.kinetics else material.coolest_seen
        words = f"The reaction is first seen at {celsius(coolest)}; any answer below that is an extrapolation."
        lacking = "density" if material.specific_heat else "density, specific heat"
        blocks.append(Text(f"{words} A case also needs its {lacking} and conductivity."))
    return blocks + ([Text(result.no_record)] if result.no_record else [])


def answer(result: Kinetics) -> list[Block]:
    """Tell the law, the activation energies and the heat."""
    title = f"Kinetics from {result.description}"
    if all(run.kind == RAMP for run in result.runs):
        kind = "mass-loss" if result.runs[0].heat is None else "heat-flow"
        title = f"{len(result.runs)} {kind} {result.description.replace('curves at', 'curves, at')}"
    return [
        Text(title, "title"),
        *_findings(result),
        Text(f"Read {result.runs[0].name}: {result.runs[0].reading}.", "note"),
    ]


def _run_row(run: FittedCurve) -> list[str]:
    whole = "rate" if run.kind == ADIABATIC else "reaction"
    misfit = NONE if run.misfit is None else f"{run.misfit * 100:.1f} % of the {whole}"
    heat = number(run.heat and run.heat / 1e3) + ("" if run.measured.is_whole or not run.heat else " so far")
    return [
        run.name,
        run.label,
        f"{run.start - 273.15:.0f} to {run.end - 273.15:.0f}",
        f"{run.peak - 273.15:.1f}",
        heat,
        misfit,
    ]


def details(result: Kinetics) -> list[Block]:
    """Tell each run, each law's misfit, and the energy at more conversions."""
    misfits = [[name, number(misfit, 3)] for name, misfit in result.law.misfits.items()] if result.law else []
    headings = ["File", "Run", "Range (°C)", "Peak (°C)", "Heat (J/g)", "The fit misses it by"]
    return [
        Table(headings, list(map(_run_row, result.runs)), 2),
        *([Table(["Law", "Misfit over the noise (about 1 is a good fit)"], misfits)] if misfits else []),
        *_energies(result, (0.005, 0.01, 0.02, 0.05, *(tenths / 10 for tenths in range(1, 10)), 0.95)),
        *section("What was read", [f"{run.name}: {run.reading}." for run in result.runs]),
    ]


def report(result: Kinetics) -> list[Block]:
    """Tell a fit of kinetics as a report, whose first page stands alone."""
    from ignition.measurement.kinetics.figure import charts_of

    charts = charts_of(result)
    shown = int(len(result.warnings) <= (1 if result.friedman else 3))  # more warnings leave no room for a chart
    return [
        Text("Kinetics report", "title"),
        Fields([("Material", ""), ("Runs", result.description)]),
        *_findings(result),
        *first_warnings(result.warnings),
        *charts[:shown],
        *lines_to_sign("Fitted by"),
        *section("Warnings", result.warnings),
        *charts[shown:],
        *details(result),
        *section("Assumptions", _ASSUMPTIONS),
        *provenance(result.provenance),
    ]


def main_table(result: Kinetics) -> object:
    """The rows of its data frame."""
    return result.friedman or result.runs
