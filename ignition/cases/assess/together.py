"""Several assessments, or several SADTs, in one table with the inputs in which they differ."""

import math
from collections.abc import Mapping, Sequence

from ignition.cases.assess.assess import Assessment
from ignition.cases.caveats import cooling_notes
from ignition.cases.inputs import listed_inputs, signatures
from ignition.cases.problem import PHYSICS
from ignition.cases.sadt.sadt import Sadt
from ignition.cases.sadt.text import ESTIMATE
from ignition.cases.transient.heating import NOT_SHOWN, TRANSIENT
from ignition.common.cautions import why_undone
from ignition.common.messages import named
from ignition.physics.package import COLDEST
from ignition.reliability.interference import Probability
from ignition.report.blocks import Block, Fields, PageBreak, Table, Text, first_warnings, provisos, section
from ignition.report.jobs import module_of
from ignition.report.numbers import NONE, celsius, celsius_down, chance, duration, percent, share_words
from ignition.report.output import blocks_of, warnings_of

SUCCESSES = {"runaway": "safety degree", "misfire": "firing reliability"}  # the papers' names for 1 − P
_UNDONE = "NOT SHOWN"
_OF_A_PACKAGE = ("body", "material", "confidence", "transient.consumption")

Results = Sequence[Assessment] | Sequence[Sadt]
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


def _in_transport(result: Sadt) -> dict[str, str]:
    figures = {
        "SADT": (result.sadt, result.lower_limit),
        "Control": (result.control, result.control_lower_limit),
        "Emergency": (result.emergency, result.emergency_lower_limit),
        "Critical": (result.critical_temperature, None),
        "TD24": (result.td24, result.td24_lower_limit),
    }
    cells = {}
    for name, (value, limit) in figures.items():
        cells[name] = celsius(value) if value else "none"
        if limit:
            heading = f"{name}, {percent(result.confidence)} lower limit"
            cells[heading] = celsius_down(limit) if limit > COLDEST else "none useful"
    return dict.fromkeys(cells, _UNDONE) if why_undone(result.warnings) else cells


def _inputs(result: Assessment | Sadt) -> Inputs:
    case = result.case
    found: Inputs = {key: (one.words, one.value) for key, one in listed_inputs(case).items() if one.value is not False}
    found |= {"kind": (case.kind, case.kind), "confidence": (percent(result.confidence), result.confidence)}
    if isinstance(result, Sadt):
        return {key: one for key, one in found.items() if key.startswith(_OF_A_PACKAGE)}
    for checksum in result.transient.files.values() if result.transient else ():
        found["transient.history"] = (found["transient.history"][0], checksum)
    if result.tests:
        shots = [(one.data.levels.tolist(), one.data.outcomes.tolist(), one.shots) for one in result.tests]
        found["tests"] = (", ".join(one.name for one in result.tests), shots)
    return found


def _differences(results: Results) -> list[list[str]]:
    every = [_inputs(result) for result in results]
    rows = []
    for key in sorted(dict.fromkeys(key for one in every for key in one), key=lambda key: key.partition(".")[0]):
        words, values = zip(*(one.get(key, (NONE, None)) for one in every), strict=True)
        if any(value != values[0] for value in values):
            rows.append([f"{key} (its contents)" if len(set(words)) == 1 else key, *words])
    return rows


def _rows(columns: Sequence[Mapping[str, str]]) -> list[list[str]]:
    names = dict.fromkeys(name for column in sorted(columns, key=len, reverse=True) for name in column)
    return [[name, *(column.get(name, NONE) for column in columns)] for name in names]


def _provisos(name: str, result: Assessment) -> list[Block]:
    blocks = provisos(result.warnings, PHYSICS, f"{name}: the steady answer")
    if (heating := result.transient) and heating.time_to_runaway is None:
        blocks += provisos(result.warnings, TRANSIENT, f"{name}: safety in the transient")
        if heating.supercritical:
            words = f"{name}: the transient passes the critical ambient, so a longer exposure may run away."
            blocks.append(Text(words, "answer"))
    return blocks


def _names(results: Results) -> list[str]:
    names = [result.name for result in results]
    if len(set(names)) == len(names):
        return names
    return [f"{name} #{number}" for number, name in enumerate(names, 1)]


def _table(results: Results, answers: list[list[str]]) -> list[Block]:
    """One column a case: the answers, and then the inputs that differ."""
    differences = _differences(results)
    rows = [["Answers"], *answers, *([["Inputs that differ"], *differences] if differences else [])]
    return [
        Text(f"{len(results)} cases side by side", "title"),
        Table(["", *_names(results)], rows),
        *([] if differences else [Text("No input differs.", "note")]),
    ]


def side_by_side(results: Sequence[Assessment]) -> list[Block]:
    """The assessments in one table. Under it stands what each answer depends on."""
    by_name = list(zip(_names(results), results, strict=True))
    answers = [*_rows([_steady(one) for one in results]), *_rows([_in_time(one) for one in results])]
    notes = [f"{name}: {note}" for name, one in by_name for note in cooling_notes(one.case)]
    notes += ["For what a case's tests show, assess it alone."] if any(one.tests for one in results) else []
    return [
        *_table(results, answers),
        *(block for name, one in by_name for block in _provisos(name, one)),
        *(Text(note, "note") for note in notes),
    ]


def _sadts_side_by_side(results: Sequence[Sadt]) -> list[Block]:
    blocks = _table(results, _rows([_in_transport(one) for one in results]))
    for name, one in zip(_names(results), results, strict=True):
        blocks += [Text(f"{name}: {one.explanation}", "answer")] if one.explanation else []
        blocks += provisos(one.warnings, subject=f"{name}: the answer")
        if one.sadt and not one.variance_shares:
            blocks.append(Text(f"{name}: the material's constants are taken as exact.", "note"))
    if any(one.lower_limit for one in results):
        blocks.append(Text("Decide on the lower limits.", "answer"))
    rules = "a tank" if results[0].tank else "a package"
    blocks.append(Text(f"{ESTIMATE} The control and emergency temperatures are those of {rules}."))
    records = (record for one in results for record in one.case.records.values() if record.caveats)
    return [*blocks, *dict.fromkeys(Text(f"{one.name}: {one.caveats[0]}", "note") for one in records)]


def compared(results: Results) -> list[Block]:
    """Tell assessments, or else SADTs, side by side. The options in their words are left as slots."""
    if sadts := [one for one in results if isinstance(one, Sadt)]:
        return _sadts_side_by_side(sadts)
    return blocks_of(results, wording=named)


def report_on_cases(results: Results) -> list[Block]:
    """Tell cases side by side on a first page, which alone is signed, and then each one's own report."""
    warnings = warnings_of(results)
    blocks = [*compared(results), *first_warnings(warnings), *signatures(), *section("Warnings", warnings)]
    for result in results:
        own = module_of(result, "text", "report").report(result)
        blocks += [] if isinstance(blocks[-1], PageBreak) else [PageBreak()]
        blocks += [block for block in own if not (isinstance(block, Fields) and block.to_sign)]
    return blocks
