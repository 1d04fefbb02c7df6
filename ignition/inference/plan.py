"""How many items a qualification needs: the chance that a lot like the one described is met, by design and count."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.special import ndtr, ndtri

from ignition.cautions import Caution, Warned
from ignition.designs.aimed import Aimed
from ignition.designs.base import Design, check_design
from ignition.designs.bruceton import Bruceton
from ignition.designs.fixed import Fixed
from ignition.designs.langlie import Langlie
from ignition.designs.neyer import Neyer
from ignition.designs.procedure import Stage
from ignition.designs.requirement import CONFIDENCE, RELIABILITY, Need
from ignition.errors import InputError
from ignition.fitting.binomial import shots_without_failure
from ignition.fitting.families import Family, default_family, family_named
from ignition.fitting.likelihood import joined
from ignition.inference.needs import need_of, unit_of
from ignition.numerics.arrays import between, finite, positive, whole
from ignition.numerics.progress import Progress, no_progress
from ignition.shown import Shown
from ignition.simulation.calibration import Calibration, replay_count, why_not_calibrated
from ignition.simulation.replay import Experiment, generator
from ignition.simulation.workers import Workers, counter
from ignition.version import __version__

WIDER = 1.5  # the σ of the less even lot, over that of the lot described
_COUNTS = (8, 12, 16, 22, 30, 42, 60, 85, 120, 170, 240, 300)  # that are tried in turn
_TESTS = 1500
_KNOTS = 3  # values of σ at which each requirement's critical root is tabulated
_MOST_OPTIONS = 200
_HOPELESS = 1.2  # times the most shots: no count is tried after one that points beyond this


@dataclass(frozen=True)
class Option:
    """A design's `chance` of a verdict of met with so many `shots`, and its chance if σ is half as large again.

    `shots` is None where more are needed than are tried. The chances are then those of the most that were.
    """

    design: str
    shots: int | None
    chance: float
    chance_if_wider: float
    settings: Design


@dataclass(frozen=True)
class Plan(Warned, Shown):
    """The `designs`, the best first. `attribute_shots` at each level, with no failure, would need no curve at all.

    If the lot described cannot meet the requirement, there are no designs, and `explanation` says why.
    """

    attribute_shots: int
    designs: tuple[Option, ...]
    need: Need
    mu: float
    sigma: float
    family: str
    unit: str | None
    chance: float | None
    explanation: str | None
    warnings: tuple[Caution, ...]
    seed: int
    version: str
    tried: tuple[Option, ...] = field(repr=False)


@dataclass(frozen=True)
class _Lot:
    """The curve of the lot described, on the family's axis, and how to simulate its qualification."""

    family: Family
    mu: float
    sigma: float
    need: Need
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

    def option(self, design: Design, shots: int) -> Option:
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
        return Option(design.name, shots, float(met[:_TESTS].mean()), float(met[_TESTS:].mean()), design)


def usual_designs(family: Family, mu: float, sigma: float, need: Need) -> list[Design]:
    """The four designs that are compared by default, set as a lab would from the μ and σ that it expects."""
    low, middle, high = family.law.at_score(np.array([-1.0, 0, 1])).tolist()
    sd = float(f"{sigma * (high - low) / 2:.3g}")

    def level(distance: float) -> float:
        shown = mu + family.shown(sigma * middle) + distance * sd
        return float(f"{math.exp(shown) if family.log else shown:.10g}")

    axis = {"log_scale": family.log, "falling": family.falling}
    guesses = {"mu_min": level(-2), "mu_max": level(2), "sigma_guess": sd}
    aim = {"all_fire": need.all_fire, "no_fire": need.no_fire, "reliability": need.reliability}
    return [
        Aimed(**guesses, **aim, **axis),  # type: ignore[arg-type]
        Neyer(**guesses, **axis),  # type: ignore[arg-type]
        Langlie(lower=level(-4), upper=level(4), **axis),  # type: ignore[arg-type]
        Bruceton(start=level(0), step=sd, **axis),  # type: ignore[arg-type]
    ]


def _score(chance: float) -> float:
    return float(ndtri(np.clip(chance, 0.5 / _TESTS, 1 - 0.5 / _TESTS)))


def _between(fewer: Option, more: Option, chance: float) -> Option:
    """The count that gives this chance. The chance's normal score is nearly a straight line in the count's root."""
    roots = [math.sqrt(fewer.shots or 0), math.sqrt(more.shots or 0)]
    scores = [_score(fewer.chance), _score(more.chance)]
    shots = math.ceil(np.interp(_score(chance), scores, roots) ** 2 - 1e-9)
    wider = np.interp(math.sqrt(shots), roots, [fewer.chance_if_wider, more.chance_if_wider])
    return Option(
        more.design, shots, float(ndtr(np.interp(math.sqrt(shots), roots, scores))), float(wider), more.settings
    )


def _search(lot: _Lot, design: Design, chance: float) -> tuple[Option, list[Option]]:
    """The fewest shots that give the chance, and every count that was tried."""
    if isinstance(design, Fixed):
        return (only := lot.option(design, design.shots)), [only]
    tried: list[Option] = []
    for shots in _COUNTS:
        tried.append(last := lot.option(design, shots))
        if last.chance >= chance:
            return _between(tried[-2], last, chance) if tried[1:] else last, tried
        # With many shots, the score rises from that of a false pass in proportion to the count's root.
        false_pass = -float(ndtri(lot.need.confidence))
        gained = max(_score(last.chance) - false_pass, 1e-3) / (_score(chance) - false_pass)
        if shots >= 60 and shots / gained**2 > _HOPELESS * _COUNTS[-1] * (2 if shots < 120 else 1):
            break
    return Option(last.design, None, last.chance, last.chance_if_wider, design), tried


def plan(
    *,
    mu: float,
    sigma: float,
    all_fire: float | str | None = None,
    no_fire: float | str | None = None,
    reliability: float = RELIABILITY,
    confidence: float = CONFIDENCE,
    design: Design | Sequence[Design] = (),
    chance: float = 0.9,
    shots: int | Sequence[int] = (),
    family: str | None = None,
    falling: bool = False,
    unit: str | None = None,
    seed: int = 0,
    workers: Workers = None,
    progress: Progress = no_progress,
) -> Plan:
    """The fewest shots at which a lot of this `mu` and `sigma` is met with this `chance`; or the chance at `shots`.

    For a log family, `mu` and `sigma` are of the level's natural log. With no `design`, the aimed, Neyer, Langlie and
    Bruceton designs are compared. The chances are simulated, and good to about 0.03.
    """
    designs = [design] if isinstance(design, Design | str) else list(design)
    for one in designs:
        check_design(one)
    counts = np.ravel(shots).tolist()
    whole("The number of designs times that of counts", max(len(designs), 1) * max(len(counts), 1), 1, _MOST_OPTIONS)
    unit = unit or unit_of(all_fire, no_fire)
    need = need_of(all_fire, no_fire, reliability, confidence, unit=unit)
    falling = falling or any(one.falling for one in designs)
    fitted = family_named(family or default_family(any(one.log_scale for one in designs)), falling)
    need.check_axis(fitted.log, falling)
    if any(one.falling != falling for one in designs):
        raise InputError("The response falls, but a design is for a rising one. Make each design falling too.")
    between("chance", chance, 1 - confidence, 0.9951, f"a chance between {1 - confidence:.3g} and 0.995, such as 0.9")
    lot = _Lot(fitted, fitted.shown(float(finite("mu", mu))), float(positive("sigma", sigma)), need, seed, workers)

    options: list[Option] = []
    tried: list[Option] = []
    warnings, explanation = [], None
    if shortfall := lot.shortfall(sigma):
        explanation = f"A lot like this cannot meet the requirement, however many are fired: {shortfall}."
    else:
        designs = designs or usual_designs(fitted, mu, sigma, need)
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
        attribute_shots=shots_without_failure(reliability, confidence),
        designs=tuple(options if counts else sorted(options, key=lambda one: (one.shots or math.inf, -one.chance))),
        need=need,
        mu=mu,
        sigma=sigma,
        family=fitted.name,
        unit=unit,
        chance=None if counts else chance,
        explanation=explanation,
        warnings=tuple(warnings),
        seed=seed,
        version=__version__,
        tried=tuple(tried),
    )
