"""An assessment, in words: the answer first."""

import math
from collections.abc import Sequence
from functools import partial

from ignition.cases import inputs
from ignition.cases.assess.assess import Assessment, CubatureCheck
from ignition.cases.assess.evidence import Evidence
from ignition.cases.assess.results import EventProbability
from ignition.cases.assess.together import SUCCESSES, side_by_side, success
from ignition.cases.caveats import cooling_notes, from_papers
from ignition.cases.problem import PHYSICS
from ignition.cases.transient import text as transient
from ignition.cases.transient.heating import NO_RUNAWAY, TRANSIENT, Heating
from ignition.common.cautions import why_undone
from ignition.physics.distributions.thresholds import UNTRUNCATED
from ignition.reliability.interference import log_odds
from ignition.report.blocks import Block, Bullets, Chart, Table, Text, first_warnings, provenance, provisos, section
from ignition.report.numbers import (
    NONE,
    celsius_down,
    chance,
    digits_for,
    duration,
    far_tail_note,
    kelvin,
    number,
    one_in,
    percent,
    quantity,
    share_words,
    small,
)

_TAKEN_ALONE = "Taken alone, the physics gives this."
_NO_LIMIT = "The material's constants are taken as exact. For a lower limit, add their errors as material.uncertainty."
_METHODS = {
    "calibrated": "set by simulating this very test on lots that only just fail the limit",
    "lr-widened": "a likelihood-ratio limit, widened as much as the calibrated one is",
    "envelope": "a likelihood-ratio limit that is wide enough for any standard design",
    "lr": "a plain likelihood-ratio limit, for which this test is long enough",
}


def _limit(row: EventProbability) -> str:
    if row.upper_limit is None or row.limit_method is None:
        return NONE
    return "unbounded" if row.upper_limit.log10_complement < -15 else chance(row.upper_limit, upward=True)


def _proper(result: Assessment, event: str) -> list[EventProbability]:
    return [row for row in result.results if (row.source, row.event) == (PHYSICS, event) and row.model != UNTRUNCATED]


def _headline(result: Assessment, event: str) -> Text:
    worst = result.headline[event]
    lasting = " in a lasting ambient" if result.transient else ""
    words = f"The probability of {event}{lasting} is {chance(worst)}{one_in(worst)}"
    if len(models := _proper(result, event)) == 1:
        return Text(f"{words}, from the errors of the material's constants.", "answer")
    best = min(models, key=log_odds)
    words += f", under the worst of {len(models)} models (the {worst.model} one)."
    return Text(f"{words} The best gives {chance(best)}.", "answer")


def _as_in_the_papers(result: Assessment, event: str) -> list[Block]:
    """The chance that the event does not happen, under the papers' name for it, and by their formula too."""
    if event not in SUCCESSES:
        return []
    words = f"The {SUCCESSES[event]}, 1 − P({event}), is {success(result.headline[event])}."
    for row in result.results:
        if (row.source, row.event, row.model) == (PHYSICS, event, UNTRUNCATED):
            words += f" The papers' formula gives {success(row, upward=None)}"
            lost = result.physics["mass_below_zero"]
            share = share_words(lost, 1 - lost)
            flaw = f"it gives {share} of items a negative heating rate, and counts them as failures"
            words += f", which is an artefact: {flaw}." if lost > max(row.probability / 10, 1e-9) else "."
    return [Text(words)]


def alone(result: Assessment, test: Evidence, event: str) -> tuple[str, str]:
    """What one test shows of an event: its best-fitting family's probability, and the highest limit of any family."""
    own = [row for row in result.results if (row.source, row.event) == (test.name, event)]
    best = next((chance(row) for row in own if row.model == test.fits[0].family), NONE)
    if own and why_undone(one for one in result.warnings if one.claim == test.name):
        return best, "not shown"
    limited = [row for row in own if row.limit_method]
    return best, _limit(max(limited, key=lambda row: log_odds(row.upper_limit or row))) if limited else NONE


def _beside_the_tests(result: Assessment) -> list[Block]:
    rows = [
        [one.name, *(cell for event in result.headline for cell in alone(result, one, event))] for one in result.tests
    ]
    limit = f"{percent(result.confidence)} limit"
    headings = [heading for event in result.headline for heading in (f"P({event})", limit)]
    return [Table(["Test" if result.case.table.pool else "Each test alone", *headings], rows)] if rows else []


def _heating(result: Assessment) -> list[Block]:
    if (heating := result.transient) is None:
        return []
    fate, *rest = transient.answer(heating, heating.supercritical, why_undone(result.warnings, TRANSIENT))
    blocks = [fate, *(provisos(result.warnings, TRANSIENT) if heating.verdict == NO_RUNAWAY else ())]
    if heating.faster_by:
        when = heating.time_to_runaway_if_faster
        then = "the calculation still does not run away" if when is None else f"runaway comes after {duration(when)}"
        errors = (
            f"At {percent(result.confidence)} confidence its errors allow {number(heating.faster_by, 3)} times the rate"
        )
        blocks.append(Text(f"{errors}, and then {then}.", "answer"))
    if heating.solar_rise:
        rest.append(Text(f"The sun adds up to {number(heating.solar_rise, 3)} K to that ambient."))
    return [*blocks, *rest, *([Text(heating.reading, "note")] if heating.reading else [])]


def _heating_details(heating: Heating | None) -> list[Block]:
    if heating is None:
        return []
    words = (
        f"With no heat lost, runaway would take {duration(heating.adiabatic_time)} from the initial temperature, and "
        f"{duration(heating.adiabatic_time_at_ambient)} from the hottest ambient. The transient's ambient does not "
        "enter any probability."
    )
    return [Text("Time to runaway", "heading"), Text(words), *transient.details(heating)]


def _critical(result: Assessment) -> list[Block]:
    if result.kind != "thermal":
        return []
    words = f"The critical ambient is {kelvin(result.physics['critical_temperature'])}"
    material = result.case.records["material"].properties
    words += ", in the reaction's fastest stage." if material.model else "."
    if math.isfinite(limit := result.physics["critical_temperature_lower_limit"]):
        words += f" Its lower limit is {celsius_down(limit)}, with {percent(result.confidence)} confidence."
    elif result.thresholds:
        words += " It has no useful lower limit."
    if len(result.variance_shares) > 1:
        words += f" Its doubt comes from: {inputs.share_words(result.variance_shares)}."
    if result.headline or result.transient:
        return [Text(" ".join([words, *cooling_notes(result.case)]))]
    notes = [*cooling_notes(result.case), *([] if result.thresholds else [_NO_LIMIT])]
    if why_undone(result.warnings, PHYSICS):
        answer = [*provisos(result.warnings, PHYSICS, "A critical ambient"), Text(f"{_TAKEN_ALONE} {words}")]
    else:
        answer = [Text(words, "answer"), *provisos(result.warnings, PHYSICS)]
    return [*answer, *(Text(note, "note") for note in notes)]


def _probabilities(result: Assessment) -> list[Block]:
    lines = [_headline(result, event) for event in result.headline]
    if not lines:
        return []
    if why_undone(result.warnings, PHYSICS):
        demoted = [Text(f"{_TAKEN_ALONE} {line.text}") for line in lines]
        return [*provisos(result.warnings, PHYSICS, "A probability"), *demoted]
    named = [block for event in result.headline for block in _as_in_the_papers(result, event)]
    return [*lines, *provisos(result.warnings, PHYSICS), *named]


def _on_papers(results: Sequence[Assessment]) -> list[Block]:
    names = dict.fromkeys(name for result in results for name in from_papers(result.case))
    words = f"The figures for {' and '.join(names)} rest on a paper's constants, and not on tests of your own material."
    return [Text(words)] if names else []


def _answers(result: Assessment) -> list[Block]:
    """A runaway in time comes before any probability."""
    blocks = [*_probabilities(result), *_heating(result)]
    if result.transient and result.transient.verdict != NO_RUNAWAY:
        blocks = [*_heating(result), *_probabilities(result)]
    far_tail = far_tail_note(row.log10_probability for row in result.results)
    return [*blocks, *_critical(result), *_on_papers([result]), *_beside_the_tests(result), *far_tail]


def _physics_words(result: Assessment) -> str:
    physics = result.physics
    if result.kind == "thermal":
        cooled = f", Biot number {number(physics['biot'])}" if physics["biot"] < float("inf") else ""
        spread = f"; σ_δ = {number(physics['sigma_delta'])}" if "sigma_delta" in physics else ""
        critical = kelvin(physics["critical_temperature"])
        return f"Critical temperature {critical}, at δ_cr = {number(physics['critical_delta'])}{cooled}{spread}."
    return (
        f"Critical power {number(physics['power'] * 1e3)} mW, sd {number(physics['sigma_power'] * 1e3)} mW; "
        f"ignition at {kelvin(physics['ignition_temperature'])}; μ_g = {number(physics['mu_g'])} and σ_g = "
        f"{number(physics['sigma_g'])} 1/m²."
    )


def _physics(result: Assessment) -> list[Block]:
    unit = result.unit
    chances = {(row.model, row.event): chance(row) for row in result.results if row.source == PHYSICS}
    rows = []
    for model in result.problem.models:
        moments = [NONE, NONE]
        if one := result.thresholds.get(model):
            mean = quantity(one["mean"], unit, digits_for([one["mean"]], 10 * one["sd"]))
            moments = [mean, f"{number(one['sd'] / unit.scale, 3)} {unit.name}"]
        rows.append([model, *(chances[model, event] for event in result.headline), *moments])
    blocks: list[Block] = [Text("Physics", "heading"), Text(_physics_words(result))]
    if rows:
        blocks.append(Table(["Model", *(f"P({event})" for event in result.headline), "Threshold", "Its sd"], rows))
    if (below := result.physics.get("mass_below_zero")) is not None:
        words = (
            f"{UNTRUNCATED} is the papers' formula. Its probabilities do not add up to 1, and it counts what is "
            f"missing ({small(below, 3)}) as the bad event. Decide on the other models."
        )
        blocks.append(Text(words, "note"))
    return [*blocks, *(Text(_check_words(result, check), "note") for check in result.cubatures)]


def _check_words(result: Assessment, check: CubatureCheck) -> str:
    value = "above 0.9999999" if check.value > 0.9999999 else f"= {check.value:.8f}"
    worst = result.headline[check.event]
    scope = "It covers the fk-normal figure only"
    if worst.model != "fk-normal":
        scope += f", and not the headline, which is {worst.model}'s"
    elif min(worst.probability, worst.complement) < 10 * check.error:
        scope += ", and is too coarse to vouch for one so far in the tail"
    return (
        f"Check of {check.event}: the papers' own integral, taken in full, gives {check.integral} {value} ± "
        f"{number(check.error, 1)}, and Ignition's shorter form of it agrees. {scope}."
    )


def _side_by_side(result: Assessment, event: str) -> list[Block]:
    aics = {(test.name, fit.family): fit.aic - test.fits[0].aic for test in result.tests for fit in test.fits}
    rows: list[list[str]] = []
    for source in dict.fromkeys(row.source for row in result.results):
        own = [row for row in result.results if (row.source, row.event) == (source, event)]
        rows.append([source])
        for row in sorted(own, key=lambda row: aics.get((source, row.model), 0)):
            rank = f"{aics[source, row.model]:.1f}" if source != PHYSICS else NONE
            rows.append([row.model, chance(row), _limit(row), row.limit_method or NONE, rank])
    headings = ["Source and model", f"P({event})", f"{percent(result.confidence)} upper limit", "Method", "ΔAIC"]
    return [Text(f"Physics beside the tests: {event}", "heading"), Table(headings, rows)]


def _methods(result: Assessment) -> list[Block]:
    used = [
        f"{name}: {words}" for name, words in _METHODS.items() if any(r.limit_method == name for r in result.results)
    ]
    ranks = "ΔAIC is how much worse a family fits than the best; under 2, the shots cannot tell them apart."
    return [Text(f"Methods. {'; '.join(used)}. {ranks}", "note")] if used else []


def answer(result: Assessment) -> list[Block]:
    """Tell the probability of each bad event, any transient, and what each test shows alone."""
    return [
        Text(result.name, "title"),
        *_answers(result),
        *inputs.derived_lengths(result.case),
        *inputs.caveats(result.case),
    ]


def listing(results: Sequence[Assessment]) -> list[Block]:
    """Tell several assessments side by side, with the inputs in which they differ."""
    if len(results) == 1:
        return answer(results[0])
    far_tail = far_tail_note(row.log10_probability for result in results for row in result.headline.values())
    caveats = dict.fromkeys(block for result in results for block in inputs.caveats(result.case))
    return [*side_by_side(results), *_on_papers(results), *far_tail, *caveats]


def details(result: Assessment) -> list[Block]:
    """Tell every model and every family, with the checks and the assumptions."""
    blocks = [*_physics(result), *_heating_details(result.transient)]
    for event in result.headline if any(test.fits for test in result.tests) else ():
        blocks += _side_by_side(result, event)
    findings = [" ".join([f"{one.name}, {one.shots} shots.", *one.findings, one.origin]) for one in result.tests]
    blocks += [*_methods(result), *section("What the tests show", findings)]
    return blocks + section("Assumptions", result.assumptions)


def _charts(result: Assessment) -> list[Block]:
    from ignition.cases.assess.figure import plot_densities, plot_transient

    charts: list[Block] = []
    if result.transient:
        charts.append(Chart([partial(plot_transient, result)], "Temperatures in the body.", height=3.0))
    for event in result.headline:
        caption = f"Stress and threshold for {event}. The overlap shows where the risk lies; it is not the probability."
        charts.append(Chart([partial(plot_densities, result, event)], caption, height=3.0))
    return charts


def _tests(result: Assessment) -> list[Block]:
    from ignition.gonogo.fit.figure import plot_response, plot_sequence

    blocks: list[Block] = []
    for test in result.tests:
        panels = [partial(plot, result, test.name) for plot in (plot_response, plot_sequence)]
        blocks.append(Text(f"Test: {test.name}, {test.shots} shots", "heading"))
        blocks += [Chart(panels, test.origin, 3.7, (5.2, 3.2)), Bullets(test.findings)]
    return blocks


def _compared(result: Assessment, event: str) -> list[Block]:
    from ignition.cases.assess.figure import plot_probabilities

    if (rows := sum(row.event == event for row in result.results)) < 2:
        return []
    tabled = _side_by_side(result, event) if any(test.fits for test in result.tests) else []
    caption = f"Every model's probability of {event}."
    chart = Chart([partial(plot_probabilities, result, event)], caption, height=min(1.2 + 0.17 * rows, 10.5))
    return [*(tabled[:1] or [Text(f"The models compared: {event}", "heading")]), chart, *tabled[1:]]


def report(result: Assessment) -> list[Block]:
    """Tell an assessment as a report, whose first page stands alone."""
    charts = _charts(result)
    return [
        Text(f"Assessment: {result.name}", "title"),
        inputs.identity(result.case),
        *_answers(result),
        *inputs.caveats(result.case),
        *first_warnings(result.warnings),
        *charts[:1],
        *inputs.signatures(),
        *section("Warnings", result.warnings),
        *_physics(result),
        *charts[1:],
        *_heating_details(result.transient),
        *_tests(result),
        *(block for event in result.headline for block in _compared(result, event)),
        *_methods(result),
        *inputs.inputs(result.case),
        *section("Assumptions", result.assumptions),
        *provenance(result.provenance),
    ]


def main_table(result: Assessment) -> object:
    """The rows of its data frame."""
    return result.results if result.results or result.transient else [result.physics]
