"""`fit_kinetics`, and the checks of what it is given."""

import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from ignition.common.errors import InputError, check_choice
from ignition.common.messages import named
from ignition.common.numerics.arrays import positive, whole
from ignition.common.options import filled_in, takes
from ignition.common.tables.frames import TableSource, is_frame
from ignition.measurement import limits
from ignition.measurement.kinetics.analysis import kinetics_of
from ignition.measurement.kinetics.curves.curve import read_curve
from ignition.measurement.kinetics.curves.options import LAWS, CurveOptions
from ignition.measurement.kinetics.result import Kinetics
from ignition.measurement.kinetics.runs import Calorimeter, runs_of

MOST_CURVES = 50
_COLDEST = 170  # K, below which an end of the range is more likely in °C

EachFile = float | Sequence[float] | None


def _each(name: str, value: EachFile, count: int) -> list[float | None]:
    values: list[float | None] = [None] if value is None else [*np.ravel(positive(name, value)).tolist()]
    if len(values) not in (1, count):
        raise InputError(f"{name} has {len(values)} values for {count} files. Give one for all, or one for each.")
    return values * (count // len(values))


def _calorimeter(adiabatic: bool, phi: float | None, specific_heat: float | None) -> Calorimeter | None:
    if specific_heat is not None:
        limits.SPECIFIC_HEAT.check(named("specific_heat"), specific_heat)
    if not adiabatic and phi is not None:
        raise InputError(f"{named('phi')} belongs to an adiabatic run. Add {named('adiabatic')}, or leave it out.")
    if not adiabatic:
        return None
    if phi is None or specific_heat is None:
        raise InputError(
            f"An adiabatic run needs {named('phi')}, its thermal inertia φ, and {named('specific_heat')}, the "
            "sample's. φ is 1 + the container's heat capacity over the sample's; to take it as 1 would be unsafe. "
            "Give both."
        )
    limits.PHI.check(named("phi"), phi)
    return Calorimeter(float(phi), float(specific_heat))


@takes(CurveOptions, in_signature=False)
def fit_kinetics(
    files: Sequence[TableSource],
    *,
    from_: EachFile = None,
    to: EachFile = None,
    heat: float | None = None,
    mass: EachFile = None,
    law: str | None = None,
    adiabatic: bool = False,
    phi: float | None = None,
    specific_heat: float | None = None,
    **options: Any,
) -> Kinetics:
    """Fit a rate law, or a table, to ramps, holds and adiabatic runs.

    It needs three distinct heating rates or temperatures, or an adiabatic run.
    Each of `from_`, `to` and `mass` is one value for all, or one for each file.

    Parameters
    ----------
    files : sequence of str, Path or data frame
        The curves, from differential scanning calorimetry (DSC) or thermogravimetric analysis (TGA).
    from_ : float or sequence of float, optional
        A temperature below the peak, in K. By default the whole ramp is used.
    to : float or sequence of float, optional
        A temperature above the peak, in K.
    heat : float, optional
        The heat of reaction Q in J/kg, which a mass-loss curve needs for a material.
    mass : float or sequence of float, optional
        The sample's mass in kg, where a file lacks it.
    law : str, optional
        "table", "order-n", "autocatalytic" or "two-rate". By default, the simplest that fits as well as the table.
    adiabatic : bool, default False
        Whether the files that have no heat flow or mass are adiabatic runs.
    phi : float, optional
        Their thermal inertia φ, from 1 to 100: 1 + the container's heat capacity over the sample's.
    specific_heat : float, optional
        The sample's specific heat, from 50 to 20,000 J/(kg K), which they need. The record keeps it.
    **options
        How to read the curves, as in `ignition kinetics`, such as `exotherm="up"`; see Other Parameters.

    Returns
    -------
    Kinetics
        The activation energies in J/mol, and a material that holds the fit.

    Examples
    --------
    >>> import ignition as ig
    >>> import numpy as np
    >>> import pandas as pd
    >>> def curve(rate):  # a first-order reaction with E = 100 kJ/mol and Q = 500 J/g, heated at `rate` K/min
    ...     kelvins = np.linspace(320, 560, 241)
    ...     speed = 1e10 * np.exp(-1e5 / (8.314462618 * kelvins))
    ...     left = np.exp(-(speed.cumsum() - speed / 2) * 60 / rate)
    ...     minutes, flow = (kelvins - 320) / rate, 500 * speed * left
    ...     return pd.DataFrame({"Time (min)": minutes, "Temperature (K)": kelvins, "Heat flow (W/g)": flow})
    >>> kinetics = ig.fit_kinetics([curve(1), curve(2), curve(5)], exotherm="up")
    >>> round(kinetics.kissinger.activation_energy / 1e3)
    100
    """
    sources: Sequence[Any] = [files] if isinstance(files, str | os.PathLike) or is_frame(files) else list(files)
    count = whole("The number of curves", len(sources), 1, MOST_CURVES)
    ends = list(zip(_each(named("from_"), from_, count), _each(named("to"), to, count), strict=True))
    if any(end and end < _COLDEST for pair in ends for end in pair):
        raise InputError(f"{named('from_')} or {named('to')} is below {_COLDEST} K. From Python, give them in K.")
    if any(low and high and low >= high for low, high in ends):
        raise InputError(f"{named('from_')} is not below {named('to')}. Give the lower temperature first.")
    how = filled_in(CurveOptions, options)
    law = None if law is None else check_choice("law", law.lower(), LAWS)
    masses = _each(named("mass"), mass, count)
    curves = [read_curve(one, how, own, adiabatic, count > 1) for one, own in zip(sources, masses, strict=True)]
    if adiabatic and not any(curve.is_adiabatic for curve in curves):
        raise InputError(
            f"These are curves of heat flow or of mass, and no adiabatic run. Leave {named('adiabatic')} out."
        )
    calorimeter = _calorimeter(adiabatic, phi, specific_heat)
    heat = None if heat is None else float(positive("heat", heat))
    return kinetics_of(runs_of(curves, ends, heat, calorimeter), heat, law, specific_heat)
