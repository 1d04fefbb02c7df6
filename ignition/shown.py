"""What every result can do in a notebook.

This is the one place that calls up through the layers. It does so only when asked, so a result needs no report code.
"""

from typing import Any


class Shown:
    """A result that renders as HTML, and has a main table."""

    def _repr_html_(self) -> str:
        from ignition.report.notebook import short_html

        return short_html(self)

    def to_frame(self) -> Any:
        """The main table as a pandas data frame, with the names and units of the JSON."""
        from ignition.report.frames import frame_of

        return frame_of(self)
