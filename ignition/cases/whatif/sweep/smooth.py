"""A sweep's probabilities over its lattice. Where points are costly, they are interpolated between a few of them."""

import numpy as np
from scipy.special import log_expit

from ignition.cases.whatif.sweep.batch import Batch
from ignition.cases.whatif.sweep.lattice import Lattice
from ignition.common.numerics.arrays import Floats
from ignition.common.numerics.interpolation import FEWEST_PLACES, interpolated
from ignition.common.numerics.progress import Progress


class _Odds:
    """The log of the odds is what is interpolated, since it keeps the digits of both tails."""

    def __init__(self, batch: Batch, total: int, progress: Progress) -> None:
        self._batch = batch
        self._total = total
        self._progress = progress
        self._done = 0

    def _computed(self, points: list[dict[str, float]]) -> Floats:
        log, log_complement = self._batch.logs(points)
        self._done += len(points)
        self._progress(min(self._done, self._total - 1), self._total)
        return np.transpose(log - log_complement)

    def over(self, varied: list[tuple[str, Floats]], held: dict[str, float]) -> Floats:
        """A row for each value of the first key. It runs over the other key, if there is one, and then the pairs."""
        (key, values), *others = varied
        distinct, places = np.unique(values, return_inverse=True)
        is_positive = distinct[0] > 0

        def rows(axis: Floats) -> Floats:
            numbers = np.clip(np.exp(axis) if is_positive else axis, distinct[0], distinct[-1])
            points = [held | {key: number} for number in numbers.tolist()]
            return np.array([self.over(others, one).ravel() for one in points]) if others else self._computed(points)

        return interpolated(rows, np.log(distinct) if is_positive else distinct)[places]


def logs_over(batch: Batch, lattice: Lattice, progress: Progress) -> Floats:
    """ln P and the log of its complement, by pair and then with an axis for each key."""
    if not batch.is_costly or max(lattice.shape) < FEWEST_PLACES:
        return batch.logs(lattice, progress).reshape(2, -1, *lattice.shape)
    varied = list(lattice.values.items())
    longer_last = np.argsort(lattice.shape)  # since the points of the last key are computed together
    odds = _Odds(batch, lattice.size, progress).over([varied[axis] for axis in longer_last], {})
    odds = odds.reshape(*sorted(lattice.shape), -1).transpose(-1, *longer_last)
    progress(lattice.size, lattice.size)
    return np.array([log_expit(odds), log_expit(-odds)])
