"""How long work tells a listener how far it has got."""

from collections.abc import Callable

Progress = Callable[[int, int], None]  # the work done, and the whole


def no_progress(done: int, total: int) -> None:
    """The default listener."""
