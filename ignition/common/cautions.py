"""Warnings that travel with a result. Each has a stable code for scripts, and words for people."""

from collections.abc import Iterable
from typing import Self

from ignition.common.codes import CODES, WarningKind
from ignition.common.messages import Message, in_scope


class Caution(Message):
    """The words of a warning, with its `code`. The words may change between releases; the code does not.

    Where a result makes several claims, `claim` names the only one that the warning bears on.
    """

    code: str
    claim: str | None

    def __new__(cls, code: str, words: str, claim: str | None = None) -> Self:
        assert code in CODES, f"List {code} in codes.py"
        caution = super().__new__(cls, words)
        caution.code = code
        caution.claim = claim
        return caution

    def __getnewargs__(self) -> tuple[str, str, str | None]:  # type: ignore[override]
        return self.code, self.template, self.claim

    def about(self, subject: str) -> "Caution":
        """The same warning, with its subject named first."""
        return Caution(self.code, f"{subject}: {self.template}", self.claim)

    def only_on(self, claim: str, scope: str | None = None) -> "Caution":
        """The same warning, bearing on one claim of a result. Its options may be keys of a case's table `scope`."""
        return Caution(self.code, in_scope(self, scope), claim)


def of_kind(kind: WarningKind, warnings: Iterable[Caution], claim: str | None = None) -> list[Caution]:
    """The warnings of one kind that bear on a claim, or on any."""
    bearing = (one for one in warnings if claim is None or one.claim in (None, claim))
    return [one for one in bearing if CODES[one.code].kind == kind]


def _phrases(warnings: Iterable[Caution]) -> str | None:
    return "; and ".join(dict.fromkeys(CODES[one.code].phrase for one in warnings)) or None


def why_undone(warnings: Iterable[Caution], claim: str | None = None) -> str | None:
    """Why a claim cannot be made beside these warnings, to follow "because"; or None if it can."""
    return _phrases(of_kind(WarningKind.UNDOES, warnings, claim))


def conditions(warnings: Iterable[Caution], claim: str | None = None) -> str | None:
    """What a claim depends on, to follow "only if"; or None."""
    return _phrases(of_kind(WarningKind.CONDITION, warnings, claim))


class Warned:
    """A result that has `warnings`."""

    warnings: tuple[Caution, ...]

    @property
    def warning_codes(self) -> list[str]:
        """The stable name of each warning, in the same order."""
        return [warning.code for warning in self.warnings]
