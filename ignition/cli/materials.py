"""`ignition materials`: the material records."""

from typing import Annotated

from typer import Argument

from ignition.cli.flags import Output, with_flag_groups
from ignition.cli.printing import print_result


@with_flag_groups
def materials(
    output: Output,
    name: Annotated[str | None, Argument(help="A bundled name, or a record's file.", show_default=False)] = None,
) -> None:
    """List the bundled materials, or show one record."""
    from ignition.measurement.materials.record import bundled_paths, load_record

    print_result(load_record(name) if name else [load_record(path.stem) for path in bundled_paths()], output)
