"""`ignition sweep`: a case over a range of inputs."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from ignition.cli.flags import Output, WatchFlags, with_flag_groups
from ignition.cli.options import CaseFile, Event, Model, Plot, Report, Settings, open_case, split_setting, text
from ignition.cli.printing import check_outputs, print_result, progress_bar, save, save_plot, save_report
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
    watched: WatchFlags,
    output: Output,
    out: Annotated[Path | None, text("Also write every point as CSV, in SI.", "FILE.csv")] = None,
    plot: Plot = None,
    report: Report = None,
    event: Event = None,
    model: Model = None,
    settings: Settings = None,
) -> None:
    """The physics probabilities, or another figure, over a range of one or two inputs."""
    from ignition.cases.whatif.sweep.columns import is_sweep_csv, sweep_csv
    from ignition.cases.whatif.sweep.sweep import sweep
    from ignition.cases.whatif.sweep.text import charts_of

    loaded = open_case(case, settings)
    check_outputs([out, report], loaded.paths, plot, is_sweep_csv)
    ranges = _ranges(loaded, vary)
    with progress_bar("Sweeping") as progress:
        result = sweep(loaded, ranges, event=event, model=model, progress=progress, **watched)
    if out:
        save(out, sweep_csv(result, {key: loaded.input(key).measure.si for key in result.values}))
    if plot:
        save_plot(plot, [chart.panels[0] for chart in charts_of(result)])
    save_report(result, report)
    print_result(result, output)
