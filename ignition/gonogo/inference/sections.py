"""What every report of a go/no-go test holds, for a customer who was not there."""

from collections.abc import Iterable, Sequence

from ignition.common.provenance import Provenance
from ignition.gonogo.designs.catalogue import design_words
from ignition.gonogo.designs.procedure import Schedule, Stage
from ignition.gonogo.fitting.shots import by_level
from ignition.gonogo.inference.audit import checks_words, trail_items
from ignition.gonogo.inference.preparation import Test
from ignition.gonogo.inference.pulses import tested_pulse, tested_temperature
from ignition.gonogo.inference.rule import CALIBRATED, ENVELOPE, EXACT, RATIO
from ignition.gonogo.logs.several import lots_named
from ignition.report.blocks import Block, Fields, Table, Text, counted, lines_to_sign, provenance, section
from ignition.report.numbers import number, with_unit

METHODS = {  # each follows "The limits"
    EXACT: "are exact (Clopper–Pearson): they come from the count alone, and assume no curve.",
    CALIBRATED: "are calibrated: they come from simulating this test on lots that lie just at the limit.",
    ENVELOPE: "are wide enough for any standard design, since this one cannot be simulated (the envelope).",
    RATIO: "are the textbook likelihood-ratio (lr) ones, which hold their confidence only on a long test.",
}
FAR_TAILS = (
    "A level for a very small or very large share is extrapolated along the family's curve. Its limits hold only if "
    "the family is right."
)
_SAMPLE = "The items tested are a random sample of the lot. Each has one threshold, and each level is known exactly."
_STOPPING = "The confidence holds if the number of shots was fixed beforehand, or by the stopping rule stated above."
_DEPARTURES = {
    "departures", "fixed-stage", "log-edited", "off-plan", "order-lost", "requirement-changed", "stage-added",
    "until-overlap", "voided-later",
}  # fmt: skip
_MOST_ROWS = 1000
_ROOM = {"Item": 60, "Lot": 60, "Operator": 60, "Log": 60, "Note": 160}  # characters, on a first page


def _design_names(test: Test) -> str:
    return " then ".join(stage.design.name for stage in test.log.stages) or (test.design.name if test.design else "")


def _curve_name(test: Test) -> str:
    """The family that the limits assume, if they assume one, and whether the response falls."""
    words = ([f"{test.family.name} family"] if test.rule.method != EXACT else []) + (
        ["falling response"] if test.family.falling else []
    )
    return ", ".join(words)


def heading_line(test: Test) -> str:
    """The log's name, with its count of shots, its design and its family."""
    designs = _design_names(test)
    parts = [counted(len(test.log.shots), "shot"), designs and f"{designs} design", _curve_name(test)]
    return f"{test.log.name}: {', '.join(filter(None, parts))}"


def _written(tests: Sequence[Test]) -> dict[str, str]:
    """What the logs say of the tests in the lab's own words, in full."""
    headings = [test.log.heading for test in tests]
    return {
        "Item": _listed(one.item for one in headings),
        "Lot": _listed(lot for test in tests for lot in lots_named(test.log)),
        "Operator": _listed(one.operator for one in headings),
        "Log": _listed(test.log.path.name if test.log.path else test.log.name for test in tests),
        "Note": _listed(one.note for one in headings),
    }


def _listed(values: Iterable[str]) -> str:
    return "; ".join(filter(None, dict.fromkeys(values)))


def identity(tests: Sequence[Test]) -> Fields:
    """What was tested, when, how and by whom. What the logs lack is a blank to fill in."""
    written = {
        name: text if len(text) <= _ROOM[name] else f"{text[: _ROOM[name] - 17]}… (see next page)"
        for name, text in _written(tests).items()
    }
    days = sorted(entry.time[:10] for test in tests for entry in test.log.entries if entry.time)
    voided = sum(entry.void for test in tests for entry in test.log.entries)
    shots = f"{sum(len(test.log.shots) for test in tests):,}" + (f" valid, {voided} voided" if voided else "")
    pairs = [
        ("Item", written["Item"]),
        ("Lot", written["Lot"]),
        ("Dates", " to ".join(dict.fromkeys(days[:1] + days[-1:]))),
        ("Operator", written["Operator"]),
        ("Log", written["Log"]),
        ("Shots", shots),
        ("Design", _listed(_design_names(test) or "not stated" for test in tests)),
        ("Curve", _listed(map(_curve_name, tests)) or "none assumed"),
    ]
    for name, tested in (("Pulse", tested_pulse), ("Temperature", tested_temperature)):
        values = _listed(tested(test.log) or "" for test in tests)
        pairs += [(name, values if len(values) <= 60 else "see each group")] if values else []
    return Fields(pairs + ([("Note", written["Note"])] if written["Note"] else []))


def in_full(tests: Sequence[Test]) -> list[Block]:
    """The fields that were too long for the first page."""
    long = [f"{name}: {text}" for name, text in _written(tests).items() if len(text) > _ROOM[name]]
    return section("What was tested, in full", long)


def signatures() -> list[Block]:
    """The lines to sign, which end the first page."""
    return lines_to_sign("Tested by")


def _stage_words(stage: Stage | Schedule, unit: str, as_planned: bool) -> str:
    if isinstance(stage, Schedule):
        listed = ", ".join(
            f"{count:,} at {level:g}{unit}" for level, count in zip(stage.levels[:12], stage.counts, strict=False)
        )
        how = "levels fixed beforehand" if as_planned else "set levels, as they were fired"
        return f"Shots at {how}: {listed}{', and more' if stage.levels[12:] else ''}."
    if stage.longest is None:
        return f"{counted(stage.shots, 'shot')} by the design {design_words(stage.design)}."
    return f"The design {design_words(stage.design)}, for {stage.shots} or more shots, until a go lay below a no-go."


def procedure(test: Test, warnings: Sequence[str] = (), title: str = "Procedure") -> list[Block]:
    """The stages that were followed, and each departure from them, of the test's own warnings or of these."""
    unit = f" {test.log.unit}" if test.log.unit else ""
    log, codes = test.log, {one.code for one in test.warnings}
    as_planned = "fixed-stage" not in codes and not (log.trail and log.trail.off_level)
    stages = [_stage_words(stage, unit, as_planned) for stage in test.reconstruction.procedure or ()]
    departures = [one for one in warnings or test.warnings if getattr(one, "code", "") in _DEPARTURES]
    found = [f"Departure: {words}" for words in (*departures, *trail_items(log))]
    if not stages and log.stages:
        stages = [f"From shot {one.from_shot}, the design {design_words(one.design)}." for one in log.stages]
    if not stages:
        return section(title, ["How the levels were chosen is not known.", *found])
    if test.design is None:
        return section(title, ["No design was stated, so this procedure is inferred from the levels.", *stages, *found])
    return section(title, [*stages, *(found or ["No departure was found."]), *checks_words(log)])


def conduct(test: Test) -> list[Block]:
    """The procedure and the shots of one group among several."""
    return [*procedure(test, title=f"Procedure: {test.log.name}"), *every_shot(test, f"Shots: {test.log.name}")]


def every_shot(test: Test, title: str = "Shots") -> list[Block]:
    """The shots as the log has them, voided ones too."""
    log, level = test.log, with_unit("Level", test.log.unit)
    if log.entries:
        headings = ["Shot", level, "Result", "Time", "Serial", "Note"]
        rows = [[str(e.shot), e.level, e.result, e.time.replace("T", " "), e.serial, e.note] for e in log.entries]
        if any(entry.is_off_level for entry in log.entries):
            headings.insert(2, "Recommended")
            for row, entry in zip(rows, log.entries, strict=True):
                row.insert(2, f"{entry.recommended:.12g} (off level)" if entry.is_off_level else "")
    elif log.grouped:
        headings = [level, "Shots", "Gos"]
        rows = [
            [number(x, 12), f"{total:.0f}", f"{gos:.0f}"] for x, total, gos in zip(*by_level(log.shots), strict=True)
        ]
    else:
        headings = ["Shot", level, "Result"]
        shots = zip(log.shots.levels[: _MOST_ROWS + 1], log.shots.outcomes, strict=False)
        rows = [[str(shot), number(x, 12), "go" if go else "no-go"] for shot, (x, go) in enumerate(shots, 1)]
    shown = rows if log.entries else rows[:_MOST_ROWS]
    blocks: list[Block] = [Text(title, "heading"), Table(headings, shown, labels=len(headings))]
    more = f"The first {_MOST_ROWS:,} rows are shown; the log has them all. " if len(shown) < len(rows) else ""
    reading = log.reading.replace(str(log.path), log.path.name) if log.path else log.reading
    return blocks + ([Text(more + reading, "note")] if more or reading else [])


def closing(tests: Sequence[Test], source: Provenance, command: str) -> list[Block]:
    """The assumptions, and what reproduces the report."""
    has_curve = any(test.rule.method != EXACT for test in tests)
    assumptions = (_SAMPLE, FAR_TAILS, _STOPPING) if has_curve else (_SAMPLE, _STOPPING)
    return [*section("Assumptions", assumptions), *provenance(source, command)]
