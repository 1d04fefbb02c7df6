"""`ignition kinetics`: a material from DSC or TGA curves."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from ignition.cli import options
from ignition.cli.flags import Given, Output, with_flag_groups
from ignition.cli.options import in_si, text
from ignition.cli.printing import check_outputs, print_result, save, save_report
from ignition.common.options import options_of
from ignition.measurement.kinetics.curves.options import CURVE_FIT, LAWS, CurveOptions

if TYPE_CHECKING:
    from ignition.common.units.measures import Measure

_EACH = "Once for all, or once for each file."
_FILES = (
    "Runs at a steady heating rate (ramps) or at one temperature (holds), from differential scanning calorimetry "
    "(DSC), thermogravimetric analysis (TGA) or a microcalorimeter. Or adiabatic runs, in which a sample heats itself."
)
_HELP = {name: one.meaning for name, one in CURVE_FIT.items()}


CurveFlags = Annotated[Given, options_of(CurveOptions)]


def _all_in_si(flag: str, typed: list[str] | None, measure: "Measure") -> list[float] | None:
    return [in_si(flag, one, measure) or 0.0 for one in typed] if typed else None


@with_flag_groups
def kinetics(
    files: Annotated[
        list[Path],
        Argument(metavar="FILE...", help=_FILES),
    ],
    output: Output,
    reading: CurveFlags,
    start: Annotated[list[str] | None, Option("--from", metavar="TEMP", help=f"{_HELP['from_']} {_EACH}")] = None,
    to: Annotated[list[str] | None, text(f"{_HELP['to']} {_EACH}", "TEMP")] = None,
    heat: Annotated[str | None, text(_HELP["heat"], "Q")] = None,
    mass: Annotated[list[str] | None, text(f"{_HELP['mass']} {_EACH}", "M")] = None,
    law: Annotated[str | None, text(f"{_HELP['law']} One of: {', '.join(LAWS)}.", "NAME")] = None,
    adiabatic: Annotated[bool, Option("--adiabatic", help=_HELP["adiabatic"])] = False,
    phi: Annotated[float | None, options.number(_HELP["phi"])] = None,
    specific_heat: Annotated[str | None, text(_HELP["specific_heat"], "C")] = None,
    report: options.Report = None,
    out: Annotated[Path | None, text("Write a material record that a thermal case can use.", "FILE.toml")] = None,
    plot: options.Plot = None,
) -> None:
    """Fit kinetics to ramps, holds or adiabatic runs, and write a material record."""
    from ignition.common.units.measures import REACTION_HEAT, SAMPLE_MASS, SPECIFIC_HEAT, TEMPERATURE
    from ignition.measurement.kinetics.fit import fit_kinetics
    from ignition.measurement.materials.writing import is_as_fitted

    check_outputs([out, report], files, plot, is_as_fitted)
    result = fit_kinetics(
        files,
        from_=_all_in_si("--from", start, TEMPERATURE),
        to=_all_in_si("--to", to, TEMPERATURE),
        heat=in_si("--heat", heat, REACTION_HEAT),
        mass=_all_in_si("--mass", mass, SAMPLE_MASS),
        law=law,
        adiabatic=adiabatic,
        phi=phi,
        specific_heat=in_si("--specific-heat", specific_heat, SPECIFIC_HEAT),
        **reading,
    )
    if plot:
        from ignition.measurement.kinetics.figure import chart_of
        from ignition.report.drawing import chart_bytes, image_format

        save(plot, chart_bytes(chart_of(result), image_format(plot)))
    save_report(result, report)
    print_result(result, output)
    if out:
        save(out, result.record(out.stem).encode(errors="replace"))
