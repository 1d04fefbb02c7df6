"""A fitted test, told."""

import math
from functools import partial

from ignition.designs.catalogue import design_words
from ignition.fitting.families import FAMILIES
from ignition.inference.estimates import CalibratedLimits, Limits, Quantile, Response
from ignition.inference.fit import Analysis, Fit
from ignition.inference.rule import CALIBRATED, RATIO
from ignition.report.blocks import Block, Chart, Table, Text, provenance, section
from ignition.report.numbers import chance_of, digits_for, number, percent, with_error, with_unit

_NAMES = {
    "exact": "exact",
    "calibrated": "calibrated",
    "envelope": "envelope",
    "lr": "likelihood ratio",
    "wald": "Wald",
}
_UNBOUNDED = "unbounded"


def _digits(result: Analysis) -> int:
    levels = result.log.shots.levels
    return digits_for([float(abs(levels).max())], float(levels.max() - levels.min()))


def _ends(limits: Limits, digits: int) -> list[str]:
    errors = (limits.lower_error, limits.upper_error) if isinstance(limits, CalibratedLimits) else (None, None)
    return [
        with_error(end, error) if error else number(end, digits, _UNBOUNDED)
        for end, error in zip((limits.lower, limits.upper), errors, strict=True)
    ]


def _claim(result: Analysis, quantile: Quantile) -> str:
    """The quantile, and its best limit on the side that a safety or reliability claim needs."""
    method = quantile.method
    limits = quantile.limits[quantile.method]
    unit = f" {result.unit}" if result.unit else ""
    digits = _digits(result)
    role = " (no-fire level)" if quantile.p <= 0.05 else " (all-fire level)" if quantile.p >= 0.95 else ""
    sides = {"at least": limits.lower} if quantile.p < 0.5 else {"at most": limits.upper}
    sides = {"at least": limits.lower} | sides if quantile.p == 0.5 else sides
    bounds = " and ".join(f"{words} {number(end, digits)}{unit}" for words, end in sides.items() if end is not None)
    estimate = (
        "has no estimate" if quantile.estimate is None else f"is estimated at {number(quantile.estimate, digits)}{unit}"
    )
    support = f"it is {bounds}" if bounds else "the test cannot support any claim about it"
    if quantile.p == 0.5 and bounds:
        support += ", each taken alone" * (" and " in bounds)
    confidence = f"With {percent(result.confidence)} confidence {support} ({_NAMES[method]})"
    return f"The {percent(quantile.p)} point{role} {estimate}. {confidence}."


def _chance_claim(result: Analysis, response: Response) -> str:
    """The limits on the chance of a go at a level."""
    limits, rest = response.limits[response.method], response.complement_limits[response.method]
    sides = {"at least": chance_of(limits.lower, rest.upper, ""), "at most": chance_of(limits.upper, rest.lower, "")}
    bounds = " and ".join(f"{words} {end}" for words, end in sides.items() if end)
    support = f"is {bounds}" + ", each taken alone" * all(sides.values()) if bounds else "could be anything"
    level = f"{number(response.level, 15)} {result.unit or ''}".strip()
    return f"With {percent(result.confidence)} confidence P(go) at {level} {support} ({_NAMES[response.method]})."


def _limit_tables(result: Analysis, fit: Fit) -> list[Block]:
    digits = _digits(result)
    level = percent(result.confidence)
    blocks = list[Block]()
    rows = [
        [
            *(["", ""] if index else [percent(one.p), number(one.estimate, digits)]),
            _NAMES[method],
            *_ends(limits, digits),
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
            ends = [chance_of(limits.lower, rest.upper, _UNBOUNDED), chance_of(limits.upper, rest.lower, _UNBOUNDED)]
            if isinstance(limits, CalibratedLimits) and isinstance(rest, CalibratedLimits):
                errors = [
                    min(filter(None, pair), default=None)
                    for pair in ((limits.lower_error, rest.upper_error), (limits.upper_error, rest.lower_error))
                ]
                ends = [
                    f"{end} ± {number(error, 1)}" if error else end for end, error in zip(ends, errors, strict=True)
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
    blocks: list[Block] = [Text(f"{fit.family.capitalize()} fit" + f": {fit.status}" * (fit.status != "ok"), "heading")]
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
        rough = " Some expected counts are below 1, so these p-values are rough." * good.sparse
        poor = " The fit is poor, so do not trust its limits." * (good.deviance_p < 0.01)
        words = (
            f"χ² = {good.chi_square:.4g} (p = {good.chi_square_p:.2g}) and deviance = {good.deviance:.4g} "
            f"(p = {good.deviance_p:.2g}), on {good.degrees_of_freedom} degrees of freedom.{poor}{rough}"
        )
    else:
        words = "With so few shots a level, or so few levels, χ² and the deviance mean nothing. Rank families by AIC."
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
    if len(rivals := result.comparison) < 2:
        return []
    points = [one.p for one in result.fits[0].quantiles]
    digits = _digits(result)
    rows = [
        [one.family, f"{one.aic - rivals[0].aic:.2f}", *(number(x, digits) for x in one.estimates)] for one in rivals
    ]
    ranges = [
        f"the {percent(p)} point from {number(min(found), digits)} to {number(max(found), digits)}"
        for p, column in zip(points, zip(*(one.estimates for one in rivals), strict=True), strict=True)
        if p != 0.5 and (found := [x for x in column if x is not None])
    ]
    words = f"The families put {', and '.join(ranges)}. No limit above allows for that. " * bool(ranges)
    return [
        Text("How far the families disagree", "heading"),
        Table(["Family", "ΔAIC", *(with_unit(percent(p), result.unit) for p in points)], rows),
        Text(f"{words}The shots cannot tell apart those within 2 in AIC.", "note"),
    ]


def _ladder(result: Analysis) -> list[Block]:
    if (ladder := result.dixon_mood) is None:
        return []
    base = math.log(10) if ladder.log_scale else 1
    digits = digits_for([ladder.mu], ladder.sigma)
    scale = f" of log₁₀ level, a median of {number(math.exp(ladder.mu))}," if ladder.log_scale else ""
    words = (
        f"μ = {number(ladder.mu / base, digits)} and σ = {number(ladder.sigma / base, 3)}{scale} on a ladder of "
        f"{ladder.rungs} levels and step {number(ladder.step / base, 3)}. M = {ladder.m:.2f}."
    )
    return [Text("Dixon–Mood", "heading"), Text(words)]


def _opening(result: Analysis) -> list[Block]:
    first = next(
        (fit for fit in result.fits if result.comparison and fit.family == result.comparison[0].family), result.fits[0]
    )
    design = f", by the design {design_words(result.design)}" if result.design else ""
    blocks: list[Block] = [Text(result.name, "title")]
    blocks.append(Text(f"{result.shots:,} shots, {result.gos:,} go{design}. The {first.family} family gives:"))
    blocks += [Text(first.explanation, "answer")] if first.explanation else []
    blocks += [Text(_chance_claim(result, response), "answer") for response in first.probabilities]
    return blocks + [Text(_claim(result, quantile), "answer") for quantile in first.quantiles]


def _details(result: Analysis) -> list[Block]:
    families = [block for fit in result.fits for block in _family(result, fit)]
    return [*families, *_comparison(result), *_ladder(result)]


def brief(result: Analysis) -> list[Block]:
    """Tell a fit in the terminal."""
    return [*_opening(result), *_details(result), *[Text(result.reading, "note")] * bool(result.reading)]


def full(result: Analysis) -> list[Block]:
    """Tell a fit as a report, with its figures."""
    from ignition.report.figures.shots import plot_response, plot_sequence

    caption = "Response curves with their limits, and the shots. An arrow ends a limit that is off the plot."
    chart = Chart([partial(plot_response, result), partial(plot_sequence, result)], caption, 4.2, (5.2, 3.2))
    assumed = [
        "Items are alike and independent, each has one threshold, and each level is known exactly.",
        "A far quantile is an extrapolation by the family's shape. Its limits hold only if the family is right.",
    ]
    checksums = {result.name: result.log.checksum} if result.log.checksum else {}
    return [
        *_opening(result), *section("Warnings", result.warnings), chart, *_details(result),
        *section("Input", [result.reading] if result.reading else []), *section("Assumptions", assumed),
        *provenance(result.version, result.seed, checksums),
    ]  # fmt: skip
