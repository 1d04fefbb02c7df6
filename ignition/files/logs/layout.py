"""Which columns of a shot log hold the level, and the outcomes or the counts."""

from dataclasses import dataclass
from itertools import pairwise

from ignition.cautions import Caution
from ignition.errors import InputError
from ignition.files.logs.outcomes import is_outcome
from ignition.files.logs.roles import role_of
from ignition.tables.cells import split_number
from ignition.tables.grid import Column, Grid
from ignition.tables.words import mentions, squeezed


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
    """Whether a column numbers its rows, in any order, perhaps with gaps."""
    values = _integers(column)
    if column.unit or len(values) < max(2, 0.8 * len(column.sample)) or len(set(values)) < 0.9 * len(values):
        return False
    steps = [b - a for a, b in pairwise(sorted(values))]
    return 2 * steps.count(1) > len(steps)


def _role(column: Column) -> str | None:
    """A count has no unit. A column of totals that numbers its rows is a counter."""
    role = role_of(column.words)
    if role in ("shots", "gos", "no-gos") and column.unit and len(column.unit) < 5 and column.unit not in ("n", "no."):
        return "other" if column.unit == "%" else None
    if (
        role in (None, "shots")
        and _counts_up(column)
        and (role is None or len(column.sample) > 3 or "1" in column.sample)
    ):
        return "counter"
    return role


def _level(grid: Grid, free: list[Column]) -> Column:
    numeric = [column for column in free if column.mostly(split_number) or not column.sample]
    named = [column for column in numeric if _role(column) == "level"]
    weak = [column for column in numeric if _role(column) in ("weak level", None) and column.sample]
    candidates = named if any(column.varies for column in named) else named + weak * any(c.varies for c in weak)
    if named and not any(column.varies for column in named) and len(candidates) > len(named):
        names = " or ".join(map(str, candidates[:6]))
        raise InputError(f"{grid.table.place}: the level could be {names}. Choose with --level-column.")
    if (level := grid.only(candidates or weak, "the level", "--level-column")) is None:
        raise grid.missing("the levels", "A shot counter is never taken for them. Name it with --level-column.")
    rivals = [c for c in weak if c != level and c.varies and not mentions(c.words, "recommended|planned|suggested")]
    if rivals:
        words = f"The level was taken from {level}. If it is {rivals[0]}, say so with --level-column."
        grid.notes.append(Caution("level-assumed", words))
    return level


def _result(grid: Grid, free: list[Column], beside_total: bool) -> Column | None:
    """The column of outcomes or, beside a total, perhaps of counts."""
    headed = [column for column in free if _role(column) in ("result", "gos")]
    alike = [c for c in free if c.mostly(is_outcome) and _role(c) not in ("level", "other", "shots", "counter")]
    alike += [c for c in free if c.mostly(is_outcome) and _role(c) == "counter" and not c.heading and len(c.sample) < 3]
    counts = [column for column in headed if beside_total and _integers(column)]
    candidates = [column for column in headed if column in alike or column in counts] or headed
    if candidates:  # more outcomes in the same row, under no heading, would be lost
        alike = [column for column in alike if not column.heading and not _integers(column)]
        if alike:
            raise InputError(
                f"{grid.table.place}: {alike[0]} holds outcomes too, beside {candidates[0]}. Give each shot a row of "
                "its own, or choose with --result-column."
            )
    return grid.only(candidates or alike, "the result", "--result-column")


def _bare_counts(columns: list[Column]) -> tuple[Column, Column] | None:
    """Without headings, three columns can be the level, the shots and the gos."""
    if len(columns) != 3 or any(role_of(column.words) for column in columns[1:]) or _counts_up(columns[0]):
        return None
    shots, gos = map(_integers, columns[1:])
    whole = len(shots) == len(gos) == len(columns[0].sample) and max(gos, default=0) > 1
    return (columns[1], columns[2]) if whole and all(0 < n >= k for n, k in zip(shots, gos, strict=True)) else None


def _counts_gos(grid: Grid, result: Column, shots: Column) -> bool:
    """Beside a count of shots, whether a column counts their gos, or is the one outcome that they all had."""
    values = _integers(result)
    says_gos = role_of(result.words) == "gos"
    if len(values) < len(result.sample) / 2 or max(_integers(shots), default=1) == 1:
        return False
    if max(values, default=0) > 1 or says_gos != mentions(shots.words, "count|freq|frequency"):
        return max(values, default=0) > 1 or says_gos
    raise InputError(
        f"{grid.table.place}: {result} could be the number of gos among {shots}, or the outcome of all of them. "
        "Name it with --gos-column or with --result-column."
    )


def _counts(grid: Grid, free: list[Column], total: Column | None) -> list[Column | None]:
    """The shots, gos and no-gos, by heading. "Fired" can mean either of the first two."""
    by_role = {role: [column for column in free if _role(column) == role] for role in ("shots", "gos", "no-gos")}
    total = total or grid.only([c for c in by_role["shots"] if _integers(c)], "the number of shots", "--shots-column")
    missed = grid.only(by_role["no-gos"], "the no-gos", "--no-gos-column")
    gos = by_role["gos"]
    fired = [column for column in gos if mentions(column.words, "fired") and max(_integers(column), default=0) > 1]
    if not total and len(fired) == 1 and len(gos) == 2:
        total = fired[0]
        gos = [column for column in gos if column not in fired]
    elif not total and fired and missed and not mentions(missed.words, "fired?"):
        raise InputError(
            f"{grid.table.place}: {fired[0]} could count all the shots, or only the gos. Name it with --shots-column "
            "or with --gos-column."
        )
    return [total, grid.only(gos, "the gos", "--gos-column") if missed else None, missed]


def find_layout(
    grid: Grid,
    level: str | None = None,
    result: str | None = None,
    shots: str | None = None,
    gos: str | None = None,
    no_gos: str | None = None,
) -> Layout:
    """The columns by heading or by content, except for those that the user has named."""
    named = [grid.named(name) for name in (level, result, shots, gos, no_gos)]
    if len({column for column in named if column}) < sum(map(bool, named)):
        raise InputError(f"{grid.table.place}: one column is named for two purposes. Name a different one for each.")
    free = [column for column in grid.columns if column not in named]
    levels, outcome, total, fired, given_missed = named
    total, headed, missed = _counts(grid, [c for c in free if not outcome or _role(c) == "shots"], total)
    fired = fired or headed
    missed = given_missed or missed
    if not outcome and not fired and not (total and missed):
        if not total and (pair := _bare_counts(grid.columns)):
            total, fired = pair
        elif outcome := _result(grid, [column for column in free if column != total], bool(total)):
            missed = None
            if total and _counts_gos(grid, outcome, total):
                outcome, fired = None, outcome
    if not outcome and sum(map(bool, (total, fired, missed))) < 2:
        raise grid.missing(
            "the outcomes",
            "A log needs a level and a result in each row, or a level, the shots and the gos. Name the column with "
            "--result-column, or with --shots-column and --gos-column.",
        )
    levels = levels or _level(grid, [column for column in free if column not in (outcome, total, fired, missed)])
    return Layout(level=levels, result=outcome, shots=total, gos=fired, no_gos=missed)
