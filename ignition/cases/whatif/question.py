"""A what-if that watches the physics probability of a case with some of its numbers changed."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress

from ignition.cases.assess.evidence import contradiction
from ignition.cases.assess.trials import trials_of
from ignition.cases.case import Case, Input, as_case
from ignition.cases.caveats import (
    cooling_notes,
    disagreement,
    error_warnings,
    extrapolation,
    record_warnings,
    unusual_values,
)
from ignition.cases.problem import Problem, lacking_for_probability, problem_of
from ignition.cases.transient.heating import heating_of, runaway_warning
from ignition.common.cautions import Caution
from ignition.common.disk import PathLike
from ignition.common.errors import IgnitionError, InputError, check_choice
from ignition.common.messages import named
from ignition.common.numerics.progress import no_progress
from ignition.physics.distributions.thresholds import UNTRUNCATED
from ignition.physics.material import LUMPED_POWERS
from ignition.reliability.interference import Probability, log_odds

WORST = "worst"


def input_to_change(case: Case, key: str) -> Input:
    """The input under a dotted key, refused if changing it could not change a what-if's answer."""
    entry = case.input(key)
    if key.startswith("transient."):
        raise InputError(f"{key} does not enter this answer. To watch the transient, add {named('no_runaway')}.")
    material = case.records["material"].properties
    if material.lumped_factor and key.removeprefix("material.") in LUMPED_POWERS and entry.value is None:
        raise InputError(
            f"{key} is part of the material's lumped_factor (QρA/k), and its value in the oven tests is not given. "
            "Add that value to the material first, so that a change can be measured from it."
        )
    return entry


def is_pinned(case: Case, key: str) -> bool:
    """Whether the given critical current hides what this input really does."""
    return case.kind == "bridgewire" and (key.startswith(("material.", "wire.material.")) or key == "wire.mass")


def transient_warnings(case: Case, at: Mapping[str, float]) -> list[Caution]:
    """No steady answer counts the case's transient, so it is followed `at` the answer, and as it is given."""

    def runaway(one: Case) -> list[Caution]:
        has_transient = getattr(one.table, "transient", None)
        return (
            runaway_warning(heating_of(one, problem_of(one), no_progress, with_errors=False)) if has_transient else []
        )

    try:
        if there := runaway(case.with_values(at)) if at else []:
            return [one.about("At this answer") for one in there]
        return [Caution("transient-as-given", one) for one in runaway(case)]
    except IgnitionError as error:
        return [Caution("transient-as-given", f"The case's transient could not be followed. {error.message.template}")]


def energy_warnings(case: Case, keys: Iterable[str]) -> list[Caution]:
    """A warning if an activation energy is changed alone."""
    words = (
        "The activation energy is changed with the frequency factor held. Measured pairs move together, so this "
        "overstates the effect of an error in either."
    )
    is_changed = case.kind == "thermal" and any(re.fullmatch(r"material\.\w*activation_energy", key) for key in keys)
    return [Caution("energy-changed-alone", words)] if is_changed else []


class WhatIf:
    """A case, and the events and models asked about. By default those are all its events, and the proper models."""

    def __init__(self, case: Case | PathLike, event: str | None, model: str | None) -> None:
        self.case = as_case(case)
        self.problem = problem_of(self.case)
        if not self.problem.events:
            raise InputError(
                f"{self.case.label}: {lacking_for_probability(self.case)} Or ask for {named('critical')}, which "
                "needs none."
            )
        self.stress_keys = {name: one.key for name, one in self.problem.events.items()}
        self.events = list(self.stress_keys) if event is None else [check_choice("event", event, self.stress_keys)]
        self.model = check_choice("model", model or WORST, (WORST, *self.problem.models))
        self.models = tuple(self.problem.thresholds) if self.model == WORST else (self.model,)

    def input(self, key: str) -> Input:
        """The input under a dotted key, refused if changing it could not change the answer."""
        return input_to_change(self.case, key)

    def problem_at(self, values: Mapping[str, float]) -> Problem:
        """The case's problem with these values set."""
        return problem_of(self.case.with_values(values))

    def answers(self, values: Mapping[str, float]) -> dict[tuple[str, str], Probability]:
        """The probability of each event under each model, with these values set."""
        problem = self.problem_at(values)
        return {(event, model): problem.probability(event, model) for event in self.events for model in self.models}

    def worst(self, values: Mapping[str, float]) -> dict[str, tuple[str, Probability]]:
        """For each event, the model that makes it likeliest, and that probability."""
        ranked = sorted(self.answers(values).items(), key=lambda pair: log_odds(pair[1]))
        return {event: (model, chance) for (event, model), chance in ranked}

    def disagreements(self, values: Mapping[str, float]) -> list[Caution]:
        """A warning for each event on which the proper models lie far apart, at these values."""
        if len(self.models) < 2:
            return []
        problem = self.problem_at(values)
        return [caution for event in self.events for caution in disagreement(problem, event)]

    def notes(self, keys: Iterable[str]) -> list[str]:
        """What to say beside an answer for these keys, short of a warning."""
        return [] if "body.heat_transfer" in keys else cooling_notes(self.case)

    def _contradictions(self) -> list[Caution]:
        """A what-if needs no test's file, so one that cannot be read only stays unused."""
        with suppress(InputError):
            trials = trials_of(self.case, self.problem, simulate=False)
            return [one for trial in trials for one in contradiction(trial, self.problem, self.case.table.confidence)]
        return []

    def warnings(self, keys: Iterable[str], at: Mapping[str, float] | None = None) -> list[Caution]:
        """What could mislead a user who changes these keys. The answer may lie `at` one point."""
        keys = list(keys)
        warnings = [*unusual_values(self.case), *record_warnings(self.case)]
        warnings += error_warnings(self.problem)
        there = self.problem_at(at) if at else self.problem
        warnings += extrapolation(self.case, there.physics.get("critical_temperature"))
        warnings += transient_warnings(self.case, at or {})
        if measured := [test.file for test in self.case.table.tests if test.file]:
            words = (
                f"This uses the physics alone, and not the shots in {', '.join(measured)}. Run "
                f"{named('ignition assess')} to see whether they agree with it."
            )
            warnings += self._contradictions() or [Caution("tests-not-used", words)]
        if (record := self.case.records["material"]).properties.lumped_factor:
            warnings += [Caution("record-caveat", f"{record.name}: {caveat}") for caveat in record.caveats]
        if pinned := [key for key in keys if is_pinned(self.case, key)]:
            names = " or ".join(pinned) if len(pinned) <= 2 else "a material's constant or the wire's mass"
            words = (
                f"Changing {names} has next to no effect here, because the given critical current pins the result. "
                "A real change would move the critical current: measure that anew."
            )
            warnings.append(Caution("pinned-input", words))
        warnings += energy_warnings(self.case, keys)
        if self.model == UNTRUNCATED:
            words = f"{UNTRUNCATED} is the papers' formula, which does not add up to 1. Do not decide on it."
            warnings.append(Caution("not-a-distribution", words))
        return warnings
