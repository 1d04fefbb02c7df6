"""What a what-if watches: a probability, the critical temperature, the SADT, or runaway in time.

`watch_of` is the one place that names it, so that `solve`, `sweep` and `sensitivity` each take every one.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import ClassVar

from ignition.cases.case import Case, Input, as_case
from ignition.cases.caveats import cooling_notes, extrapolation, record_warnings, unusual_values
from ignition.cases.problem import problem_of
from ignition.cases.sadt.limits import lower_limit
from ignition.cases.sadt.sadt import critical_temperature_of, package_of, package_warnings
from ignition.cases.schema import ThermalTable
from ignition.cases.transient.ambient import surroundings_of
from ignition.cases.transient.heating import Heating, heating_of
from ignition.cases.whatif.question import WhatIf, energy_warnings, input_to_change, transient_warnings
from ignition.common.cautions import Caution
from ignition.common.disk import PathLike
from ignition.common.errors import InputError, NoCriticalityError
from ignition.common.messages import named
from ignition.common.numerics.progress import no_progress
from ignition.physics.package import find_sadt

Figures = dict[str, float]  # by their names in a result. NaN is none
CRITICAL, SADT, TIME, PEAK = "critical_temperature", "sadt", "time_to_runaway", "peak_temperature"


@dataclass(frozen=True)
class Thermal(ABC):
    """A figure of a thermal case that needs no probability. With `limit`, it is for the material's confidence limit."""

    case: Case
    limit: bool
    name: ClassVar[str]  # of its leading figure
    words: ClassVar[str]
    tables: ClassVar[tuple[str, ...]] = ("body.", "material.")

    def __post_init__(self) -> None:
        if not isinstance(self.case.table, ThermalTable):
            raise InputError(
                f'{self.case.label}: a {self.case.kind} case has no {self.words}. Give one with kind = "thermal".'
            )
        if self.limit and not self.has_errors:
            raise InputError(
                f"{self.case.label}: the material states no errors, so there is no limit. Add material.uncertainty, or "
                f"leave {named('limit')} out."
            )

    @property
    def has_errors(self) -> bool:
        """Whether the case states what a limit needs."""
        return bool(self.case.records["material"].properties.uncertainty)

    def bears_on_it(self, key: str) -> bool:
        """Whether an input can change the figure."""
        is_of_the_limit = ".uncertainty." in key or key.startswith("critical_temperature.")
        return key.startswith(self.tables) and (self.limit or not is_of_the_limit) and "coolest" not in key

    def input(self, key: str) -> Input:
        """The input under a dotted key, refused if it cannot change the figure."""
        if not self.bears_on_it(key):
            self.case.input(key)
            raise InputError(f"{key} does not enter the {self.words}. Choose a key of the body or of the material.")
        return self.case.input(key) if key.startswith("transient.") else input_to_change(self.case, key)

    @abstractmethod
    def figures(self, case: Case) -> Figures:
        """The figures of the case, once it has been changed."""

    def _doubts(self, case: Case, figures: Figures) -> list[Caution]:
        return [*unusual_values(case), *record_warnings(case)]

    def warnings(self, case: Case, figures: Figures, keys: Iterable[str]) -> list[Caution]:
        """What could make these figures of a changed case mislead."""
        words = f"This takes the material's constants as exact. {named('limit')} allows for their errors."
        nominal = [Caution("nominal-sadt", words)] if self.has_errors and not self.limit else []
        return [*self._doubts(case, figures), *nominal, *energy_warnings(case, keys)]

    def notes(self, keys: Iterable[str]) -> list[str]:
        """What to say beside an answer for these keys, short of a warning."""
        return [] if "body.heat_transfer" in keys else cooling_notes(self.case)


class Critical(Thermal):
    """The highest lasting ambient in which the body does not run away."""

    name, words = CRITICAL, "critical temperature"
    tables = (*Thermal.tables, "critical_temperature.")

    @property
    def has_errors(self) -> bool:
        return super().has_errors or bool(getattr(self.case.table, "critical_temperature", None))

    def figures(self, case: Case) -> Figures:
        try:
            problem = problem_of(case)
        except NoCriticalityError:
            return {CRITICAL: math.inf}
        return {CRITICAL: problem.lower_limit(case.table.confidence) if self.limit else problem.physics[CRITICAL]}

    def _doubts(self, case: Case, figures: Figures) -> list[Caution]:
        doubts = [*super()._doubts(case, figures), *extrapolation(case, figures.get(CRITICAL))]
        return doubts + transient_warnings(case, {})


class Shipping(Thermal):
    """The package's SADT."""

    name, words = SADT, "SADT"

    def figures(self, case: Case) -> Figures:
        package = package_of(case)
        found = find_sadt(package)[0]
        if found and self.limit:
            found = lower_limit(package, found, case.table.confidence)[0]
        return {SADT: found or math.nan, CRITICAL: critical_temperature_of(package) or math.nan}

    def _doubts(self, case: Case, figures: Figures) -> list[Caution]:
        found = figures.get(SADT, math.nan)
        return package_warnings(case, package_of(case), None if math.isnan(found) else found)

    def notes(self, keys: Iterable[str]) -> list[str]:
        return ["The SADT is a computed estimate, and not a classification."]


class Survival(Thermal):
    """Whether, and when, the body runs away in the case's transient."""

    name, words = TIME, "transient"

    def __post_init__(self) -> None:
        super().__post_init__()
        if not getattr(self.case.table, "transient", None):
            raise InputError(
                f"{self.case.label}: there is no transient. Add one, with its initial temperature and its duration."
            )

    def bears_on_it(self, key: str) -> bool:
        asked = getattr(self.case.table, "transient", None)
        is_the_ambient = key == "ambient.mean" and asked and not (asked.ambient or asked.history)
        return bool(is_the_ambient) or key.startswith("transient.") or super().bears_on_it(key)

    def _heating(self, case: Case) -> Heating:
        heating = heating_of(case, problem_of(case), no_progress, with_errors=self.limit)
        assert heating
        return heating

    def figures(self, case: Case) -> Figures:
        heating = self._heating(case)
        times = [one for one in (heating.time_to_runaway, heating.time_to_runaway_if_faster) if one is not None]
        return {TIME: min(times, default=math.inf), PEAK: math.nan if times else heating.peak_temperature}

    def _doubts(self, case: Case, figures: Figures) -> list[Caution]:
        assert isinstance(case.table, ThermalTable)
        assert case.table.transient
        around = surroundings_of(case.table, case.table.transient, case.shelf.folder)
        critical = problem_of(case).physics[CRITICAL]
        return [*super()._doubts(case, figures), *extrapolation(case, critical), *around.warnings]

    def notes(self, keys: Iterable[str]) -> list[str]:
        return [
            "This is for the transient's duration only. A body that survives it may run away later.",
            *super().notes(keys),
        ]


def watch_of(
    case: Case | PathLike, asked: Mapping[str, bool], limit: bool, event: str | None, model: str | None
) -> Thermal | WhatIf:
    """What is watched: whichever of "critical", "sadt" and "no_runaway" is `asked`, or else the probabilities."""
    kinds: dict[str, type[Thermal]] = {"critical": Critical, "sadt": Shipping, "no_runaway": Survival}
    chosen = [name for name in kinds if asked[name]]
    if chosen[1:]:
        raise InputError(f"{' and '.join(map(named, chosen))} are both given. Keep one.")
    if not chosen:
        if limit:
            raise InputError(f"A probability allows for the material's errors already. Leave {named('limit')} out.")
        return WhatIf(case, event, model)
    kind = kinds[chosen[0]]
    for name, value in (("event", event), ("model", model)):
        if value is not None:
            raise InputError(
                f'The {kind.words} is no probability, so it has no {name} "{value}". Leave {named(name)} out.'
            )
    return kind(as_case(case), limit)
