"""A fitted test, in words."""

from dataclasses import replace
from functools import partial

from ignition.common.cautions import why_undone
from ignition.common.messages import named
from ignition.common.tables.cells import temperature_unit_in
from ignition.common.units.conversion import is_logarithmic
from ignition.common.units.measures import TEMPERATURE
from ignition.gonogo.designs.requirement import ALL_FIRE, NO_FIRE
from ignition.gonogo.fit import ladder
from ignition.gonogo.fit.fit import Analysis, Fit
from ignition.gonogo.fit.views import Band
from ignition.gonogo.fitting.families import FAMILIES
from ignition.gonogo.inference import sections as lab
from ignition.gonogo.inference.audit import trail_summary
from ignition.gonogo.inference.commands import command, log_settings
from ignition.gonogo.inference.estimates import CalibratedLimits, Limits, Quantile, Response
from ignition.gonogo.inference.rule import CALIBRATED, EXACT, RATIO
from ignition.report.blocks import Answers, Block, Chart, Table, Text, first_warnings, section
from ignition.report.numbers import (
    FAR_TAIL,
    chance_of,
    digits_for,
    far_tail_note,
    level_words,
    log10_of,
    number,
    outward,
    p_words,
    percent,
    rounded,
    share_words,
    with_unit,
)

_NAMES = {
    "exact": "exact",
    "calibrated": "calibrated",
    "envelope": "envelope",
    "lr": "likelihood ratio",
    "wald": "Wald",
}
_UNBOUNDED = "unbounded"
_TABLE_POINTS = (1e-4, 0.001, 0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.999, 0.9999)
_SHAPES_CAPTION = (
    "The isotonic response, which assumes no family, and the joint region of μ and σ. A region that meets the frame "
    "goes on beyond it."
)


def _digits(result: Analysis) -> int:
    levels = result.log.shots.levels
    return digits_for([float(abs(levels).max())], float(levels.max() - levels.min()))


def is_useful(result: Analysis, level: float) -> bool:
    """Whether a level means anything. A current at or below zero does not, nor an oven at −170 °C."""
    if name := temperature_unit_in(f"({result.unit})"):
        kelvins = TEMPERATURE.unit(name).to_si([level, result.log.shots.levels.min()])
        return bool(kelvins[0] > min(TEMPERATURE.usual[0], kelvins[1] / 2))
    return level > 0 or result.log.shots.levels.min() < 0 or is_logarithmic(result.unit or "")


def _ends(result: Analysis, limits: Limits, digits: int) -> list[str]:
    errors = (limits.lower_error, limits.upper_error) if isinstance(limits, CalibratedLimits) else (None, None)
    return [
        _end(result, end, error, digits, upward)
        for end, error, upward in zip((limits.lower, limits.upper), errors, (False, True), strict=True)
    ]


def _end(result: Analysis, end: float | None, error: float | None, digits: int, upward: bool) -> str:
    if end is None or not is_useful(result, end):
        return _UNBOUNDED if end is None else "none of use"
    shown = number(rounded(end, digits, upward), digits)
    return f"{shown} ± {number(error, 2)}" if error else shown


def _no_limit(result: Analysis) -> str:
    too_few = result.test.rule.method != EXACT and result.leading.status != "flat"
    return "no limit from so few shots" if too_few else "no limit from these shots"


def _between(result: Analysis, limits: Limits) -> str:
    """Both limits on a level, each rounded outward."""
    ends = {
        side: level_words(outward(end, result.log.shots.levels, upward=side == "at most"), result.unit)
        for side, end in (("at least", limits.lower), ("at most", limits.upper))
        if end is not None and is_useful(result, end)
    }
    return " to ".join(ends.values()) if len(ends) == 2 else "".join(map(" ".join, ends.items()))


def _quantile_row(result: Analysis, quantile: Quantile) -> list[str]:
    """The levels at which a safety or reliability claim holds, and then the estimate."""
    limits, p = quantile.limits[quantile.method], quantile.p
    if p == 0.5:  # a flat curve can bound it on one side, absurdly far off
        name, words = "Median", "" if result.leading.status == "flat" else _between(result, limits)
    else:
        upward = (p > 0.5) != result.falling
        end = limits.upper if upward else limits.lower
        level = None if end is None else level_words(outward(end, result.log.shots.levels, upward), result.unit)
        words = f"at {level} and {'above' if upward else 'below'}" if level else ""
        if end is not None and not is_useful(result, end):
            words = "no useful limit"
        if (
            why_undone(result.warnings, ALL_FIRE if p > 0.5 else NO_FIRE)
            and "not-calibrated" not in result.warning_codes
        ):
            words = "NOT SHOWN"
        claim = f"at {'least' if p > 0.5 else 'most'} {percent(p)} fire"
        name = f"No-fire: {claim}" if p <= 0.05 else f"All-fire: {claim}" if p >= 0.95 else claim.capitalize()
    words = words or _no_limit(result)
    if quantile.estimate is not None and is_useful(result, quantile.estimate):
        words += f"; estimate {level_words(float(number(quantile.estimate, _digits(result) - 1)), result.unit)}"
    return [name, words]


def _bound_words(p: float, complement: float, upward: bool) -> str:
    words = share_words(p, complement, upward)
    return words if min(p, complement) < 10**FAR_TAIL else f"at {'most' if upward else 'least'} {words}"


def _response_row(result: Analysis, response: Response) -> list[str]:
    """The limits on the chance of a go at a level."""
    limits, rest = response.limits[response.method], response.complement_limits[response.method]
    sides = {False: (limits.lower, rest.upper), True: (limits.upper, rest.lower)}
    undone = [] if "not-calibrated" in result.warning_codes else result.warnings
    bounds = [
        _bound_words(p, complement, up)
        for up, (p, complement) in sides.items()
        if p is not None and complement is not None and (complement if up else p) > 1e-7
        if not why_undone(undone, NO_FIRE if up else ALL_FIRE)
    ]
    words = " and ".join(bounds) or ("NOT SHOWN" if why_undone(undone) else _no_limit(result))
    if response.estimate is not None and response.complement is not None:
        words += f"; estimate {share_words(response.estimate, response.complement)}"
    return [f"Share that fire at {level_words(response.level, result.unit)}", words]


def _limit_tables(result: Analysis, fit: Fit) -> list[Block]:
    digits = _digits(result)
    level = percent(result.confidence)
    blocks = list[Block]()
    rows = [
        [
            *(["", ""] if index else [percent(one.p), number(one.estimate, digits)]),
            _NAMES[method],
            *_ends(result, limits, digits),
        ]
        for one in fit.quantiles
        for index, (method, limits) in enumerate(one.limits.items())
    ]
    if rows:
        blocks.append(
            Table(["Point", with_unit("Estimate", result.unit), "Limits", f"Lower {level}", f"Upper {level}"], rows)
        )
    chances = []
    for one in fit.probabilities:
        first = [number(one.level, 15), chance_of(one.estimate, one.complement)]
        for index, (method, limits) in enumerate(one.limits.items()):
            rest = one.complement_limits[method]
            ends = [
                chance_of(limits.lower, rest.upper, _UNBOUNDED, upward=False),
                chance_of(limits.upper, rest.lower, _UNBOUNDED, upward=True),
            ]
            if isinstance(limits, CalibratedLimits) and isinstance(rest, CalibratedLimits):
                errors = [
                    min(filter(None, pair), default=None)
                    for pair in ((limits.lower_error, rest.upper_error), (limits.upper_error, rest.lower_error))
                ]
                ends = [
                    f"{end} ± {number(error, 1)}" if error and error > 10**FAR_TAIL else end
                    for end, error in zip(ends, errors, strict=True)
                ]
            chances.append([*(["", ""] if index else first), _NAMES[method], *ends])
    if chances:
        blocks.append(
            Table([with_unit("Level", result.unit), "P(go)", "Limits", f"Lower {level}", f"Upper {level}"], chances)
        )
    cells = [cell for row in rows + chances for cell in row]
    notes = ["Each limit is one-sided."]
    methods = [one.method for one in fit.quantiles] + [one.method for one in fit.probabilities]
    if (method := next(iter(methods), RATIO)) != RATIO:
        notes.append(
            f"Rely on the {method} limits. The others are too narrow, and are for standards that ask for them."
        )
    if method == CALIBRATED:
        notes.append("± is a Monte Carlo error.")
    if _UNBOUNDED in cells:
        notes.append("Unbounded means that the shots rule out nothing on that side: more are needed, farther out.")
    return [*blocks, Text(" ".join(notes), "note")] if blocks else []


def _family(result: Analysis, fit: Fit) -> list[Block]:
    blocks: list[Block] = [
        Text(f"{fit.family.capitalize()} fit" + (": no estimate" if fit.status != "ok" else ""), "heading")
    ]
    if fit.mu is None or fit.sigma is None:
        return blocks + _limit_tables(result, fit)
    corrected = f" ({number(fit.corrected_sigma)} corrected for bias)" if fit.corrected_sigma else ""
    scale = ", of the level's natural log" if FAMILIES[fit.family].log else ""
    words = f"μ = {number(fit.mu, digits_for([fit.mu], fit.sigma) + 1)} and σ = {number(fit.sigma)}{corrected}{scale}."
    blocks += [
        Text(f"{words} Log-likelihood {fit.log_likelihood:.3f}, AIC {fit.aic:.2f}."),
        *_limit_tables(result, fit),
    ]
    if good := fit.goodness:
        rough = " Some expected counts are below 1, so these p-values are rough." if good.sparse else ""
        poor = " The fit is poor, so do not trust its limits." if good.deviance_p < 0.01 else ""
        words = (
            f"χ² = {good.chi_square:.4g} ({p_words(good.chi_square_p)}) and deviance = {good.deviance:.4g} "
            f"({p_words(good.deviance_p)}), on {good.degrees_of_freedom} degrees of freedom.{poor}{rough}"
        )
    else:
        words = "There are too few shots a level, or too few levels, to test how well the family fits."
    blocks.append(Text(words, "note"))
    if fit.ostr:
        rows = [
            [form, number(one.mu, _digits(result), one.status), number(one.sigma)]
            + [", ".join(number(error, 3) for error in pair or [None]) for pair in (one.conditional, one.unconditional)]
            for form, one in fit.ostr.items()
        ]
        blocks.append(Table(["OSTR form", "μ", "σ", "Conditional errors", "Unconditional errors"], rows))
    return blocks


def _comparison(result: Analysis) -> list[Block]:
    if len(ranking := result.comparison) < 2 or not result.fits[0].quantiles:
        return []
    points = [one.p for one in result.fits[0].quantiles]
    digits = _digits(result)
    rows = [
        [one.family, f"{one.aic - ranking[0].aic:.2f}", *(number(x, digits) for x in one.estimates)] for one in ranking
    ]
    ranges = [
        f"the {percent(p)} point from {number(min(found), digits)} to {number(max(found), digits)}"
        for p, column in zip(points, zip(*(one.estimates for one in ranking), strict=True), strict=True)
        if p != 0.5 and (found := [x for x in column if x is not None])
    ]
    words = f"The families put {', and '.join(ranges)}. No limit above allows for that. " if ranges else ""
    return [
        Text("How far the families disagree", "heading"),
        Table(["Family", "ΔAIC", *(with_unit(percent(p), result.unit) for p in points)], rows),
        Text(f"{words}The shots cannot tell apart those within 2 in AIC.", "note"),
    ]


def _curve_words(result: Analysis) -> str:
    """The fit, with how far the other families would move its tails."""
    fit = result.leading
    if fit.mu is None or fit.sigma is None:
        return fit.explanation or ""
    of = ", of ln(level)" if FAMILIES[fit.family].log else f" {result.unit}" if result.unit else ""
    words = f"μ = {number(fit.mu, digits_for([fit.mu], fit.sigma))} and σ = {number(fit.sigma, 3)}{of}."
    words = f"{words} {FAMILIES[fit.family].sigma_note}".strip()
    plausible = [one for one in result.comparison if one.aic < result.comparison[0].aic + 4]
    digits = _digits(result) - 1
    unit = f" {result.unit}" if result.unit else ""
    ranges = [
        f"the {percent(quantile.p)} point at {number(min(found), digits)} to {number(max(found), digits)}{unit}"
        for index, quantile in enumerate(fit.quantiles)
        if quantile.p != 0.5
        and len(found := [x for one in plausible if (x := one.estimates[index]) is not None and is_useful(result, x)])
        > 1
    ]
    others = f" The best-fitting families estimate {', and '.join(ranges)}."
    return f"{words} The limits assume the {fit.family} family.{others if ranges else ''}"


def _responses(result: Analysis) -> tuple[Response, ...]:
    """Those asked for. Shots at one level tell most about that level, so it stands in if none was."""
    if result.leading.probabilities or result.test.rule.method != EXACT:
        return result.leading.probabilities
    return (result.estimator.response(float(result.log.shots.levels[0])),)


def _findings(result: Analysis) -> list[Block]:
    rows = [_response_row(result, one) for one in _responses(result)]
    rows += [_quantile_row(result, one) for one in result.leading.quantiles]
    method = result.test.rule.method
    reliable = "not-calibrated" not in result.warning_codes
    lead = f"With {percent(result.confidence)} confidence, each limit taken alone ({_NAMES[method]}):"
    lead = lead if reliable else f"Uncalibrated {percent(result.confidence)} limits, which are too narrow to decide on:"
    limits: list[Block] = [Text(lead), Answers(rows)] if rows else []
    if reliable and (reason := why_undone(result.warnings)):
        limits.insert(0, Text(f"Some limits are NOT SHOWN, because {reason}.", "answer"))
    rarer = [
        min(one.estimate, one.complement)
        for one in _responses(result)
        if one.estimate is not None and one.complement is not None
    ]
    return [*limits, *far_tail_note(map(log10_of, rarer)), Text(_curve_words(result))]


def answer(result: Analysis) -> list[Block]:
    """Tell a fit's limits in a few lines."""
    heading = lab.heading_line(replace(result.test, family=result.estimator.family))
    reading = [Text(result.reading, "note")] if result.reading else []
    return [Text(heading, "title"), *_findings(result), *trail_summary([result.log]), *reading]


def _quantile_table(result: Analysis, band: Band) -> list[Block]:
    if result.test.rule.method == EXACT:
        return []
    digits, level = _digits(result), percent(result.confidence)
    rows = [
        [percent(one.p), number(one.estimate, digits), *_ends(result, one.limits[one.method], digits)]
        for one in band.quantiles(_TABLE_POINTS)
    ]
    headings = ["Share that fire", with_unit("Level", result.unit), f"Lower {level}", f"Upper {level}"]
    note = (
        "Each limit is one-sided. Those at points that were not asked for are approximate: to rely on one, ask for it "
        f"in a fit, with {named('p')}."
    )
    return [
        Text(f"Quantiles, with {result.test.rule.method} limits", "heading"),
        Table(headings, rows),
        Text(note, "note"),
    ]


def details(result: Analysis, band: Band | None = None) -> list[Block]:
    """Tell every family asked for with all its limits, a table of quantiles, and any classical sheet."""
    blocks = [block for fit in result.fits for block in _family(result, fit)]
    blocks += [*_quantile_table(result, band or result.band), *_comparison(result)]
    return blocks + (ladder.sheet(result.dixon_mood, result.log.shots, result.unit) if result.dixon_mood else [])


def detail_charts(result: Analysis) -> list[Block]:
    """The figures that go with the details."""
    from ignition.gonogo.fit.diagnostics import plot_isotonic, plot_region, plot_running
    from ignition.gonogo.fit.figure import plot_sequence

    if not result.estimator.ok:
        return [Chart([partial(plot_sequence, result)], "The shots.", height=2.8)]
    in_order = [partial(plot_sequence, result), *([partial(plot_running, result)] if not result.log.grouped else [])]
    caption = "The valid shots in order, and the running estimate." if in_order[1:] else "The shots at each level."
    shapes = [partial(plot_isotonic, result), partial(plot_region, result)]
    return [
        Chart(in_order, caption, height=2.8, widths=[8.4 / len(in_order)] * len(in_order)),
        Chart(shapes, _SHAPES_CAPTION, height=2.8, widths=(4.2, 4.2)),
    ]


def report(result: Analysis) -> list[Block]:
    """Tell a fit as a test report, whose first page stands alone."""
    from ignition.gonogo.fit.figure import plot_response

    test, fit = result.test, result.leading
    settings = log_settings(test) | {
        "family": "all" if result.fits[1:] else fit.family,
        "p": [one.p for one in fit.quantiles],
        "at": [one.level for one in fit.probabilities],
        "no_calibrate": "not-calibrated" in result.warning_codes,
    }
    again = command("fit", test.log.path.name if test.log.path else "", settings=settings)
    caption = "The shots, any fitted curve, and the limits relied on."
    return [
        Text(f"Test report: {result.name}", "title"),
        lab.identity([test]),
        *_findings(result),
        Text(f"A fit gives no verdict on a requirement. {lab.METHODS[test.rule.method]}", "note"),
        *first_warnings(result.warnings),
        Chart([partial(plot_response, result)], caption, height=3.1),
        *lab.signatures(),
        *lab.in_full([test]),
        *section("Warnings", result.warnings),
        *lab.procedure(test),
        *lab.every_shot(test),
        *details(result),
        *detail_charts(result),
        *lab.closing([test], result.provenance, again),
    ]


def main_table(result: Analysis) -> object:
    """The rows of its data frame: each quantile, with the limits to rely on."""
    return [
        {"family": fit.family, "p": one.p, "estimate": one.estimate, "method": one.method}
        | {end: getattr(one.limits[one.method], end) for end in ("lower", "upper")}
        for fit in result.fits
        for one in fit.quantiles
    ]
