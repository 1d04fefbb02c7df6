"""What a fit shows, in a few lines: one limit for each claim."""

from ignition.common.cautions import why_undone
from ignition.gonogo.designs.requirement import ALL_FIRE, NO_FIRE
from ignition.gonogo.fit.fit import Analysis
from ignition.gonogo.fitting.families import FAMILIES
from ignition.gonogo.inference.estimates import Limits, Quantile, Response
from ignition.gonogo.inference.rule import EXACT
from ignition.gonogo.inference.wording import is_useful
from ignition.report.blocks import Answers, Block, Text
from ignition.report.numbers import (
    FAR_TAIL,
    digits_for,
    far_tail_note,
    level_words,
    log10_of,
    number,
    outward,
    percent,
    share_words,
)


def level_digits(result: Analysis) -> int:
    """The digits that tell a test's levels apart."""
    levels = result.log.shots.levels
    return digits_for([float(abs(levels).max())], float(levels.max() - levels.min()))


def _no_limit(result: Analysis) -> str:
    too_few = result.test.rule.method != EXACT and result.leading.status != "flat"
    return "no limit from so few shots" if too_few else "no limit from these shots"


def _between(result: Analysis, limits: Limits) -> str:
    """Both limits on a level, each rounded outward."""
    ends = {
        side: level_words(outward(end, result.log.shots.levels, upward=side == "at most"), result.unit)
        for side, end in (("at least", limits.lower), ("at most", limits.upper))
        if end is not None and is_useful(end, result.log.shots.levels, result.unit)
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
        if end is not None and not is_useful(end, result.log.shots.levels, result.unit):
            words = "no useful limit"
        if (
            why_undone(result.warnings, ALL_FIRE if p > 0.5 else NO_FIRE)
            and "not-calibrated" not in result.warning_codes
        ):
            words = "NOT SHOWN"
        claim = f"at {'least' if p > 0.5 else 'most'} {percent(p)} fire"
        name = f"No-fire: {claim}" if p <= 0.05 else f"All-fire: {claim}" if p >= 0.95 else claim.capitalize()
    words = words or _no_limit(result)
    if quantile.estimate is not None and is_useful(quantile.estimate, result.log.shots.levels, result.unit):
        words += f"; estimate {level_words(float(number(quantile.estimate, level_digits(result) - 1)), result.unit)}"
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


def _disagreement(result: Analysis) -> str:
    """How far the families that fit about as well as the best would move the tails."""
    plausible = [one for one in result.comparison if one.aic < result.comparison[0].aic + 4]
    digits, unit, ranges = level_digits(result) - 1, f" {result.unit}" if result.unit else "", []
    for index, quantile in enumerate(result.leading.quantiles):
        estimates = (one.estimates[index] for one in plausible)
        found = [x for x in estimates if x is not None and is_useful(x, result.log.shots.levels, result.unit)]
        if quantile.p != 0.5 and len(found) > 1:
            lowest, highest = (number(end(found), digits) for end in (min, max))
            ranges.append(f"the {percent(quantile.p)} point at {lowest} to {highest}{unit}")
    return f" The best-fitting families estimate {', and '.join(ranges)}." if ranges else ""


def _curve_words(result: Analysis) -> str:
    fit = result.leading
    if fit.mu is None or fit.sigma is None:
        return fit.explanation or ""
    family = FAMILIES[fit.family]
    of = ", of the level's natural log" if family.log else f" {result.unit}" if result.unit else ""
    words = f"Centre μ = {number(fit.mu, digits_for([fit.mu], fit.sigma))} and spread σ = {number(fit.sigma, 3)}{of}."
    words = f"{words} {family.sigma_note}".strip()
    return f"{words} The limits assume the {fit.family} family of curves.{_disagreement(result)}"


def _responses(result: Analysis) -> tuple[Response, ...]:
    """Those asked for. Shots at one level tell most about that level, so it stands in if none was."""
    if result.leading.probabilities or result.test.rule.method != EXACT:
        return result.leading.probabilities
    return (result.estimator.response(float(result.log.shots.levels[0])),)


def findings(result: Analysis) -> list[Block]:
    """The limits to rely on, and then the curve."""
    rows = [_response_row(result, one) for one in _responses(result)]
    rows += [_quantile_row(result, one) for one in result.leading.quantiles]
    reliable = "not-calibrated" not in result.warning_codes
    lead = f"With {percent(result.confidence)} confidence, each limit taken alone:"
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
