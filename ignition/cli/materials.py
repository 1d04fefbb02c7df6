"""`ignition materials`: the material records."""

from typing import Annotated

from typer import Argument

from ignition.cli.options import Json
from ignition.cli.printing import print_result


def materials(
    name: Annotated[str | None, Argument(help="A bundled name, or a record's file.", show_default=False)] = None,
    as_json: Json = False,
) -> None:
    """List the bundled materials, or show one record."""
    from ignition.files.materials import bundled_paths, load_record
    from ignition.report.text import material as told

    if name:
        print_result(load_record(name), told.brief, as_json)
    else:
        print_result([load_record(path.stem) for path in bundled_paths()], told.listing, as_json)
