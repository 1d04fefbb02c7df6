"""A very long test with its nearly equal levels merged, for the views that need its likelihood thousands of times."""

import numpy as np

from ignition.common.numerics.arrays import Ints, floats
from ignition.gonogo.fitting.batch import OK, Batch
from ignition.gonogo.fitting.likelihood import Fits, fit_batch

_FEW = 2000  # entries, which are left as they are


def merged(fits: Fits, batch: Batch, width: float) -> tuple[Batch, Ints]:
    """One test's `batch`, with like outcomes within `width` σ at their mean level; and where each entry went.

    That narrows σ̂ by at most a share `width`² / 24.
    """
    if len(batch.x) <= _FEW or fits.status[0] != OK:
        return batch, np.arange(len(batch.x))
    x, sign = batch.x[:, 0], batch.sign[:, 0]
    weight = batch.weighted(np.ones(batch.x.shape))[:, 0]
    bins = np.round((x - fits.mu[0]) / (width * fits.sigma[0]))
    _, first, places = np.unique(2 * bins + (sign > 0), return_index=True, return_inverse=True)
    total = floats(np.bincount(places, weight))
    means = x[first] + np.bincount(places, weight * (x - x[first][places])) / np.maximum(total, 1)
    return Batch(means[:, None], sign[first, None], total[:, None]), places


def merged_fit(fits: Fits, width: float) -> Fits:
    """The fit of one test, once it is `merged`."""
    batch = merged(fits, fits.batch, width)[0]
    return fits if batch is fits.batch else fit_batch(fits.law, batch)
