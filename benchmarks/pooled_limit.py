"""Coverage of a case's pooled 95 % upper limit on the probability of runaway, for docs/evidence-tests.md.

Two tests are simulated on the HMX example's normal model, as in event_coverage.py, and fitted by the normal family.
The limit covers unless the shots rule out the best curve that has the true probability. Exits with 1 under 93.5 %.
"""

import sys

import numpy as np
from covering import LEAST, RISK, TESTS, heading, knots_of, near_the_line, row
from event_coverage import HMX

import ignition as ig
from ignition.cases.assess.trials import pooled_trial, trials_of
from ignition.cases.problem import problem_of
from ignition.gonogo.fitting.batch import OK, Batch, stacked
from ignition.gonogo.fitting.families import FAMILIES
from ignition.gonogo.fitting.likelihood import fit_batch
from ignition.gonogo.simulation.calibration import Calibration
from ignition.gonogo.simulation.replay import Experiment, generator

NORMAL = FAMILIES["normal"]
DESIGNS = {
    "Bruceton": {"design": "bruceton", "start": "440 K", "step": "5 K"},
    "Langlie": {"design": "langlie", "lower": "400 K", "upper": "480 K"},
    "Neyer": {"design": "neyer", "mu_min": "425 K", "mu_max": "455 K", "sigma_guess": "5 K"},
}
CELLS = [(names, shots) for names in (("Bruceton", "Langlie"), ("Langlie", "Neyer")) for shots in (15, 30)]


def case_of(names, shots, test):
    tests = [DESIGNS[name] | {"shots": shots, "seed": 2 * test + n, "model": "normal"} for n, name in enumerate(names)]
    return ig.load_case(HMX, {"pool": True, "tests": [{"simulate": one} for one in tests]})


def played(trials, truth):
    """The shots of every `case_of`, in one batch."""
    parts = []
    for n, trial in enumerate(trials):
        thresholds = np.hstack([truth.rvs((len(trial.shots), 1), generator(2 * test + n)) for test in range(TESTS)])
        levels, go = trial.design.play(thresholds)
        parts.append(Batch(levels, 2.0 * go - 1))
    return stacked(parts)


def shares(names, shots):
    """Each pair's p-value at the true probability, and whether it has an estimate."""
    case = case_of(names, shots, 0)
    problem = problem_of(case)
    trials, truth, air = trials_of(case, problem), problem.thresholds["normal"], problem.events["runaway"].stress
    fits = fit_batch(NORMAL.law, played(trials, truth))
    score = (air.mu - truth.mu) / np.hypot(air.sigma, truth.sigma)

    def mu_for(sigma):
        return air.mu - score * np.hypot(air.sigma, sigma)

    sigmas = truth.sigma * np.geomspace(0.05, 10, 300)
    held = np.array([NORMAL.law.logcdf(fits.batch.sign * (fits.batch.x - mu_for(s)) / s).sum(axis=0) for s in sigmas])
    roots = np.sign(mu_for(fits.sigma) - fits.mu) * np.sqrt(2 * np.maximum(fits.log_likelihood - held.max(axis=0), 0))
    experiment, found = Experiment(pooled_trial(trials, problem).reconstruction.procedure, NORMAL), np.zeros(TESTS)
    has_estimate, roots = fits.status == OK, np.nan_to_num(roots)
    for seed, (log_sigma, nearness) in enumerate(knots_of(np.log(sigmas[held.argmax(axis=0)]), 8)):
        sigma = np.exp(log_sigma)
        z = score * sigma / np.hypot(air.sigma, sigma)  # of the quantile that such curves share, near this σ
        calibration = Calibration(experiment, 2000, seed, workers=1)
        found += nearness * calibration.shares_of(roots, np.full(TESTS, log_sigma), mu_for(sigma) + z * sigma, z, 1)[-1]
    return np.where(has_estimate, found, np.inf), has_estimate


def covered(names, shots, test):
    """By `assess` itself."""
    rows = {(one.source, one.model): one for one in ig.assess(case_of(names, shots, test)).results}
    return rows["pooled (simulated)", "normal"].upper_limit.probability >= rows["physics", "normal"].probability


def main():
    heading("Tests", "Shots in each", "Coverage", "No estimate")
    found, least = {}, 100
    for names, shots in CELLS:
        found[names, shots], has_estimate = shares(names, shots)
        share = 100 * np.mean(found[names, shots][has_estimate] > RISK)
        row(" and ".join(names), shots, share, f"{100 * (1 - has_estimate.mean()):.2f}")
        least = min(least, share)
    first = found[CELLS[0]]
    agreed = [covered(*CELLS[0], test) == (first[test] > RISK) for test in near_the_line(first)]
    print(f"\nOn {len(agreed)} cases near the line, `assess` agrees on {sum(agreed)}.")
    return int(least < LEAST)


if __name__ == "__main__":
    sys.exit(main())
