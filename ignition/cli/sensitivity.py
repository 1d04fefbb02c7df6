"""`ignition sensitivity`: a case's inputs, ranked by their effect."""

from typing import Annotated

from ignition.cli.flags import Output, WatchFlags, with_flag_groups
from ignition.cli.options import CaseFile, Event, Model, Plot, Report, Settings, number, open_case
from ignition.cli.printing import check_outputs, print_result, save_plot, save_report


@with_flag_groups
def sensitivity(
    case: CaseFile,
    watched: WatchFlags,
    output: Output,
    plot: Plot = None,
    report: Report = None,
    change: Annotated[float, number("The share by which each input is moved.")] = 0.01,
    event: Event = None,
    model: Model = None,
    settings: Settings = None,
) -> None:
    """Rank a case's inputs by their effect on the probability, or on another figure."""
    from ignition.cases.whatif.sensitivity.sensitivity import sensitivity
    from ignition.cases.whatif.sensitivity.text import charts_of

    loaded = open_case(case, settings)
    check_outputs([report], loaded.paths, plot)
    result = sensitivity(loaded, change=change, event=event, model=model, **watched)
    if plot:
        save_plot(plot, [chart.panels[0] for chart in charts_of(result)])
    save_report(result, report)
    print_result(result, output)
