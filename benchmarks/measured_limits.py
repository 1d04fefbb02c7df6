"""Coverage of 95 % limits on the 0.1 % and 99.9 % points of measured values, for docs/evidence-tests.md.

Also how often the test of the family blocks a pass on a clean sample. A censored ramp ends at the true 80 % point.
Exits with 1 if a coverage is under 93.5 %.
"""

import sys
from itertools import product

import numpy as np
from covering import LEAST, RISK, TESTS, critical_roots, heading, near_the_line, one_of, row

from ignition.common.cautions import why_undone
from ignition.gonogo.designs.requirement import AT_MOST
from ignition.gonogo.fitting.drift import Curve, Point, Sample
from ignition.gonogo.fitting.families import FAMILIES
from ignition.gonogo.inference.duds import POOR_FIT
from ignition.gonogo.inference.values import _STRAY, _oddness, check_family
from ignition.gonogo.measured.tolerance import tolerance_of
from ignition.gonogo.simulation.drift import Ramps
from ignition.gonogo.simulation.replay import generator

TRUTH, REPLAYS, FEWEST, CHECKED = Curve(0, 0, 1), 8000, 3, 4


def some_of(sample, tests):
    return Sample(sample.law, sample.batch.take(np.flatnonzero(tests)))


def room_by_factor(whole, z, side):
    """How far each limit lies beyond the true point. With nothing censored, one factor k serves every test."""
    first = tolerance_of(one_of(whole, 0), 1 - RISK, 0)
    mu, _, sigma = whole.estimates
    factor = (first.limit(z, side) - mu[0]) / sigma[0]
    return side * (mu + factor * sigma - z)


def room_by_root(censored, ramps, z, side):
    """How far each root at the true point falls short of the critical one."""
    point = Point(z, z)
    return critical_roots(censored, ramps, point, side, REPLAYS, sigmas=5) - side * censored.roots(point)


def blocked(sample, bins):
    """Whether each test's upper requirement is blocked. Tests whose ramps end at a like score share their replays."""
    mu, _, sigma = sample.estimates
    oddness, found = _oddness(sample), np.zeros(len(mu), dtype=bool)
    for stream, tests in enumerate(np.array_split(np.argsort((sample.batch.x.max(axis=0) - mu) / sigma), bins)):
        middle = one_of(sample, tests[len(tests) // 2])
        again = np.sort(_oddness(Ramps.of(middle).play(middle.curve, REPLAYS, generator(2, stream))))
        crooked, _, high = (
            (REPLAYS - np.searchsorted(own, seen[tests]) + 1) / (REPLAYS + 1)
            for own, seen in zip(again, oddness, strict=True)
        )
        found[tests] = (crooked < POOR_FIT) | (high < _STRAY)
    return found


def agreements(sample, family, room, z, is_blocked):
    """Whether the package's own limit, and its own test of the family, agree with the shortcuts on a few tests."""
    limits = [
        (tolerance_of(one_of(sample, test), 1 - RISK, 0).limit(z, 1) >= z) == (room[test] > 0)
        for test in near_the_line(room, CHECKED)
    ]
    checks = [
        bool(why_undone(check_family(one_of(sample, test), family, 0)[1], AT_MOST)) == is_blocked[test]
        for test in (*np.flatnonzero(is_blocked)[:CHECKED], *np.flatnonzero(~is_blocked)[:CHECKED])
    ]
    return limits, checks


def cell(name, count, share):
    family = FAMILIES[name]
    end = float(family.law.ppf(1 - share)) if share else np.inf
    ramps = Ramps(family.law, np.full(count, -np.inf), np.full(count, end), None)
    sample = ramps.play(TRUTH, TESTS, generator(count, 9))
    measured = np.sum(sample.batch.sign == 0, axis=0)
    whole, censored = some_of(sample, measured == count), some_of(sample, (measured >= FEWEST) & (measured < count))
    rooms, blocks, agreed = {-1: [], 1: []}, [], ([], [])
    for part in (one for one in (whole, censored) if one.batch.x.size):
        for side, room in rooms.items():
            z = float(family.law.ppf(0.5 + 0.499 * side))
            room.append(room_by_factor(part, z, side) if part is whole else room_by_root(part, ramps, z, side))
        blocks.append(blocked(part, 1 if part is whole else 8))
        if part is censored or not share:
            agreed = agreements(part, family, rooms[1][-1], z, blocks[-1])
    shares = [100 * np.mean(np.concatenate(room) > 0) for room in rooms.values()]
    row(name, count, f"{100 * share:.0f} %", *shares, 100 * np.concatenate(blocks).mean(), np.sum(measured < FEWEST))
    return min(shares), *agreed


def main():
    heading("Family", "Values", "Censored", "Lower", "Upper", "Blocked", "Tests refused")
    cells = [cell(*key) for key in product(("normal", "logistic", "weibull"), (10, 30), (0, 0.2))]
    least, limits, checks = zip(*cells, strict=True)
    limits, checks = np.concatenate(limits), np.concatenate(checks)
    print(
        f"\nThe package agrees on {limits.sum()} of {len(limits)} limits near the line, "
        f"and on {checks.sum()} of {len(checks)} tests of the family."
    )
    return int(min(least) < LEAST)


if __name__ == "__main__":
    sys.exit(main())
