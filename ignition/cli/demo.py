"""`ignition demo`: the bundled examples, written out and answered."""

import gc
import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

from typer import Option

from ignition.cli.options import Json
from ignition.cli.printing import complain, print_blocks, say, warn
from ignition.common.disk import writing
from ignition.common.examples import copy_examples
from ignition.common.messages import slotted

if TYPE_CHECKING:
    from ignition.common.cautions import Warned
    from ignition.report.blocks import Block

_ANSWERED = ("hmx.toml", "ltnr.toml", "simulated-lot.csv", "drum.toml", "drop-hammer.csv")
_SLOWEST = "ltnr.toml"
_REPORTED = ("hmx.toml", "ltnr.toml", "drop-hammer.csv")  # the others' reports are left for the user to ask for
_LOT = "simulated-lot.csv"


class _Answered(NamedTuple):
    blocks: list["Block"]
    json: str
    warnings: tuple[str, ...]


def _answered(path: Path) -> "Warned":
    import ignition
    from ignition.validation.shots import DROP_HAMMER_DESIGN

    match path.stem:
        case "simulated-lot":
            return ignition.qualify(path)
        case "drum":
            return ignition.sadt(path)
        case "drop-hammer":
            return ignition.fit(path, design=DROP_HAMMER_DESIGN)
    return ignition.assess(path)


def _work(path: Path) -> _Answered:
    """Answer one example, and write its report. It may run in another process, so it returns only text."""
    from ignition.cli.demo_text import in_brief
    from ignition.report.json import to_json
    from ignition.report.output import write_report

    result = _answered(path)
    if path.name in _REPORTED:
        write_report(result, path.with_suffix(".html"))
    return _Answered(in_brief(result), to_json(result), result.warnings)


def _all_answered(paths: list[Path]) -> dict[Path, _Answered]:
    """This process takes the slowest example, while others share the rest."""
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    others = 2 if (os.cpu_count() or 1) > 2 else 1
    with ProcessPoolExecutor(others, get_context("spawn"), gc.disable) as pool:
        jobs = {path: pool.submit(_work, path) for path in paths if path.name != _SLOWEST}
        answers = {path: _work(path) for path in paths if path not in jobs}
        return {path: answers[path] if path in answers else jobs[path].result() for path in paths}


def demo(
    out: Annotated[Path, Option(metavar="DIR", help="The folder for the files and reports.")] = Path("ignition-demo"),
    as_json: Json = False,
) -> None:
    """Write the examples as files to edit, with their answers and reports."""
    from ignition.report.blocks import Text
    from ignition.report.console import shell_line

    with writing(out):
        out.mkdir(parents=True, exist_ok=True)
    complain(f"Answering the examples in {out}…")
    for path in copy_examples(out):
        complain(f"Kept your own {path}" + ("; the results below are for it." if path.name in _ANSWERED else "."))
    answers = _all_answered([out / name for name in _ANSWERED])
    if as_json:
        say(json.dumps({path.stem: json.loads(one.json) for path, one in answers.items()}, indent=2))
        warn(f"{path.name}: {slotted(warning)}" for path, one in answers.items() for warning in one.warnings)
        return
    ending = [
        Text("Next", "title"),
        Text(f"Open the report {out / 'hmx.html'}. Then write the lot's own:"),
        Text(shell_line(["ignition", "qualify", str(out / _LOT), "--report", "lot.html"]), "command"),
    ]
    key = Text(
        "Physics gives the worst of its models. Each other column is one test design, fitted to its own shots. "
        "OSTR is the one-shot transformed response design.",
        "note",
    )
    print_blocks([key, *(block for one in answers.values() for block in one.blocks), *ending])
