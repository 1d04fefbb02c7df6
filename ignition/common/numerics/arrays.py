"""Array types, and the checks that public functions apply to their arguments."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ignition.common.errors import InputError

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]
Numbers = Any  # one number, or an array with one for each member of a batch

EPSILON = float(np.finfo(float).eps)
LOG_ROOT_2PI = float(np.log(2 * np.pi) / 2)


def floats(value: ArrayLike) -> Floats:
    """`value` as float64: an array, or a NumPy scalar for a single number."""
    return np.asarray(value, dtype=float)[()]


def between(name: str, value: ArrayLike, low: float, high: float, remedy: str) -> Floats:
    """`value` as floats, refused unless all of it lies strictly between `low` and `high`."""
    if isinstance(value, float) and low < value < high:  # a sweep checks many single numbers
        return floats(value)
    try:
        array = floats(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} is {value!r}, which is not a number. Give {remedy}.") from None
    good = (array > low) & (array < high)
    if not good.all():
        raise InputError(f"{name} is {np.extract(~good, array)[0]:g}. Give {remedy}.")
    return array


def finite(name: str, value: ArrayLike) -> Floats:
    """`value` as floats, refused unless all of it is finite."""
    return between(name, value, -np.inf, np.inf, "a finite number")


def positive(name: str, value: ArrayLike) -> Floats:
    """`value` as floats, refused unless all of it is above zero."""
    return between(name, value, 0, np.inf, "a finite number above zero")


def not_negative(name: str, value: ArrayLike) -> Floats:
    """`value` as floats, refused unless all of it is zero or more."""
    return between(name, value, -5e-324, np.inf, "a finite number, zero or more")


def probabilities(name: str, value: ArrayLike) -> Floats:
    """`value` as floats, refused unless all of it lies strictly between 0 and 1."""
    return between(name, value, 0, 1, "a probability between 0 and 1, such as 0.999 for 99.9 %")


def whole(name: str, value: int, low: int, high: int) -> int:
    """`value`, refused unless it is a whole number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < low:
        raise InputError(f"{name} is {value}. Give a whole number, {low} or more.")
    if value > high:
        raise InputError(f"{name} is {value:,}, past the limit of {high:,}. Give a smaller number.")
    return int(value)


@np.errstate(all="ignore")
def log1mexp(x: ArrayLike) -> Floats:
    """ln(1 − exp(x)) for x ≤ 0, accurate at both ends."""
    x = np.minimum(floats(x), 0)
    return floats(np.where(x > -0.7, np.log(-np.expm1(x)), np.log1p(-np.exp(x))))
