"""The chance that a lot is met, by simulation, and the fewest shots that give a chance.

A sequential test begins as a shorter one would, so one set of tests serves several counts. A few of them find roughly
where the answer lies, and only there are replays made.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.special import ndtr, ndtri

from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Bools, Floats
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.fixed import Fixed
from ignition.gonogo.designs.procedure import Stage
from ignition.gonogo.designs.requirement import Requirement, Specification
from ignition.gonogo.fitting.batch import Batch
from ignition.gonogo.fitting.families import Family, heavier_tailed
from ignition.gonogo.simulation.calibration import Calibration, replay_count, roots_and_spreads, why_not_calibrated
from ignition.gonogo.simulation.replay import Experiment, fit_levels, generator
from ignition.gonogo.simulation.workers import Workers

WIDER = 1.5  # the σ of the less even lot, over that of the lot described
COUNTS = (8, 12, 16, 22, 30, 42, 60, 85, 120, 170, 240, 300)
TESTS = 1500
_PILOT_TESTS = 200
_PILOT_LENGTHS = (60, 120, 300)
_EXCESS = 2.6  # a critical root lies about this much, over the root of the shots, above the normal one
_KNOTS = 3  # values of σ at which each requirement's critical root is tabulated
_NEARBY = 1.2  # counts within this factor of each other share their replays


@dataclass(frozen=True)
class Chance:
    """The `chance` of a verdict of met with so many `shots`, and the chance if σ is half as large again."""

    shots: int
    chance: float
    if_wider: float


def _first(played: Batch, shots: int) -> Batch:
    return Batch(played.x[:shots], played.sign[:shots])


def _score(chance: float) -> float:
    return float(ndtri(np.clip(chance, 0.5 / TESTS, 1 - 0.5 / TESTS)))


def _between(fewer: Chance, more: Chance, chance: float) -> Chance:
    """The count that gives this chance. The chance's normal score is nearly a straight line in the count's root."""
    roots, scores = [math.sqrt(fewer.shots), math.sqrt(more.shots)], [_score(fewer.chance), _score(more.chance)]
    shots = math.ceil(np.interp(_score(chance), scores, roots) ** 2 - 1e-9)
    wider = np.interp(math.sqrt(shots), roots, [fewer.if_wider, more.if_wider])
    return Chance(shots, max(float(ndtr(np.interp(math.sqrt(shots), roots, scores))), chance), float(wider))


@dataclass(frozen=True)
class Lot:
    """The curve of the lot described, on its family's axis, and how to simulate its qualification."""

    family: Family
    mu: float
    sigma: float
    need: Specification
    seed: int
    workers: Workers
    _pilots: dict[tuple[Design, int], Batch] = field(default_factory=dict, init=False, compare=False)

    def shortfall(self, sigma: float) -> str | None:
        """Why a lot with this σ does not meet the requirement, if it does not."""
        for one in self.need.requirements:
            quantile = self.mu + sigma * float(self.family.law.ppf(one.p))
            if one.side * (quantile - self.family.axis(one.level)) >= 0:
                true = float(self.family.level(quantile))
                return f"its true {one.kind} level is {true:.4g}, against the required {one.level:g}"
        return None

    def _played(self, design: Design, shots: int, tests: int, wider: float = 1) -> Batch:
        experiment = Experiment((Stage(design, design.check_shots(shots)),), self.family)
        return experiment.play(self.mu, self.sigma * wider, tests, generator(self.seed, 6, tests))

    def _point(self, family: Family, requirement: Requirement) -> tuple[float, float]:
        return float(family.axis(requirement.level)), float(family.law.ppf(requirement.p))

    def _met(self, design: Design, shots: int, family: Family, played: Sequence[Batch], replays: int) -> Bools:
        """Which of all these tests are met under a family, on one table of replays of so many shots."""
        experiment = Experiment((Stage(design, shots),), family)
        if reason := why_not_calibrated(experiment.procedure, self.need.confidence):
            raise InputError(f"{reason} Plan within that.")
        calibration = Calibration(experiment, replays, self.seed, self.workers)
        fits, met = [fit_levels(family, one) for one in played], []
        for one in self.need.requirements:
            point = self._point(family, one)
            roots, spreads = np.hstack([roots_and_spreads(own, *point) for own in fits])
            met.append(calibration.shares_of(roots, spreads, *point, _KNOTS)[one.side] <= 1 - self.need.confidence)
        return np.all(met, axis=0)  # type: ignore[no-any-return]

    def chances(self, design: Design, counts: Sequence[int], families: Sequence[Family], rough: bool) -> list[Chance]:
        """The chances at some counts that lie close together. `rough` ones use half the tests, and no wider lot."""
        tests = TESTS // 2 if rough else TESTS
        replays = replay_count(self.need.confidence) // (3 if rough else 1)
        lots = [self._played(design, max(counts), tests, wider) for wider in ((1,) if rough else (1, WIDER))]
        played = [_first(lot, shots) for lot in lots for shots in counts]
        *own, last = sorted(families, key=lambda family: heavier_tailed(family) is None)
        met = self._met(design, round(float(np.median(counts))), last, played, replays)
        for family in own:  # the lighter tail seldom decides, so a usual critical root will do
            met &= np.concatenate([self._roughly_met(one, [family], _EXCESS / 2) for one in played])
        shares = met.reshape(len(lots), len(counts), tests).mean(axis=2).tolist()
        return [Chance(*values) for values in zip(counts, shares[0], shares[-1], strict=True)]

    def _roughly_met(self, played: Batch, families: Sequence[Family], excess: float = _EXCESS) -> Bools:
        critical = float(ndtri(self.need.confidence)) + excess / math.sqrt(len(played.x))
        roots: list[Floats] = []
        for family in families:
            fits = fit_levels(family, played)
            roots += [
                one.side * roots_and_spreads(fits, *self._point(family, one))[0] for one in self.need.requirements
            ]
        return np.min(roots, axis=0) >= critical  # type: ignore[no-any-return]

    def _pilot(self, design: Design, families: Sequence[Family], chance: float) -> float:
        """Roughly the count that gives a chance, which may lie beyond those that are tried."""
        before = None
        for shots in COUNTS:
            length = min(one for one in _PILOT_LENGTHS if one >= shots)
            if (design, length) not in self._pilots:
                self._pilots[design, length] = self._played(design, length, _PILOT_TESTS)
            found = float(self._roughly_met(_first(self._pilots[design, length], shots), families).mean())
            if found >= chance:
                return _between(before, Chance(shots, found, 0), chance).shots if before else shots
            before = Chance(shots, found, 0)
        return self._extrapolated(Chance(COUNTS[-1], found, 0), chance)

    def _extrapolated(self, known: Chance, chance: float) -> float:
        """With many shots, the score rises from that of a false pass in proportion to the count's root."""
        false_pass = -float(ndtri(self.need.confidence))
        return known.shots * ((_score(chance) - false_pass) / max(_score(known.chance) - false_pass, 1e-3)) ** 2

    def fewest(self, design: Design, families: Sequence[Family], chance: float, rough: bool) -> Chance | None:
        """The fewest shots that give a chance; or else the most that were tried. None if it is plainly out of reach."""
        if isinstance(design, Fixed):
            return self.chances(design, [design.shots], families, rough)[0]
        guess = self._pilot(design, families, chance)
        if guess > _NEARBY * COUNTS[-1]:
            return None
        known: dict[int, Chance] = {}
        while True:
            middle = min(guess, COUNTS[-1] / _NEARBY)
            counts = sorted(
                {int(np.clip(round(middle * _NEARBY**power), COUNTS[0], COUNTS[-1])) for power in (-1, 0, 1)}
            )
            known |= {one.shots: one for one in self.chances(design, counts, families, rough)}
            tried = [known[shots] for shots in sorted(known)]
            enough = next((index for index, one in enumerate(tried) if one.chance >= chance), None)
            if enough:
                return _between(tried[enough - 1], tried[enough], chance)
            edge = tried[-1] if enough is None else tried[0]
            if edge.shots == COUNTS[-1 if enough is None else 0]:
                return edge
            further = _NEARBY**2 if enough is None else _NEARBY**-2
            guess = float(
                np.median([edge.shots * further**0.5, self._extrapolated(edge, chance), edge.shots * further])
            )
