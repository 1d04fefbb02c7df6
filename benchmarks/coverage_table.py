"""Coverage of one-sided 95 % limits on the 0.1 % and 99.9 % points, for docs/evidence-tests.md.

Each simulated log goes through the rule that `fit` uses, told only what a lab would tell it. Every test counts.
"""

from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.stats import norm

import ignition as ig
from ignition.gonogo.designs.procedure import Stage
from ignition.gonogo.fitting.batch import Batch
from ignition.gonogo.fitting.families import FAMILIES
from ignition.gonogo.fitting.likelihood import fit_batch
from ignition.gonogo.fitting.paths import candidate_at
from ignition.gonogo.fitting.shots import as_batch, by_level
from ignition.gonogo.inference.reconstruction import reconstruct
from ignition.gonogo.inference.rule import choose_rule
from ignition.gonogo.simulation.envelope import standard_designs

NORMAL, Z, TESTS = FAMILIES["normal"], norm.ppf(0.999), 3000
GOOD = standard_designs(30)
AIMED = ig.Aimed(mu_min=3, mu_max=7, sigma_guess=1, all_fire=12, no_fire=-2)


def played(design, shots, sigma=1.0, longest=None):
    stage = Stage(design, shots, longest)
    levels, go, fired = stage.play(np.random.default_rng(shots).normal(5, sigma, (stage.rows, TESTS)))
    counts = np.full(TESTS, shots) if fired is None else fired.sum(axis=0)
    return [ig.Shots(levels[:count, test], go[:count, test]) for test, count in enumerate(counts)]


def confirmed(logs, level_for):
    rng = np.random.default_rng(1)
    for shots in logs:
        level = level_for(shots)
        go = rng.normal(5, 1, 50) <= level
        yield ig.Shots(np.append(shots.levels, [level] * 50), np.append(shots.outcomes, go))


def estimated_all_fire(shots):
    fits = fit_batch(NORMAL.law, as_batch(shots, NORMAL))
    return float(np.ceil(np.nan_to_num(fits.mu + Z * fits.sigma, nan=8)[0].clip(7, 10)))


def tallied(shots):
    levels, total, gos = by_level(shots)
    return ig.Shots(np.tile(levels, 2), np.repeat([1, 0], len(levels)), np.append(gos, total - gos))


def stacked(logs):
    """Logs of unlike lengths as one batch, padded with rows that count for nothing."""
    rows = max(len(shots.levels) for shots in logs)

    def padded(values, mode):
        return np.column_stack([np.pad(one, (0, rows - len(one)), mode) for one in values])

    levels, signs = padded([s.levels for s in logs], "edge"), padded([2.0 * s.outcomes - 1 for s in logs], "edge")
    return fit_batch(NORMAL.law, Batch(levels, signs, padded([s.counts for s in logs], "constant")))


def held(rule, logs, sigma):
    """How many of these logs, which share a rule, have limits that hold the lower and the upper point."""
    counts = []
    for side in (-1, 1):
        level, z = 5 + side * Z * sigma, side * Z
        if calibration := rule.calibration(NORMAL):
            counts.append(np.sum(calibration.shares(stacked(logs), level, z)[side] > 0.05))
        else:
            candidates = [candidate_at(stacked([shots]), level, z) for shots in logs]
            counts.append(sum(rule.score(NORMAL, one, side) < norm.ppf(0.95) for one in candidates))
    return np.array(counts)


def coverage(logs, design, sigma=1.0, grouped=False, planned=None):
    by_rule = defaultdict(list)
    for shots in logs:
        rule = choose_rule(shots, reconstruct(shots, design, grouped=grouped, planned=planned), 0.95, workers=1)
        by_rule[replace(rule, warnings=(), informative=0 if rule.procedure else rule.informative)].append(shots)
    lower, upper = sum(held(rule, own, sigma) for rule, own in by_rule.items()) / TESTS * 100
    commonest = max(by_rule, key=lambda rule: len(by_rule[rule]))
    return f"`{commonest.method}` | {lower:.1f} | {upper:.1f}"


def as_planned(name, shots):
    design = standard_designs(shots)[name]
    study = ig.simulate(design, norm(5, 1), shots=shots, runs=TESTS, workers=1)
    usual = [study.quantiles[1].limits[method]["upper"].coverage * 100 for method in ("wald", "lr")]
    logs = played(design, shots)
    rule = choose_rule(logs[0], reconstruct(logs[0], design, grouped=False, planned=shots), 0.95, workers=1)
    lower, upper = held(rule, logs, 1.0) / TESTS * 100
    return f"| {name} | {shots} | {usual[0]:.0f} | {usual[1]:.0f} | {lower:.1f} | {upper:.1f} |"


def until_overlap(name, sigma, planned):
    logs = played(GOOD[name], 15, sigma, longest=100)
    told = "stated" if planned else "not stated"
    found = coverage(logs, GOOD[name], sigma, planned=planned)
    return f"| {name}, σ = {sigma}: 15 shots ({told}), then until overlap | {found} |"


def confirmation(name, words, level_for):
    logs = confirmed(played(GOOD[name], 30), level_for)
    return f"| {name}: 30 shots, then 50 at {words} | {coverage(logs, GOOD[name])} |"


def at_eight(_):
    return 8.5


def grouped(words, design, shots):
    return f"| Grouped: {words} | {coverage(map(tallied, played(design, shots)), None, grouped=True)} |"


def withheld(name, shots):
    return (
        f"| Design withheld: {name}, {shots} shots | {coverage(played(standard_designs(shots)[name], shots), None)} |"
    )


def aimed(shots, stated):
    found = coverage(played(AIMED, shots), AIMED if stated else None, planned=shots)
    return f"| {'Design stated' if stated else 'Design withheld'}: aimed, {shots} shots | {found} |"


PLANNED = [partial(as_planned, name, shots) for shots in (20, 50) for name in GOOD]
OTHERS = [
    partial(until_overlap, "Langlie, good", 0.25, 15),
    partial(until_overlap, "Langlie, good", 0.25, None),
    partial(until_overlap, "Bruceton, good", 0.5, None),
    partial(until_overlap, "Neyer, good", 0.25, None),
    partial(confirmation, "Neyer, good", "μ + 3.5σ", at_eight),
    partial(confirmation, "Langlie, good", "the estimated all-fire level", estimated_all_fire),
    partial(grouped, "5 shots at each of 4 levels", ig.Fixed(levels=(3.5, 4.5, 5.5, 6.5), per_level=5), 20),
    partial(grouped, "10 at each of 5, set too high", ig.Fixed(levels=(5, 6, 7, 8, 9), per_level=10), 50),
    partial(grouped, "the tally of 30 Bruceton shots", GOOD["Bruceton, poor"], 30),
    *(partial(withheld, name, 20) for name in ("Bruceton, poor", "Langlie, poor", "OSTR, good", "Neyer, poor")),
    *(partial(withheld, name, 40) for name in ("Neyer, good", "Neyer, poor", "3pod, poor")),
    *(partial(aimed, shots, stated) for stated in (False, True) for shots in (20, 40)),
]

if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        for heading, jobs in (
            ("| Design, guess | Shots | Wald, upper | lr, upper | Calibrated, lower | Calibrated, upper |", PLANNED),
            ("| What the lab did | Method | Lower | Upper |", OTHERS),
        ):
            print(f"\n{heading}\n" + "|---" * (heading.count("|") - 1) + "|")
            for job in [pool.submit(job) for job in jobs]:
                print(job.result(), flush=True)
