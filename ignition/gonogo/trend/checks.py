"""Whether one straight line, with one spread, can stand for the groups of a trend."""

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.gonogo.inference.rule import ENVELOPE
from ignition.gonogo.inference.values import check_family
from ignition.gonogo.trend.band import Limiter
from ignition.gonogo.trend.study import Study
from ignition.report.numbers import p_words

_LINE_FAILS = 0.05
_SPREAD_CHANGES = 0.005  # the test is lenient on few shots, so this flags about 1 % of even lots
_NO_SCATTER = 1e-5  # σ, as a share of the values' range


def check_estimate(study: Study) -> None:
    """Refuse items that give no line."""
    sample = study.sample
    if study.is_measured and not (sample.curve.sigma > _NO_SCATTER * np.ptp(sample.batch.x) and sample.has_estimate()):
        raise InputError(
            "These values give no estimate of a trend: those that were measured lie at one condition, or show no "
            "scatter about a line. Measure more items, or keep more digits."
        )
    if not sample.has_estimate():
        raise InputError(
            "These tests give no estimate of a trend: the gos do not rise with the level, or do not overlap the no-gos "
            f"at two or more conditions. Fire more near the median, or check {named('falling')} and {named('go')}."
        )


def line_p(study: Study) -> float | None:
    """The p-value of the line. A μ for each group says nothing if there are only two, or if each fits exactly."""
    items = sum(len(one.log.shots) for one in study.groups)
    is_testable = len(study.groups) > 2 and items >= len(study.groups) * (2 if study.is_measured else 4)
    return study.sample.line_p(study.group) if is_testable else None


def warnings_of(limiter: Limiter, p_line: float | None) -> list[Caution]:
    """What is in doubt about the line, and then about each group."""
    study, warnings = limiter.study, []
    if p_line is None:
        words = "The groups are too few, or too small, to test whether the drift is a straight line."
        warnings.append(Caution("line-untested", words))
    elif p_line < _LINE_FAILS:
        words = (
            f"The groups do not lie on a line ({p_words(p_line)}): the lots scatter, or the drift bends. Judge each "
            f"alone with {named('ignition qualify')}, or try {named('log_along')}."
        )
        warnings.append(Caution("line-fails", words))
    if (p_spread := study.sample.spread_p()) < _SPREAD_CHANGES:
        words = (
            f"The spread changes along the trend ({p_words(p_spread)}), and the line has only one. Judge each group "
            f"alone with {named('ignition qualify')}, or try another {named('family')}."
        )
        warnings.append(Caution("poor-fit", words))
    if limiter.method == ENVELOPE:
        words = (
            "The groups' tests cannot be simulated, so the limits are wide enough for any standard design. If the "
            f"rule that chose the levels is not stated, give {named('design')} and its settings."
        )
        warnings.append(Caution("design-unknown", words))
    doubts = check_family(study.sample, study.family, limiter.seed)[1] if study.is_measured else []
    return [*warnings, *dict.fromkeys(doubts), *study.warnings]
