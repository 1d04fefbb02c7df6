"""Where a result came from."""

from dataclasses import dataclass, field
from pathlib import Path

from ignition.version import __version__


@dataclass(frozen=True)
class Provenance:
    """Where a result came from.

    Attributes
    ----------
    seed : int or None
        The seed of its random numbers, if it used any.
    inputs : tuple of Path
        The files that it names, none of which a report may replace.
    checksums : dict
        The SHA-256 of each file that was read, by its name.
    version : str
        That of Ignition.
    """

    seed: int | None = None
    inputs: tuple[Path, ...] = ()
    checksums: dict[str, str] = field(default_factory=dict)
    version: str = __version__
