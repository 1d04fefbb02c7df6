"""Several assessments in one table, with the inputs in which they differ."""

import math
from collections.abc import Mapping, Sequence

from ignition.cases.assess.assess import Assessment
from ignition.cases.caveats import cooling_notes
from ignition.cases.inputs import listed_inputs
from ignition.cases.problem import PHYSICS
from ignition.cases.transient.heating import NOT_SHOWN, TRANSIENT
from ignition.common.cautions import why_undone
from ignition.reliability.interference import Probability
from ignition.report.blocks import Block, Table, Text, provisos
from ignition.report.numbers import NONE, celsius, celsius_down, chance, duration, percent, share_words

SUCCESSES = {"runaway": "safety degree", "misfire": "firing reliability"}  # the papers' names for 1 − P
_UNDONE = "NOT SHOWN"

Inputs = dict[str, tuple[str, object]]  # each in words, and as a value to compare


def success(bad: Probability, upward: bool | None = False) -> str:
    """The chance that a bad event does not happen, by default never rounded up."""
    if bad.probability < 1e-7 or bad.complement < 1e-7:
        return chance(bad.opposite(), upward)
    return share_words(bad.complement, bad.probability, upward)


def _steady(result: Assessment) -> dict[str, str]:
    cells = {}
    if result.kind == "thermal":
        cells["Critical ambient"] = celsius(result.physics["critical_temperature"])
        limit = result.physics["critical_temperature_lower_limit"]
        if result.thresholds:
            name = f"Its {percent(result.confidence)} lower limit"
            cells[name] = celsius_down(limit) if math.isfinite(limit) else "none useful"
    for event, worst in result.headline.items():
        cells[f"P({event})"] = chance(worst)
        cells[f"Worst model for {event}"] = worst.model
        if event in SUCCESSES:
            cells[SUCCESSES[event].capitalize()] = success(worst)
    return dict.fromkeys(cells, _UNDONE) if why_undone(result.warnings, PHYSICS) else cells


def _in_time(result: Assessment) -> dict[str, str]:
    if (heating := result.transient) is None:
        return {}
    fate = _UNDONE if heating.verdict == NOT_SHOWN else f"none in {duration(heating.duration)}"
    if heating.time_to_runaway is not None:
        return {"Runaway in the transient": f"after {duration(heating.time_to_runaway)}"}
    return {"Runaway in the transient": fate, "Its peak": celsius(heating.peak_temperature)}


def _inputs(result: Assessment) -> Inputs:
    case = result.case
    found: Inputs = {key: (one.words, one.value) for key, one in listed_inputs(case).items() if one.value is not False}
    found |= {"kind": (case.kind, case.kind), "confidence": (percent(result.confidence), result.confidence)}
    for checksum in result.transient.files.values() if result.transient else ():
        found["transient.history"] = (found["transient.history"][0], checksum)
    if result.tests:
        shots = [(one.data.levels.tolist(), one.data.outcomes.tolist(), one.shots) for one in result.tests]
        found["tests"] = (", ".join(one.name for one in result.tests), shots)
    return found


def _differences(results: Sequence[Assessment]) -> list[list[str]]:
    every = [_inputs(result) for result in results]
    rows = []
    for key in sorted(dict.fromkeys(key for one in every for key in one), key=lambda key: key.partition(".")[0]):
        words, values = zip(*(one.get(key, (NONE, None)) for one in every), strict=True)
        if any(value != values[0] for value in values):
            rows.append([f"{key} (its contents)" if len(set(words)) == 1 else key, *words])
    return rows


def _rows(columns: Sequence[Mapping[str, str]]) -> list[list[str]]:
    names = dict.fromkeys(name for column in columns for name in column)
    return [[name, *(column.get(name, NONE) for column in columns)] for name in names]


def _provisos(name: str, result: Assessment) -> list[Block]:
    blocks = provisos(result.warnings, PHYSICS, f"{name}: the steady answer")
    if (heating := result.transient) and heating.time_to_runaway is None:
        blocks += provisos(result.warnings, TRANSIENT, f"{name}: safety in the transient")
        if heating.supercritical:
            words = f"{name}: the transient passes the critical ambient, so a longer exposure may run away."
            blocks.append(Text(words, "answer"))
    return blocks


def side_by_side(results: Sequence[Assessment]) -> list[Block]:
    """One column a case: the answers, and then the inputs that differ. Under it stands what each answer depends on."""
    names = [result.name for result in results]
    if len(set(names)) < len(names):
        names = [f"{name} #{number}" for number, name in enumerate(names, 1)]
    rows = [["Answers"], *_rows([_steady(one) for one in results]), *_rows([_in_time(one) for one in results])]
    differences = _differences(results)
    rows += [["Inputs that differ"], *differences] if differences else []
    notes = [f"{name}: {note}" for name, one in zip(names, results, strict=True) for note in cooling_notes(one.case)]
    notes += [] if differences else ["No input differs."]
    notes += ["For what a case's tests show, assess it alone."] if any(one.tests for one in results) else []
    return [
        Text(f"{len(results)} cases side by side", "title"),
        Table(["", *names], rows),
        *(block for name, one in zip(names, results, strict=True) for block in _provisos(name, one)),
        *(Text(note, "note") for note in notes),
    ]
