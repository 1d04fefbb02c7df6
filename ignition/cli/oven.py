"""`ignition oven`: kinetics from oven tests."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument

from ignition.cli import options
from ignition.cli.flags import Given, Output, with_flag_groups
from ignition.cli.options import in_si, numbers, text
from ignition.cli.printing import check_outputs, print_result, save, save_plot, save_report
from ignition.common.errors import located
from ignition.common.options import options_of
from ignition.measurement.ovens.options import OVEN_FIT, OvenOptions

_FILE = (
    "The samples' sizes, each with its critical temperature, or with the ovens in which it did and did not ignite, or "
    "with single trials and their results."
)
_HELP = {name: one.meaning for name, one in OVEN_FIT.items()}


@with_flag_groups
def oven(
    file: Annotated[Path, Argument(metavar="FILE", help=_FILE)],
    output: Output,
    reading: Annotated[Given, options_of(OvenOptions)],
    shape: Annotated[str | None, text(f"{_HELP['shape']} One of: {', '.join(OVEN_FIT['shape'].choices)}.")] = None,
    heat_transfer: Annotated[str | None, text(_HELP["heat_transfer"], "H")] = None,
    conductivity: Annotated[str | None, text(_HELP["conductivity"], "K")] = None,
    density: Annotated[str | None, text(_HELP["density"], "RHO")] = None,
    scatter: Annotated[str | None, text(_HELP["scatter"], "SD")] = None,
    predict: Annotated[list[str] | None, text(f"{_HELP['predict']} Repeatable.", "SIZE")] = None,
    aspect: Annotated[str, text(_HELP["aspect"], "X[,X]")] = "",
    activation_energy: Annotated[str | None, text(_HELP["activation_energy"], "E")] = None,
    confidence: Annotated[float, options.number(_HELP["confidence"], "C")] = 0.95,
    out: Annotated[Path | None, text("Write a material record that a thermal case can use.", "FILE.toml")] = None,
    plot: options.Plot = None,
    report: options.Report = None,
) -> None:
    """Fit kinetics to oven tests, and predict the critical temperature of a larger body."""
    from ignition.common.units.measures import (
        ACTIVATION_ENERGY,
        CONDUCTIVITY,
        DENSITY,
        HEAT_TRANSFER,
        TEMPERATURE_SPREAD,
    )
    from ignition.measurement.materials.writing import is_as_fitted
    from ignition.measurement.ovens.fit import fit_oven, oven_record
    from ignition.measurement.ovens.reader import read_oven_tests

    check_outputs([out, report], [file], plot, is_as_fitted)
    check_outputs([report], [file])  # which may not replace even a record
    energy = in_si("--activation-energy", activation_energy, ACTIVATION_ENERGY)
    film = in_si("--heat-transfer", heat_transfer, HEAT_TRANSFER)
    samples_conductivity = in_si("--conductivity", conductivity, CONDUCTIVITY)
    samples_density = in_si("--density", density, DENSITY)
    known_scatter = in_si("--scatter", scatter, TEMPERATURE_SPREAD)
    tests = read_oven_tests(file, density=samples_density, **reading)
    with located(file):
        result = fit_oven(
            tests,
            shape,
            predict=predict or (),
            aspect=numbers("--aspect", aspect),
            activation_energy=energy,
            heat_transfer=film,
            conductivity=samples_conductivity,
            density=samples_density,
            scatter=known_scatter,
            confidence=confidence,
        )
    save_report(result, report)
    if out:
        save(out, oven_record(result, out.stem, file.name).encode(errors="replace"))
    if plot:
        from ignition.measurement.ovens.figure import plot_oven

        save_plot(plot, [partial(plot_oven, result)])
    print_result(result, output)
