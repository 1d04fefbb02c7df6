"""Which columns of a shot log hold the level, and the outcomes or the counts."""

import re
from dataclasses import dataclass
from itertools import pairwise

from ignition.common.cautions import Caution
from ignition.common.errors import AmbiguousInputError, InputError
from ignition.common.messages import named
from ignition.common.tables.cells import split_number
from ignition.common.tables.grid import Column, Grid
from ignition.common.tables.words import mentions, squeezed
from ignition.gonogo.logs.options import LogOptions
from ignition.gonogo.logs.outcomes import ANSWERS, TURNING, is_outcome, listed_words
from ignition.gonogo.logs.roles import CONDITIONS, LOTS, role_of
from ignition.gonogo.logs.unnamed import (
    Counted,
    could_be_levels,
    could_be_the_rest,
    have_one_sum,
    is_grouping,
    is_share_of,
    numbers_the_rows,
    possible_counts,
    whole_numbers,
)

FRACTION = re.compile(r"'?(\d{1,9}) ?(?:/|of|out of) ?(\d{1,9})")
_PERCENT = r"%|(per|pro|por|pour) ?[cz]ent\w*|pct|per 100|百分|процент\w*"
_SHARES = rf"{_PERCENT}|proportion|fraction|share|rate|ratio|probability|率"


@dataclass(frozen=True)
class Layout:
    """Single shots have a `result`, with `shots` as an optional count. Grouped ones have two of the three counts."""

    level: Column
    result: Column | None = None
    shots: Column | None = None
    gos: Column | None = None
    no_gos: Column | None = None
    gos_assumed: bool = False  # the heading of the gos does not say that they are


def _integers(column: Column) -> list[int]:
    return [int(word) for cell in column.sample if (word := squeezed(cell).lstrip("#")).isdecimal() and len(word) < 16]


def _counts_up(column: Column) -> bool:
    """Whether a column numbers its rows, in any order, perhaps with gaps."""
    values = _integers(column)
    if column.unit or len(values) < max(2, 0.8 * len(column.sample)) or len(set(values)) < 0.9 * len(values):
        return False
    steps = [b - a for a, b in pairwise(sorted(values))]
    return 2 * steps.count(1) > len(steps)


def share_scale(column: Column) -> int | None:
    """100 for a column of percentages, 1 for one of proportions, and None for any other."""
    if mentions(column.label, _PERCENT) or column.mostly(lambda cell: "%" in cell):
        return 100
    numbers = [found[0].replace(",", ".") for cell in column.sample if (found := split_number(cell))]
    within_one = bool(numbers) and all(re.fullmatch(r"0?\.\d+|[01]\.?0*", number) for number in numbers)
    is_named = mentions(column.words, "proportion|fraction|share|rate|ratio|probability|p|率")
    return 1 if within_one and not column.unit and (is_named or len(_integers(column)) < len(numbers)) else None


def _role(column: Column) -> str | None:
    """A count has no unit. A column of totals that numbers its rows is a counter."""
    role = role_of(column.words)
    if role in ("shots", "gos", "no-gos") and column.unit and len(column.unit) < 5 and column.unit not in ("n", "no."):
        return "other" if column.unit == "%" else None
    if role == "shots" and mentions(column.words, "count|freq|frequency|qty|quantity|total|tested|number of"):
        values = _integers(column)
        return "counter" if len(values) > 3 and values == list(range(1, len(values) + 1)) else role
    if (
        role in (None, "shots")
        and _counts_up(column)
        and (role is None or len(column.sample) > 3 or "1" in column.sample)
    ):
        return "counter"
    return role


def _level(grid: Grid, free: list[Column], grouped: bool) -> Column:
    """In a grouped log, levels such as 1, 2, 3 look like a counter, and are one only if their heading says so."""
    numeric = [column for column in free if column.mostly(split_number) or not column.sample]
    chosen = [column for column in numeric if _role(column) == "level"]
    weak = [column for column in numeric if _role(column) in ("weak level", None) and column.sample]
    if grouped:
        weak = [column for column in weak if not is_grouping(column)] or weak
        weak += [c for c in numeric if _role(c) == "counter" and c.heading and role_of(c.words) is None]
    is_open = not any(column.varies for column in chosen) and any(column.varies for column in weak)
    candidates = chosen + weak if is_open else chosen
    if chosen and not any(column.varies for column in chosen) and len(candidates) > len(chosen):
        raise grid.doubt(candidates, "the level", "level_column")
    if (level := grid.only(candidates or weak, "the level", "level_column")) is None:
        raise grid.missing(
            "the levels", f"A shot counter is never taken for them. Name it with {named('level_column')}."
        )
    rivals = [c for c in weak if c != level and c.varies and not mentions(c.words, "recommended|planned|suggested")]
    if rivals := [column for column in rivals if _role(column) != "counter" and not mentions(column.words, CONDITIONS)]:
        words = f"The level was taken from {level}. If it is {rivals[0]}, say so with {named('level_column')}."
        grid.notes.append(Caution("level-assumed", words))
    return level


def _words_in(column: Column) -> set[str]:
    return set(map(squeezed, column.sample))


def _result(grid: Grid, free: list[Column], beside_total: bool, told: str | None) -> Column | None:
    """The column of outcomes or, beside a total, perhaps of counts."""
    headed = [column for column in free if _role(column) in ("result", "gos")]
    alike = [c for c in free if c.mostly(is_outcome) and _role(c) not in ("level", "other", "shots", "counter")]
    alike += [c for c in free if c.mostly(is_outcome) and _role(c) == "counter" and not c.heading and len(c.sample) < 3]
    counts = [column for column in headed if beside_total and _integers(column)]
    candidates = [column for column in headed if column in alike or column in counts] or headed
    if candidates:  # more outcomes in the same row, under no heading, would be lost
        if beside := [column for column in alike if not column.heading and not _integers(column)]:
            raise InputError(
                f"{grid.table.place}: {beside[0]} holds outcomes too, beside {candidates[0]}. Give each shot a row of "
                f"its own, or choose with {named('result_column')}."
            )
        return grid.only(candidates, "the result", "result_column")
    two_words = [
        c for c in free if len(_words_in(c)) == 2 and not c.mostly(split_number) and not mentions(c.words, LOTS)
    ]
    worded = [c for c in free if _role(c) is None and not c.mostly(split_number) and not mentions(c.words, LOTS)]
    for columns in ([c for c in free if c in alike or c in two_words], worded):
        if holding := [c for c in columns if _words_in(c).intersection(listed_words(told, _words_in(c)))]:
            return grid.only(holding, "the result", "result_column")
    alike = [column for column in alike if all(map(is_outcome, column.sample))] or alike
    if all(_words_in(column) <= ANSWERS for column in alike):  # a yes or a 1 could be the answer to anything
        rivals = [column for column in two_words if column not in alike and _role(column) is None]
        alike = rivals + alike if alike else rivals or two_words
    return grid.only(alike, "the result", "result_column")


def _plain_counts(grid: Grid, free: list[Column]) -> list[Column]:
    """The columns of whole numbers whose headings say nothing, but for one that numbers the rows."""
    is_headed = any(column.heading for column in grid.columns)
    plain = [c for c in free if role_of(c.words) is None and whole_numbers(c) is not None]
    counters = [c for c in plain if c.index == 0 and (numbers_the_rows(c) or (not c.heading and _counts_up(c)))]
    return [column for column in plain if not (is_headed and column in counters)]


def _shares_in_question(
    grid: Grid, free: list[Column], shares: list[Column], level: Column | None, total: Column | None
) -> list[Column]:
    """Of proportions under unknown headings, those that could be the gos, and any count that none of them repeats."""
    others = [c for c in free if c not in shares and c.mostly(split_number)]
    if total is None:
        return shares[1:]
    if not (level or any(_role(c) == "level" or c.unit for c in free)):  # then the first could be the level
        has_rival = any(_role(c) in (None, "weak level") and could_be_levels(c) for c in others)
        return shares if has_rival and len(shares) > 1 else shares[1:]
    counts = [one.part for one in possible_counts([total], _plain_counts(grid, others)) if not is_grouping(one.part)]
    rivals = [count for count in counts if not any(is_share_of(share, count, total) for share in shares)]
    return shares + rivals if shares else []


def _fraction_or_share(grid: Grid, free: list[Column], level: Column | None, total: Column | None) -> Layout | None:
    """The counts of a log that gives them as 3/10, or as a share of a total. Its level is not yet known."""
    about_outcomes = [
        c for c in free if role_of(c.words) in (None, "result", "gos", "no-gos") or mentions(c.words, _SHARES)
    ]
    found = [column for column in about_outcomes if column.mostly(FRACTION.fullmatch)]
    if not found and not any(_role(column) in ("gos", "no-gos") and not share_scale(column) for column in free):
        shares = [column for column in about_outcomes if share_scale(column) and column.mostly(split_number)]
        found = [column for column in shares if role_of(column.words) or share_scale(column) == 100]
        found = found or _shares_in_question(grid, free, shares, level, total)
        if found and total is None:
            if any(column.mostly(is_outcome) and column not in shares for column in free):
                return None
            raise InputError(
                f"{grid.table.place}: {found[0]} holds shares, but no column says of how many shots. Add one, or name "
                f"it with {named('shots_column')}."
            )
    if (column := grid.one_of(found, "the gos", "gos_column")) is None:
        return None
    bare = re.sub(_SHARES, "", column.words, flags=re.I)
    if role_of(bare) == "no-gos":
        return Layout(column, shots=total, no_gos=column)
    if mentions(bare, TURNING):
        raise which_way(grid, column)
    return Layout(column, shots=total, gos=column)


def which_way(grid: Grid, column: Column) -> AmbiguousInputError:
    """The refusal of counts that could be of either outcome."""
    question = (
        f"{grid.table.place}: {column} could count the gos or the no-gos. If it counts the no-gos, give "
        f"{named('no_gos_column')} instead."
    )
    return AmbiguousInputError(question, "gos_column", [grid.name_of(column)])


def _by_the_numbers(grid: Grid, free: list[Column], level: Column | None, total: Column | None) -> Counted | None:
    """A total and a count among it, under any headings, that leave a column for the levels."""
    plain = [column for column in free if role_of(column.words) is None and not is_grouping(column)]
    numeric = [c for c in free if c.mostly(split_number) and (_role(c) != "counter" or (c in plain and c.heading))]

    def leaves_levels(one: Counted) -> bool:
        left = [column for column in numeric if column not in (one.total, one.part, one.rest)]
        return bool(level) or any(role_of(c.words) == "level" or c.unit or could_be_levels(c) for c in left)

    parts = _plain_counts(grid, plain)
    totals = [total] if total else [column for column in parts if not numbers_the_rows(column)]
    ways = list(filter(leaves_levels, possible_counts(totals, parts)))
    if not any(column.heading for column in grid.columns):  # with nothing to go by, only the usual order is taken
        ways = [one for one in ways if 0 < one.total.index == one.part.index - 1 and len(grid.columns) == 3]
    if total is None:  # a column of ones and noughts is an outcome
        ways = [one for one in ways if not _words_in(one.part) <= {"0", "1"}]
    ways = [one for one in ways if not one.total.varies] or ways
    unsure = [one for one in ways if total is None and one.total.varies and not one.rest]
    if any(have_one_sum(parts) or could_be_the_rest(one.total, one.part) for one in unsure):
        return None
    if len({one.total for one in ways}) > 1:
        raise grid.doubt(list(dict.fromkeys(one.total for one in ways)), "the number of shots", "shots_column")
    if (part := grid.one_of([one.part for one in ways], "the gos", "gos_column")) is None:
        return None
    return next(one for one in ways if one.part == part)


def _spare_counts(grid: Grid, free: list[Column], level: Column | None) -> list[Column]:
    """The counts under unknown headings, once a column is left for the levels."""
    counts = _plain_counts(grid, free)
    others = [c for c in free if c not in counts and c.mostly(split_number)]
    if level or any(_role(c) in ("level", "weak level", None) for c in others):
        return counts
    if len(counts) < 3 and any(c.heading and role_of(c.words) is None for c in others):  # levels such as 1, 2, 3
        return counts
    levels = next(filter(could_be_levels, counts), None)
    return [column for column in counts if column != levels]


def _total_beside(grid: Grid, free: list[Column], level: Column | None, gos: Column, told: bool) -> Column | None:
    """The shots that go with a count of gos. The user must say so of a column that could count the no-gos."""
    spare = _spare_counts(grid, [column for column in free if column != gos], level)
    if rests := [column for column in spare if have_one_sum([column, gos])]:
        spare = [column for column in spare if column in rests or not column.varies]
    totals = [one.total for one in possible_counts([c for c in spare if not numbers_the_rows(c)], [gos])]
    totals = [column for column in totals if not could_be_the_rest(column, gos)]
    if told and (sure := [column for column in totals if not could_be_levels(column)]):
        return grid.one_of(sure, "the number of shots", "shots_column")
    if not spare:
        return None
    names = " or ".join(map(str, (totals or spare)[:6]))
    question = f"{grid.table.place}: beside the gos in {gos}, {names} could count"
    if totals:
        question += f" all the shots, or the no-gos. For the no-gos, give {named('no_gos_column')} instead."
        raise AmbiguousInputError(question, "shots_column", list(map(grid.name_of, totals)))
    question += f" the no-gos. For a count of all the shots, give {named('shots_column')} instead."
    raise AmbiguousInputError(question, "no_gos_column", list(map(grid.name_of, spare)))


def _check_two_counts(grid: Grid, spare: list[Column], no_gos: Column | None) -> None:
    """Ask which of some counts is of the gos, if there are enough to make a log."""
    if len(spare) >= (1 if no_gos else 2):
        names = " or ".join(map(str, spare[:6]))
        question = (
            f"{grid.table.place}: the gos could be {names}, beside a count of no-gos. If one counts all the shots, "
            f"give {named('shots_column')} instead."
        )
        raise AmbiguousInputError(question, "gos_column", list(map(grid.name_of, spare)))


def _holds_counts(column: Column) -> bool:
    """Whether a column holds only whole numbers, and more of them than two outcomes would need."""
    return whole_numbers(column) is not None and len(_words_in(column)) > 2


def _counts_gos(grid: Grid, result: Column, shots: Column) -> bool:
    """Beside a count of shots, whether a column counts their gos, or is the one outcome that they all had."""
    values = _integers(result)
    says_gos = role_of(result.words) == "gos"
    if len(values) < len(result.sample) / 2 or max(_integers(shots), default=1) == 1:
        return False
    if max(values, default=0) > 1 or says_gos != mentions(shots.words, "count|freq|frequency"):
        return max(values, default=0) > 1 or says_gos
    question = (
        f"{grid.table.place}: {result} could be the number of gos among {shots}, or the outcome of all of them. If it "
        f"is the outcome, give {named('result_column')} instead."
    )
    raise AmbiguousInputError(question, "gos_column", [grid.name_of(result)])


def _counts(grid: Grid, free: list[Column], total: Column | None) -> list[Column | None]:
    """The shots, gos and no-gos, by heading. "Fired" can mean either of the first two."""
    by_role = {role: [column for column in free if _role(column) == role] for role in ("shots", "gos", "no-gos")}
    total = total or grid.only([c for c in by_role["shots"] if _integers(c)], "the number of shots", "shots_column")
    missed = grid.only(by_role["no-gos"], "the no-gos", "no_gos_column")
    gos = by_role["gos"]
    fired = [column for column in gos if mentions(column.words, "fired") and max(_integers(column), default=0) > 1]
    if not total and len(fired) == 1 and len(gos) == 2:
        total = fired[0]
        gos = [column for column in gos if column not in fired]
    elif not total and fired and missed and not mentions(missed.words, "fired?"):
        question = (
            f"{grid.table.place}: {fired[0]} could count only the gos, or all the shots. If it counts them all, give "
            f"{named('shots_column')} instead."
        )
        raise AmbiguousInputError(question, "gos_column", [grid.name_of(fired[0])])
    return [total, grid.only(gos, "the gos", "gos_column") if missed else None, missed]


def find_layout(grid: Grid, options: LogOptions) -> Layout:
    """The columns by heading or by content, except for those that the user has named."""
    chosen = [grid.named(name) for name in (*options.columns, *options.group_columns)]
    if len({column for column in chosen if column}) < sum(map(bool, chosen)):
        raise InputError(f"{grid.table.place}: one column is named for two purposes. Name a different one for each.")
    level, outcome, total, gos, no_gos, *_ = chosen
    free = [column for column in grid.columns if column not in chosen]
    told = bool(outcome or gos or no_gos)
    total, headed_gos, headed_no_gos = _counts(grid, [c for c in free if not outcome or _role(c) == "shots"], total)
    gos, no_gos = gos or headed_gos, no_gos or headed_no_gos
    free = [column for column in free if column != total]
    if no_gos and not (total or gos):
        gos = grid.only([column for column in free if _role(column) == "gos"], "the gos", "gos_column")
    if not told and (shares := _fraction_or_share(grid, free, level, total)):
        gos, no_gos = shares.gos, shares.no_gos
    elif not outcome and not gos and not (total and no_gos):
        is_headed = any(_role(column) in ("result", "gos") for column in free)
        if not is_headed and (counted := _by_the_numbers(grid, free, level, total)):
            total, gos, no_gos = counted.total, counted.part, None
        elif outcome := _result(grid, free, bool(total), options.go or options.no_go):
            no_gos = None
            if total and _counts_gos(grid, outcome, total):
                outcome, gos = None, outcome
            elif not total and _holds_counts(outcome):
                if _role(outcome) == "gos":
                    _total_beside(grid, free, level, outcome, told=False)
                elif _role(outcome) is None:
                    _check_two_counts(grid, _spare_counts(grid, free, level), headed_no_gos)
    elif gos and not (total or no_gos) and not gos.mostly(FRACTION.fullmatch):
        total = _total_beside(grid, free, level, gos, told=True)
    counts = [column for column in (total, gos, no_gos) if column]
    if not outcome and len(counts) < 2 and not any(column.mostly(FRACTION.fullmatch) for column in counts):
        if not (total or gos):
            _check_two_counts(grid, _spare_counts(grid, free, level), no_gos)
        raise grid.missing(
            "the outcomes",
            "A log needs a level and a result in each row, or a level, the shots and the gos. Name the column with "
            f"{named('result_column')}, or with {named('shots_column')} and {named('gos_column')}.",
        )
    rest = [
        column for column in free if column not in (outcome, *counts) and not _is_the_rest(column, total, gos or no_gos)
    ]
    level = level or _level(grid, rest, grouped=not outcome)
    is_assumed = bool(gos and not told and not outcome and _role(gos) is None and gos.heading)
    return Layout(level=level, result=outcome, shots=total, gos=gos, no_gos=no_gos, gos_assumed=is_assumed)


def _is_the_rest(column: Column, total: Column | None, part: Column | None) -> bool:
    """Whether a column only holds what is left of a total."""
    return bool(total and part and any(one.rest for one in possible_counts([total], [part, column])))
