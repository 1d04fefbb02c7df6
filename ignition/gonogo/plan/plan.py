"""How many items a qualification needs: the chance that a lot like the one described is met, by design and count."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ignition.common.cautions import Caution, Warned
from ignition.common.errors import InputError, check_choice
from ignition.common.messages import named
from ignition.common.numerics.arrays import between, finite, positive, whole
from ignition.common.numerics.progress import Progress, no_progress
from ignition.common.options import taken_from
from ignition.common.provenance import Provenance
from ignition.gonogo.designs.base import Design, check_design
from ignition.gonogo.designs.catalogue import SETTINGS
from ignition.gonogo.designs.fixed import Fixed
from ignition.gonogo.designs.requirement import CONFIDENCE, RELIABILITY, Specification
from ignition.gonogo.fitting.binomial import shots_allowing
from ignition.gonogo.fitting.families import Family, default_family, family_named, second_family
from ignition.gonogo.logs.typed import specification_of, typed_settings, typed_value, unit_of_need
from ignition.gonogo.plan.options import PLAN_OPTIONS
from ignition.gonogo.plan.search import COUNTS, WIDER, Lot
from ignition.gonogo.plan.usual import usual_designs
from ignition.gonogo.simulation.workers import Workers, counter
from ignition.report.result import Result

_MOST_OPTIONS = 200
_FAILURES = (0, 1, 2)  # that a pass count is planned for


@dataclass(frozen=True)
class PassCount:
    """So many `shots` at a required level show it, if no more than `failures` of them go wrong."""

    failures: int
    shots: int


@dataclass(frozen=True)
class PlannedDesign:
    """A design's `chance` of a verdict of met with so many `shots`, and its chance if σ is half as large again.

    `shots` is None where more are needed than are tried. The chances are then those of the most that were. The last
    two are the same for a verdict of met under both families.
    """

    design: str
    shots: int | None
    chance: float
    chance_if_wider: float
    settings: Design
    shots_both_families: int | None = None
    chance_both_families: float | None = None


@dataclass(frozen=True)
class Plan(Warned, Result):
    """How many items a qualification needs, as `plan` returns it.

    Attributes
    ----------
    attribute_shots : int
        So many shots at each required level, with no failure, would need no curve at all.
    pass_counts : tuple of PassCount
        The shots of such a count that allows 0, 1 and 2 failures.
    designs : tuple of PlannedDesign
        The designs with their shots and chances, the best first. There are none if the lot cannot meet the requirement.
    need : Specification
        The requirement.
    mu : float or None
        The expected μ, in the unit of the levels, or of their natural log for a log family.
    sigma : float or None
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
    pass_counts: tuple[PassCount, ...]
    designs: tuple[PlannedDesign, ...]
    need: Specification
    mu: float | None
    sigma: float | None
    family: str
    unit: str | None
    chance: float | None
    explanation: str | None
    warnings: tuple[Caution, ...]
    lot: Lot | None = field(repr=False)

    @cached_property
    def tried(self) -> tuple[PlannedDesign, ...]:
        """Each design's chance at a ladder of counts, up to the one that it needs. It is simulated on demand."""
        if self.lot is None or self.chance is None:
            return self.designs
        ladders = []
        for one in self.designs:
            most = one.shots or COUNTS[-1]
            counts = [] if isinstance(one.settings, Fixed) else [n for n in COUNTS[::2] if n < 0.8 * most]
            ladders += [_at_count(self.lot, one.settings, count, with_both=False) for count in counts]
            ladders.append(replace(one, shots=most))
        return tuple(ladders)


def _families(lot: Lot, both: bool) -> list[Family]:
    return [lot.family, second_family(lot.family)] if both else [lot.family]


def _at_count(lot: Lot, design: Design, shots: int, with_both: bool = True) -> PlannedDesign:
    required = lot.need.both_families
    found = both = lot.chances(design, [shots], _families(lot, required), rough=False)[0]
    if with_both and not required:
        both = lot.chances(design, [shots], _families(lot, both=True), rough=True)[0]
    chance_of_both = min(both.chance, found.chance) if with_both else None
    return PlannedDesign(design.name, shots, found.chance, found.if_wider, design, shots, chance_of_both)


def _fewest(lot: Lot, design: Design, chance: float) -> PlannedDesign:
    if isinstance(design, Fixed):
        return _at_count(lot, design, design.shots)
    families = _families(lot, lot.need.both_families)
    found = lot.fewest(design, families, chance, rough=False) or lot.chances(design, COUNTS[-1:], families, False)[0]
    if found.chance < chance:
        return PlannedDesign(design.name, None, found.chance, found.if_wider, design)
    planned = PlannedDesign(design.name, found.shots, found.chance, found.if_wider, design)
    both = found if families[1:] else lot.fewest(design, _families(lot, both=True), chance, rough=True)
    if both is None or both.chance < chance:
        return planned
    return replace(planned, shots_both_families=max(both.shots, found.shots), chance_both_families=both.chance)


def _expected(mu: float | str, sigma: float | str, unit: str | None, log: bool) -> tuple[float, float]:
    """The lot's μ and σ as numbers in `unit` or, on a `log` scale, of ln(level)."""
    mu = typed_value("mu", PLAN_OPTIONS["sigma" if log else "mu"], mu, unit, log)
    sigma = typed_value("sigma", PLAN_OPTIONS["sigma"], sigma, unit, log)
    return float(finite(named("mu"), mu)), float(positive(named("sigma"), sigma))


def plan(
    *,
    mu: float | str | None = None,
    sigma: float | str | None = None,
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
    mu : float or str, optional
        The expected μ of the thresholds (their mean, if normal), in the unit of the levels. For a log family it is of
        the level's natural log. Without it, only pass counts are planned.
    sigma : float or str, optional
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
        otherwise the usual ones. Also the rest of the requirement, as for `qualify`: `both_families`, `stray`,
        `margin`, `all_fire_pulse` and `no_fire_pulse`.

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
    typed = {"all_fire": all_fire, "no_fire": no_fire, "reliability": reliability, "confidence": confidence}
    typed |= taken_from(settings, Specification)
    for key in settings:
        check_choice("setting", key, SETTINGS)
    if designs and settings and not names:
        raise InputError(f"{named(next(iter(settings)))} cannot change a design that is built already. Set it there.")
    counts = np.ravel(shots).tolist()
    whole("The number of designs times that of counts", max(len(asked), 1) * max(len(counts), 1), 1, _MOST_OPTIONS)
    unit = unit or unit_of_need(typed)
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
    pass_counts = tuple(
        PassCount(count, shots_allowing(count, need.reliability, need.confidence)) for count in _FAILURES
    )
    counted = Plan(
        attribute_shots=pass_counts[0].shots,
        pass_counts=pass_counts,
        designs=(),
        need=need,
        mu=None,
        sigma=None,
        family=fitted.name,
        unit=unit,
        chance=None,
        explanation=None,
        warnings=(),
        provenance=Provenance(seed),
        lot=None,
    )
    if mu is None and sigma is None and not (asked or counts):
        return counted
    if mu is None or sigma is None:
        raise InputError(f"To plan a design, give both {named('mu')} and {named('sigma')}. Pass counts need neither.")
    if need.all_fire_pulse and need.no_fire_pulse and need.all_fire_pulse != need.no_fire_pulse:
        raise InputError("The two requirements have different pulses, so each needs its own test. Plan each alone.")
    mu, sigma = _expected(mu, sigma, unit, fitted.log)
    lot = Lot(fitted, fitted.shown(mu), sigma, need, seed, workers)
    described = replace(counted, mu=mu, sigma=sigma, chance=None if counts else chance)
    if shortfall := lot.shortfall(sigma):
        words = f"A lot like this cannot meet the requirement, however many are fired: {shortfall}."
        return replace(described, explanation=words)
    usual, warnings = usual_designs(names, fitted, mu, sigma, need, given) if names or not designs else ([], [])
    options, step = [], counter(progress, len(designs + usual))
    for one in designs + usual:
        options += [_at_count(lot, one, count) for count in counts] or [_fewest(lot, one, chance)]
        step()
    if shortfall := lot.shortfall(sigma * WIDER):
        warnings.append(Caution("fails-if-wider", f"If σ is half as large again, the lot truly fails: {shortfall}."))
    ranked = options if counts else sorted(options, key=lambda one: (one.shots or math.inf, -one.chance))
    return replace(described, designs=tuple(ranked), warnings=tuple(warnings), lot=replace(lot, workers=None))
