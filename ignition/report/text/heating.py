"""A case's transient, told."""

from ignition.assessment.transient import Heating
from ignition.report.blocks import Block, Text
from ignition.report.numbers import duration, kelvin, number


def _peak_words(heating: Heating) -> str:
    peak = f"{kelvin(heating.peak_temperature)} after {duration(heating.peak_time)}"
    reacted = "" if heating.conversion is None else f", and {number(heating.conversion * 100, 3)} % has reacted"
    excess = f"The largest self-heating is {number(heating.self_heating, 3)} K{reacted}"
    if heating.stopped:
        return f"The calculation stops at {peak}, with the body still heating fast. {excess} by then."
    return f"The peak is {peak}. {excess}."


def answer(heating: Heating) -> list[Block]:
    """Tell whether and when the body runs away."""
    when = heating.time_to_runaway
    words = (
        f"There is no runaway in {duration(heating.duration)}"
        if when is None
        else f"Runaway comes after {duration(when)}"
    )
    words += ", for the nominal material under the transient's ambient."
    if when is None and heating.supercritical:
        words += " That ambient passes the critical temperature, so a longer exposure may run away."
    elif when is None and heating.hottest[-1] > max(heating.hottest[-2] + 1e-3, heating.ambient[-1]):
        words += " The body is warmer than that ambient at the end, and still heating."
    reading = [Text(heating.reading, "note")] if heating.reading else []
    return [Text(words, "answer"), Text(_peak_words(heating)), *reading]


def details(heating: Heating) -> list[Block]:
    """Tell the adiabatic times, and the check of the solution."""
    words = (
        f"With no heat lost, runaway would take {duration(heating.adiabatic_time)} from the initial temperature, and "
        f"{duration(heating.adiabatic_time_at_ambient)} from the hottest ambient. The transient's ambient does not "
        "enter any probability."
    )
    grid = f"A coarser solution differs from this one by {heating.error * 100:.2g} %."
    return [Text("Time to runaway", "heading"), Text(words), Text(grid, "note")]
