"""The options that settle what a lab's table leaves in doubt."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.options import Kind, Option
from ignition.common.tables.options import TableOptions

_MOST_BY = 10
MEASURED = Option(
    "Column of measured values",
    "The column of measured thresholds or times. Write >1.0 for an item that outlasted the test.",
)
ONE_LOT = Option("Take only this group", "The one lot or condition to take, if the logs hold several.")
POOL = Option("Pool the groups", "Judge the groups as one lot. It is refused if they differ.", Kind.SWITCH)
AT_MOST = Option("At most", 'What nearly all measured values must not exceed, such as "2 ms".', Kind.LEVEL)
AT_LEAST = Option("At least", "What they must not fall below.", Kind.LEVEL)
ALONG = Option("Trend along", "The column of numbers that the trend runs along, such as the age.")
LOG_ALONG = Option("Along its logarithm", "The drift is straight in that column's log.", Kind.SWITCH)


@dataclass(frozen=True, kw_only=True)
class OutcomeOptions(TableOptions):
    """The words of a column of outcomes."""

    go: Annotated[str | None, Option("Word for a go", "The word for an item that fired, or several with commas.")] = (
        None
    )
    no_go: Annotated[str | None, Option("Word for a no-go", "The words for one that did not, likewise.")] = None


@dataclass(frozen=True, kw_only=True)
class LogOptions(OutcomeOptions):
    """The columns of a shot log, each by its heading or its number."""

    level_column: Annotated[str | None, Option("Column of levels", "The column of levels, by heading or number.")] = (
        None
    )
    result_column: Annotated[str | None, Option("Column of results", "The column of outcomes.")] = None
    shots_column: Annotated[str | None, Option("Count of shots", "In a grouped table, the column of shots.")] = None
    gos_column: Annotated[str | None, Option("Count of gos", "In a grouped table, the column of gos.")] = None
    no_gos_column: Annotated[str | None, Option("Count of no-gos", "In a grouped table, the column of no-gos.")] = None
    by: Annotated[
        str | Sequence[str] | None,
        Option("Column of groups", "A column that tells lots or conditions apart.", Kind.TEXTS),
    ] = None

    def __post_init__(self) -> None:
        if len(self.group_columns) > _MOST_BY:
            raise InputError(
                f"{named('by')} names {len(self.group_columns):,} columns, past the limit of {_MOST_BY}. Name fewer."
            )

    @property
    def columns(self) -> tuple[str | None, ...]:
        """The columns of the level, the result, the shots, the gos and the no-gos, each if it is named."""
        return self.level_column, self.result_column, self.shots_column, self.gos_column, self.no_gos_column

    @property
    def group_columns(self) -> tuple[str, ...]:
        """The columns that `by` names."""
        return (str(self.by),) if isinstance(self.by, str | int) else tuple(self.by or ())
