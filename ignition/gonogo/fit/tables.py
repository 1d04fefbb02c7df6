"""A fit's details: every kind of limit, how well each family fits, and how far they disagree."""

from ignition.common.messages import named
from ignition.gonogo.fit.findings import level_digits
from ignition.gonogo.fit.fit import Analysis, Fit
from ignition.gonogo.fit.views import Band
from ignition.gonogo.fitting.families import FAMILIES
from ignition.gonogo.fitting.goodness import Goodness
from ignition.gonogo.inference.duds import POOR_FIT
from ignition.gonogo.inference.estimates import CalibratedLimits, Limits, Quantile, Response
from ignition.gonogo.inference.rule import CALIBRATED, ENVELOPE, EXACT, RATIO
from ignition.gonogo.inference.wording import is_useful
from ignition.gonogo.simulation.bias import Errors
from ignition.report.blocks import Block, Table, Text
from ignition.report.numbers import (
    FAR_TAIL,
    chance_of,
    digits_for,
    number,
    p_words,
    percent,
    rounded,
    with_unit,
)

_NAMES = {RATIO: "likelihood ratio", "wald": "Wald"}  # of the methods that are not printed as they are stored
_UNBOUNDED = "unbounded"
_TABLE_POINTS = (1e-4, 0.001, 0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.999, 0.9999)
_METHOD_NOTES = {
    CALIBRATED: "Rely on the calibrated limits, which come from simulating this test. ± is that simulation's error.",
    ENVELOPE: "Rely on the envelope limits, which are wide enough for any standard design.",
    EXACT: "Rely on the exact limits, which come from the count alone and assume no curve.",
}
_TOO_NARROW = (
    "Likelihood-ratio and Wald limits are the textbook ones. They are too narrow on a test this short, and are for "
    "standards that ask for them."
)
_OSTR_NOTE = (
    "A one-shot transformed response (OSTR) test can be fitted in two forms. Each pair of standard errors is of μ and "
    "σ. Conditional ones take the levels as fixed; unconditional ones come from simulating the test."
)


def _ends(result: Analysis, limits: Limits, digits: int) -> list[str]:
    errors = (limits.lower_error, limits.upper_error) if isinstance(limits, CalibratedLimits) else (None, None)
    return [
        _end(result, end, error, digits, upward)
        for end, error, upward in zip((limits.lower, limits.upper), errors, (False, True), strict=True)
    ]


def _end(result: Analysis, end: float | None, error: float | None, digits: int, upward: bool) -> str:
    if end is None or not is_useful(end, result.log.shots.levels, result.unit):
        return _UNBOUNDED if end is None else "none of use"
    shown = number(rounded(end, digits, upward), digits)
    return f"{shown} ± {number(error, 2)}" if error else shown


def _quantile_rows(result: Analysis, one: Quantile) -> list[list[str]]:
    digits = level_digits(result)
    ends = {method: _ends(result, limits, digits) for method, limits in one.limits.items()}
    return _by_method([percent(one.p), number(one.estimate, digits)], ends)


def _chance_ends(limits: Limits, rest: Limits) -> list[str]:
    """The limits on the chance of a go. Those on the `rest` keep their digits near 1."""
    ends = [
        chance_of(limits.lower, rest.upper, _UNBOUNDED, upward=False),
        chance_of(limits.upper, rest.lower, _UNBOUNDED, upward=True),
    ]
    if not (isinstance(limits, CalibratedLimits) and isinstance(rest, CalibratedLimits)):
        return ends
    pairs = (limits.lower_error, rest.upper_error), (limits.upper_error, rest.lower_error)
    errors = [min(filter(None, pair), default=0) for pair in pairs]
    return [
        f"{end} ± {number(error, 1)}" if error > 10**FAR_TAIL else end for end, error in zip(ends, errors, strict=True)
    ]


def _response_rows(one: Response) -> list[list[str]]:
    ends = {method: _chance_ends(limits, one.complement_limits[method]) for method, limits in one.limits.items()}
    return _by_method([number(one.level, 15), chance_of(one.estimate, one.complement)], ends)


def _by_method(first: list[str], ends: dict[str, list[str]]) -> list[list[str]]:
    """A row for each method's limits. Only the top one has the `first` cells."""
    return [
        [*(["", ""] if index else first), _NAMES.get(method, method), *own]
        for index, (method, own) in enumerate(ends.items())
    ]


def _limit_headings(result: Analysis) -> list[str]:
    return [f"{end} {percent(result.confidence)}" for end in ("Lower", "Upper")]


def _limit_tables(result: Analysis, fit: Fit) -> list[Block]:
    levels = [row for one in fit.quantiles for row in _quantile_rows(result, one)]
    chances = [row for one in fit.probabilities for row in _response_rows(one)]
    if not levels + chances:
        return []
    limits = ["Limits", *_limit_headings(result)]
    tables: list[Block] = []
    if levels:
        tables.append(Table(["Point", with_unit("Estimate", result.unit), *limits], levels))
    if chances:
        tables.append(Table([with_unit("Level", result.unit), "P(go)", *limits], chances))
    notes = ["Each limit is one-sided."]
    if (method := result.test.rule.method) != RATIO:
        notes += [_METHOD_NOTES[method], _TOO_NARROW]
    if any(_UNBOUNDED in row for row in levels + chances):
        notes.append("Unbounded means that the shots rule out nothing on that side: more are needed, farther out.")
    return [*tables, Text(" ".join(notes), "note")]


def _goodness_words(good: Goodness | None) -> str:
    if good is None:
        return "There are too few shots a level, or too few levels, to test how well the family fits."
    verdict = "The fit is poor, so do not trust its limits" if good.deviance_p < POOR_FIT else "No poor fit is shown"
    rough = " Some expected counts are below 1, so these p-values are rough." if good.sparse else ""
    return (
        f"{verdict}: χ² = {good.chi_square:.4g} ({p_words(good.chi_square_p)}) and deviance = {good.deviance:.4g} "
        f"({p_words(good.deviance_p)}), on {good.degrees_of_freedom} degrees of freedom. Both measure how far the "
        f"counts lie from the curve.{rough}"
    )


def _ostr_table(result: Analysis, forms: dict[str, Errors]) -> list[Block]:
    rows = [
        [form, number(one.mu, level_digits(result), one.status), number(one.sigma)]
        + [", ".join(number(error, 3) for error in pair or [None]) for pair in (one.conditional, one.unconditional)]
        for form, one in forms.items()
    ]
    return [
        Table(["OSTR form", "μ", "σ", "Conditional errors", "Unconditional errors"], rows),
        Text(_OSTR_NOTE, "note"),
    ]


def of_family(result: Analysis, fit: Fit) -> list[Block]:
    """One family's curve, with all its limits."""
    heading = Text(f"{fit.family.capitalize()} fit" + (": no estimate" if fit.status != "ok" else ""), "heading")
    if fit.mu is None or fit.sigma is None:
        return [heading, *_limit_tables(result, fit)]
    corrected = f" ({number(fit.corrected_sigma)} corrected for bias)" if fit.corrected_sigma else ""
    scale = ", of the level's natural log" if FAMILIES[fit.family].log else ""
    words = f"μ = {number(fit.mu, digits_for([fit.mu], fit.sigma) + 1)} and σ = {number(fit.sigma)}{corrected}{scale}."
    return [
        heading,
        Text(f"{words} Log-likelihood {fit.log_likelihood:.3f}; Akaike's criterion (AIC) {fit.aic:.2f}."),
        *_limit_tables(result, fit),
        Text(_goodness_words(fit.goodness), "note"),
        *(_ostr_table(result, fit.ostr) if fit.ostr else []),
    ]


def of_the_families(result: Analysis) -> list[Block]:
    """How far the families disagree."""
    if len(ranking := result.comparison) < 2 or not result.fits[0].quantiles:
        return []
    points = [one.p for one in result.fits[0].quantiles]
    digits = level_digits(result)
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
        Text(f"{words}ΔAIC is how much worse a family fits than the best. Under 2, the shots cannot tell.", "note"),
    ]


def of_the_band(result: Analysis, band: Band) -> list[Block]:
    """The level for each of the usual shares, with the limits relied on."""
    if result.test.rule.method == EXACT:
        return []
    digits = level_digits(result)
    rows = [
        [percent(one.p), number(one.estimate, digits), *_ends(result, one.limits[one.method], digits)]
        for one in band.quantiles(_TABLE_POINTS)
    ]
    headings = ["Share that fire", with_unit("Level", result.unit), *_limit_headings(result)]
    note = (
        "Each limit is one-sided. Those at points that were not asked for are approximate: to rely on one, ask for it "
        f"in a fit, with {named('p')}."
    )
    return [
        Text("Quantiles: the level at which each share fires", "heading"),
        Table(headings, rows),
        Text(note, "note"),
    ]
