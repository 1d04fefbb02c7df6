"""The SADT over a line or a grid of inputs."""

from dataclasses import dataclass, field

import numpy as np

from ignition.cases.case import Case, as_case
from ignition.cases.sadt.sadt import critical_temperature_of, package_of, package_warnings
from ignition.cases.whatif.shipping import check_bears_on_the_sadt, nominal_only
from ignition.cases.whatif.sweep.lattice import Vary, lattice_of
from ignition.common.cautions import Caution, Warned
from ignition.common.disk import PathLike
from ignition.common.errors import located
from ignition.common.numerics.arrays import Floats
from ignition.common.numerics.progress import Progress
from ignition.common.units.conversion import Unit
from ignition.physics.package import find_sadt
from ignition.report.result import Result

MOST_SADTS = 2500


@dataclass(frozen=True)
class SadtSweep(Warned, Result):
    """The self-accelerating decomposition temperature (SADT) over a grid of inputs, as `sweep` returns it.

    Attributes
    ----------
    name : str
        The name of the case or the log.
    values : dict of str to ndarray
        Each varied key's values, in SI.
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

    name: str
    values: dict[str, Floats]
    sadt: Floats
    critical_temperature: Floats
    warnings: tuple[Caution, ...]
    units: dict[str, Unit] = field(repr=False)


def sweep_sadt(case: Case | PathLike, vary: Vary, progress: Progress) -> SadtSweep:
    """The SADT at each point of a line or a grid."""
    case = as_case(case)
    for key in vary:
        check_bears_on_the_sadt(key)
    lattice = lattice_of(case, vary, MOST_SADTS)
    sadts, criticals = np.full(lattice.shape, np.nan), np.full(lattice.shape, np.nan)
    warnings = {caution.code: caution for caution in nominal_only(case)}
    found = None
    for done, place in enumerate(np.ndindex(lattice.shape), 1):
        package = package_of(changed := case.with_values(point := lattice.at(place)))
        where = ", ".join(f"{key} = {value:.4g} {case.input(key).measure.si}".strip() for key, value in point.items())
        with located(f"At {where}"):
            found = find_sadt(package, guess=found)[0]
        sadts[place], criticals[place] = found or np.nan, critical_temperature_of(package) or np.nan
        warnings |= {one.code: one.about(f"At {where}") for one in package_warnings(changed, package, found)}
        progress(done, lattice.size)
    return SadtSweep(
        case.name,
        lattice.values,
        sadts,
        criticals,
        tuple(warnings.values()),
        lattice.units,
        provenance=case.provenance(),
    )
