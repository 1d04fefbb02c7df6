"""What every result shares: it is plain data, says where it came from, and shows itself in a notebook."""

from dataclasses import dataclass, field
from typing import Any, ClassVar

from ignition.common.provenance import Provenance


@dataclass(frozen=True)
class Result:
    """A job's result. Its JSON has every field that is in its `repr`, and the parts of its provenance in `cited`."""

    cited: ClassVar[tuple[str, ...]] = ()
    provenance: Provenance = field(default_factory=Provenance, repr=False, kw_only=True)

    @property
    def seed(self) -> int | None:
        """The seed of its random numbers, if it used any."""
        return self.provenance.seed

    @property
    def version(self) -> str:
        """The version of Ignition that gave it."""
        return self.provenance.version

    @property
    def checksums(self) -> dict[str, str]:
        """The SHA-256 of each file that was read, by its name."""
        return self.provenance.checksums

    def _repr_html_(self) -> str:
        from ignition.report.notebook import short_html

        return short_html(self)

    def to_frame(self) -> Any:
        """Give the main table, with the names and units of the JSON.

        Returns
        -------
        pandas.DataFrame
            One row for each item of the result. It needs pandas.

        Examples
        --------
        >>> import ignition as ig
        >>> ig.qualify(ig.Shots([1.2], [1], counts=[2995]), all_fire=1.2).to_frame()["verdict"][0]
        'met'
        """
        from ignition.report.frames import frame_of

        return frame_of(self)
