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
    """`reaction_heat` is in J/kg, and None unless it is given out. `material` holds it and the table of kinetics.

    Where the curves give no material that a case may use, it is None and `no_record` says why.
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
        """The text of a material record that holds the fit, as `--out` writes it. It is refused if there is none."""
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
