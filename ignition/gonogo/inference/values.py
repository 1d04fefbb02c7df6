"""What measured values show before any limit is asked of them: counts, stray items, and whether the family fits."""

import math
from collections.abc import Sequence

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import Floats, floats
from ignition.gonogo.designs.requirement import ALL_FIRE, AT_LEAST, AT_MOST, NO_FIRE, Requirement
from ignition.gonogo.fitting.drift import Sample
from ignition.gonogo.fitting.families import Family
from ignition.gonogo.fitting.shots import Shots, split_by
from ignition.gonogo.inference.duds import POOR_FIT
from ignition.gonogo.inference.preparation import SETS_DIFFER, Stated
from ignition.gonogo.inference.rule import EXACT
from ignition.gonogo.inference.verdicts import Count, Finding
from ignition.gonogo.logs import values as reader
from ignition.gonogo.logs.log import Log
from ignition.gonogo.simulation.drift import Ramps
from ignition.gonogo.simulation.replay import generator
from ignition.report.numbers import level_words, p_words

_STRAY = 0.005  # the chance of an item so far out, on one side
_VALUES_AT_ONCE = 2_000_000  # that are replayed, which bounds the memory
_FEWEST_REPLAYS, _MOST_REPLAYS = 250, 2000


def check_no_design(stated: Stated) -> None:
    """Refuse what belongs to shots."""
    if stated.design or stated.planned:
        raise InputError(f"Measured values have no design. Leave out {named('design')} and {named('planned')}.")


def by_count(log: Log, requirement: Requirement, falling: bool, confidence: float) -> Finding | None:
    """FAILED or NOT SHOWN, if too many items are known to lie on the wrong side of the required level."""
    values = log.shots
    side = requirement.side * (-1 if falling else 1)
    is_on_it = np.isclose(values.levels, requirement.level, rtol=1e-9, atol=0)
    beyond = np.where(is_on_it, 0, side * (values.levels - requirement.level))
    lean = np.where(values.readings[reader.EXACT] == 1, 0, np.where(values.outcomes, -side, side))  # of a bound
    is_wrong_on_it = (lean > 0) | ((lean == 0) & (requirement.kind == NO_FIRE))
    is_wrong = ((beyond > 0) & (lean >= 0)) | (is_on_it & is_wrong_on_it)
    count = Count(float(np.sum(~is_wrong & (beyond <= 0) & (lean <= 0))), float(is_wrong.sum()))
    where = "above" if side > 0 else "at or below" if requirement.kind == NO_FIRE else "below"
    words = (
        f"{count.failures:,.0f} of the {count.failures + count.passes:,.0f} values lie {where} "
        f"{level_words(requirement.level, log.unit)}"
    )
    reliability = requirement.reliability
    return count.failure(reliability, confidence, words) or count.excess(reliability, EXACT, words)


def plotting_places(sample: Sample) -> Floats:
    """The standard value that is expected at each rank, by Blom's rule."""
    count = len(sample.batch.x)
    return sample.law.ppf((np.arange(1, count + 1) - 0.375) / (count + 0.25))


@np.errstate(all="ignore")
def _oddness(sample: Sample) -> Floats:
    """For each test: how crooked its probability plot is, and how far out its lowest and its highest item lie."""
    mu, beta, sigma = sample.estimates
    t = (sample.batch.x - mu - (0 if sample.along is None else beta * sample.along[:, None])) / sigma
    order = np.argsort(t, axis=0, kind="stable")
    t, is_exact = np.take_along_axis(t, order, axis=0), np.take_along_axis(sample.batch.sign == 0, order, axis=0)

    def centred(values: Floats) -> Floats:
        return floats((values - (values * is_exact).sum(axis=0) / is_exact.sum(axis=0)) * is_exact)

    seen, expected = centred(t), centred(plotting_places(sample)[:, None])
    correlation = (seen * expected).sum(axis=0) / np.sqrt((seen**2).sum(axis=0) * (expected**2).sum(axis=0))
    return floats(np.nan_to_num([1 - correlation, -t[0], t[-1]]))


def check_family(sample: Sample, family: Family, seed: int) -> tuple[float, list[Caution]]:
    """The p-value of the probability plot's straightness, by simulation, and what is in doubt."""
    ramps, rng = Ramps.of(sample), generator(seed, 13)
    at_once = min(_VALUES_AT_ONCE // len(sample.batch.x), _MOST_REPLAYS)
    rounds = range(math.ceil(_FEWEST_REPLAYS / at_once))
    replayed = np.hstack([_oddness(ramps.play(sample.curve, at_once, rng)) for _ in rounds])
    crooked, low, high = ((np.sum(replayed >= _oddness(sample), axis=1) + 1) / (replayed.shape[1] + 1)).tolist()
    warnings = []
    if crooked < POOR_FIT:
        words = (
            f"The values do not follow the {family.name} family ({p_words(crooked)}), so do not trust its limits. "
            f"Look for mixed lots or a stray item, or try another {named('family')}."
        )
        warnings.append(Caution("poor-fit", words))
    for p, side, claims in ((low, -1, (NO_FIRE, AT_LEAST)), (high, 1, (ALL_FIRE, AT_MOST))):
        which = "highest" if (side > 0) != family.falling else "lowest"
        words = f"The {which} value lies too far from the others ({p_words(p)}): a stray item, or a slip? It is kept."
        warnings += [Caution("possible-dud", words, claim) for claim in claims if p < _STRAY]
    return crooked, warnings


def same_values_p(sets: Sequence[Shots]) -> float:
    """The p-value that sets of values are alike in their ranks, and in the ranks of their spread."""
    from scipy.stats import kruskal

    spreads = [np.abs(one.levels - np.median(one.levels)) for one in sets if len(one) > 4]
    tests = [[one.levels for one in sets], *([spreads] if spreads[1:] else [])]
    return min(len(tests) * min(float(np.nan_to_num(kruskal(*test).pvalue, nan=1)) for test in tests), 1)


def sets_warnings(log: Log) -> list[Caution]:
    """Say whether any column parts the values into sets that differ."""
    others = [name for name in log.shots.conditions if name not in log.group_columns]
    warnings = []
    for name in others:
        sets = list(split_by(log.shots, [name]).values())
        if sets[1:] and (p := same_values_p(sets)) < SETS_DIFFER / len(others):
            words = f'The {len(sets)} sets in "{name}" differ ({p_words(p)}). Take each alone: {named("by", name)}.'
            warnings.append(Caution("lots-differ", words))
    return warnings
