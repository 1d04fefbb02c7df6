"""Each result's main table, as a data frame."""

from dataclasses import asdict
from typing import Any

import numpy as np

from ignition.assessment.assess import Assessment
from ignition.assessment.whatif.sensitivity import Sensitivity
from ignition.assessment.whatif.shipping import SadtSweep
from ignition.assessment.whatif.sweep import Sweep
from ignition.errors import InputError
from ignition.files.materials import UNITS, Record
from ignition.inference.compare import Comparison
from ignition.inference.fit import Analysis
from ignition.inference.plan import Plan
from ignition.inference.qualify import Qualification
from ignition.measurement.kinetics.result import Kinetics
from ignition.measurement.ovens.fit import OvenFit
from ignition.physics.material import PROPERTIES
from ignition.physics.transient import Transient
from ignition.report.json import as_plain
from ignition.report.text.sweep import sweep_columns
from ignition.simulation.performance import Study
from ignition.validation.run import Validation

_LISTS = {  # the field that holds a result's rows
    Assessment: "results",
    Qualification: "requirements",
    Plan: "designs",
    Comparison: "groups",
    Sensitivity: "effects",
    Kinetics: "friedman",
    Validation: "checks",
}

Row = dict[str, Any]


def _quantiles(result: Analysis) -> list[Row]:
    """Each with the limits to rely on."""
    return [
        {"family": fit.family, "p": one.p, "estimate": one.estimate, "method": one.method}
        | {end: getattr(one.limits[one.method], end) for end in ("lower", "upper")}
        for fit in result.fits
        for one in fit.quantiles
    ]


def _accuracies(result: Study) -> list[Row]:
    named = {"mu": result.mu, "sigma": result.sigma} | {f"p = {one.p:g}": one.estimate for one in result.quantiles}
    return [{"estimate": name, **asdict(one)} for name, one in named.items() if one]


def _properties(result: Record) -> list[Row]:
    return [
        {"property": key, "value": getattr(result.properties, key), "unit": UNITS[key], "source": result.sources[key]}
        for key in PROPERTIES
        if key in result.sources
    ]


def _rows(result: object) -> list[Row]:
    """A result with no table of its own is one row, of all that is not a list."""
    if field := _LISTS.get(type(result)):
        return list(as_plain(getattr(result, field)))
    match result:
        case Analysis():
            return _quantiles(result)
        case Study():
            return _accuracies(result)
        case Record():
            return _properties(result)
        case OvenFit(predictions=predictions) if predictions:
            return list(as_plain(predictions))
    return [{key: value for key, value in as_plain(result).items() if not isinstance(value, list)}]


def frame_of(result: object) -> Any:
    """A result's main table, with nested names joined by dots."""
    try:
        import pandas
    except ImportError:
        raise InputError("A data frame needs pandas. Install it with: pip install pandas") from None
    match result:
        case Sweep() | SadtSweep():
            grids = np.meshgrid(*result.values.values(), indexing="ij")
            return pandas.DataFrame(dict(zip(result.values, map(np.ravel, grids), strict=True)) | sweep_columns(result))
        case Transient():
            names = ("time", "ambient", "surface", "centre", "hottest")
            return pandas.DataFrame({name: getattr(result, name) for name in names})
    return pandas.json_normalize(_rows(result))
