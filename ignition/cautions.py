"""Warnings that travel with a result. Each has a stable code for scripts, and words for people."""

from typing import Self


class Caution(str):
    """The words of a warning, with its `code`. The words may change between releases; the code does not."""

    code: str

    def __new__(cls, code: str, words: str) -> Self:
        caution = super().__new__(cls, words)
        caution.code = code
        return caution

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.code, str(self)

    def about(self, subject: str) -> "Caution":
        """The same warning, with its subject named first."""
        return Caution(self.code, f"{subject}: {self}")


class Warned:
    """A result that has `warnings`."""

    warnings: tuple[Caution, ...]

    @property
    def warning_codes(self) -> list[str]:
        """The stable name of each warning, in the same order."""
        return [warning.code for warning in self.warnings]
