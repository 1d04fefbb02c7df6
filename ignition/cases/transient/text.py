"""A body followed in time, in words."""

from ignition.cases.transient.transient import Transient
from ignition.report.blocks import Block, Text
from ignition.report.numbers import duration, kelvin, number


def _peak_words(result: Transient) -> str:
    peak = f"{kelvin(result.peak_temperature)} after {duration(result.peak_time)}"
    reacted = "" if result.conversion is None else f", and {number(result.conversion * 100, 3)} % has reacted"
    excess = f"The largest self-heating is {number(result.self_heating, 3)} K{reacted}"
    if result.stopped:
        return f"The calculation stops at {peak}, with the body still heating fast. {excess} by then."
    centre = float(result.centre.max())
    inside = f"; the centre's is {kelvin(centre)}" if result.peak_temperature - centre > 0.1 else ""
    return f"The peak is {peak}{inside}. {excess}."


def answer(result: Transient, supercritical: bool = False, undone: str | None = None) -> list[Block]:
    """Tell whether and when the body runs away. `supercritical` says that the ambient passes the critical one.

    `undone` is the reason, if there is one, why the lack of a runaway cannot be relied on.
    """
    when = result.time_to_runaway
    if when is None and undone:
        words = f"Safety for {duration(result.time[-1])} is NOT SHOWN, because {undone}."
        return [
            Text(words, "answer"),
            Text(f"With the constants as stated and the ambient as read: {_peak_words(result)}"),
        ]
    words = f"There is no runaway in {duration(result.time[-1])}"
    if when is not None:
        words = f"Runaway comes after {duration(when)}"
    words += ", with the material's constants as stated."
    if when is None and supercritical:
        words += " The ambient passes the critical temperature, so a longer exposure may run away."
    elif when is None and result.hottest[-1] > max(result.hottest[-2] + 1e-3, result.ambient[-1]):
        words += " The body is warmer than the ambient at the end, and still heating."
    return [Text(words, "answer"), Text(_peak_words(result))]


def details(result: Transient) -> list[Block]:
    """Tell the check of the solution."""
    return [Text(f"A coarser solution differs from this one by {result.error * 100:.2g} %.", "note")]


def main_table(result: Transient) -> object:
    """The columns of its data frame."""
    return {name: getattr(result, name) for name in ("time", "ambient", "surface", "centre", "hottest")}
