"""What one test says of a case: each family's fit and bad-event probability, and whether the physics agrees."""

import math
from dataclasses import dataclass, field
from functools import cache, partial

from ignition.cases.assess.results import EventProbability, result_of
from ignition.cases.assess.trials import Trial
from ignition.cases.problem import Event, FkThreshold, Problem
from ignition.common.cautions import Caution
from ignition.common.errors import ConvergenceError
from ignition.common.units.conversion import Unit
from ignition.gonogo.fitting.batch import OK, STATUSES
from ignition.gonogo.fitting.families import FAMILIES
from ignition.gonogo.fitting.goodness import aic
from ignition.gonogo.fitting.likelihood import Fits, fit_batch
from ignition.gonogo.fitting.limits import normal_target
from ignition.gonogo.fitting.paths import Candidate, ProfilePath, first_ruled_out
from ignition.gonogo.fitting.shots import Shots, as_batch, at_levels, families_for
from ignition.gonogo.fitting.surface import Surface, log_likelihood_of
from ignition.gonogo.inference.duds import dud_warnings, find_duds, poor_fit
from ignition.gonogo.inference.preparation import pooling_warnings
from ignition.gonogo.inference.rule import CALIBRATED, RATIO, Rule, choose_rule
from ignition.gonogo.inference.status import explain_status
from ignition.gonogo.logs.trail import trail_warnings
from ignition.physics.distributions.base import Distribution
from ignition.physics.distributions.standard import LocationScale
from ignition.physics.distributions.thresholds import FK_MODELS
from ignition.reliability.interference import Probability, from_log, log_odds
from ignition.report.numbers import p_words

_LARGEST_RADIUS = 8.0
_INDISTINCT = 2.0  # in AIC


@dataclass(frozen=True)
class FamilyFit:
    """`parameters` are mu and sigma, or an FK family's nominal and spread, in SI."""

    family: str
    parameters: dict[str, float]
    median: float
    log_likelihood: float
    aic: float
    distribution: Distribution = field(repr=False)


@dataclass(frozen=True)
class Consistency:
    """A likelihood-ratio test of a physics model against the best curve of any family, on χ² with two degrees.

    Simulated shots are `consistent` with the model that they were drawn from, whatever their `p_value`.
    """

    model: str
    statistic: float
    p_value: float
    consistent: bool


@dataclass(frozen=True)
class Evidence:
    """One test of a case. Its `fits` are ranked by AIC, and `findings` say in words what they show."""

    name: str
    simulated: bool
    origin: str
    shots: int
    status: str
    fits: tuple[FamilyFit, ...]
    consistency: tuple[Consistency, ...]
    findings: tuple[str, ...]
    data: Shots = field(repr=False)
    grouped: bool = field(repr=False)


def _fk_surface(shots: Shots, guide: Fits, template: FkThreshold) -> Surface:
    def build(location: float, width: float) -> Distribution:
        return template.reshaped(math.exp(location), width)

    return Surface(shots, guide, build, template.widths())


def _surfaces(shots: Shots, guides: dict[str, Fits], problem: Problem, warnings: list[Caution]) -> dict[str, Surface]:
    """Of each family that has a finite estimate."""
    usable = {name: fits for name, fits in guides.items() if fits.status[0] == OK}
    surfaces = {name: Surface(shots, fits, FAMILIES[name].distribution) for name, fits in usable.items()}
    for model in problem.fk if "lognormal" in usable else ():
        try:
            surface = _fk_surface(shots, usable["lognormal"], problem.fk[model])
            if surface.is_widest(surface.summit[0]):
                words = f"the shots spread wider than {model} can, so only the other families give limits."
                warnings.append(Caution("family-at-widest", words))
            surfaces[model] = surface
        except ConvergenceError:
            words = f"the {model} family has no best fit within the range of the physics, and is left out."
            warnings.append(Caution("family-left-out", words))
    return surfaces


def _family_fit(name: str, surface: Surface) -> FamilyFit:
    point, loglik = surface.summit
    best = surface.member(point)
    keys = ("mu", "sigma") if isinstance(best, LocationScale) else ("nominal", "spread")
    return FamilyFit(name, {key: getattr(best, key) for key in keys}, best.median(), loglik, aic(loglik), best)


def _radius(trial: Trial, rule: Rule, surface: Surface, event: Event) -> float:
    """The likelihood root at the normal family's limit, by the rule, in place of the normal quantile.

    Near a candidate, the curves that give the event one probability share a quantile μ + zσ. That is what is tested.
    """
    unit = trial.design_unit
    side = -1 if event.is_go else 1

    def odds(mu: float, sigma: float) -> float:
        return log_odds(event.probability(FAMILIES["normal"].distribution(mu, sigma)))

    @cache
    def at(radius: float) -> tuple[float, Candidate]:
        worst = surface.extreme(lambda one: log_odds(event.probability(one)), event.is_go, max(radius, 0.01))[0]
        assert isinstance(worst, LocationScale)
        mu = worst.mu
        sigma = worst.sigma
        step = 1e-4 * worst.sigma
        by_sigma = odds(mu, sigma + step) - odds(mu, sigma - step)
        by_mu = odds(mu + step, sigma) - odds(mu - step, sigma)
        z = min(max(by_sigma / (by_mu or 1), -37), 37)
        return radius, Candidate(float(unit.from_si(mu + z * sigma)), z, sigma / unit.scale, root=side * radius)

    judge = partial(rule.score, FAMILIES["normal"])
    return first_ruled_out(
        ProfilePath(at, side, _LARGEST_RADIUS, math.inf), judge, normal_target(rule.confidence)
    ).value


def _upper_limit(family: str, surface: Surface, event: Event, radius: float) -> Probability | None:
    """None where the limit would be only the ceiling of an FK family, which can be no wider."""
    if not math.isfinite(radius):
        return from_log(0.0)
    worst, widest = surface.extreme(lambda one: log_odds(event.probability(one)), event.is_go, max(radius, 0.01))
    if family in FK_MODELS and (widest or surface.is_widest(surface.summit[0])):
        return None
    return event.probability(worst)


def _results(trial: Trial, surfaces: dict[str, Surface], problem: Problem, rule: Rule) -> list[EventProbability]:
    results = []
    for event in problem.events.values():
        radius = normal_target(rule.confidence)
        if rule.method != RATIO:
            radius = _radius(trial, rule, surfaces["normal"], event) if "normal" in surfaces else math.inf
        for family, surface in surfaces.items():
            chance = event.probability(surface.member(surface.summit[0]))
            limit = _upper_limit(family, surface, event, radius)
            method = "lr-widened" if rule.method == CALIBRATED and family != "normal" else rule.method
            results.append(
                result_of(chance, trial.name, family, event.name, limit or from_log(0.0), method if limit else None)
            )
    return results


def _consistency(
    shots: Shots, best: float, problem: Problem, confidence: float, drawn_from: str | None = None
) -> list[Consistency]:
    tests = []
    for model, threshold in problem.thresholds.items():
        statistic = 2 * max(best - log_likelihood_of(shots, threshold), 0)
        p_value = math.exp(-statistic / 2)
        tests.append(Consistency(model, statistic, p_value, p_value >= 1 - confidence or model == drawn_from))
    return tests


def _contradiction(trial: Trial, tests: list[Consistency]) -> list[Caution]:
    if trial.simulated or not tests or any(one.consistent for one in tests):
        return []
    best = max(one.p_value for one in tests)
    words = f"The test {trial.name} contradicts every physics model of this case ({p_words(best)} at best)."
    return [Caution("tests-contradict", words)]


def contradiction(trial: Trial, problem: Problem, confidence: float) -> list[Caution]:
    """A warning if a measured test contradicts the physics. It is quicker than `weigh`, and fits no FK family."""
    fits = [fit_batch(family.law, as_batch(trial.shots, family)) for family in families_for(trial.shots)]
    best = max(float(one.log_likelihood[0]) for one in fits)
    return _contradiction(trial, _consistency(trial.shots, best, problem, confidence))


def _findings(fits: list[FamilyFit], tests: list[Consistency], drawn_from: str | None) -> list[str]:
    findings = [
        f"The shots were drawn from {test.model}, so any misfit to it is chance ({p_words(test.p_value)})."
        for test in tests
        if test.model == drawn_from
    ]
    tests = [test for test in tests if test.model != drawn_from]
    physics = "" if drawn_from else "the case's own physics under "
    for consistent, verdict in ((False, "are not consistent"), (True, "are consistent")):
        if named := [f"{test.model} ({p_words(test.p_value)})" for test in tests if test.consistent == consistent]:
            findings.append(f"The shots {verdict} with {physics}{', '.join(named)}.")
    close = [fit.family for fit in fits if fit.aic < fits[0].aic + _INDISTINCT]
    if len(close) > 1:
        which = "the families" if len(close) == len(fits) else ", ".join(close)
        findings.append(f"They are too few to tell {which} apart.")
    elif fits:
        findings.append(f"The {close[0]} family fits clearly best.")
    return findings


def weigh(
    trial: Trial, problem: Problem, unit: Unit, confidence: float, seed: int, drawn_from: str | None
) -> tuple[Evidence, list[EventProbability], list[Caution]]:
    """A test's evidence, its rows of the table, and its warnings. `unit` is the one that messages use.

    `drawn_from` is the model on which the shots were simulated, if they were.
    """
    shots = trial.shots
    rule = choose_rule(trial.own_shots, trial.reconstruction, confidence, seed=seed)
    warnings = list(rule.warnings)
    families = families_for(shots)
    if len(families) < len(FAMILIES):
        words = "a level is not above zero, so only the normal and logistic families are fitted."
        warnings.append(Caution("log-families-left-out", words))
    guides = {family.name: fit_batch(family.law, as_batch(shots, family)) for family in families}
    surfaces = _surfaces(shots, guides, problem, warnings)
    fits = sorted((_family_fit(name, surface) for name, surface in surfaces.items()), key=lambda fit: fit.aic)
    normal = guides["normal"]
    if not fits:
        shown = at_levels(shots, unit.from_si(shots.levels))
        warnings = [Caution("no-estimate", f"it gives no probability. {explain_status(normal, shown, unit.name)}")]
    remedy = "Decide on each test's own row." if trial.parts else None
    warnings += pooling_warnings(trial.log, FAMILIES["normal"], remedy)
    warnings += trail_warnings(trial.log.trail, trial.log.entries) if trial.log.trail else []
    if duds := find_duds(trial.log, FAMILIES["normal"]):
        warnings += dud_warnings(duds, trial.log.unit)
    if fits and fits[0].family in FAMILIES:
        warnings += poor_fit(shots, FAMILIES[fits[0].family])
    best = max([float(normal.log_likelihood[0]), *(fit.log_likelihood for fit in fits)])
    tests = _consistency(shots, best, problem, confidence, drawn_from)
    evidence = Evidence(
        name=trial.name,
        simulated=trial.simulated,
        origin=trial.origin,
        shots=len(shots),
        status=STATUSES[OK if fits else normal.status[0]],
        fits=tuple(fits),
        consistency=tuple(tests),
        findings=tuple(_findings(fits, tests, drawn_from)),
        data=shots,
        grouped=trial.log.grouped,
    )
    results = _results(trial, surfaces, problem, rule) if fits else []
    warnings = [*trial.log.warnings, *(warning.about(f"Test {trial.name}") for warning in warnings)]
    return evidence, results, [*(one.only_on(trial.name, trial.key) for one in warnings), *_contradiction(trial, tests)]
