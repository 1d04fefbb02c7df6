"""`ignition sweep`: a case over a range of inputs."""

import math
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from ignition.cli.flags import Output, with_flag_groups
from ignition.cli.options import CaseFile, Event, Model, Plot, Settings, open_case, split_setting, text
from ignition.cli.printing import check_outputs, print_result, progress_bar, save, save_plot
from ignition.common.errors import InputError, located

if TYPE_CHECKING:
    from ignition.cases.case import Case

_EXAMPLE = "body.size=0.1 m:2 m:20"


def _ranges(case: "Case", vary: list[str]) -> dict[str, list[float | str]]:
    import numpy as np

    from ignition.cases.whatif.sweep.lattice import MOST_POINTS
    from ignition.common.numerics.arrays import whole

    parts = {
        key: [part.strip() for part in value.split(":")]
        for key, value in (split_setting("--vary", one, _EXAMPLE) for one in vary)
    }
    if len(parts) < len(vary):
        raise InputError("--vary names one key twice. Give each key once.")
    for key, words in parts.items():
        if len(words) < 3 or words[3:] not in ([], ["log"]) or not words[2].isdecimal() or len(words[2]) > 30:
            raise InputError(f'--vary {key} is "{":".join(words)}". Give FIRST:LAST:COUNT, as in "{_EXAMPLE}".')
    whole("The number of sweep points", math.prod(int(words[2]) for words in parts.values()), 1, MOST_POINTS)
    ranges: dict[str, list[float | str]] = {}
    for key, (first, last, count, *log) in parts.items():
        measure = case.input(key).measure
        with located(f"--vary {key}"):
            ends = [measure.read(end)[0] for end in (first, last)]
            if log and min(ends) <= 0:
                raise InputError("a range in logs must lie above zero. Raise its lower end.")
        values = (np.geomspace if log else np.linspace)(ends[0], ends[1], int(count))
        ranges[key] = [first, *values[1:].tolist()]  # the first keeps its unit, which the table then uses
    return ranges


@with_flag_groups
def sweep(
    case: CaseFile,
    vary: Annotated[
        list[str], text(f'As in "{_EXAMPLE}"; add ":log" for equal ratios. One or two.', "KEY=FIRST:LAST:COUNT")
    ],
    output: Output,
    sadt: Annotated[bool, Option("--sadt", help="Give the SADT, and not the probabilities.")] = False,
    out: Annotated[Path | None, text("Also write every point as CSV, in SI.", "FILE.csv")] = None,
    plot: Plot = None,
    event: Event = None,
    model: Model = None,
    settings: Settings = None,
) -> None:
    """The physics probabilities, or the SADT, over a range of one or two inputs."""
    from ignition.cases.whatif.shipping import check_no_model
    from ignition.cases.whatif.sweep.of_sadt import SadtSweep
    from ignition.cases.whatif.sweep.sweep import Sweep, sweep
    from ignition.cases.whatif.sweep.text import is_sweep_csv, sweep_csv

    loaded = open_case(case, settings)
    check_outputs([out], loaded.paths, plot, is_sweep_csv)
    ranges = _ranges(loaded, vary)
    result: Sweep | SadtSweep
    if sadt:
        check_no_model(event, model)
    with progress_bar("Sweeping") as progress:
        if sadt:
            result = sweep(loaded, ranges, sadt=True, progress=progress)
        else:
            result = sweep(loaded, ranges, event=event, model=model, progress=progress)
    if out:
        save(out, sweep_csv(result, {key: loaded.input(key).measure.si for key in result.values}))
    if plot:
        from ignition.cases.whatif.sweep.figure import plot_sweep

        events = dict.fromkeys(curve.event for curve in result.results) if isinstance(result, Sweep) else [None]
        save_plot(plot, [partial(plot_sweep, result, name) for name in events])
    print_result(result, output)
