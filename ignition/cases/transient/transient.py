"""Whether, and when, a body runs away."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from ignition.common.numerics.progress import Progress, no_progress
from ignition.physics.material import Material
from ignition.physics.thermal import Body
from ignition.physics.transient import Course, follow
from ignition.report.result import Result


@dataclass(frozen=True)
class Transient(Course, Result):
    """A body followed in time, as `time_to_runaway` returns it.

    Attributes
    ----------
    time_to_runaway : float or None
        The time to runaway in s, or None if there is none within the duration.
    peak_temperature : float
        The highest temperature up to the end of the run, in K.
    peak_time : float
        When it was reached, in s.
    self_heating : float
        The largest self-heating up to the end of the run, in K.
    conversion : float or None
        The mean share that has reacted by the end, if the material is consumed.
    stopped : bool
        Whether the run was stopped, at a self-heating of 12 RT²/E. If so, the body goes on to get hotter.
    error : float
        The relative change of the time (or, without one, of the peak) from a coarser solution.
    cells : int
        The number of nodes in this solution.
    time : ndarray
        The times, in s.
    centre : ndarray
        The temperature of the centre at each time, in K.
    surface : ndarray
        The temperature of the surface at each time, in K.
    hottest : ndarray
        The temperature of the hottest point at each time, in K.
    ambient : ndarray
        The temperature of the surroundings at each time, in K.

    Examples
    --------
    >>> import ignition as ig
    >>> material = ig.Material(
    ...     density=1000, specific_heat=2000, conductivity=0.2,
    ...     reaction_heat=5e5, activation_energy=1e5, frequency_factor=1e10,
    ... )
    >>> body = ig.Body("sphere", 1.0, heat_transfer=1e-3, stirred=True)  # all but insulated
    >>> run = ig.time_to_runaway(material, body, initial=350, ambient=350, duration=86_400)
    >>> round(float(run.centre[0])), run.stopped
    (350, True)
    """


def time_to_runaway(
    material: Material,
    body: Body,
    *,
    initial: float,
    ambient: float | tuple[ArrayLike, ArrayLike],
    duration: float,
    consumption: bool | None = None,
    progress: Progress = no_progress,
) -> Transient:
    """Follow a body's temperature in time, to find whether and when it runs away.

    Solves ρc ∂T/∂t = k∇²T + QρA f(α) exp(−E/RT). Runaway is a self-heating of over 3 RT²/E, with as large a rise above
    the start. Its time is that of the fastest rise, or of 12 RT²/E if that comes first.

    Parameters
    ----------
    material : Material
        The kinetic and thermal constants; see `load_material`.
    body : Body
        The shape, size and cooling.
    initial : float
        The body's temperature at the start, in K.
    ambient : float or pair of array_like
        The ambient in K; or a pair of times in s and temperatures in K, joined by straight lines.
    duration : float
        How long to follow it, in s.
    consumption : bool, optional
        Whether the reactant is used up. A material that states a reaction model is consumed unless this is False; for
        any other, True means first order.
    progress : callable, optional
        Called as ``progress(done, total)`` while the work goes on.

    Returns
    -------
    Transient
        The time to runaway in s, if there is one, and the temperatures on the way.

    Examples
    --------
    >>> import ignition as ig
    >>> material = ig.Material(
    ...     density=1000, specific_heat=2000, conductivity=0.2,
    ...     reaction_heat=5e5, activation_energy=1e5, frequency_factor=1e10,
    ... )
    >>> body = ig.Body("sphere", 1.0, heat_transfer=1e-3, stirred=True)  # all but insulated
    >>> run = ig.time_to_runaway(material, body, initial=350, ambient=350, duration=86_400)
    >>> round(run.time_to_runaway / float(ig.adiabatic_time(material, 350)), 2)
    1.0
    """
    return Transient(**vars(follow(material, body, initial, ambient, duration, consumption, progress)))
