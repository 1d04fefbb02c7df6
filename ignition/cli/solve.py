"""`ignition solve`: the input that meets a target."""

from typing import Annotated

from typer import Option

from ignition.cli.options import CaseFile, Event, Model, Output, Settings, number, open_case, with_flag_groups
from ignition.cli.printing import print_result


@with_flag_groups
def solve(
    case: CaseFile,
    key: Annotated[
        str, Option("--for", metavar="KEY", help="The input to solve for, such as ambient.mean or body.size.")
    ],
    probability: Annotated[float, number("The bad event's target probability, such as 1e-6.", "P")],
    output: Output,
    model: Model = None,
    event: Event = None,
    settings: Settings = None,
) -> None:
    """The value of one input that meets a target probability, such as a safe ambient or size."""
    from ignition.assessment.whatif.solve import solve
    from ignition.report.text import solve as teller

    print_result(solve(open_case(case, settings), key, probability, event=event, model=model), teller, output)
