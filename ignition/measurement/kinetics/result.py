"""What a fit to curves gives."""

from dataclasses import dataclass, field

from ignition.common.cautions import Caution, Warned, of_kind
from ignition.common.codes import WarningKind
from ignition.common.errors import InputError
from ignition.common.messages import slotted
from ignition.common.numerics.arrays import Floats
from ignition.measurement.kinetics.peaks import Peak
from ignition.measurement.materials.record import record_text
from ignition.physics.material import Material
from ignition.report.result import Result


@dataclass(frozen=True)
class Estimate:
    """An activation energy in J/mol, with the standard error of the fitted slope."""

    activation_energy: float
    error: float


@dataclass(frozen=True)
class FriedmanEstimate(Estimate):
    """Friedman's estimate at one `conversion`, with ln(A f) and the most that another baseline moves the energy."""

    conversion: float
    log_factor: float
    baseline_shift: float


@dataclass(frozen=True)
class FittedCurve:
    """One curve, used from `start` to `end` K: its `heating_rate` in K/s, its `peak` in K, and its `heat` in J/kg.

    `heat` is negative if it is taken in, and None for a mass-loss curve. `misfit` is the largest difference between
    the measured conversion and that which the fit predicts.
    """

    name: str
    heating_rate: float
    start: float
    end: float
    peak: float
    heat: float | None
    misfit: float | None
    reading: str
    measured: Peak = field(repr=False)
    predicted: Floats | None = field(repr=False)


@dataclass(frozen=True)
class Kinetics(Warned, Result):
    """Kinetics fitted to heating curves, as `fit_kinetics` returns them.

    Attributes
    ----------
    kissinger : Estimate
        The activation energy from the shift of the peak, in J/mol, with its standard error.
    friedman : tuple of FriedmanEstimate
        The activation energy at each conversion, in J/mol.
    reaction_heat : float or None
        The heat of reaction in J/kg; None unless heat is given out.
    runs : tuple of FittedCurve
        Each curve, as it was fitted.
    no_record : str or None
        Why the curves give no material that a case may use, if they give none.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.
    material : Material or None
        The heat of reaction and the table of kinetics; None if `no_record` says why not.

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
    >>> round(kinetics.reaction_heat / 1e3)
    500
    """

    cited = ("checksums",)

    kissinger: Estimate
    friedman: tuple[FriedmanEstimate, ...]
    reaction_heat: float | None
    runs: tuple[FittedCurve, ...]
    no_record: str | None
    warnings: tuple[Caution, ...]
    material: Material | None = field(repr=False)

    def record(self, name: str) -> str:
        """Give the text of a material record that holds the fit, as `--out` writes it.

        Parameters
        ----------
        name : str
            The material's name in the record.

        Returns
        -------
        str
            The record, in TOML.

        Raises
        ------
        InputError
            If the curves give no material.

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
        >>> 'name = "Sample"' in kinetics.record("Sample")
        True
        """
        if self.material is None:
            raise InputError(f"{slotted(self.no_record or '')} Nothing was written.")
        rates = ", ".join(f"{run.heating_rate * 60:.3g}" for run in self.runs)
        caveat = (
            f"Fitted to curves at {rates} K/min. Its errors do not cover a change of reaction at lower temperatures."
        )
        source = f"Heating curves in {', '.join(run.name for run in self.runs)}, by Friedman's method"
        doubts = of_kind(WarningKind.UNDOES, self.warnings)
        caveats = [" ".join([caveat, *(one for one in self.warnings if one not in doubts)])]
        return record_text(self.material, name=name, source=source, caveats=caveats, doubts=[*doubts])

    def __repr__(self) -> str:
        return f"<Kinetics of {len(self.runs)} curves: E = {self.kissinger.activation_energy / 1e3:.1f} kJ/mol>"
