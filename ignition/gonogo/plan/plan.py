"""How many items a qualification needs: the chance that a lot like the one described is met, by design and count."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from ignition.common.cautions import Caution, Warned
from ignition.common.errors import InputError, check_choice
from ignition.common.messages import named
from ignition.common.numerics.arrays import between, finite, positive, whole
from ignition.common.numerics.progress import Progress, no_progress
from ignition.common.provenance import Provenance
from ignition.gonogo.designs.base import Design, check_design
from ignition.gonogo.designs.catalogue import SETTINGS
from ignition.gonogo.designs.fixed import Fixed
from ignition.gonogo.designs.procedure import Stage
from ignition.gonogo.designs.requirement import CONFIDENCE, RELIABILITY, Specification
from ignition.gonogo.fitting.binomial import shots_without_failure
from ignition.gonogo.fitting.families import Family, default_family, family_named
from ignition.gonogo.fitting.likelihood import joined
from ignition.gonogo.logs.typed import specification_of, typed_settings, typed_value, unit_of
from ignition.gonogo.plan.options import PLAN_OPTIONS
from ignition.gonogo.plan.usual import usual_designs
from ignition.gonogo.simulation.calibration import Calibration, replay_count, why_not_calibrated
from ignition.gonogo.simulation.replay import Experiment, generator
from ignition.gonogo.simulation.workers import Workers, counter
from ignition.report.result import Result

WIDER = 1.5  # the σ of the less even lot, over that of the lot described
_COUNTS = (8, 12, 16, 22, 30, 42, 60, 85, 120, 170, 240, 300)  # that are tried in turn
_TESTS = 1500
_KNOTS = 3  # values of σ at which each requirement's critical root is tabulated
_MOST_OPTIONS = 200
_HOPELESS = 1.2  # times the most shots: no count is tried after one that points beyond this


@dataclass(frozen=True)
class PlannedDesign:
    """A design's `chance` of a verdict of met with so many `shots`, and its chance if σ is half as large again.

    `shots` is None where more are needed than are tried. The chances are then those of the most that were.
    """

    design: str
    shots: int | None
    chance: float
    chance_if_wider: float
    settings: Design


@dataclass(frozen=True)
class Plan(Warned, Result):
    """How many items a qualification needs, as `plan` returns it.

    Attributes
    ----------
    attribute_shots : int
        So many shots at each required level, with no failure, would need no curve at all.
    designs : tuple of PlannedDesign
        The designs with their shots and chances, the best first. There are none if the lot cannot meet the requirement.
    need : Specification
        The requirement.
    mu : float
        The expected μ, in the unit of the levels, or of their natural log for a log family.
    sigma : float
        The expected σ, likewise.
    family : str
        The family of the response curve.
    unit : str or None
        The unit of the levels, if it is known.
    chance : float or None
        The chance of a verdict of met that was asked for; None if the shots were given.
    explanation : str or None
        Why the lot described cannot meet the requirement, if it cannot.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.

    Examples
    --------
    >>> import ignition as ig
    >>> planned = ig.plan(mu=1, sigma=0.1, all_fire=1.1)  # only 84 % of this lot fire at 1.1
    >>> planned.designs, planned.attribute_shots  # ln 0.05 / ln 0.999, rounded up
    ((), 2995)
    """

    cited = ("seed", "version")

    attribute_shots: int
    designs: tuple[PlannedDesign, ...]
    need: Specification
    mu: float
    sigma: float
    family: str
    unit: str | None
    chance: float | None
    explanation: str | None
    warnings: tuple[Caution, ...]
    tried: tuple[PlannedDesign, ...] = field(repr=False)


@dataclass(frozen=True)
class _Lot:
    """The curve of the lot described, on the family's axis, and how to simulate its qualification."""

    family: Family
    mu: float
    sigma: float
    need: Specification
    seed: int
    workers: Workers

    def shortfall(self, sigma: float) -> str | None:
        """Why a lot with this σ does not meet the requirement, if it does not."""
        for one in self.need.requirements:
            quantile = self.mu + sigma * float(self.family.law.ppf(one.p))
            if one.side * (quantile - self.family.axis(one.level)) >= 0:
                true = float(self.family.level(quantile))
                return f"its true {one.kind} level is {true:.4g}, against the required {one.level:g}"
        return None

    def option(self, design: Design, shots: int) -> PlannedDesign:
        """Simulate tests of the lot and of a wider one, and judge them all on one table of replays."""
        experiment = Experiment((Stage(design, design.check_shots(shots)),), self.family)
        if reason := why_not_calibrated(experiment.procedure, self.need.confidence):
            raise InputError(f"{reason} Plan within that.")
        lots = [experiment.replay(self.mu, self.sigma * k, _TESTS, generator(self.seed, 6)) for k in (1, WIDER)]
        calibration = Calibration(experiment, replay_count(self.need.confidence), self.seed, self.workers)
        met = np.ones(2 * _TESTS, dtype=bool)
        for one in self.need.requirements:
            level, z = float(self.family.axis(one.level)), float(self.family.law.ppf(one.p))
            met &= calibration.shares(joined(lots), level, z, _KNOTS)[one.side] <= 1 - self.need.confidence
        return PlannedDesign(design.name, shots, float(met[:_TESTS].mean()), float(met[_TESTS:].mean()), design)


def _score(chance: float) -> float:
    return float(ndtri(np.clip(chance, 0.5 / _TESTS, 1 - 0.5 / _TESTS)))


def _between(fewer: PlannedDesign, more: PlannedDesign, chance: float) -> PlannedDesign:
    """The count that gives this chance. The chance's normal score is nearly a straight line in the count's root."""
    roots = [math.sqrt(fewer.shots or 0), math.sqrt(more.shots or 0)]
    scores = [_score(fewer.chance), _score(more.chance)]
    shots = math.ceil(np.interp(_score(chance), scores, roots) ** 2 - 1e-9)
    wider = np.interp(math.sqrt(shots), roots, [fewer.chance_if_wider, more.chance_if_wider])
    return PlannedDesign(
        more.design, shots, float(ndtr(np.interp(math.sqrt(shots), roots, scores))), float(wider), more.settings
    )


def _search(lot: _Lot, design: Design, chance: float) -> tuple[PlannedDesign, list[PlannedDesign]]:
    """The fewest shots that give the chance, and every count that was tried."""
    if isinstance(design, Fixed):
        return (only := lot.option(design, design.shots)), [only]
    tried: list[PlannedDesign] = []
    for shots in _COUNTS:
        tried.append(last := lot.option(design, shots))
        if last.chance >= chance:
            return _between(tried[-2], last, chance) if tried[1:] else last, tried
        # With many shots, the score rises from that of a false pass in proportion to the count's root.
        false_pass = -float(ndtri(lot.need.confidence))
        gained = max(_score(last.chance) - false_pass, 1e-3) / (_score(chance) - false_pass)
        if shots >= 60 and shots / gained**2 > _HOPELESS * _COUNTS[-1] * (2 if shots < 120 else 1):
            break
    return PlannedDesign(last.design, None, last.chance, last.chance_if_wider, design), tried


def _expected(mu: float | str, sigma: float | str, unit: str | None, log: bool) -> tuple[float, float]:
    """The lot's μ and σ as numbers in `unit` or, on a `log` scale, of ln(level)."""
    mu = typed_value("mu", PLAN_OPTIONS["sigma" if log else "mu"], mu, unit, log)
    sigma = typed_value("sigma", PLAN_OPTIONS["sigma"], sigma, unit, log)
    return float(finite(named("mu"), mu)), float(positive(named("sigma"), sigma))


def plan(
    *,
    mu: float | str,
    sigma: float | str,
    all_fire: float | str | None = None,
    no_fire: float | str | None = None,
    reliability: float = RELIABILITY,
    confidence: float = CONFIDENCE,
    design: Design | str | Sequence[Design | str] = (),
    chance: float = 0.9,
    shots: int | Sequence[int] = (),
    family: str | None = None,
    falling: bool = False,
    unit: str | None = None,
    seed: int = 0,
    workers: Workers = None,
    progress: Progress = no_progress,
    **settings: Any,
) -> Plan:
    """Find the fewest shots that give a lot a good chance of a verdict of met; or the chance at given shots.

    The chances are simulated, and good to about 0.03.

    Parameters
    ----------
    mu : float or str
        The expected μ of the thresholds (their mean, if normal), in the unit of the levels. For a log family it is of
        the level's natural log.
    sigma : float or str
        Their expected σ (the standard deviation, if normal), likewise.
    all_fire : float or str, optional
        The level at which items must fire: a number in the unit of the levels, or text with its own, such as "1.2 A".
    no_fire : float or str, optional
        The level at which items must not fire, given likewise.
    reliability : float, default 0.999
        The share of items that must fire at `all_fire`, and must not at `no_fire`.
    confidence : float, default 0.95
        The confidence of each one-sided limit, between 0 and 1.
    design : Design, str or a sequence of them, optional
        The designs to try. By default the aimed, Neyer, Langlie and Bruceton designs are compared.
    chance : float, default 0.9
        The chance of a verdict of met to reach.
    shots : int or sequence of int, optional
        Counts of shots at which to give the chance, in place of the search.
    family : str, optional
        The shape of the response curve: "normal", "lognormal", "logistic", "loglogistic" or "weibull". The default is
        normal, or lognormal for a design on a log scale.
    falling : bool, default False
        Whether a higher level gives fewer gos, as a wider gap does.
    unit : str, optional
        The unit of the levels. By default, that of `all_fire` or `no_fire`.
    seed : int, default 0
        The seed of the random numbers. The same seed gives the same result.
    workers : int or concurrent.futures.Executor, optional
        A thread count, or an executor. It does not change the result.
    progress : callable, optional
        Called as ``progress(done, total)`` while the work goes on.
    **settings
        Settings of the designs and the rig, such as `resolution`. A design that is given by its name takes these, and
        otherwise the usual ones.

    Returns
    -------
    Plan
        The shots and the chance for each design.

    Examples
    --------
    >>> import ignition as ig
    >>> planned = ig.plan(mu=1, sigma=0.1, all_fire=2, design="bruceton", shots=10)
    >>> planned.designs[0].shots, planned.attribute_shots  # ln 0.05 / ln 0.999, rounded up
    (10, 2995)
    """
    asked = [design] if isinstance(design, Design | str) else list(design)
    names = [one.lower() for one in asked if isinstance(one, str)]
    designs = [one for one in asked if not isinstance(one, str)]
    for one in designs:
        check_design(one)
    for key in settings:
        check_choice("setting", key, SETTINGS)
    if designs and settings and not names:
        raise InputError(f"{named(next(iter(settings)))} cannot change a design that is built already. Set it there.")
    counts = np.ravel(shots).tolist()
    whole("The number of designs times that of counts", max(len(asked), 1) * max(len(counts), 1), 1, _MOST_OPTIONS)
    unit = unit or unit_of(all_fire, no_fire)
    typed = {"all_fire": all_fire, "no_fire": no_fire, "reliability": reliability, "confidence": confidence}
    need = specification_of(typed, unit)
    given = typed_settings(settings, unit)
    falling = falling or any(one.falling for one in designs)
    fitted = family_named(
        family or default_family(given.get("log_scale") or any(one.log_scale for one in designs)), falling
    )
    need.check_axis(fitted.log, falling)
    if any(one.falling != falling for one in designs):
        raise InputError("The response falls, but a design is for a rising one. Make each design falling too.")
    risk = 1 - need.confidence
    between(named("chance"), chance, risk, 0.9951, f"a chance between {risk:.3g} and 0.995, such as 0.9")
    mu, sigma = _expected(mu, sigma, unit, fitted.log)
    lot = _Lot(fitted, fitted.shown(mu), sigma, need, seed, workers)

    options: list[PlannedDesign] = []
    tried: list[PlannedDesign] = []
    warnings: list[Caution] = []
    explanation = None
    if shortfall := lot.shortfall(sigma):
        explanation = f"A lot like this cannot meet the requirement, however many are fired: {shortfall}."
    else:
        if names or not designs:
            usual, warnings = usual_designs(names, fitted, mu, sigma, need, given)
            designs += usual
        step = counter(progress, len(designs))
        for one in designs:
            found, own = (None, [lot.option(one, count) for count in counts]) if counts else _search(lot, one, chance)
            options += [found] if found else own
            tried += own
            step()
        if shortfall := lot.shortfall(sigma * WIDER):
            words = f"If σ is half as large again, the lot truly fails: {shortfall}."
            warnings.append(Caution("fails-if-wider", words))
    return Plan(
        attribute_shots=shots_without_failure(need.reliability, need.confidence),
        designs=tuple(options if counts else sorted(options, key=lambda one: (one.shots or math.inf, -one.chance))),
        need=need,
        mu=mu,
        sigma=sigma,
        family=fitted.name,
        unit=unit,
        chance=None if counts else chance,
        explanation=explanation,
        warnings=tuple(warnings),
        provenance=Provenance(seed),
        tried=tuple(tried),
    )
