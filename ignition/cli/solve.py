"""`ignition solve`: the input that meets a target."""

from typing import Annotated

from typer import Option

from ignition.cli.flags import Output, with_flag_groups
from ignition.cli.options import CaseFile, Event, Model, Settings, in_si, number, open_case, text
from ignition.cli.printing import print_result


@with_flag_groups
def solve(
    case: CaseFile,
    key: Annotated[
        str, Option("--for", metavar="KEY", help="The input to solve for, such as ambient.mean or body.size.")
    ],
    output: Output,
    probability: Annotated[float | None, number("The bad event's target probability, such as 1e-6.", "P")] = None,
    sadt: Annotated[str | None, text('Or the package\'s target SADT, such as "55 °C".', "TEMP")] = None,
    model: Model = None,
    event: Event = None,
    settings: Settings = None,
) -> None:
    """The value of one input that meets a target probability or SADT, such as a safe ambient or size."""
    from ignition.cases.whatif.shipping import check_no_model
    from ignition.cases.whatif.solve.solve import solve
    from ignition.common.errors import InputError
    from ignition.common.units.measures import TEMPERATURE

    loaded = open_case(case, settings)
    target = in_si("--sadt", sadt, TEMPERATURE)
    if probability is not None and target is None:
        print_result(solve(loaded, key, probability, event=event, model=model), output)
    elif target is not None and probability is None:
        check_no_model(event, model)
        print_result(solve(loaded, key, sadt=target), output)
    else:
        raise InputError('There must be one target. Give --probability, such as 1e-6, or --sadt, such as "55 °C".')
