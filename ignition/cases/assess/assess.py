"""A case in, its probabilities out."""

from dataclasses import dataclass, field, replace

from ignition.cases.assess.evidence import Evidence, weigh
from ignition.cases.assess.results import EventProbability, result_of
from ignition.cases.assess.trials import Trial, pooled_trial, trials_of
from ignition.cases.case import Case, as_case
from ignition.cases.caveats import assumptions, physics_warnings
from ignition.cases.problem import PHYSICS, Problem, lacking_for_probability, problem_of
from ignition.cases.transient.heating import NO_RUNAWAY, NOT_SHOWN, TRANSIENT, Heating, heating_of, runaway_warning
from ignition.common.cautions import Caution, Warned, why_undone
from ignition.common.disk import PathLike
from ignition.common.errors import ConvergenceError, InputError, located
from ignition.common.numerics.progress import Progress, no_progress
from ignition.common.units.conversion import Unit
from ignition.physics.distributions.thresholds import UNTRUNCATED, CriticalTemperature
from ignition.reliability.interference import log_odds, with_missing_mass
from ignition.reliability.published import Cubature, firing_reliability, safety_degree
from ignition.report.result import Result

_LEVEL_KEYS = ("ambient.mean", "critical_current.mean", "transient.initial")  # the first gives the unit of the answers


@dataclass(frozen=True)
class CubatureCheck(Cubature):
    """The published `integral`, SD or RL, for an `event`, and the `reduced` integral's value for the same thing."""

    integral: str
    event: str
    reduced: float


@dataclass(frozen=True)
class Assessment(Warned, Result):
    """The probability of each bad event in a case, as `assess` returns it. All is in SI.

    A proper model is one whose density integrates to 1. `checksums` has the SHA-256 of each file read.

    Attributes
    ----------
    name : str
        The name of the case or the log.
    kind : str
        "thermal" or "bridgewire".
    headline : dict of str to EventProbability
        For each event, the result of the worst proper physics model.
    physics : dict of str to float
        The figures of the physics, such as the critical temperature, by name.
    thresholds : dict of str to dict
        Each proper model's actual "mean" and "sd", in K or A.
    results : tuple of EventProbability
        The probability under every model and test.
    variance_shares : dict of str to float
        Each input's share of the propagated model's variance, at the critical temperature.
    cubature : CubatureCheck or None
        The first of `cubatures`, if there is one.
    cubatures : tuple of CubatureCheck
        The check of each event against the published integral.
    tests : tuple of Evidence
        What each of the case's go/no-go tests shows.
    confidence : float
        The confidence of each one-sided limit, between 0 and 1.
    transient : Heating or None
        The body's course in time, if the case has a [transient] table.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.
    assumptions : tuple of str
        What the answer takes for granted, in words.

    Examples
    --------
    >>> import ignition as ig
    >>> case = ig.load_case({
    ...     "kind": "thermal", "material": "HMX", "body": {"shape": "sphere", "size": "1 m"},
    ...     "critical_temperature": {"sd": "10 K"}, "ambient": {"mean": "400 K", "sd": "10 K"},
    ... })
    >>> assessment = ig.assess(case)
    >>> assessment.kind, list(assessment.headline)
    ('thermal', ['runaway'])
    """

    cited = ("checksums", "seed", "version")

    name: str
    kind: str
    headline: dict[str, EventProbability]
    physics: dict[str, float]
    thresholds: dict[str, dict[str, float]]
    results: tuple[EventProbability, ...]
    variance_shares: dict[str, float]
    cubature: CubatureCheck | None
    cubatures: tuple[CubatureCheck, ...]
    tests: tuple[Evidence, ...]
    confidence: float
    transient: Heating | None
    warnings: tuple[Caution, ...]
    assumptions: tuple[str, ...]
    case: Case = field(repr=False)
    problem: Problem = field(repr=False)
    unit: Unit = field(repr=False)

    def __repr__(self) -> str:
        answers = (
            f"P({event}) = "
            + (f"{worst.probability:.3g}" if worst.complement > 0.01 else f"1 − {worst.complement:.3g}")
            for event, worst in self.headline.items()
        )
        otherwise = (
            "a transient" if self.transient else f"critical at {self.physics.get('critical_temperature', 0):.2f} K"
        )
        return f"<Assessment of {self.name!r}: {', '.join(answers) or otherwise}>"


def _physics_results(problem: Problem) -> list[EventProbability]:
    results = []
    for event in problem.events:
        chances = {model: problem.probability(event, model) for model in problem.thresholds}
        if problem.fk:
            chances[UNTRUNCATED] = with_missing_mass(chances["fk-normal"], problem.untruncated.log_missing)
        results += [result_of(chance, PHYSICS, model, event) for model, chance in chances.items()]
    return results


def _check(problem: Problem, proper: EventProbability) -> CubatureCheck:
    """The published integral for the event of `proper`, an fk-normal result."""
    threshold, event = problem.fk["fk-normal"], problem.events[proper.event]
    if isinstance(threshold, CriticalTemperature):
        name = "SD"
        found = safety_degree(threshold, event.stress)
    else:
        name = "RL"
        found = firing_reliability(threshold, event.stress)
    reduced = problem.untruncated.mass * (proper.probability if event.name == "inadvertent-fire" else proper.complement)
    if not abs(found.value - reduced) <= found.error + proper.error:
        raise ConvergenceError(
            f"the published integral gives {name} = {found.value:.9g} and the reduced one {reduced:.9g}. They "
            "disagree, so there is no result. Look for an extreme spread among the inputs."
        )
    return CubatureCheck(**vars(found), integral=name, event=event.name, reduced=reduced)


def _drawn_from(case: Case, problem: Problem, trial: Trial) -> str | None:
    """The model on which all of a trial's shots were simulated, if there is one."""
    first = next(iter(problem.thresholds))
    models = {
        f"tests[{number}]": (test.simulate.model or first) if test.simulate else None
        for number, test in enumerate(case.table.tests, 1)
    }
    own = {models[part.key] for part in trial.parts or [trial]}
    return own.pop() if len(own) == 1 else None


def _doubts_of_parts(trial: Trial, warnings: list[Caution]) -> list[Caution]:
    """A warning if one of the tests that a trial pools is undone."""
    names = [part.name for part in trial.parts]
    reason = why_undone(one for one in warnings if one.claim in names)
    return [Caution("part-in-doubt", f"The pooled limit is not shown, because {reason}.", trial.name)] if reason else []


def assess(case: Case | PathLike, *, seed: int = 0, progress: Progress = no_progress) -> Assessment:
    """Give the probability of each bad event under each physics model, and each family fitted to each test.

    A thermal case with only a material and a body gives its critical temperature, in `physics`.

    Parameters
    ----------
    case : Case, str or Path
        A case from `load_case`, or its file.
    seed : int, default 0
        Drives the replays that calibrate the tests' limits.
    progress : callable, optional
        Called as ``progress(done, total)`` while the work goes on.

    Returns
    -------
    Assessment
        The probabilities, with the one to rely on in `headline`.

    Examples
    --------
    >>> import ignition as ig
    >>> case = ig.load_case({
    ...     "kind": "thermal", "material": "HMX", "body": {"shape": "sphere", "size": "1 m"},
    ...     "critical_temperature": {"sd": "10 K"}, "ambient": {"mean": "400 K", "sd": "10 K"},
    ... })
    >>> chances = {one.model: one.probability for one in ig.assess(case).results}
    >>> round(chances["normal"], 4)  # Φ((400 − 438.19) / √200)
    0.0035
    """
    case = as_case(case)
    problem = problem_of(case)
    if not problem.events and case.table.tests:
        raise InputError(f"{case.label}: {lacking_for_probability(case)}")
    if not problem.events and getattr(case.table, "ambient", None) and not getattr(case.table, "transient", None):
        alone = "For the critical temperature alone, leave ambient out."
        raise InputError(f"{case.label}: {lacking_for_probability(case)} {alone}")
    trials = trials_of(case, problem)
    with located(case.label):
        trials += [pooled_trial(trials, problem)] if case.table.pool else []
    heating = heating_of(case, problem, progress)
    unit = next((case.inputs[key].unit for key in _LEVEL_KEYS if key in case.inputs), Unit(problem.level.si))
    with located(case.label):
        results = _physics_results(problem)
        cubatures = tuple(_check(problem, row) for row in results if row.model == "fk-normal")
    proper = [result for result in results if result.model in problem.thresholds]
    headline = {event: max((row for row in proper if row.event == event), key=log_odds) for event in problem.events}
    warnings = physics_warnings(case, problem)
    files = case.files
    tests = []
    for trial in trials:
        drawn_from = _drawn_from(case, problem, trial)
        with located(f"{case.label}: test {trial.name}"):
            evidence, rows, more = weigh(trial, problem, unit, case.table.confidence, seed, drawn_from)
        results += rows
        warnings += [*more, *_doubts_of_parts(trial, warnings)]
        files |= trial.files
        tests.append(evidence)
        progress(len(tests), len(trials))
    if heating:
        warnings = [*warnings, *heating.warnings, *(runaway_warning(heating) if headline else ())]
        if heating.verdict == NO_RUNAWAY and why_undone(warnings, TRANSIENT):
            heating = replace(heating, verdict=NOT_SHOWN)
        files = files | heating.files
    physics = dict(problem.physics)
    if case.kind == "thermal":
        physics["critical_temperature_lower_limit"] = problem.lower_limit(case.table.confidence)
    return Assessment(
        name=case.name,
        kind=case.kind,
        headline=headline,
        physics=physics,
        thresholds={model: {"mean": one.mean(), "sd": one.std()} for model, one in problem.thresholds.items()},
        results=tuple(results),
        variance_shares=problem.propagated.shares() if problem.propagated else {},
        cubature=cubatures[0] if cubatures else None,
        cubatures=cubatures,
        tests=tuple(tests),
        confidence=case.table.confidence,
        transient=heating,
        warnings=tuple(warnings),
        assumptions=tuple(assumptions(case)),
        provenance=case.provenance(seed, files),
        case=case,
        problem=problem,
        unit=unit,
    )
