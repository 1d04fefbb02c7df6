"""The example files that come with Ignition."""

from pathlib import Path

from ignition.common.disk import write_whole

EXAMPLES = Path(__file__).parents[1] / "examples"


def copy_examples(folder: Path) -> list[Path]:
    """Copy those that a folder lacks. Any that differs may hold the user's edits, so it is kept, and is returned."""
    kept = []
    for example in sorted(EXAMPLES.iterdir()):
        path = folder / example.name
        if not path.exists():
            write_whole(path, example.read_bytes())
        elif not path.is_file() or path.read_bytes() != example.read_bytes():
            kept.append(path)
    return kept
