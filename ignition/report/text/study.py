"""Simulation studies, told."""

from collections.abc import Sequence

from ignition.designs.catalogue import design_words
from ignition.report.blocks import Block, Table, Text
from ignition.report.numbers import NONE, digits_for, number, percent, share, with_error
from ignition.simulation.performance import Accuracy, Study


def _accuracy(name: str, one: Accuracy) -> list[str]:
    errors = with_error(one.bias, one.mean_error), with_error(one.rmse, one.rmse_error)
    return [name, number(one.truth, digits_for([one.truth], one.rmse * 10)), *errors, share(one.above, one.above_error)]


def _single(study: Study) -> list[Block]:
    lost = ", ".join(f"{count:,} {why}" for why, count in study.unusable.items() if count)
    blocks: list[Block] = [
        Text(f"{design_words(study.design)}, {study.shots} shots", "heading"),
        Text(
            f"{study.usable:,} of {study.runs:,} simulated tests gave a {study.family} fit."
            + f" Unusable: {lost}." * bool(lost)
        ),
    ]
    if study.nearly_flat:
        blocks.append(Text(f"Bias and RMSE leave out {study.nearly_flat:,} with a σ̂ over ten times the truth.", "note"))
    if not study.mu or not study.sigma:
        return [*blocks, Text("Use more shots, or settings nearer the truth.")]
    rows = [_accuracy("μ", study.mu), _accuracy("σ", study.sigma)]
    rows += [_accuracy(f"{percent(one.p)} point", one.estimate) for one in study.quantiles]
    blocks.append(Table(["Estimate", "Truth", "Bias", "RMSE", "Above the truth"], rows))
    limits = [
        [
            f"{percent(one.p)} point, {side}", method, share(found.coverage, found.coverage_error),
            with_error(found.median_width, found.median_width_error, "unbounded"), share(found.unbounded),
        ]
        for one in study.quantiles
        for side in (["lower"] * (one.p <= 0.5) + ["upper"] * (one.p >= 0.5))
        for method, sides in one.limits.items()
        if (found := sides[side]).width_tests
    ]  # fmt: skip
    headings = [f"{percent(study.confidence)} limit", "Method", "Coverage", "Median width", "Unbounded"]
    return blocks + [Table(headings, limits, labels=2)] * bool(limits)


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
    """Tell one study."""
    note = (
        "± is a Monte Carlo standard error. A width runs from estimate to limit. Tests with no estimate count only in "
        "the coverage of lr and calibrated limits."
    )
    return [*_single(result), Text(note, "note")]


def details(result: Study) -> list[Block]:
    """Tell the rest."""
    return []
