"""All 64 rows of the published Neyer study, replayed. Exits 1 if a mean or an RMSE is more than 0.035 off."""

import sys
from concurrent.futures import ProcessPoolExecutor

from ignition.validation.studies import neyer_row, neyer_rows


def replay(row):
    (check,) = neyer_row(row)
    pairs = zip(check.published.split(","), check.ours.split(","), strict=True)
    return max(abs(float(published) - float(ours)) for published, ours in pairs), check


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        found = list(pool.map(replay, neyer_rows()))
    for miss, check in found:
        print(f"{check.figure}: {check.published}; ours {check.ours}; within {miss:.3f}")
    print(f"{len(found)} rows; the largest difference is {(worst := max(miss for miss, _ in found)):.3f}.")
    sys.exit(int(worst > 0.035))
