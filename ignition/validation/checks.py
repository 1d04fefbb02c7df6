"""One published figure beside ours, and the verdict."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ignition.common.numerics.arrays import floats

AGREES = "agrees"
DIFFERS = "differs"
NOT_REPRODUCIBLE = "cannot be reproduced"
UNEXPLAINED = "UNEXPLAINED"


@dataclass(frozen=True)
class Check:
    """A published `figure` beside ours, with the `verdict` and `why`."""

    source: str
    figure: str
    published: str
    ours: str
    verdict: str
    why: str


def _shown(values: ArrayLike, digits: int) -> str:
    return ", ".join(f"{value:.{digits}g}".replace("e+0", "e").replace("e+", "e") for value in np.ravel(values))


def _near(a: ArrayLike, b: ArrayLike, tolerance: ArrayLike) -> bool:
    return bool(np.all(np.abs(floats(a) - floats(b)) <= floats(tolerance)))


@dataclass(frozen=True)
class Source:
    """Makes the checks of one publication. Tolerances are absolute."""

    name: str

    def _check(self, figure: str, published: ArrayLike, ours: ArrayLike, verdict: str, why: str) -> Check:
        if np.size(published) <= 4:
            return Check(self.name, figure, _shown(published, 7), _shown(ours, 7), verdict, why)
        worst = np.abs(floats(published) - floats(ours)).max()
        return Check(self.name, figure, f"{np.size(published)} values", f"within {worst:.2g}", verdict, why)

    def same(self, figure: str, published: ArrayLike, ours: ArrayLike, tolerance: ArrayLike, note: str = "") -> Check:
        """A figure that ours must match."""
        return self._check(figure, published, ours, AGREES if _near(published, ours, tolerance) else UNEXPLAINED, note)

    def corrected(
        self, figure: str, published: ArrayLike, ours: ArrayLike, right: ArrayLike, tolerance: float, why: str
    ) -> Check:
        """A known difference. It counts as explained only while ours is the value that the explanation leads to."""
        return self._check(figure, published, ours, DIFFERS if _near(right, ours, tolerance) else UNEXPLAINED, why)

    def claim(self, figure: str, ours: str, holds: bool, why_not: str = "") -> Check:
        """A conclusion. `why_not` is given where it is known not to hold."""
        verdict = UNEXPLAINED if holds == bool(why_not) else DIFFERS if why_not else AGREES
        return Check(self.name, figure, "concluded", ours, verdict, why_not)

    def unreachable(
        self, figure: str, published: ArrayLike, ours: ArrayLike, expected: ArrayLike, tolerance: float, why: str
    ) -> Check:
        """A figure whose inputs are not all published. Ours, for the nearest inputs, must be the one `expected`."""
        verdict = NOT_REPRODUCIBLE if _near(expected, ours, tolerance) else UNEXPLAINED
        return self._check(figure, published, ours, verdict, why)
