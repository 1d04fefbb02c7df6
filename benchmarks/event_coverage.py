"""How often a test's 95 % upper limit in `assess` lies above the true probability of runaway.

Each test is 30 simulated Langlie shots on the HMX example's normal model, whose thresholds the lognormal and
fk-lognormal families also fit closely.
"""

from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import ignition as ig

HMX = Path(__file__).parents[1] / "ignition/examples/hmx.toml"
TESTS, FAMILIES = 600, ("normal", "lognormal", "fk-lognormal")


def covered(seed):
    test = {"design": "langlie", "lower": "400 K", "upper": "480 K", "shots": 30, "seed": seed, "model": "normal"}
    rows = ig.assess(ig.load_case(HMX, {"tests": [{"simulate": test}]}), seed=seed).results
    truth = next(row.probability for row in rows if (row.source, row.model) == ("physics", "normal"))
    limits = {row.model: row.upper_limit.probability for row in rows if row.upper_limit}
    return [limits[family] >= truth if family in limits else np.nan for family in FAMILIES]


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        shares = np.nanmean(np.array(list(pool.map(covered, range(TESTS), chunksize=10)), dtype=float), axis=0)
    for family, share in zip(FAMILIES, shares, strict=True):
        print(f"{family}: {share * 100:.1f} ± {(share * (1 - share) / TESTS) ** 0.5 * 100:.1f} %")
