"""`ignition validate`: the published figures beside ours."""

from typing import Annotated

from typer import Exit, Option

from ignition.cli.flags import Output, with_flag_groups
from ignition.cli.printing import print_result, progress_bar


@with_flag_groups
def validate(
    output: Output,
    full: Annotated[bool, Option("--full", help="Replay all 64 rows of the Neyer study.")] = False,
) -> None:
    """Compute the published figures afresh, and show them beside the papers' own."""
    from ignition.validation.run import validate

    with progress_bar("Validating") as progress:
        result = validate(full, progress)
    print_result(result, output)
    raise Exit(0 if result.passed else 1)
