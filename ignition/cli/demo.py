"""`ignition demo`: the bundled examples, written out and answered."""

import json
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from ignition.cli.options import Json
from ignition.cli.printing import complain, print_blocks, save, say, warn

if TYPE_CHECKING:
    from ignition.report.blocks import Block


def _example(name: str, folder: Path) -> Path:
    """A copy in `folder`. One that is there already may hold the user's edits, and is kept."""
    path = folder / name
    data = files("ignition").joinpath("examples", name).read_bytes()
    if not path.exists():
        save(path, data)
    elif not path.is_file() or path.read_bytes() != data:
        complain(f"Kept your own {path}; the results below are for it.")
    return path


def _work(path: Path) -> tuple[list["Block"], str, tuple[str, ...]]:
    """Write one example's report. It runs in a process of its own, so it returns only text."""
    from ignition.assessment.assess import assess
    from ignition.inference.fit import fit
    from ignition.report.json import to_json
    from ignition.report.output import blocks_of, write_report
    from ignition.validation.shots import DROP_HAMMER_DESIGN

    result = assess(path) if path.suffix == ".toml" else fit(path, design=DROP_HAMMER_DESIGN)
    write_report(result, path.with_suffix(".html"))
    return blocks_of(result), to_json(result), result.warnings


def demo(
    out: Annotated[Path, Option(metavar="DIR", help="The folder for the files and reports.")] = Path("ignition-demo"),
    as_json: Json = False,
) -> None:
    """Write the published examples as files to edit, with their results and reports."""
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    from ignition.disk import writing

    with writing(out):
        out.mkdir(parents=True, exist_ok=True)
    paths = [_example(name, out) for name in ("hmx.toml", "ltnr.toml", "drop-hammer.csv")]
    results = {}
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        for number, (path, job) in enumerate([(path, pool.submit(_work, path)) for path in paths], 1):
            complain(f"Working on {path.name} ({number} of {len(paths)})…")
            blocks, text, warnings = job.result()
            results[path.stem] = json.loads(text)
            if not as_json:
                print_blocks(blocks)
            warn(warnings)
            complain(f"Wrote {path.with_suffix('.html')}\n")
    say(json.dumps(results, indent=2) if as_json else f"Next, edit a case and run: ignition assess {paths[0]}")
