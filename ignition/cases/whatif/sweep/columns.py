"""Every point of a sweep, as columns and as a CSV file."""

import csv
import io
import math
from collections.abc import Iterator
from itertools import product

from ignition.cases.whatif.sweep.sweep import Sweep
from ignition.cases.whatif.sweep.thermal import ThermalSweep
from ignition.cases.whatif.watch import CRITICAL, PEAK, SADT, TIME
from ignition.common.disk import PathLike
from ignition.common.numerics.arrays import Floats
from ignition.report.numbers import with_unit

_HEADINGS = {
    SADT: "SADT (K)",
    CRITICAL: "critical temperature (K)",
    TIME: "time to runaway (s)",
    PEAK: "peak temperature (K)",
}
_LAST_HEADINGS = (b",critical temperature (K)", b" the critical temperature (K)", b"runaway (s),peak temperature (K)")


def sweep_columns(result: Sweep | ThermalSweep) -> dict[str, Floats]:
    """Every answer of a sweep, by the heading of its column."""
    if isinstance(result, ThermalSweep):
        limit = {result.watch: "limit of the "} if result.limit else {}
        return {limit.get(name, "") + _HEADINGS[name]: own.ravel() for name, own in result.figures.items()}
    return {
        f"{name} {curve.event} {curve.model}": part.ravel()
        for curve in result.results
        for name, part in (("P", curve.probability), ("log10 P", curve.log10_probability))
    }


def sweep_csv(result: Sweep | ThermalSweep, si_units: dict[str, str]) -> bytes:
    """One row a point, in SI. It holds only numbers and Ignition's own names, so no cell can be a formula."""
    columns = sweep_columns(result)

    def rows() -> Iterator[list[object]]:
        yield [*(with_unit(key, si_units[key]) for key in result.values), *columns]
        for index, point in enumerate(product(*(values.tolist() for values in result.values.values()))):
            yield [*point, *(float(part[index]) if math.isfinite(part[index]) else "" for part in columns.values())]

    csv.writer(text := io.StringIO(newline="")).writerows(rows())
    return text.getvalue().encode()


def is_sweep_csv(path: PathLike) -> bool:
    """Whether a file has the headings that `sweep_csv` writes."""
    with open(path, "rb") as file:
        first = file.readline(20_000).rstrip()
    return b",log10 P " in first or first.endswith(_LAST_HEADINGS)
