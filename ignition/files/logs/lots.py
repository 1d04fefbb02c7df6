"""The lots in a shot log, which are never pooled without a test of whether they differ."""

from collections import Counter

from ignition.files.logs.layout import Layout
from ignition.files.logs.roles import LOTS, role_of
from ignition.files.logs.unnamed import is_grouping
from ignition.tables.cells import split_number
from ignition.tables.grid import Column, Grid, filled, filled_down
from ignition.tables.words import UNIT_WORDS, mentions


def _labels_lots(column: Column, layout: Layout) -> bool:
    """Whether a column's content is that of lots: it labels blocks of shots, or the rows that share a level."""
    is_words = not (column.mostly(split_number) or role_of(column.words) or mentions(column.words, UNIT_WORDS))
    is_label = is_words and len(column.sample) == len(layout.level.sample)
    if layout.result:
        pairs = set(zip(column.sample, layout.result.sample, strict=False))
        tells_the_result = len(pairs) == len(set(column.sample))
        return is_label and is_grouping(column) and not tells_the_result
    levels_repeat = len(set(layout.level.sample)) < len(layout.level.sample)
    return levels_repeat and (is_grouping(column) or (is_label and min(Counter(column.sample).values()) > 1))


def find_lots(grid: Grid, layout: Layout, rows: list[int], unused: list[Column]) -> Column | None:
    """The column that tells lots apart, by its heading or else by its content."""
    headed = [column for column in unused if mentions(column.words, LOTS) and not column.unit]
    headed.sort(key=lambda column: not mentions(column.words, "lots?|batch(es)?"))
    candidates = headed + [column for column in unused if column.varies and _labels_lots(column, layout)]
    return next((column for column in candidates if len(set(filled_down(grid.cells(rows, column)))) > 1), None)


def check_one_block(grid: Grid, rows: list[int]) -> None:
    """Refuse a new title among the shots that names a lot, or that stands over the headings again."""
    table = grid.table.rows
    between = sorted(set(range(rows[0], rows[-1])) - set(rows)) if rows else []
    lines = [row for row in between if filled(table[row])]
    headings = table[grid.heading_row]
    for row, following in zip(lines, [*lines[1:], None], strict=False):
        title = " ".join(filled(table[row]))
        is_over_headings = following is not None and following - row <= 2 and table[following] == headings
        is_alone = len(filled(table[row])) == 1 and not mentions(title, r"page|continued")
        names_lot = len(filled(table[row])) <= 2 and mentions(title.lstrip("# "), f"^({LOTS})")
        if (names_lot or (is_alone and is_over_headings)) and table[row] not in table[: min(rows[0], 100)]:
            raise grid.error(
                row, f'"{title[:60]}" seems to begin another lot. Name each row\'s lot in a column headed "lot".'
            )
