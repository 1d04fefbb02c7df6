"""The ranges of a measurement's inputs. Past them a value has the wrong unit, or is no measurement of a sample."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ignition.common.errors import InputError
from ignition.common.numerics.arrays import finite


@dataclass(frozen=True)
class Range:
    """From `least` to `most` in this `unit`, both included, with a `remedy` for a value outside."""

    least: float
    most: float
    unit: str
    remedy: str

    def check(self, name: str, values: ArrayLike) -> None:
        """Refuse the first of these values that is outside, under this name."""
        numbers = np.ravel(finite(name, values))
        if (outside := numbers[(numbers < self.least) | (numbers > self.most)]).size:
            value, limits = f"{outside[0]:.7g} {self.unit}", f"{self.least:g} to {self.most:g} {self.unit}"
            raise InputError(f"{name} is {value.strip()}, outside the limits of {limits.strip()}. {self.remedy}")


PHI = Range(1, 100, "", "Give 1 + the container's heat capacity over the sample's, such as 2.1.")
SPECIFIC_HEAT = Range(50, 20_000, "J/(kg K)", "Check its unit.")
RUN_TEMPERATURE = Range(1, 5000, "K", "Correct it, or its unit.")
RUN_LENGTH = Range(0.001, 1e9, "s", "Check the unit of the times.")  # over 30 years
SCATTER = Range(0.001, 100, "K", 'Give the standard deviation of one critical temperature, such as "1 K".')
DENSITY = Range(1, 25_000, "kg/m^3", "Check its unit.")
VOLUME = Range(1e-12, 1e9, "m^3", "Check its unit.")
