"""Which columns of a shot log hold the level, and the outcomes or the counts."""

from dataclasses import dataclass
from itertools import pairwise

from ignition.errors import InputError
from ignition.files.cells import split_number
from ignition.files.grids import Column, Grid
from ignition.files.outcomes import is_outcome
from ignition.files.words import mentions, role_of, squeezed


@dataclass(frozen=True)
class Layout:
    """Single shots have a `result`, with `shots` as an optional count. Grouped ones have two of the three counts."""

    level: Column
    result: Column | None = None
    shots: Column | None = None
    gos: Column | None = None
    no_gos: Column | None = None


def _integers(column: Column) -> list[int]:
    return [int(word) for cell in column.sample if (word := squeezed(cell).lstrip("#")).isdecimal() and len(word) < 16]


def _counts_up(column: Column) -> bool:
    """Whether a column numbers its rows, in either order, perhaps with gaps or sorted by something else."""
    values = _integers(column)
    if len(values) < max(2, 0.8 * len(column.sample)) or len(set(values)) < 0.9 * len(values):
        return False
    steps = [b - a for a, b in pairwise(sorted(values))]
    return 2 * steps.count(1) > len(steps)


def _level(grid: Grid, free: list[Column]) -> Column:
    numeric = [column for column in free if column.mostly(split_number) or not column.sample]
    by_role: dict[str | None, list[Column]] = {}
    for column in numeric:
        role = role_of(column.words)
        if role == "level" or (column.sample and not (role is None and _counts_up(column))):
            by_role.setdefault("weak level" if role is None else role, []).append(column)
    weak = by_role.get("weak level", [])
    candidates = by_role.get("level") or weak or [c for c in by_role.get("other", []) if len(set(c.sample)) > 1]
    varied = [column for column in candidates if len(set(column.sample)) > 1]
    level = grid.only(varied or [c for c in candidates if c.sample] or candidates, "the level", "--level-column")
    if level is None:
        raise grid.missing("the levels", "A shot counter is never taken for them. Name it with --level-column.")
    if len(set(level.sample)) == 1 and level not in weak:
        grid.only([level, *(c for c in weak if len(set(c.sample)) > 1)], "the level", "--level-column")
    return level


def _by_heading(grid: Grid, free: list[Column], role: str, flag: str) -> Column | None:
    found = [column for column in free if role_of(column.words) == role]
    if role == "shots":
        found = [c for c in found if _integers(c) and not (_counts_up(c) and min(_integers(c)) == 1)]
    return grid.only([column for column in found if column.sample] or found, f"the {role}", flag)


def _result_by_content(grid: Grid, free: list[Column]) -> Column | None:
    found = [c for c in free if c.mostly(is_outcome) and role_of(c.words) not in ("level", "counter", "other")]
    found = [column for column in found if not _counts_up(column) or len(column.sample) < 3]
    varied = [column for column in found if len(set(column.sample)) > 1]
    return grid.only(varied or found, "the result", "--result-column")


def _bare_counts(free: list[Column]) -> tuple[Column, Column] | None:
    """Without headings, three columns can be the level, the shots and the gos."""
    if len(free) != 3 or any(role_of(column.words) for column in free[1:]) or _counts_up(free[0]):
        return None
    shots, gos = map(_integers, free[1:])
    whole = len(shots) == len(gos) == len(free[0].sample)
    return (free[1], free[2]) if whole and all(0 < n >= k for n, k in zip(shots, gos, strict=True)) else None


def _counted(grid: Grid, result: Column, shots: Column) -> bool:
    """Beside a count of shots, whether a column counts their gos, or is the one outcome that they all had."""
    values, says_gos = _integers(result), role_of(result.words) == "gos"
    if len(values) < len(result.sample) / 2 or max(_integers(shots), default=1) == 1:
        return False
    repeats = mentions(shots.words, "count|freq|frequency")
    if max(values, default=0) > 1 or says_gos != repeats:
        return max(values, default=0) > 1 or says_gos
    raise InputError(
        f"{grid.table.place}: {result} could be the number of gos among {shots}, or the outcome of all of them. "
        "Name it with --gos-column or with --result-column."
    )


def find_layout(grid: Grid, level: str | None, result: str | None, shots: str | None, gos: str | None) -> Layout:
    """The columns by heading or by content, except for those that the user has named."""
    named = [grid.named(name) for name in (level, result, shots, gos)]
    if len({column for column in named if column}) < sum(map(bool, named)):
        raise InputError(f"{grid.table.place}: one column is named for two purposes. Name a different one for each.")
    free = [column for column in grid.columns if column not in named]
    levels, outcome, total, fired = named
    total = total or _by_heading(grid, free, "shots", "--shots-column")
    missed = None if outcome else _by_heading(grid, free, "no-gos", "--result-column")
    if not outcome and not fired:
        fired = _by_heading(grid, free, "gos", "--gos-column")
        outcome = None if fired and missed else _by_heading(grid, free, "result", "--result-column")
        if not outcome and not missed:
            outcome = fired or _result_by_content(grid, [column for column in free if column != total])
            if not outcome and not total and (pair := _bare_counts(grid.columns)):
                total, fired = pair
        if outcome:
            counts_gos = total and _counted(grid, outcome, total)
            outcome, fired, missed = (None, outcome, None) if counts_gos else (outcome, None, None)
    if not outcome and sum(map(bool, (total, fired, missed))) < 2:
        raise grid.missing(
            "the outcomes",
            "A log needs a level and a result in each row, or a level, the shots and the gos. Name the column with "
            "--result-column, or with --shots-column and --gos-column.",
        )
    used = outcome, total, fired, missed
    return Layout(levels or _level(grid, [column for column in free if column not in used]), *used)
