"""How any result is told: its answer first, and its details on request."""

from typing import Any, Protocol

from ignition.cautions import Caution, Warned
from ignition.report.blocks import Block


class Teller(Protocol):
    """A module of `report.text`. It may also have a `report`, and a `listing` of several results."""

    def answer(self, result: Any) -> list[Block]:
        """Tell the answer, and whatever could change it, in a few lines."""

    def details(self, result: Any) -> list[Block]:
        """Tell the rest."""


def told(result: object, teller: Teller, details: bool) -> list[Block]:
    """A result, or a list of like results, as blocks."""
    if not isinstance(result, list):
        return teller.answer(result) + (teller.details(result) if details else [])
    if listing := getattr(teller, "listing", None):
        return [*listing(result), *(block for one in result if details for block in told(one, teller, details))]
    return [block for one in result for block in told(one, teller, details)]


def warnings_of(result: object) -> list[Caution]:
    """A result's warnings or, for a list, each one's under its name."""
    if isinstance(result, list):
        return [warning.about(one.name) for one in result for warning in warnings_of(one)]
    return list(result.warnings) if isinstance(result, Warned) else []
