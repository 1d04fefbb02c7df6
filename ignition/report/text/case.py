"""An assessment, told: the answer first."""

from functools import partial

from ignition.assessment.assess import Assessment, CubatureCheck
from ignition.assessment.results import PHYSICS, Result
from ignition.assessment.transient import Heating
from ignition.distributions.thresholds import PROPER_MODELS, UNTRUNCATED
from ignition.reliability.interference import log_odds
from ignition.report.blocks import Block, Bullets, Chart, Table, Text, provenance, section
from ignition.report.numbers import NONE, chance, digits_for, duration, kelvin, number, one_in, percent, quantity

_METHODS = {
    "calibrated": "a likelihood-ratio limit whose critical value comes from replays of the design",
    "lr-widened": "a likelihood-ratio limit with that same critical value",
    "envelope": "a likelihood-ratio limit whose critical value is the largest among the standard designs",
    "lr": "a plain likelihood-ratio limit, for which this test is long enough",
}


def _limit(row: Result) -> str:
    if row.upper_limit is None or row.limit_method is None:
        return NONE
    return "unbounded" if row.upper_limit.log10_complement < -15 else chance(row.upper_limit)


def _peak_words(heating: Heating) -> str:
    peak = f"{kelvin(heating.peak_temperature)} after {duration(heating.peak_time)}"
    reacted = "" if heating.conversion is None else f", and {number(heating.conversion * 100, 3)} % has reacted"
    excess = f"The largest self-heating is {number(heating.self_heating, 3)} K{reacted}"
    if heating.stopped:
        return f"The calculation stops at {peak}, with the body still heating fast. {excess} by then."
    return f"The peak is {peak}. {excess}."


def _answers(result: Assessment) -> list[Block]:
    blocks: list[Block] = []
    for event, worst in result.headline.items():
        rows = [row for row in result.results if row.event == event]
        best = min((row for row in rows if row.source == PHYSICS and row.model in PROPER_MODELS), key=log_odds)
        words = (
            f"The probability of {event} is {chance(worst)}{one_in(worst)}, under the worst proper model "
            f"({worst.model}). The proper models range from {chance(best)} to {chance(worst)}."
        )
        blocks.append(Text(words, "answer"))
        widest = {
            row.source: row
            for row in sorted(
                (row for row in rows if row.limit_method), key=lambda row: log_odds(row.upper_limit or row)
            )
        }
        if claims := [f"{test.name}, {_limit(widest[test.name])}" for test in result.tests if test.name in widest]:
            lead = f"The highest {percent(result.confidence)} upper limit from each test alone"
            blocks.append(Text(f"{lead}: {'; '.join(claims)}."))
    for test in result.tests:
        if test.consistency and not any(one.consistent for one in test.consistency):
            blocks.append(Text(f"The test {test.name} contradicts every physics model of this case.", "answer"))
    if heating := result.transient:
        when = heating.time_to_runaway
        words = (
            f"Runaway comes after {duration(when)}"
            if when is not None
            else f"There is no runaway in {duration(heating.duration)}"
        )
        words += ", for the nominal material under the transient's ambient, which the probability does not use."
        if when is None and heating.supercritical:
            words += " That ambient passes the critical temperature, so a longer exposure may run away."
        elif when is None and heating.hottest[-1] > max(heating.hottest[-2] + 1e-3, heating.ambient[-1]):
            words += " The body is warmer than that ambient at the end, and still heating."
        words += f" {_peak_words(heating)}"
        blocks.append(Text(words, "answer"))
    return blocks


def _physics(result: Assessment) -> list[Block]:
    physics, unit = result.physics, result.unit
    if result.kind == "thermal":
        cooled = f", Biot number {number(physics['biot'])}" if physics["biot"] < float("inf") else ""
        words = (
            f"Critical temperature {kelvin(physics['critical_temperature'])}, at δ_cr = "
            f"{number(physics['critical_delta'])}{cooled}; σ_δ = {number(physics['sigma_delta'])}."
        )
    else:
        words = (
            f"Critical power {number(physics['power'] * 1e3)} mW, sd {number(physics['sigma_power'] * 1e3)} mW; "
            f"ignition at {kelvin(physics['ignition_temperature'])}; μ_g = {number(physics['mu_g'])} and σ_g = "
            f"{number(physics['sigma_g'])} 1/m²."
        )
    chances = {(row.model, row.event): chance(row) for row in result.results if row.source == PHYSICS}
    rows = []
    for model in (*PROPER_MODELS, UNTRUNCATED):
        moments = [NONE, NONE]
        if one := result.thresholds.get(model):
            mean = quantity(one["mean"], unit, digits_for([one["mean"]], 10 * one["sd"]))
            moments = [mean, f"{number(one['sd'] / unit.scale, 3)} {unit.name}"]
        rows.append([model, *(chances[model, event] for event in result.headline), *moments])
    return [
        Text("Physics", "heading"),
        Text(words),
        Table(["Model", *(f"P({event})" for event in result.headline), "Mean", "sd"], rows),
        Text(
            f"Mean and sd are those of the threshold. {UNTRUNCATED} is the papers' formula and is not a distribution: "
            f"it counts the {number(physics['mass_below_zero'], 3)} of its mass below zero as the bad event.",
            "note",
        ),
        *(Text(_check_words(result, check), "note") for check in result.cubatures),
    ]


def _check_words(result: Assessment, check: CubatureCheck) -> str:
    value = "above 0.9999999" if check.value > 0.9999999 else f"= {check.value:.8f}"
    worst = result.headline[check.event]
    scope = "It covers the fk-normal figure only"
    if worst.model != "fk-normal":
        scope += f", and not the headline, which is {worst.model}'s"
    elif min(worst.probability, worst.complement) < 10 * check.error:
        scope += ", and is too coarse to vouch for one so far in the tail"
    return (
        f"Check of {check.event}: cubature of the published integral gives {check.integral} {value} ± "
        f"{number(check.error, 1)}, and the reduced integral agrees. {scope}."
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


def _transient(result: Assessment) -> list[Block]:
    if (heating := result.transient) is None:
        return []
    words = (
        f"With no heat lost and nothing consumed, runaway would take "
        f"{duration(heating.adiabatic_time)} from the initial temperature, and "
        f"{duration(heating.adiabatic_time_at_ambient)} from the hottest ambient."
    )
    grid = f"A coarser solution differs from this one by {heating.error * 100:.2g} %. "
    return [Text("Time to runaway", "heading"), Text(words), Text(grid + (heating.reading or ""), "note")]


def _methods(result: Assessment) -> list[Block]:
    used = [
        f"{name}: {words}" for name, words in _METHODS.items() if any(r.limit_method == name for r in result.results)
    ]
    return [Text(f"Methods. {'; '.join(used)}.", "note")] if used else []


def answer(result: Assessment) -> list[Block]:
    """Tell an assessment in the terminal."""
    blocks = [Text(result.name, "title"), *_answers(result), *_physics(result), *_transient(result)]
    for event in result.headline if any(test.fits for test in result.tests) else ():
        blocks += _side_by_side(result, event)
    findings = [
        " ".join([f"{one.name}, {one.shots} shots.", *one.findings, *[one.origin][one.simulated :]])
        for one in result.tests
    ]
    caveats = [f"{record.name}: {record.caveats[0]}" for record in result.case.records.values() if record.caveats]
    return [*blocks, *_methods(result), *section("What the tests show", findings), *section("Caveats", caveats)]


def _inputs(result: Assessment) -> list[Block]:
    case, table = result.case, result.case.table
    words = {key: record.name for key, record in case.records.items()}
    words |= {"body.shape": body.shape} if (body := getattr(table, "body", None)) else {}
    words |= {f"{one.key}.distribution": getattr(table, one.key).distribution for one in result.problem.events.values()}
    given = {key: one for key, one in case.inputs.items() if one.value is not None}
    cited = list(dict.fromkeys(one.source for one in given.values() if len(one.source) > 25))
    rows = [[key, word, "the case"] for key, word in words.items()]
    for key, one in given.items():
        source = f"[{cited.index(one.source) + 1}]" if one.source in cited else one.source
        rows.append([key, quantity(one.value or 0, one.unit, 9), source])
    rows.sort(key=lambda row: row[0].partition(".")[0])
    notes = [Text(f"[{index}] {source}", "note") for index, source in enumerate(cited, 1)]
    return [Text("Inputs", "heading"), Table(["Input", "Value", "Source"], rows, labels=3), *notes]


def report(result: Assessment) -> list[Block]:
    """Tell an assessment as a report, with its figures and inputs."""
    from ignition.report.figures.case import plot_densities, plot_probabilities, plot_transient
    from ignition.report.figures.shots import plot_response, plot_sequence

    blocks = [Text(result.name, "title"), *_answers(result)]
    if result.warnings:
        blocks.append(Text(f"Read the warnings near the end ({len(result.warnings)}) before you rely on this.", "note"))
    blocks += _physics(result)
    for event in result.headline:
        caption = (
            f"Stress and threshold for {event}. The overlap shows where the risk lies; its area is not the probability."
        )
        blocks.append(Chart([partial(plot_densities, result, event)], caption))
    if result.transient:
        blocks += [*_transient(result), Chart([partial(plot_transient, result)], "Temperatures in the body.")]
    for test in result.tests:
        panels = [partial(plot, result, test.name) for plot in (plot_response, plot_sequence)]
        blocks += [
            Text(f"Test: {test.name}, {test.shots} shots", "heading"),
            Chart(panels, test.origin, 3.7, (5.2, 3.2)),
        ]
        blocks.append(Bullets(test.findings))
    for event in result.headline:
        tabled = _side_by_side(result, event) if any(test.fits for test in result.tests) else []
        height = min(1.2 + 0.17 * sum(row.event == event for row in result.results), 10.5)
        chart = Chart([partial(plot_probabilities, result, event)], f"Every model's probability of {event}.", height)
        blocks += [*(tabled[:1] or [Text(f"The models compared: {event}", "heading")]), chart, *tabled[1:]]
    blocks += [*_methods(result), *_inputs(result)]
    blocks += [*section("Assumptions", result.assumptions), *section("Warnings", result.warnings)]
    return blocks + provenance(result.version, result.seed, result.checksums)


def details(result: Assessment) -> list[Block]:
    """Tell the rest."""
    return []
