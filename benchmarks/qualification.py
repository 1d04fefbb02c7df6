"""How often a lot that only just fails is passed, and the items that each design needs, for docs/evidence-tests.md.

Exits with 1 if a cell of false passes is above 7 %, or their mean above 5 %.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import product

import numpy as np
from scipy.stats import norm

import ignition as ig
from ignition.gonogo.designs.procedure import Stage
from ignition.gonogo.designs.requirement import Requirement
from ignition.gonogo.fitting.batch import Batch
from ignition.gonogo.fitting.families import FAMILIES
from ignition.gonogo.fitting.likelihood import fit_batch
from ignition.gonogo.inference.duds import poor_fit
from ignition.gonogo.inference.preparation import Stated, prepare
from ignition.gonogo.inference.verdicts import Finding, earned, risk_factor
from ignition.gonogo.logs.log import Log
from ignition.gonogo.simulation.calibration import Calibration
from ignition.gonogo.simulation.replay import Experiment, generator

TESTS, ALL_FIRE, Z, SIGMAS = 2000, 6.0, norm.ppf(0.999), (0.5, 1.0, 2.0)
GOOD = {"mu_min": -2, "mu_max": 2, "sigma_guess": 1}
POOR = {"mu_min": -4, "mu_max": 8, "sigma_guess": 3}
CHANCES = [  # the guesses, the requirement and the shots
    (GOOD, {"all_fire": 6}, 30),
    (GOOD, {"all_fire": 6}, 40),
    (GOOD, {"all_fire": 6}, 60),
    (GOOD, {"all_fire": 9}, 20),
    (POOR, {"all_fire": 6}, 40),
    (GOOD, {"all_fire": 7, "no_fire": -7}, 30),
    (GOOD, {"all_fire": 7, "no_fire": -7}, 45),
]


def designs(mu, sigma, shots):
    """Each design, set for a lot that is expected to have this μ and σ."""
    guesses = {"mu_min": mu - 2 * sigma, "mu_max": mu + 2 * sigma, "sigma_guess": sigma}
    ends = {"lower": mu - 4 * sigma, "upper": mu + 4 * sigma}
    return [
        ig.Aimed(**guesses, all_fire=ALL_FIRE),
        ig.Neyer(**guesses),
        ig.ThreePod(**guesses, search_shots=shots * 3 // 4, target=0.9),
        ig.Langlie(**ends),
        ig.Ostr(**ends, target=0.8),
        ig.Bruceton(start=mu, step=sigma),
        ig.Fixed(levels=mu + sigma * np.arange(-2, 3), per_level=shots // 5),
    ]


def shots_of(tests, test, conditions=None):
    return ig.Shots(tests.batch.x[:, test], tests.batch.sign[:, test] > 0, conditions=conditions)


def stands(shots):
    """Whether a pass by the curve survives the rules that the shots themselves impose."""
    test = prepare(Log("simulated", shots, grouped=True), Stated(), 0.95, workers=1)
    test = replace(test, warnings=(*test.warnings, *poor_fit(shots, test.family)))
    requirement = Requirement("all-fire", ALL_FIRE, 0.999)
    return earned(Finding("met", 1, "calibrated"), test, requirement).verdict == "met"


def false_passes(kind, good, shots, sigma):
    """The lot's true all-fire level is the required one. Good guesses are μ 2 and σ 1; poor ones are μ 0 and σ 3."""
    design = (designs(2, 1, shots) if good else designs(0, 3, shots))[kind]
    experiment, seed = Experiment((Stage(design, shots),), FAMILIES["normal"]), int(100 * sigma)
    tests = experiment.replay(ALL_FIRE - Z * sigma, sigma, TESTS, generator(seed, 9))
    met = Calibration(experiment, 2000, seed, workers=1).shares(tests, ALL_FIRE, Z, 16)[1] <= 0.05
    return 100 * sum(stands(shots_of(tests, test)) for test in np.flatnonzero(met)) / TESTS


def clean_lot(kind, shots):
    """The chance of MET for a sound lot, by its curve alone; after the other rules; and with three idle columns."""
    design = designs(0, 1, shots)[kind]
    experiment = Experiment((Stage(design, shots),), FAMILIES["normal"])
    tests = experiment.replay(0, 1, TESTS // 2, generator(0, 9))
    met = np.flatnonzero(Calibration(experiment, 2000, workers=1).shares(tests, ALL_FIRE, Z, 6)[1] <= 0.05)
    order = np.arange(shots)
    columns = {"operator": order // (shots // 2), "fixture": order % 3, "day": order // (shots // 10)}
    plain = sum(stands(shots_of(tests, test)) for test in met)
    untidy = sum(stands(shots_of(tests, test, columns)) for test in met)
    cells = [f"{200 * count / TESTS:.1f}" for count in (len(met), plain, untidy)]
    return f"| {design.name} | {shots} | {' | '.join(cells)} |"


def peeking(kind):
    """A lab plans 30 shots of a lot that only just fails, judges every second one from 10 to 60, and stops at a MET."""
    design, family = designs(2, 1, 30)[kind], FAMILIES["normal"]
    whole = Experiment((Stage(design, 60),), family).replay(ALL_FIRE - Z, 1, TESTS, generator(0, 9)).batch
    unguarded = guarded = np.zeros(TESTS, dtype=bool)
    for shots in range(10, 61, 2):
        fits = fit_batch(family.law, Batch(whole.x[:shots], whole.sign[:shots]))
        share = Calibration(Experiment((Stage(design, shots),), family), 2000, workers=1).shares(fits, ALL_FIRE, Z, 6)[
            1
        ]
        unguarded = unguarded | (share <= 0.05)
        guarded = guarded | (share <= 0.05 / risk_factor(abs(shots - 30) / 30))
    return f"| {design.name} | {100 * unguarded.mean():.1f} | {100 * guarded.mean():.1f} |"


def heavy_tailed(kind, shots):
    """The same for a logistic lot with an sd of 1: passed as normal, and passed under both families."""
    stages, logistic = (Stage(designs(2, 1, shots)[kind], shots),), FAMILIES["logistic"]
    scale = np.sqrt(3) / np.pi
    mu = ALL_FIRE - logistic.law.ppf(0.999) * scale
    batch = Experiment(stages, logistic).replay(mu, scale, TESTS, generator(0, 9)).batch

    def met(family):
        calibration = Calibration(Experiment(stages, family), 2000, workers=1)
        return calibration.shares(fit_batch(family.law, batch), ALL_FIRE, float(family.law.ppf(0.999)), 16)[1] <= 0.05

    as_normal = met(FAMILIES["normal"])
    both = as_normal & met(logistic)
    return f"| {stages[0].design.name} | {shots} | {100 * as_normal.mean():.1f} | {100 * both.mean():.1f} |"


def chances(guesses, need, shots):
    both = [ig.Neyer(**guesses), ig.Aimed(**guesses, **need)]
    found = ig.plan(mu=0, sigma=1, design=both, shots=shots, workers=1, **need).designs
    words = " and ".join(f"{kind.replace('_', '-')} {level}" for kind, level in need.items())
    return (
        f"| {words}{', poor guesses' * (guesses == POOR)} | {shots} | {found[0].chance:.2f} | {found[1].chance:.2f} |"
    )


def items(need):
    found = {one.design: one.shots or "over 300" for one in ig.plan(mu=0, sigma=1, workers=1, **need).designs}
    words = " and ".join(f"{kind.replace('_', '-')} {level}" for kind, level in need.items())
    return f"| {words} | {' | '.join(str(found[name]) for name in ('aimed', 'neyer', 'langlie', 'bruceton'))} |"


def table(heading, rows):
    print(f"\n{heading}\n" + "|---" * (heading.count("|") - 1) + "|", *rows, sep="\n", flush=True)


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        clean = [(0, 40), (1, 60), (2, 60), (3, 100), (5, 100), (6, 100), (6, 500)]
        table(
            "| Design | Shots | By the curve | After the rules | With three columns |",
            pool.map(clean_lot, *zip(*clean, strict=True)),
        )
        table("| Design | Any pass counts | Off the plan, a pass must be surer |", pool.map(peeking, (0, 1, 3)))
        names = [design.name for design in designs(0, 1, 20)]
        cells = list(product(range(len(names)), (True, False), (20, 50), SIGMAS))
        shares = np.reshape(list(pool.map(false_passes, *zip(*cells, strict=True))), (len(names), 2, -1))
        table(
            "| Design, guess | "
            + " | ".join(f"{shots} shots, σ {sigma:g}" for shots in (20, 50) for sigma in SIGMAS)
            + " |",
            [
                f"| {name}, {guess} | {' | '.join(f'{share:.1f}' for share in row)} |"
                for name, rows in zip(names, shares, strict=True)
                for guess, row in zip(("good", "poor"), rows, strict=True)
            ],
        )
        print(f"\nThe largest is {shares.max():.1f} %, and the mean {shares.mean():.1f} %.")
        table("| Design | Shots | Met as normal | Met under both |", pool.map(heavy_tailed, (0, 0, 1, 1), (20, 50) * 2))
        table("| Requirement | Shots | Neyer | Aimed |", pool.map(chances, *zip(*CHANCES, strict=True)))
        needs = [{"all_fire": 9}, {"all_fire": 6}, {"all_fire": 5}, {"all_fire": 7, "no_fire": -7}]
        table("| Requirement | Aimed | Neyer | Langlie | Bruceton |", pool.map(items, needs))
    sys.exit(int(shares.max() > 7 or shares.mean() > 5))
