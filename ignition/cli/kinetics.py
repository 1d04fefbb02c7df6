"""`ignition kinetics`: a material from DSC or TGA curves."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from ignition.cli import options
from ignition.cli.options import Output, in_si, text, with_flag_groups
from ignition.cli.printing import check_outputs, print_result, save

if TYPE_CHECKING:
    from ignition.units.measures import Measure

_EACH = "Once for all, or once for each file."


@dataclass(frozen=True)
class Reading:
    """The flags that settle a doubt about the files."""

    exotherm: Annotated[
        str | None, text("Which way an exothermic peak points, if the files do not say.", "up|down")
    ] = None
    time_column: Annotated[str | None, text("The column of times, by heading or number.")] = None
    temperature_column: Annotated[str | None, text("The column of the sample's temperature.")] = None
    signal_column: Annotated[str | None, text("The column of heat flow or of mass.")] = None
    time_unit: Annotated[str | None, text("If the files state none.", "UNIT")] = None
    temperature_unit: Annotated[str | None, text("If the files state none.", "UNIT")] = None
    signal_unit: Annotated[str | None, text("mW, W/g, mg or the like, if the files state none.", "UNIT")] = None
    block: Annotated[int | None, text("Which table of each file to read, counted from 1.", "N")] = None
    sheet: options.Sheet = None
    decimal: options.Decimal = None
    encoding: options.Encoding = None


def _all_in_si(flag: str, typed: list[str] | None, measure: "Measure") -> list[float] | None:
    return [in_si(flag, one, measure) or 0.0 for one in typed] if typed else None


@with_flag_groups
def kinetics(
    files: Annotated[list[Path], Argument(metavar="FILE...", help="DSC or TGA exports, at three or more rates.")],
    output: Output,
    reading: Reading,
    start: Annotated[
        list[str] | None, Option("--from", metavar="TEMP", help=f'Before the peak, such as "80 °C". {_EACH}')
    ] = None,
    to: Annotated[list[str] | None, text(f"After the peak. {_EACH}", "TEMP")] = None,
    heat: Annotated[str | None, text('The heat of reaction, such as "500 J/g", which TGA does not give.', "Q")] = None,
    mass: Annotated[list[str] | None, text(f'The sample\'s, such as "5 mg". {_EACH}', "M")] = None,
    out: Annotated[Path | None, text("Write a material record that a thermal case can use.", "FILE.toml")] = None,
    plot: options.Plot = None,
) -> None:
    """Fit kinetics to DSC or TGA curves, and write a material record."""
    from ignition.measurement.kinetics.fit import fit_kinetics
    from ignition.report.text import kinetics as teller
    from ignition.units.measures import REACTION_HEAT, SAMPLE_MASS, TEMPERATURE

    check_outputs([out], files, plot)
    result = fit_kinetics(
        files,
        from_=_all_in_si("--from", start, TEMPERATURE),
        to=_all_in_si("--to", to, TEMPERATURE),
        heat=in_si("--heat", heat, REACTION_HEAT),
        mass=_all_in_si("--mass", mass, SAMPLE_MASS),
        **asdict(reading),
    )
    if plot:
        from ignition.report.figures.drawing import chart_bytes, image_format
        from ignition.report.figures.kinetics import chart_of

        save(plot, chart_bytes(chart_of(result), image_format(plot)))
    print_result(result, teller, output)
    if out:
        save(out, result.record(out.stem).encode(errors="replace"))
