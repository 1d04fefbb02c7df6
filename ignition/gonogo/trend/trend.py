"""Tests at several ages or of several lots in; their drift, and the range over which a requirement is shown, out."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ignition.common.cautions import Caution, Warned
from ignition.common.numerics.progress import Progress, no_progress
from ignition.common.options import taken_from, takes
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.requirement import ALL_FIRE, NO_FIRE, Requirement, Specification
from ignition.gonogo.fitting.lots import chi_square_p
from ignition.gonogo.inference.commands import design_settings
from ignition.gonogo.inference.duds import poor_fit
from ignition.gonogo.inference.findings import changed_requirement
from ignition.gonogo.inference.needs import (
    check_alike,
    check_not_measured,
    need_for,
    need_of_values,
)
from ignition.gonogo.inference.preparation import Stated, Test, prepare, provenance_of_logs
from ignition.gonogo.inference.reading import read_together
from ignition.gonogo.inference.second_chances import with_second_chances
from ignition.gonogo.inference.values import check_no_design
from ignition.gonogo.logs.log import Log, Source
from ignition.gonogo.logs.options import LogOptions
from ignition.gonogo.logs.readings import ALONG
from ignition.gonogo.logs.several import groups_of
from ignition.gonogo.logs.typed import aim_of, given_of, specification_of
from ignition.gonogo.simulation.workers import Workers, counter
from ignition.gonogo.trend.band import KNOTS, Limiter, Slope
from ignition.gonogo.trend.checks import check_estimate, line_p, warnings_of
from ignition.gonogo.trend.conditions import (
    at_each_condition,
    check_one_line,
    check_one_setting,
    scale_of,
    with_conditions,
)
from ignition.gonogo.trend.judging import Claim, claims_of, crossing, met_range
from ignition.gonogo.trend.points import TrendPoint, point_at
from ignition.gonogo.trend.study import Study, of_shots, of_values
from ignition.report.numbers import with_unit
from ignition.report.result import Result

_HOW_SURE = ("reliability", "confidence", "both_families")


@dataclass(frozen=True)
class Range:
    """From the `lower` condition to the `upper`."""

    lower: float
    upper: float


@dataclass(frozen=True)
class Trend(Warned, Result):
    """A drift of the thresholds, as `trend` returns it: P(go) = F((x − μ − βc)/σ).

    x is the level, or its natural log for a log family. c is the condition, or its natural log.

    Attributes
    ----------
    name : str
        The name of the logs.
    along : str
        The column of conditions.
    along_unit : str or None
        Its unit, if it is known.
    log_along : bool
        Whether c is the condition's natural log.
    mu : float
        The location where c is zero.
    sigma : float
        The scale, which is the same at every condition.
    slope : Slope
        β, with its limits.
    p_no_trend : float
        The p-value of β = 0.
    p_line : float or None
        The p-value of the line against a μ for each group. None if the groups are too few, or too small, to test it.
    points : tuple of TrendPoint
        The median, the limits and the verdicts at each condition that was tested.
    met_range : Range or None
        The conditions, within those tested, over which every requirement is met.
    estimated_crossing : float or None
        Where the fitted line itself misses a requirement, beyond the data. It is an estimate, and not a limit.
    method : str
        How the limits were found: "calibrated", "envelope" or "lr".
    confidence : float
        The confidence of each one-sided limit, between 0 and 1.
    family : str
        The family of the curve.
    unit : str or None
        The unit of the levels, if it is known.
    reading : str
        Which columns and units were used, in words.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.

    Examples
    --------
    >>> import ignition as ig
    >>> import pandas as pd
    >>> times = pd.DataFrame({"age": [0, 0, 5, 5, 10, 10], "time (ms)": [0.5, 0.7, 0.6, 0.8, 0.7, 0.9]})
    >>> round(ig.trend(times, along="age", measured="time").slope.estimate, 6)
    0.02
    """

    cited = ("seed", "version")

    name: str
    along: str
    along_unit: str | None
    log_along: bool
    mu: float
    sigma: float
    slope: Slope
    p_no_trend: float
    p_line: float | None
    points: tuple[TrendPoint, ...]
    met_range: Range | None
    estimated_crossing: float | None
    method: str
    confidence: float
    family: str
    unit: str | None
    reading: str
    warnings: tuple[Caution, ...]
    study: Study = field(repr=False)
    claims: tuple[Claim, ...] = field(repr=False)
    settings: dict[str, object] = field(repr=False)  # that reproduce it

    @property
    def along_words(self) -> str:
        """The column's name, with its unit once."""
        return self.along if f"({self.along_unit})" in self.along else with_unit(self.along, self.along_unit)

    def __repr__(self) -> str:
        return f"<Trend of {self.name!r} along {self.along!r}: β = {self.slope.estimate:.6g}>"


def _needs(
    logs: list[Log], typed: dict[str, Any], stated: Stated, measured: bool
) -> tuple[Specification, tuple[Requirement, ...]]:
    """The requirement. With none, only the reliability and the confidence of the first mean anything."""
    has_own = any(log.heading.need or aim_of(stated.design or log.design) for log in logs)
    if not has_own and given_of(typed).keys() <= set(_HOW_SURE):
        return specification_of({**typed, "all_fire": 1.0, "at_most": None, "at_least": None}, unit=None), ()
    if measured:
        return need_of_values(logs[0], typed, stated.family_for(logs[0]))
    check_not_measured(typed)
    needs = [need_for(log, typed, stated.design) for log in logs]
    check_alike(needs, wholly=True)
    family = stated.family_for(logs[0])
    needs[0].check_axis(family.log, family.falling)
    return needs[0], needs[0].requirements


def _prepared(log: Log, stated: Stated, need: Specification, is_judged: bool, seed: int, workers: Workers) -> Test:
    """One group's shots, with all that is in doubt about them. Without a requirement it `is_judged` on none."""
    test = with_second_chances(prepare(log, stated, need.confidence, seed=seed, workers=workers))
    doubts = [*poor_fit(test.log.shots, test.family), *(changed_requirement(test, need) if is_judged else ())]
    return replace(test, warnings=(*test.warnings, *doubts)).as_data()


@takes(Specification, LogOptions)
def trend(
    shots: Source | Sequence[Source],
    *,
    along: str,
    log_along: bool = False,
    design: Design | None = None,
    planned: int | None = None,
    family: str | None = None,
    falling: bool = False,
    lot: str | None = None,
    pulse: str | None = None,
    measured: str | None = None,
    at_most: float | str | None = None,
    at_least: float | str | None = None,
    seed: int = 0,
    workers: Workers = None,
    progress: Progress = no_progress,
    **options: Any,
) -> Trend:
    """Find whether the thresholds drift with age or over lots, and over what range a requirement is still shown.

    Parameters
    ----------
    shots : Shots, Log, str, Path or data frame, or a list of them
        The shots, or tables to read them from.
    along : str
        The column of numbers that the trend runs along. For bench logs it may be "temperature", "pulse" or "lot".
    log_along : bool, default False
        Whether the drift is a straight line in that column's natural log.
    design : Design, optional
        The rule that chose each group's levels. Limits are narrowest when it is known.
    planned : int, optional
        The number of shots that was fixed for each group.
    family : str, optional
        The shape of the curve, as for `qualify`.
    falling : bool, default False
        Whether a higher level gives fewer gos, as a wider gap does.
    lot : str, optional
        The one lot or other condition to follow, in a table of several.
    pulse : str, optional
        How long each level was applied, such as "2 ms", if the log does not say.
    measured : str, optional
        The column of measured thresholds or function times, if the table holds those.
    at_most : float or str, optional
        What nearly all the measured values must not exceed.
    at_least : float or str, optional
        What they must not fall below.
    seed : int, default 0
        The seed of the random numbers. The same seed gives the same result.
    workers : int or concurrent.futures.Executor, optional
        A thread count, or an executor. It does not change the result.
    progress : callable, optional
        Called as ``progress(done, total)`` while the work goes on.
    **options
        The requirement, and how to read the table where it leaves a doubt; see Other Parameters.

    Returns
    -------
    Trend
        The drift with its limits, the verdict at each condition, and the range over which it is met.

    Examples
    --------
    >>> import ignition as ig
    >>> import pandas as pd
    >>> times = pd.DataFrame({"age": [0, 0, 5, 5, 10, 10], "time (ms)": [0.5, 0.7, 0.6, 0.8, 0.7, 0.9]})
    >>> ig.trend(times, along="age", measured="time", at_most="5 ms").met_range
    Range(lower=0.0, upper=10.0)
    """
    typed = taken_from(options, Specification) | {"at_most": at_most, "at_least": at_least}
    stated, along = Stated(family, design, planned, falling), str(along)
    logs = with_conditions(read_together(shots, typed, options, pulse=pulse, measured=measured, along=along), along)
    need, requirements = _needs(logs, typed, stated, measured is not None)
    lots = groups_of(logs, lot)
    parts = at_each_condition(lots)
    check_one_line(parts, {name for log in logs for name in log.group_columns}, along)
    check_one_setting(lots, along)
    scale = scale_of([condition for condition, _ in parts], along, log_along)
    fitted = stated.family_for(logs[0])
    if measured is None:
        alike = replace(stated, family=fitted.name, falling=fitted.falling)
        tests = [(at, _prepared(log, alike, need, bool(requirements), seed, workers)) for at, log in parts]
        study = of_shots(
            tests, scale, is_adaptive=any(one.stages and np.ptp(one.shots.readings[ALONG]) for one in lots)
        )
    else:
        check_no_design(stated)
        study = of_values(parts, scale, fitted)
    check_estimate(study)

    limiter = Limiter(study, need.confidence, seed, workers)
    p_line = line_p(study)
    warnings = warnings_of(limiter, p_line)
    asked = requirements or [Requirement(kind, math.nan, need.reliability) for kind in (NO_FIRE, ALL_FIRE)]
    claims = claims_of(limiter, need, asked, counter(progress, len(asked) * len(KNOTS) * (1 + need.both_families)))
    conditions = dict.fromkeys(condition for condition, _ in parts)
    points = [point_at(study, one, claims, need if requirements else None, warnings) for one in conditions]
    shown = met_range(study, claims, warnings) if requirements else None

    curve = study.sample.curve
    settings = {"along": along, "log_along": log_along, **typed, **options}
    settings |= design_settings(design) if design else {}
    settings |= {"planned": planned, "lot": lot, "pulse": pulse, "measured": measured, "seed": seed}
    return Trend(
        name=", ".join(log.name for log in logs),
        along=along,
        along_unit=logs[0].along_unit or None,
        log_along=log_along,
        mu=study.family.shown(curve.mu - curve.beta * scale.middle / scale.half),
        sigma=curve.sigma,
        slope=limiter.slope(),
        p_no_trend=chi_square_p(float(study.sample.slope_roots(0)[0]) ** 2 / 2, 1),
        p_line=p_line,
        points=tuple(points),
        met_range=Range(*shown) if shown else None,
        estimated_crossing=crossing(study, claims) if shown and shown[1] == scale.highest else None,
        method=limiter.method,
        confidence=need.confidence,
        family=study.family.name,
        unit=logs[0].unit,
        reading=" ".join(log.reading for log in logs).strip(),
        warnings=tuple(warnings),
        study=study,
        claims=tuple(claims),
        settings=settings | {"family": study.family.name, "falling": study.family.falling},
        provenance=provenance_of_logs(logs, seed),
    )
