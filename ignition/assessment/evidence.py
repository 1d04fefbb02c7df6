"""What one test says of a case: each family's fit and bad-event probability, and whether the physics agrees."""

import math
from dataclasses import dataclass, field

import numpy as np

from ignition.assessment.explanations import departures, explain_status
from ignition.assessment.problem import Event, FkThreshold, Problem
from ignition.assessment.results import Result, result_of
from ignition.assessment.trials import Trial
from ignition.distributions.base import Distribution
from ignition.distributions.sensitivity import FK_MODELS
from ignition.distributions.standard import LocationScale
from ignition.errors import ConvergenceError
from ignition.files.units import Unit
from ignition.fitting.batch import OK, STATUSES
from ignition.fitting.families import FAMILIES
from ignition.fitting.goodness import aic
from ignition.fitting.likelihood import Fits, fit_batch
from ignition.fitting.limits import normal_target
from ignition.fitting.shots import Shots, as_batch, families_for
from ignition.fitting.surface import Surface, log_likelihood_of
from ignition.reliability.interference import Probability, from_log, log_odds
from ignition.simulation.calibration import Candidate, Path, calibrate, why_not_calibrated
from ignition.simulation.replay import Experiment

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
    """A likelihood-ratio test of a physics model against the best of its own family, on χ² with two degrees."""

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
        return template._reshaped(math.exp(location), width)

    return Surface(shots, guide, build, template._widths())


def _surfaces(shots: Shots, guides: dict[str, Fits], problem: Problem, warnings: list[str]) -> dict[str, Surface]:
    """Of each family that has a finite estimate."""
    usable = {name: fits for name, fits in guides.items() if fits.status[0] == OK}
    surfaces = {name: Surface(shots, fits, FAMILIES[name].distribution) for name, fits in usable.items()}
    for model in FK_MODELS if "lognormal" in usable else ():
        try:
            surface = _fk_surface(shots, usable["lognormal"], problem.fk[model])
            if surface.is_widest(surface.summit[0]):
                warnings.append(f"the {model} family is fitted at its widest, so its figures may be too low.")
            surfaces[model] = surface
        except ConvergenceError:
            warnings.append(f"the {model} family has no best fit within the range of the physics, and is left out.")
    return surfaces


def _family_fit(name: str, surface: Surface) -> FamilyFit:
    point, height = surface.summit
    best = surface.member(point)
    keys = ("mu", "sigma") if isinstance(best, LocationScale) else ("nominal", "spread")
    return FamilyFit(name, {key: getattr(best, key) for key in keys}, best.median(), height, aic(height), best)


def _calibrated_radius(
    trial: Trial, experiment: Experiment, surface: Surface, event: Event, confidence: float, seed: int
) -> float:
    """The likelihood root that replays of the design give for the normal family, in place of the normal quantile.

    Near a candidate, the curves that give the event one probability share a quantile μ + zσ. That is what is tested.
    """
    unit = trial.design_unit

    def odds(mu: float, sigma: float) -> float:
        return log_odds(event.probability(FAMILIES["normal"].distribution(mu, sigma)))

    def at(radius: float) -> Candidate:
        worst = surface.extreme(lambda one: log_odds(event.probability(one)), event.is_go, max(radius, 0.01))[0]
        assert isinstance(worst, LocationScale)
        mu, sigma, step = worst.mu, worst.sigma, 1e-4 * worst.sigma
        z = (odds(mu, sigma + step) - odds(mu, sigma - step)) / (odds(mu + step, sigma) - odds(mu - step, sigma) or 1)
        z = min(max(z, -37), 37)
        return Candidate(radius, float(unit.from_si(mu + z * sigma)), z, sigma / unit.scale)

    return calibrate(experiment, Path(at, -1 if event.is_go else 1, _LARGEST_RADIUS, math.inf), confidence, seed)[0]


def _upper_limit(family: str, surface: Surface, event: Event, radius: float) -> Probability:
    if math.isfinite(radius):
        worst, widest = surface.extreme(lambda one: log_odds(event.probability(one)), event.is_go, max(radius, 0.01))
        if not (widest and family == "fk-lognormal"):  # only the search stops there, not that family
            return event.probability(worst)
    return from_log(0.0)


def _results(
    trial: Trial, surfaces: dict[str, Surface], problem: Problem, confidence: float, seed: int, warnings: list[str]
) -> list[Result]:
    experiment = None
    if trial.design is None:
        warnings.append(
            "its design is not known, so its limits are likelihood-ratio ones, which are too low on short tests. Name "
            'the design to calibrate them: design = { design = "bruceton", start = …, step = … }.'
        )
    elif reason := why_not_calibrated(trial.design, len(trial.shots), confidence):
        warnings.append(reason)
    elif "normal" in surfaces:
        experiment = Experiment(trial.design, len(trial.shots), FAMILIES["normal"])
    results = []
    for event in problem.events.values():
        radius = normal_target(confidence)
        if experiment:
            radius = _calibrated_radius(trial, experiment, surfaces["normal"], event, confidence, seed)
        for family, surface in surfaces.items():
            method = "lr" if not experiment else "calibrated" if family == "normal" else "lr-widened"
            chance, limit = (
                event.probability(surface.member(surface.summit[0])),
                _upper_limit(family, surface, event, radius),
            )
            results.append(result_of(chance, trial.name, family, event.name, limit, method))
    return results


def _consistency(shots: Shots, best: dict[str, float], problem: Problem, confidence: float) -> list[Consistency]:
    tests = []
    for model, threshold in problem.thresholds.items():
        if model in best:
            statistic = 2 * max(best[model] - log_likelihood_of(shots, threshold), 0)
            p_value = math.exp(-statistic / 2)
            tests.append(Consistency(model, statistic, p_value, p_value >= 1 - confidence))
    return tests


def _findings(fits: list[FamilyFit], tests: list[Consistency]) -> list[str]:
    findings = []
    for consistent, verdict in ((False, "are not consistent"), (True, "are consistent")):
        if named := [f"{test.model} (p = {test.p_value:.2g})" for test in tests if test.consistent == consistent]:
            findings.append(f"The shots {verdict} with the case's own physics under {', '.join(named)}.")
    close = [fit.family for fit in fits if fit.aic < fits[0].aic + _INDISTINCT]
    if len(close) > 1:
        which = "the families" if len(close) == len(fits) else ", ".join(close)
        findings.append(f"They are too few to tell {which} apart: the AICs lie within {_INDISTINCT:g}.")
    elif fits:
        findings.append(f"The {close[0]} family fits best, by more than {_INDISTINCT:g} in AIC.")
    return findings


def weigh(
    trial: Trial, problem: Problem, unit: Unit, confidence: float, seed: int
) -> tuple[Evidence, list[Result], list[str]]:
    """A test's evidence, its rows of the table, and its warnings. `unit` is the one that messages use."""
    shots, warnings = trial.shots, []
    families = families_for(shots)
    if len(families) < len(FAMILIES):
        warnings.append("a level is not above zero, so only the normal and logistic families are fitted.")
    guides = {family.name: fit_batch(family.law, as_batch(shots, family)) for family in families}
    surfaces = _surfaces(shots, guides, problem, warnings)
    fits = sorted((_family_fit(name, surface) for name, surface in surfaces.items()), key=lambda fit: fit.aic)
    normal, best = guides["normal"], {fit.family: fit.log_likelihood for fit in fits}
    if not fits:
        best = dict.fromkeys(problem.thresholds, float(normal.log_likelihood[0]))  # the supremum
        shown = Shots(unit.from_si(shots.levels), shots.outcomes, shots.counts)
        warnings.append(f"it gives no probability. {explain_status(normal, shown, unit.name)}")
    results = _results(trial, surfaces, problem, confidence, seed, warnings) if fits else []
    if trial.design and not trial.simulated and not trial.grouped:
        own = Shots(np.asarray(trial.design_unit.from_si(shots.levels)), shots.outcomes)
        warnings += departures(trial.design, own, confidence)
    tests = _consistency(shots, best, problem, confidence)
    status = STATUSES[OK if fits else normal.status[0]]
    found = tuple(fits), tuple(tests), tuple(_findings(fits, tests))
    evidence = Evidence(trial.name, trial.simulated, trial.origin, len(shots), status, *found, shots, trial.grouped)
    return evidence, results, [*trial.warnings, *(f"Test {trial.name}: {warning}" for warning in warnings)]
