"""The one rule that picks the limit to rely on."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.messages import named
from ignition.gonogo.designs.procedure import Procedure
from ignition.gonogo.fitting.families import FAMILIES, Family
from ignition.gonogo.fitting.likelihood import fit_batch
from ignition.gonogo.fitting.limits import normal_target
from ignition.gonogo.fitting.paths import Candidate, Limit, ProfilePath, first_ruled_out
from ignition.gonogo.fitting.shots import Shots, as_batch, as_rising
from ignition.gonogo.inference.reconstruction import Reconstruction
from ignition.gonogo.simulation.calibration import Calibration, replay_count, why_not_calibrated
from ignition.gonogo.simulation.envelope import critical_root
from ignition.gonogo.simulation.replay import Experiment
from ignition.gonogo.simulation.workers import Result, Task, Workers, in_order

EXACT = "exact"
CALIBRATED = "calibrated"
ENVELOPE = "envelope"
RATIO = "lr"
OF_ITS_OWN_LIMITS = ("design-unknown", "too-long-to-calibrate")  # warnings that lapse when a test joins others
LONG_TEST = 2500  # informative shots, past which the root is normal enough


@dataclass(frozen=True)
class Rule:
    """How one test's limits are found: by `method`, at `confidence`.

    `procedure` is what is replayed for calibrated limits, and `informative` the envelope's count of shots.
    """

    method: str
    confidence: float
    procedure: Procedure | None
    informative: int
    warnings: tuple[Caution, ...]
    seed: int
    workers: Workers

    def calibration(self, family: Family) -> Calibration | None:
        """The replays behind calibrated limits, if the limits are calibrated."""
        if self.procedure is None:
            return None
        return Calibration(Experiment(self.procedure, family), replay_count(self.confidence), self.seed, self.workers)

    def score(self, family: Family, candidate: Candidate, side: int) -> float:
        """The confidence, as a normal score, with which the test rules out a candidate by a root of the sign `side`."""
        if calibration := self.calibration(family):
            return calibration.score(candidate, side)
        root = side * candidate.root
        if self.method != ENVELOPE:
            return root
        critical = critical_root(family.law, self.informative, candidate.z, side, self.confidence)
        return root * normal_target(self.confidence) / critical

    def settled_score(self, family: Family, candidate: Candidate, side: int) -> tuple[float, bool]:
        """`score`, from more replays where it is near the line; and whether it is still too near to call."""
        if (calibration := self.calibration(family)) is None:
            return self.score(family, candidate, side), False
        for times in (1, 4, 16):
            more = replace(calibration, replays=times * calibration.replays)
            score = more.score(candidate, side)
            errors_away = abs(score - normal_target(self.confidence)) / more.score_error(self.confidence)
            if errors_away > 3:
                break
        return score, errors_away < 2

    def each(self, search: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
        """Run independent searches side by side. Threads gain more so than by sharing one search's replays."""
        on_threads = self.procedure is not None and not isinstance(self.workers, Executor)
        return in_order(search, tasks, self.workers if on_threads else 1)

    def limit(self, family: Family, path: ProfilePath, known: tuple[float, float] | None = None) -> Limit:
        """The first candidate along a path that the test rules out. `known` is as in `first_ruled_out`."""
        calibration = self.calibration(family)
        error = calibration.score_error(self.confidence) if calibration else 0.0
        return first_ruled_out(path, partial(self.score, family), normal_target(self.confidence), error, known)


def informative_shots(shots: Shots) -> int:
    """How long a test is, for its limits. Shots whose outcome was a foregone conclusion do not make it longer.

    A shot near the median adds about ½ to minus the log-likelihood, so ten times that is a generous count.
    """
    normal = FAMILIES["normal"]
    ways = (as_batch(as_rising(shots, falling), normal) for falling in (False, True))
    surprise = min(-float(fit_batch(normal.law, batch).log_likelihood[0]) for batch in ways)
    return min(len(shots), max(20, round(10 * surprise)))


def choose_rule(
    shots: Shots,
    reconstruction: Reconstruction,
    confidence: float,
    *,
    calibrate: bool = True,
    seed: int = 0,
    workers: Workers = None,
) -> Rule:
    """Pick the limit to rely on: exact at one level; else calibrated; else the envelope, or `lr` on a long test."""
    normal_target(confidence)
    informative = informative_shots(shots)

    def rule(method: str, *more: Caution) -> Rule:
        procedure = reconstruction.procedure if method == CALIBRATED else None
        return Rule(method, confidence, procedure, informative, (*reconstruction.warnings, *more), seed, workers)

    if np.ptp(shots.levels) == 0:
        return rule(EXACT)
    obstacle = why_not_calibrated(reconstruction.procedure, confidence) if reconstruction.procedure else None
    if calibrate and reconstruction.procedure and not obstacle:
        return rule(CALIBRATED)
    if informative > LONG_TEST:
        return rule(RATIO)
    if not calibrate:
        words = (
            "These limits were not calibrated by simulating the test, and on one this short they are too narrow. "
            "Do not decide on them."
        )
        return rule(RATIO, Caution("not-calibrated", words))
    if obstacle:
        words = f"{obstacle} So this test is not simulated, and its limits are a little wider."
        return rule(ENVELOPE, Caution("too-long-to-calibrate", words))
    if any(one.code in ("departures", "voided-later") for one in reconstruction.warnings):
        return rule(ENVELOPE)  # those warnings say why
    words = (
        "The design (the rule that chose each level) is not known, so the limits are wide enough for any standard "
        f"one. Stating it would narrow them: give {named('design')} and its settings."
    )
    return rule(ENVELOPE, Caution("design-unknown", words))
