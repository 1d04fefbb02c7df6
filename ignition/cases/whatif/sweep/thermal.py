"""A figure that needs no probability, over a line or a grid of inputs."""

from dataclasses import dataclass, field

import numpy as np

from ignition.cases.case import Case
from ignition.cases.whatif.sweep.lattice import Lattice
from ignition.cases.whatif.watch import CRITICAL, SADT, Figures, Thermal
from ignition.common.cautions import Caution, Warned
from ignition.common.errors import located
from ignition.common.numerics.arrays import Floats
from ignition.common.numerics.progress import Progress
from ignition.common.units.conversion import Unit
from ignition.report.result import Result

MOST_FOLLOWED, MOST_STEADY = 2500, 100_000  # points that are each followed in time, and others
_OF_EVERY_POINT = ("nominal-sadt", "energy-changed-alone", "record-in-doubt")


@dataclass(frozen=True, kw_only=True)
class ThermalSweep(Warned, Result):
    """Each of the `figures`, in SI, with an array axis for each varied key. They are attributes too, by their names.

    One that is not finite is none: no critical temperature, no limit, or no runaway.
    """

    name: str
    values: dict[str, Floats]
    watch: str
    limit: bool
    warnings: tuple[Caution, ...]
    figures: dict[str, Floats] = field(repr=False)
    units: dict[str, Unit] = field(repr=False)
    notes: list[str] = field(repr=False)
    case: Case = field(repr=False)

    def __post_init__(self) -> None:
        for name, values in self.figures.items():
            object.__setattr__(self, name, values)
        object.__setattr__(self, "cited", tuple(self.figures))


class SadtSweep(ThermalSweep):
    """The self-accelerating decomposition temperature (SADT) over a grid of inputs, as `sweep` returns it.

    Attributes
    ----------
    name : str
        The name of the case or the log.
    values : dict of str to ndarray
        Each varied key's values, in SI.
    watch : str
        What is watched: "sadt", or from other sweeps "critical_temperature" or "time_to_runaway".
    limit : bool
        Whether that is for the material's confidence limit.
    sadt : ndarray
        The SADT in K, with an array axis for each varied key. NaN marks none.
    critical_temperature : ndarray
        The critical ambient of steady theory in K, laid out likewise.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.

    Examples
    --------
    >>> import ignition as ig
    >>> case = ig.load_case({
    ...     "kind": "thermal",
    ...     "material": {
    ...         "density": "1000 kg/m^3", "specific_heat": "2000 J/(kg K)", "conductivity": "0.2 W/(m K)",
    ...         "reaction_heat": "500 J/g", "activation_energy": "93.6 kJ/mol", "frequency_factor": "1.19e9 1/s",
    ...         "reaction_order": 1,
    ...     },
    ...     "body": {"shape": "sphere", "radius": "0.25 m", "heat_transfer": "5 W/(m^2 K)", "stirred": True},
    ... })
    >>> small, large = ig.sweep(case, {"body.radius": [0.25, 0.5]}, sadt=True).sadt
    >>> bool(small > large)
    True
    """

    sadt: Floats
    critical_temperature: Floats


def sweep_thermal(watch: Thermal, lattice: Lattice, progress: Progress) -> ThermalSweep:
    """The figures at each point. A warning is given once, for the last point that has it."""
    found: list[Figures] = []
    warnings: dict[str, Caution] = {}
    for point in lattice:
        where = ", ".join(
            f"{key} = {value:.4g} {watch.case.input(key).measure.si}".strip() for key, value in point.items()
        )
        with located(f"At {where}"):
            found.append(watch.figures(changed := watch.case.with_values(point)))
            is_an_end = len(found) in (1, lattice.size)
            if watch.name != CRITICAL or is_an_end:  # a steady figure is far quicker than its doubts
                own = watch.warnings(changed, found[-1], point)
                warnings |= {one.code: one if one.code in _OF_EVERY_POINT else one.about(f"At {where}") for one in own}
        progress(len(found), lattice.size)
    return (SadtSweep if watch.name == SADT else ThermalSweep)(
        name=watch.case.name,
        values=lattice.values,
        watch=watch.name,
        limit=watch.limit,
        warnings=tuple(warnings.values()),
        figures={name: np.reshape([one[name] for one in found], lattice.shape) for name in found[0]},
        units=lattice.units,
        notes=watch.notes(lattice.values),
        case=watch.case,
        provenance=watch.case.provenance(),
    )
