"""The mean of σ̂, plain and corrected for bias, over simulated 30-shot tests on N(5, 1)."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from scipy.stats import norm

import ignition as ig

TESTS = 2000


def sigmas(design, seed):
    found = ig.fit(ig.simulate_shots(design, norm(5, 1), 30, seed=seed), design=design, p=(), seed=seed).fits[0]
    return (found.sigma, found.corrected_sigma) if found.corrected_sigma else (np.nan, np.nan)


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        for design in (ig.Neyer(mu_min=4, mu_max=6, sigma_guess=1), ig.Langlie(lower=1, upper=9)):
            found = np.array(list(pool.map(partial(sigmas, design), range(TESTS), chunksize=50)))
            (plain, corrected), error = np.nanmean(found, axis=0), np.nanstd(found[:, 1]) / TESTS**0.5
            print(f"{design.name}: plain {plain:.3f}, corrected {corrected:.3f} ± {error:.3f}")
