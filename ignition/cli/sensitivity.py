"""`ignition sensitivity`: a case's inputs, ranked by their effect."""

from functools import partial
from typing import Annotated

from ignition.cli.flags import Output, with_flag_groups
from ignition.cli.options import CaseFile, Event, Model, Plot, Settings, number, open_case
from ignition.cli.printing import check_outputs, print_result, save_plot


@with_flag_groups
def sensitivity(
    case: CaseFile,
    output: Output,
    plot: Plot = None,
    change: Annotated[float, number("The share by which each input is moved.")] = 0.01,
    event: Event = None,
    model: Model = None,
    settings: Settings = None,
) -> None:
    """Rank a case's inputs by their effect on the probability."""
    from ignition.cases.whatif.sensitivity.sensitivity import sensitivity

    loaded = open_case(case, settings)
    check_outputs([], loaded.paths, plot)
    result = sensitivity(loaded, change=change, event=event, model=model)
    if plot:
        from ignition.cases.whatif.sensitivity.figure import plot_sensitivity

        save_plot(plot, [partial(plot_sensitivity, result, name) for name in result.log10_probability])
    print_result(result, output)
