"""A case's errors, in the words of its screens."""

from os import sep

from ignition.common.errors import IgnitionError
from ignition.common.messages import worded
from ignition.web.fields import as_field
from ignition.web.site import site

WATCHES = {
    "probability": "Probability",
    "critical": "Critical temperature",
    "sadt": "SADT",
    "no_runaway": "Runaway in time",
}
_LABELS = WATCHES | {"limit": "At the confidence limit", "event": "Event", "model": "Model"}


def _as_control(option: str, value: str | None = None) -> str:
    return f"“{_LABELS[option]}”" if option in _LABELS else as_field(option, value)


def problem_words(error: IgnitionError) -> str:
    """Word an error without the folder's path, or a command that the page has no need of."""
    words = worded(error.message, _as_control)
    words = words.replace(f"{site().folder.root}{sep}", "")
    return words.replace("Add it; `ignition demo` writes complete examples.", "Fill it in.")
