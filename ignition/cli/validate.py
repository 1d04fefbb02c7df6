"""`ignition validate`: the published figures beside ours."""

from typing import Annotated

from typer import Exit, Option

from ignition.cli.options import Json
from ignition.cli.printing import print_result, progress_bar


def validate(
    full: Annotated[bool, Option("--full", help="Replay all 64 rows of the Neyer study.")] = False,
    as_json: Json = False,
) -> None:
    """Compute the published figures afresh, and show them beside the papers' own."""
    from ignition.report.text import validation as told
    from ignition.validation.run import validate

    with progress_bar("Validating") as progress:
        result = validate(full, progress)
    print_result(result, told.brief, as_json)
    raise Exit(0 if result.passed else 1)
