"""`ignition solve`: the input that meets a target."""

from typing import Annotated

from typer import Option

from ignition.cli.flags import Output, SurvivalFlags, with_flag_groups
from ignition.cli.options import CaseFile, Event, Model, Report, Settings, in_si, number, open_case, text
from ignition.cli.printing import check_outputs, print_result, save_report


@with_flag_groups
def solve(
    case: CaseFile,
    key: Annotated[
        str, Option("--for", metavar="KEY", help="The input to solve for, such as ambient.mean or body.size.")
    ],
    watched: SurvivalFlags,
    output: Output,
    probability: Annotated[float | None, number("The bad event's target probability, such as 1e-6.", "P")] = None,
    sadt: Annotated[str | None, text('Or the package\'s target SADT, such as "55 °C".', "TEMP")] = None,
    critical: Annotated[str | None, text('Or the target critical temperature, such as "40 °C".', "TEMP")] = None,
    model: Model = None,
    event: Event = None,
    report: Report = None,
    settings: Settings = None,
) -> None:
    """The value of one input that meets a target, such as the largest safe size or the hottest safe fill."""
    from ignition.cases.whatif.solve.solve import solve
    from ignition.common.units.measures import TEMPERATURE

    loaded = open_case(case, settings)
    check_outputs([report], loaded.paths)
    watched |= {"sadt": in_si("--sadt", sadt, TEMPERATURE), "critical": in_si("--critical", critical, TEMPERATURE)}
    result = solve(loaded, key, probability=probability, event=event, model=model, **watched)  # type: ignore[arg-type]
    save_report(result, report)
    print_result(result, output)
