"""Simulation studies, in words."""

from collections.abc import Iterator, Sequence

from ignition.common.messages import named
from ignition.gonogo.designs.catalogue import design_words
from ignition.gonogo.logs.running import WHY_NO_ESTIMATE
from ignition.gonogo.study.performance import Accuracy, Coverage, Study
from ignition.report.blocks import Block, Table, Text
from ignition.report.numbers import NONE, digits_for, number, percent, share, with_error

_WHY_UNUSABLE = WHY_NO_ESTIMATE | {"non-positive-level": "a level is not above zero"}


def _accuracy(name: str, one: Accuracy) -> list[str]:
    errors = with_error(one.bias, one.mean_error), with_error(one.rmse, one.rmse_error)
    return [name, number(one.truth, digits_for([one.truth], one.rmse * 10)), *errors, share(one.above, one.above_error)]


def _limits(study: Study) -> Iterator[tuple[str, str, Coverage]]:
    """The name, the method and the coverage of each limit that bounds a tail."""
    for one in study.quantiles:
        for side in (["lower"] if one.p <= 0.5 else []) + (["upper"] if one.p >= 0.5 else []):
            for method, sides in one.limits.items():
                if sides[side].width_tests:
                    yield f"{percent(one.p)} point, {side}", method, sides[side]


def _coverage(study: Study) -> list[Block]:
    """Of the calibrated limits if they were judged, and else of the plain ones."""
    limits = list(_limits(study))
    is_calibrated = any(method == "calibrated" for _, method, _ in limits)
    shown = "calibrated" if is_calibrated else "lr"
    held = "; ".join(f"{name}, {share(one.coverage)}" for name, method, one in limits if method == shown)
    kind = "calibrated" if is_calibrated else "textbook (likelihood-ratio)"
    words = f"How often {kind} {percent(study.confidence)} limits held: {held}."
    if not is_calibrated:
        words += f" `fit` and `qualify` rely on ones calibrated by simulation: {named('calibrated')} judges those."
    return [Text(words)] if held else []


def listing(studies: Sequence[Study]) -> list[Block]:
    """Tell several studies side by side."""
    points = next(([one.p for one in study.quantiles] for study in studies if study.usable), [])
    rows = []
    for study in studies:
        found = [study.mu, study.sigma, *(one.estimate for one in study.quantiles)]
        errors = [number(one.rmse, 3) for one in found if one] or [NONE] * (2 + len(points))
        rows.append([study.design.name, str(study.shots), share(study.usable / study.runs), *errors])
    headings = ["Design", "Shots", "Usable", "RMSE μ", "RMSE σ", *(f"RMSE {percent(p)}" for p in points)]
    return [Text("The designs compared", "heading"), Table(headings, rows)]


def answer(result: Study) -> list[Block]:
    """Tell how well one design estimates, and how often its limits hold."""
    lost = "; ".join(f"in {count:,}, {_WHY_UNUSABLE[why]}" for why, count in result.unusable.items() if count)
    usable = f"{result.usable:,} of {result.runs:,} simulated tests gave a {result.family} fit."
    blocks: list[Block] = [
        Text(f"{design_words(result.design)}, {result.shots} shots", "heading"),
        Text(usable + (f" The others gave none: {lost}." if lost else "")),
    ]
    if result.nearly_flat:
        blocks.append(
            Text(f"Bias and RMSE leave out {result.nearly_flat:,} whose σ came out over ten times too large.", "note")
        )
    if not result.mu or not result.sigma:
        return [*blocks, Text("Use more shots, or settings nearer the truth.")]
    rows = [_accuracy("μ", result.mu), _accuracy("σ", result.sigma)]
    rows += [_accuracy(f"{percent(one.p)} point", one.estimate) for one in result.quantiles]
    table = Table(["Estimate", "Truth", "Bias", "RMSE", "Above the truth"], rows)
    note = (
        "Bias is the mean error. RMSE, the root mean square error, is the size of a typical one. ± is the "
        "simulation's own standard error."
    )
    return [*blocks, table, *_coverage(result), Text(note, "note")]


def details(result: Study) -> list[Block]:
    """Tell each method's coverage and width."""
    rows = [
        [
            name,
            method,
            share(one.coverage, one.coverage_error),
            with_error(one.median_width, one.median_width_error, "unbounded"),
            share(one.unbounded),
        ]
        for name, method, one in _limits(result)
    ]
    headings = [f"{percent(result.confidence)} limit", "Method", "Coverage", "Median width", "Unbounded"]
    note = (
        "Coverage is how often a limit held. Wald and likelihood-ratio (lr) limits are the textbook ones. A width runs "
        "from estimate to limit. A test with no estimate counts in all coverage but Wald's."
    )
    return [Table(headings, rows, labels=2), Text(note, "note")] if rows else []


def main_table(result: Study) -> object:
    """The rows of its data frame: the accuracy of each estimate."""
    estimates = {"mu": result.mu, "sigma": result.sigma} | {f"p = {one.p:g}": one.estimate for one in result.quantiles}
    return [{"estimate": name, **vars(one)} for name, one in estimates.items() if one]
