"""Expectations over a standard normal score, in logs, for a batch of integrands.

Any distribution is a rising function of a normal score z, so a stress–strength probability is ∫ φ(z) h(z) dz with h
monotone. Then no peak can hide: a panel is bounded by its ends, and a rule that includes the ends sees every step.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ignition.common.errors import ConvergenceError
from ignition.common.numerics.arrays import LOG_ROOT_2PI, Floats, Ints

LogFactor = Callable[[Floats, Ints], Floats]

_NEGLIGIBLE = 29.0  # in logs: 3e-13 of the peak
_FARTHEST = 1e12
_MOST_PANELS = 4000


def _clenshaw_curtis(order: int) -> Floats:
    k = np.arange(order + 1)
    moments = np.zeros(order + 1)
    moments[::2] = 1 / (1 - k[::2] ** 2.0)
    return np.linalg.solve(np.cos(np.outer(k, k) * np.pi / order), moments)


_NODES = (1 - np.cos(np.arange(33) * np.pi / 32)) / 2
_RULES = np.column_stack([_clenshaw_curtis(32)] * 2)  # the value, and its distance from the rule of half the order
_RULES[::2, 1] -= _clenshaw_curtis(16)


def _panels_that_matter(log_h: LogFactor, count: int, turn: float | None) -> tuple[Ints, Floats, Floats]:
    rows = np.arange(count)
    edges = np.arange(-12.0, 13, 4)
    if turn is not None and np.isfinite(turn):
        edges = np.union1d(edges, [turn])
    values = log_h(np.broadcast_to(edges, (count, len(edges))), rows)
    while True:
        floor = (values - edges**2 / 2).max(axis=1) - _NEGLIGIBLE
        reach = min(-edges[0], edges[-1])
        if -(reach**2) / 2 < floor.min() or reach > _FARTHEST:
            break
        more = reach * np.array([-1.5, 1.5])
        order = np.argsort(edges := np.append(edges, more))
        edges = edges[order]
        values = np.hstack([values, log_h(np.broadcast_to(more, (count, 2)), rows)])[:, order]
    if np.isnan(values).any():
        raise ConvergenceError("An integrand is not a number, so there is no result. Check the distributions.")
    bound = np.maximum(values[:, 1:], values[:, :-1]) - np.minimum(edges[1:] ** 2, edges[:-1] ** 2) / 2
    row, panel = np.nonzero((bound >= floor[:, None]) & (bound > -np.inf))
    return row, edges[panel], np.diff(edges)[panel]


class _Panels(NamedTuple):
    """Pieces of the integrals. `row` says whose each is; its `value` and `error` are in units of exp(`log_scale`)."""

    row: Ints
    start: Floats
    width: Floats
    log_scale: Floats
    value: Floats
    error: Floats


def _integrated(log_h: LogFactor, row: Ints, start: Floats, width: Floats) -> _Panels:
    z = start[:, None] + width[:, None] * _NODES
    logs = log_h(z, row) - z * z / 2 if len(row) else z
    log_scale = np.maximum(logs.max(axis=1), -1e300)
    value, error = np.abs(np.exp(logs - log_scale[:, None]) @ _RULES).T * width
    return _Panels(row, start, width, log_scale, value, error)


@np.errstate(all="ignore")
def log_expectation(log_h: LogFactor, count: int = 1, turn: float | None = None) -> tuple[Floats, Floats]:
    """ln ∫ φ(z) h(z) dz and its relative error, for `count` factors h of at most about one.

    `log_h(z, rows)` gives ln h at each row of scores `z`, for the members `rows`. Each h is monotone, or monotone on
    either side of `turn`, or no narrower than φ.
    """
    row, start, width = _panels_that_matter(log_h, count, turn)
    panels = _integrated(log_h, row, start, width)
    for _ in range(100):
        row = panels.row
        top = np.full(count, -1e300)
        np.maximum.at(top, row, panels.log_scale)
        scale = np.exp(panels.log_scale - top[row])
        errors = panels.error * scale
        total, error = np.bincount(row, panels.value * scale, count), np.bincount(row, errors, count)
        allowed = (2e-10 + 1e-12 * np.abs(top)) * total  # a large log carries rounding of its own
        unsettled = error > allowed
        if np.isnan(total).any() or len(row) > _MOST_PANELS * count:
            break
        if not unsettled.any():
            relative = np.where(total > 0, error / total + 1e-14 * np.abs(top) + 2 * np.exp(-_NEGLIGIBLE), 0)
            return top + np.log(total) - LOG_ROOT_2PI, relative
        split = unsettled[row] & (errors * np.bincount(row)[row] > allowed[row])
        half = panels.width[split] / 2
        left = panels.start[split]
        halves = _integrated(log_h, np.tile(row[split], 2), np.append(left, left + half), np.tile(half, 2))
        panels = _Panels._make(np.append(old[~split], new) for old, new in zip(panels, halves, strict=True))
    raise ConvergenceError(
        "An integral did not reach its tolerance, so there is no result. A spread may be too narrow for floating point."
    )
