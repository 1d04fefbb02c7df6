"""`ignition solve`: the input that meets a target."""

from typing import Annotated

from typer import Option

from ignition.cli.options import CaseFile, Event, Json, Model, Settings, number, open_case
from ignition.cli.printing import print_result


def solve(
    case: CaseFile,
    key: Annotated[
        str, Option("--for", metavar="KEY", help="The input to solve for, such as ambient.mean or body.size.")
    ],
    probability: Annotated[float, number("The bad event's target probability, such as 1e-6.", "P")],
    model: Model = None,
    event: Event = None,
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """The value of one input that meets a target probability, such as a safe ambient or size."""
    from ignition.assessment.whatif.solve import solve
    from ignition.report.text import whatif as told

    print_result(solve(open_case(case, settings), key, probability, event=event, model=model), told.solution, as_json)
