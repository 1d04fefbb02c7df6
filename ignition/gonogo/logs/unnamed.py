"""Counts whose headings say nothing. The numbers themselves may still show which is the total, and of what."""

from dataclasses import dataclass
from itertools import combinations, permutations

import numpy as np

from ignition.common.numerics.arrays import Floats, floats
from ignition.common.tables.cells import split_number, to_float
from ignition.common.tables.grid import Column
from ignition.common.tables.words import squeezed


@dataclass(frozen=True)
class Counted:
    """A column of totals, one of counts among them, and perhaps one of the rest."""

    total: Column
    part: Column
    rest: Column | None = None


def whole_numbers(column: Column) -> Floats | None:
    """A column's first values, if they are all counts."""
    words = [squeezed(cell) for cell in column.sample]
    is_whole = words and not column.unit and all(word.isdecimal() and len(word) < 12 for word in words)
    return floats([int(word) for word in words]) if is_whole else None


def numbers_the_rows(column: Column) -> bool:
    """Whether a column runs 1, 2, 3… or 0, 1, 2… from its first row."""
    values = whole_numbers(column)
    return values is not None and len(values) > 2 and values[0] <= 1 and bool(np.all(np.diff(values) == 1))


def could_be_the_rest(total: Column, part: Column) -> bool:
    """Whether a supposed total falls as its part rises, as the no-gos do: their sum is steadier than it is."""
    totals, parts = whole_numbers(total), whole_numbers(part)
    if totals is None or parts is None or totals.shape != parts.shape:
        return False
    return bool(np.ptp(totals + parts) < np.ptp(totals))


def have_one_sum(columns: list[Column]) -> bool:
    """Whether two of these counts differ from row to row and always add up alike, as gos and no-gos may."""
    counts = [values for column in columns[:20] if column.varies and (values := whole_numbers(column)) is not None]
    return any(len(one) == len(other) > 2 and np.ptp(one + other) == 0 for one, other in combinations(counts, 2))


def is_share_of(share: Column, part: Column, total: Column) -> bool:
    """Whether a column of proportions only repeats a count, or the rest of its total, to the nearest shot."""
    totals, parts = whole_numbers(total), whole_numbers(part)
    shares = floats([to_float(found[0], found[1], ".") for cell in share.sample if (found := split_number(cell))])
    if totals is None or parts is None or not totals.shape == parts.shape == shares.shape:
        return False
    return any(np.all(np.abs(shares * totals - own) <= 0.5 + 0.005 * totals) for own in (parts, totals - parts))


def could_be_levels(column: Column) -> bool:
    """Whether a column's values run one way, perhaps starting afresh for each group, as a grouped log's levels do."""
    numbers = [found[0].replace(",", ".") for cell in column.sample if (found := split_number(cell))]
    if len(numbers) < len(column.sample) or any(number.count(".") > 1 for number in numbers):
        return False
    steps = np.sign(np.diff(floats([float(number) for number in numbers])))
    return len(steps) == 0 or bool(max(np.mean(steps > 0), np.mean(steps < 0)) >= 0.75)


def is_grouping(column: Column) -> bool:
    """Whether a column labels blocks of rows: it holds a few values, each in one run of two rows or more."""
    changes = [index for index in range(1, len(column.sample)) if column.sample[index] != column.sample[index - 1]]
    runs = np.diff([0, *changes, len(column.sample)])
    return 1 < len(runs) == len(set(column.sample)) and bool(runs.min() >= 2)


def possible_counts(totals: list[Column], parts: list[Column]) -> list[Counted]:
    """Each way to take one of `totals` and one of `parts` as shots and a count among them.

    Two parts that add up to a total settle it, and then only such ways are given.
    """
    values = {column: numbers for column in {*totals, *parts} if (numbers := whole_numbers(column)) is not None}
    pairs = [
        Counted(total, part)
        for total in totals
        for part in parts
        if total != part and total in values and part in values and values[total].shape == values[part].shape
        if values[total].max() > 1 and np.all((values[part] <= values[total]) & (values[total] > 0))
    ]
    sums = [
        Counted(one.total, one.part, other.part)
        for one, other in permutations(pairs[:60], 2)
        if one.total == other.total and np.array_equal(values[one.part] + values[other.part], values[one.total])
    ]
    return sums or pairs
