"""What a fit to curves gives."""

from dataclasses import dataclass, field

from ignition.common.cautions import Caution, Warned, of_kind
from ignition.common.codes import WarningKind
from ignition.common.errors import InputError
from ignition.common.messages import slotted
from ignition.common.numerics.arrays import Floats
from ignition.measurement.kinetics.peaks import ADIABATIC, HOLD, RAMP, Peak
from ignition.measurement.materials.writing import record_text
from ignition.physics.material import Material
from ignition.report.blocks import counted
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
    the measured conversion and that which the fit predicts. For an adiabatic run it is the scatter of ln(rate), and
    `early` is the usual line through its rates from 0.02 to 1 K/min. `kind` is "ramp", "hold" or "adiabatic".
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
    predicted: Floats | None = field(repr=False)  # the conversion at each point or, if it is adiabatic, its rate
    kind: str = RAMP
    early: Estimate | None = None

    @property
    def label(self) -> str:
        """What tells it from the other runs."""
        if self.kind == RAMP:
            return f"{self.heating_rate * 60:.3g} K/min"
        if self.kind == HOLD:
            return f"held at {self.peak - 273.15:.4g} °C"
        return f"adiabatic from {self.start - 273.15:.0f} °C"


@dataclass(frozen=True)
class Law:
    """The law that a record holds, by `name`, and `why`. `misfits` has each one that was tried, in sds of the noise."""

    name: str
    why: str
    constants: dict[str, float]
    misfits: dict[str, float]

    def as_json(self) -> dict[str, object]:
        """Its name, with the record's keys in SI."""
        return {"name": self.name, **self.constants, "why": self.why, "misfits": self.misfits}


@dataclass(frozen=True)
class Kinetics(Warned, Result):
    """Kinetics fitted to ramps, holds or adiabatic runs, as `fit_kinetics` returns them.

    Attributes
    ----------
    law : Law or None
        The rate law that the record holds: its `name`, its `constants` by the record's keys, and `why`.
    kissinger : Estimate or None
        The activation energy from the shift of the peak, in J/mol, with its standard error. It needs three ramps.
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
        The heat of reaction and the rate law; None if `no_record` says why not.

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

    law: Law | None
    kissinger: Estimate | None
    friedman: tuple[FriedmanEstimate, ...]
    reaction_heat: float | None
    runs: tuple[FittedCurve, ...]
    no_record: str | None
    warnings: tuple[Caution, ...]
    material: Material | None = field(repr=False)

    @property
    def description(self) -> str:
        """The runs, in a phrase."""
        rates = ", ".join(f"{run.heating_rate * 60:.3g}" for run in self.runs if run.kind == RAMP)
        held = ", ".join(f"{run.peak - 273.15:.4g}" for run in self.runs if run.kind == HOLD)
        adiabatic = sum(run.kind == ADIABATIC for run in self.runs)
        parts = [
            rates and f"curves at {rates} K/min",
            held and f"holds at {held} °C",
            adiabatic and counted(adiabatic, "adiabatic run"),
        ]
        return " and ".join(part for part in parts if part)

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
        caveat = f"Fitted to {self.description}. Its errors do not cover a change of reaction at lower temperatures."
        method = "Friedman's method" if self.material.kinetics or not self.law else f"a fit of the {self.law.name} law"
        source = f"The curves in {', '.join(run.name for run in self.runs)}, by {method}"
        doubts = of_kind(WarningKind.UNDOES, self.warnings)
        caveats = [" ".join([caveat, *(one for one in self.warnings if one not in doubts)])]
        return record_text(self.material, name=name, source=source, caveats=caveats, doubts=[*doubts])

    def __repr__(self) -> str:
        found = f"E = {self.kissinger.activation_energy / 1e3:.1f} kJ/mol" if self.kissinger else self.description
        return f"<Kinetics of {len(self.runs)} curves: {found}>"
