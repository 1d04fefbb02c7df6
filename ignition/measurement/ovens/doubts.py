"""What may be wrong with a fit to oven tests."""

from collections.abc import Iterator

from ignition.common.cautions import Caution
from ignition.common.messages import named
from ignition.measurement.ovens.line import OvenLine
from ignition.measurement.ovens.predictions import Prediction
from ignition.measurement.ovens.reader import OvenTests
from ignition.measurement.ovens.samples import Cooling

_FREEZING = 273.15
_FAR_LARGER = 10  # times the largest sample
_FAR_COOLER = 50  # K below the coolest oven


def of_the_fit(tests: OvenTests, cooling: Cooling, line: OvenLine, is_energy_given: bool) -> Iterator[Caution]:
    """Warn of a likely wrong unit, of samples taken as perfectly cooled, and of a missing or narrow interval."""
    if tests.temperatures.min() < _FREEZING:
        words = f"The coolest oven is at {tests.temperatures.min():g} K, which is likely °C. Check the unit."
        yield Caution("unusual-value", words)
    if not cooling.heat_transfer:
        words = (
            "Each sample's surface is taken to be at the oven's temperature. Small samples in air are cooled less "
            "well, which makes the activation energy, and the critical temperature of a large body, too high. Give "
            f"{named('heat_transfer')} and {named('conductivity')}."
        )
        yield Caution("no-cooling", words)
    if line.reach is None:
        words = "The sizes are too few to show the scatter of the tests, so there is no interval. Add a size."
        yield Caution("no-interval", words)
    elif is_energy_given:
        words = "The interval takes the given activation energy as exact, so it is too narrow."
        yield Caution("energy-taken-as-exact", words)


def of_the_predictions(predictions: list[Prediction], largest: float, coolest: float) -> Iterator[Caution]:
    """Warn of bodies far from the `largest` sample's half-size in m, or from the `coolest` oven in K."""
    for one in predictions:
        factor, cooler = one.half_size / largest, coolest - one.temperature
        if factor > _FAR_LARGER or cooler > _FAR_COOLER:
            size = f"{one.volume:g} m³" if one.volume_unit else f"{one.size:g} m"
            tested = "the width of the largest sample" if one.volume_unit else "the largest size tested"
            words = (
                f"{size} is a long extrapolation: {factor:.3g} times {tested}, and {cooler:.0f} K below the coolest "
                "oven. Another reaction, or moisture, may govern there. The interval does not cover that."
            )
            yield Caution("extrapolation", words)
