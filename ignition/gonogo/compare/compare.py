"""Whether lots differ: in their curve, in their spread, and by how much in their median."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ignition.common.cautions import Caution, Warned
from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.options import takes
from ignition.common.units.conversion import ambiguity, is_logarithmic, unit_in
from ignition.gonogo.compare.differences import Shift, by_chi_square, by_replays, shift_of
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.procedure import Schedule
from ignition.gonogo.fitting.batch import OK, STATUSES
from ignition.gonogo.fitting.likelihood import fit_batch
from ignition.gonogo.fitting.lots import (
    common_spread,
)
from ignition.gonogo.fitting.shots import as_batch, at_levels
from ignition.gonogo.inference.preparation import Stated, Test, prepare, provenance_of
from ignition.gonogo.logs.conditions import MOST_GROUPS
from ignition.gonogo.logs.log import Log, Source, as_log
from ignition.gonogo.logs.options import LogOptions
from ignition.gonogo.logs.several import lots_of
from ignition.report.result import Result


@dataclass(frozen=True)
class Group:
    """One lot's own fit. Unless its `status` is ok, it has no estimate."""

    name: str
    shots: int
    status: str
    mu: float | None
    sigma: float | None


@dataclass(frozen=True)
class Comparison(Warned, Result):
    """Likelihood-ratio tests of whether lots differ, as `compare` returns them.

    Attributes
    ----------
    groups : tuple of Group
        Each lot, with its own fit.
    family : str
        The family of the fitted curves.
    unit : str or None
        The unit of the levels, if it is known.
    p_same_curve : float
        The p-value of one curve for all the lots. A small one is evidence that they differ.
    p_same_spread : float
        The p-value of one σ for all the lots.
    shift : Shift or None
        The second lot's median against the first's, assuming one σ. There is none for more than two lots, or without a
        finite common fit.
    method : str
        Where the p-values come from: "chi-square" or "replays".
    confidence : float
        The confidence of each one-sided limit, between 0 and 1.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.

    Examples
    --------
    >>> import ignition as ig
    >>> first = ig.Shots([1, 1, 2, 2], [0, 1, 0, 1], counts=[30, 10, 10, 30])
    >>> second = ig.Shots([2, 2, 3, 3], [0, 1, 0, 1], counts=[30, 10, 10, 30])  # the same, one unit higher
    >>> round(ig.compare(first, second).p_same_spread, 3)
    1.0
    """

    cited = ("seed", "version")

    groups: tuple[Group, ...]
    family: str
    unit: str | None
    p_same_curve: float
    p_same_spread: float
    shift: Shift | None
    method: str
    confidence: float
    warnings: tuple[Caution, ...]
    tests: tuple[Test, ...] = field(repr=False)


def _unit_remedy(*logs: Log) -> str:
    units = [log.unit or "" for log in logs]
    if any(map(is_logarithmic, units)):
        return "A curve changes its shape in a logarithmic unit. Give the levels of both in one unit."
    return next(filter(None, map(ambiguity, units)), "Head both with units of one kind.")


def _in_one_unit(logs: list[Log]) -> list[Log]:
    """In the first log's unit. A converted log loses its design, whose settings were in its own."""
    first, converted = logs[0], []
    for log in logs:
        if (unit := unit_in(log.unit or "", first.unit or "")) is None:
            units = [f'in "{one.unit}"' if one.unit else "without a unit" for one in (log, first)]
            raise InputError(f"{log.name} is {units[0]}, and {first.name} {units[1]}. {_unit_remedy(log, first)}")
        if (unit.scale, unit.offset) != (1, 0):
            shots = at_levels(log.shots, unit.to_si(log.shots.levels))
            log = replace(log, shots=shots, unit=first.unit, design=None, stages=())
        converted.append(log)
    return converted


def _named_apart(logs: list[Log]) -> list[Log]:
    names = [log.name for log in logs]
    return [replace(log, name=f"{log.name} {n}") if names.count(log.name) > 1 else log for n, log in enumerate(logs, 1)]


def _group(test: Test) -> Group:
    fits = fit_batch(test.family.law, as_batch(test.log.shots, test.family))
    ok = fits.status[0] == OK
    return Group(
        name=test.log.name,
        shots=len(test.log.shots),
        status=STATUSES[fits.status[0]],
        mu=test.family.shown(float(fits.mu[0])) if ok else None,
        sigma=float(fits.sigma[0]) if ok else None,
    )


def _begins_at_fixed_levels(test: Test) -> bool:
    procedure = test.reconstruction.procedure
    return bool(procedure and isinstance(procedure[0], Schedule))


@takes(LogOptions)
def compare(
    *logs: Source | Sequence[Source],
    family: str | None = None,
    design: Design | None = None,
    falling: bool = False,
    confidence: float = 0.95,
    seed: int = 0,
    **options: Any,
) -> Comparison:
    """Compare two or more logs, or the lots that the column `by` tells apart in one.

    On short sequential tests χ² gives p-values that are too small, so they come from replays where the procedures are
    known.

    Parameters
    ----------
    *logs : Shots, Log, str, Path or data frame
        The lots, one after another or as a list; or one table that holds them all.
    family : str, optional
        The shape of the response curve: "normal", "lognormal", "logistic", "loglogistic" or "weibull". The default is
        normal, or lognormal for a design on a log scale.
    design : Design, optional
        The design of every lot, for logs that do not state their own.
    falling : bool, default False
        Whether a higher level gives fewer gos, as a wider gap does.
    confidence : float, default 0.95
        The confidence of each one-sided limit, between 0 and 1.
    seed : int, default 0
        The seed of the random numbers. The same seed gives the same result.
    **options
        How to read the table, where it leaves a doubt; see Other Parameters.

    Returns
    -------
    Comparison
        The p-values, and the shift between two lots.

    Examples
    --------
    >>> import ignition as ig
    >>> first = ig.Shots([1, 1, 2, 2], [0, 1, 0, 1], counts=[30, 10, 10, 30])
    >>> second = ig.Shots([2, 2, 3, 3], [0, 1, 0, 1], counts=[30, 10, 10, 30])  # the same, one unit higher
    >>> round(ig.compare(first, second).shift.estimate, 3)
    1.0
    """
    sources = [one for log in logs for one in (log if isinstance(log, list | tuple) else [log])]
    read = [as_log(source, options) for source in sources]  # type: ignore[arg-type]
    if options.get("by") or (len(read) == 1 and read[0].shots.conditions):
        read = [lot for log in read for lot in lots_of(log)]
    if not 2 <= len(read) <= MOST_GROUPS:
        raise InputError(
            f"There are {len(read)} lots. Give from 2 to {MOST_GROUPS} logs, or one log and {named('by')}."
        )
    read = _in_one_unit(_named_apart(read))
    fitted = Stated(family, design, falling=falling).family_for(read[0])
    stated = Stated(fitted.name, design, falling=fitted.falling)
    tests = [prepare(log, stated, confidence, seed=seed) for log in read]
    if any(test.family != fitted for test in tests):
        raise InputError("The response rises in some logs and falls in others. Compare logs of one kind.")
    lots = [as_batch(test.log.shots, fitted) for test in tests]
    common = common_spread(lots, fitted.law)
    is_finite = bool(np.isfinite(common.mu).all() and all(lot.sign.min() < lot.sign.max() for lot in lots))
    is_sequential = not all(map(_begins_at_fixed_levels, tests))
    replayed = by_replays(tests, lots, common) if is_sequential and is_finite else None
    found = replayed or by_chi_square(lots, fitted, common, confidence)
    warnings = [one.about(test.log.name) for test in tests for one in test.warnings if one.code != "design-unknown"]
    if is_sequential and not replayed:
        words = (
            "These tests could not be simulated. If they are short, and each result chose the next level, then the "
            "lots may seem to differ when they do not, and the limits on their difference are too close."
        )
        warnings.append(Caution("not-calibrated", words))
    return Comparison(
        groups=tuple(map(_group, tests)),
        family=fitted.name,
        unit=read[0].unit,
        p_same_curve=found.p_same_curve,
        p_same_spread=found.p_same_spread,
        shift=shift_of(lots, fitted, common, found.critical) if is_finite and len(lots) == 2 else None,
        method="replays" if replayed else "chi-square",
        confidence=confidence,
        warnings=tuple(warnings),
        provenance=provenance_of(tests),
        tests=tuple(tests),
    )
