"""How a test was conducted: the procedure that replays must follow, from what is stated and what the shots show."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import Bools, whole
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.bruceton import Bruceton
from ignition.gonogo.designs.catalogue import design_words
from ignition.gonogo.designs.fixed import Fixed
from ignition.gonogo.designs.procedure import Procedure, Schedule, Stage, shots_to_overlap
from ignition.gonogo.fitting.shots import Shots, as_rising, by_level
from ignition.gonogo.inference.patterns import departures, is_in_blocks, is_tally, likely_designs, tally_steps
from ignition.gonogo.logs.entries import Entry
from ignition.gonogo.logs.log import Log
from ignition.gonogo.logs.trail import runs_of, shots_named

_SHOWN_ITSELF = 5  # shots by a design, before which none can be said to leave it
_RECOGNISED = 8  # shots that must follow a design that nobody has stated
_LONGEST_CHECKED = 1000  # shots in sequence; longer tests are not replayed
_REMEDY = "Correct the design's settings, or leave the design out to get limits that hold without it."


@dataclass(frozen=True)
class Reconstruction:
    """The `procedure`, or None if it cannot be told, and what the reader must know of how it was found.

    `off_plan` is how far the count of shots is from the planned one, as a share of that. `second_chances` counts the
    stages that were added after a verdict that was not a pass.
    """

    procedure: Procedure | None
    warnings: tuple[Caution, ...] = ()
    off_plan: float = 0.0
    second_chances: int = 0

    def warned(self, *warnings: Caution) -> "Reconstruction":
        """The same, with more warnings."""
        return replace(self, warnings=(*self.warnings, *warnings))


def reconstruct_log(log: Log, design: Design | None, planned: int | None, falling: bool) -> Reconstruction:
    """Work out the procedure of a log, from its own stages or from the `design` and count that the user states."""
    if not log.stages or design not in (None, log.design):
        return reconstruct(log.shots, design, grouped=log.grouped, planned=planned, falling=falling)
    ends = [*(stage.first for stage in log.stages[1:]), len(log.shots.levels)]
    parts = []
    for number, (stage, end) in enumerate(zip(log.stages, ends, strict=True), 1):
        if end > stage.first:
            count = (planned if number == 1 else None) or stage.planned
            shots = log.shots.take(slice(stage.first, end))
            own = reconstruct(shots, stage.design, grouped=False, planned=count, logged=log.entries_of(number - 1))
            of_the_stage = tuple(warning.about(f"Stage {number}") for warning in own.warnings)
            parts.append(replace(own, warnings=of_the_stage) if log.stages[1:] else own)
    return in_turn(parts)


def in_turn(parts: Sequence[Reconstruction]) -> Reconstruction:
    """Several procedures as the stages of one."""
    procedure = tuple(stage for one in parts for stage in one.procedure or ())
    return Reconstruction(
        procedure=procedure if all(one.procedure for one in parts) else None,
        warnings=tuple(warning for one in parts for warning in one.warnings),
        off_plan=max((one.off_plan for one in parts), default=0),
        second_chances=sum(one.second_chances for one in parts),
    )


def reconstruct(
    shots: Shots,
    design: Design | None,
    *,
    grouped: bool,
    planned: int | None = None,
    logged: Sequence[Entry] = (),
    falling: bool = False,
) -> Reconstruction:
    """Work out the procedure. A design that does not fit the shots is refused, unless a bench `logged` them."""
    if planned is not None:
        whole("planned", planned, 1, 1_000_000)
    if isinstance(design, Fixed):
        if not logged:
            _check_fixed(design, shots, grouped)
        return _against_plan((Schedule.of(shots),), planned or design.shots, len(shots))
    if design is None:
        return _unstated(shots, grouped, planned, falling)
    if grouped:
        return _tallied(design, shots)
    if len(shots) > _LONGEST_CHECKED:
        return Reconstruction((Stage(design, len(shots)),))
    return _followed(design, shots, planned, logged)


def _check_fixed(design: Fixed, shots: Shots, grouped: bool) -> None:
    """The order of a fixed design does not matter. It may be unfinished, or have further shots after it."""
    stated, repeats = np.unique(design.on_rig(design.axis(design.levels)), return_counts=True)
    levels, counts, _ = by_level(shots)
    slack = 0.1 * np.diff(stated).min() if len(stated) > 1 else 0.01 * abs(stated[0])
    nearest = np.searchsorted((stated[1:] + stated[:-1]) / 2, levels)
    belongs = np.abs(levels - stated[nearest]) <= slack
    fired = np.bincount(nearest, counts * belongs, len(stated))
    wanted = repeats * design.per_level
    short = fired < wanted
    over = fired > wanted
    if short.any() and not belongs.all():
        problem = f"it has no level {levels[~belongs][0]:g}, where the log has {counts[~belongs][0]:.0f} shots"
    elif (short | over).any() if grouped else short.any() and over.any():
        first = int((short | over).argmax())
        problem = f"it has {wanted[first]} shots at {stated[first]:g}, where the log has {fired[first]:.0f}"
    else:
        return
    raise InputError(f"the fixed design does not fit the log: {problem}. {_REMEDY}")


def _tallied(design: Design, shots: Shots) -> Reconstruction:
    """Grouped shots have lost their order. Only a ladder's tally still shows its design."""
    levels = by_level(shots)[0]
    first = design.next_level()
    axis = design.axis(levels)
    misfit = f"the {design.name} design does not fit the log"
    if first is None or np.abs(axis - design.axis(first)).min() > 0.05 * np.ptp(axis) + 1e-9 * abs(first):
        raise InputError(f"{misfit}: its first shot is at {first:g}, where the log has none. {_REMEDY}")
    if not isinstance(design, Bruceton):
        words = f"The shots are grouped, so the {design.name} design cannot be checked against their order."
        return Reconstruction(None, (Caution("order-lost", f"{words} Give one shot a row, in firing order."),))
    if design.rig_levels:
        return Reconstruction((Stage(design, len(shots)),) if is_tally(as_rising(shots, design.falling)) else None)
    if (step := tally_steps(as_rising(shots, design.falling)).get(design.log_scale)) is None:
        raise InputError(f"{misfit}: the gos at each level do not match the no-gos one even step below. {_REMEDY}")
    if abs(step / design.shortest_step - 1) > 0.25:
        raise InputError(f"{misfit}: its step is {design.shortest_step:g}, where the log's is {step:g}. {_REMEDY}")
    return Reconstruction((Stage(design, len(shots)),))


def _designed_count(shots: Shots, departed: Bools) -> int:
    """The shots before the rest leave the design for levels fixed beforehand; all of them, if none do."""
    for start in np.flatnonzero(departed).tolist():
        if start < _SHOWN_ITSELF:
            continue
        rest = shots.levels[start:]
        few = departed[start:].all() and len(rest) <= start / 2
        if few or is_in_blocks(rest, slack=0.02 * float(np.ptp(shots.levels))):
            return int(start)
    return len(shots)


def _against_plan(procedure: Procedure | None, planned: int | None, fired: int) -> Reconstruction:
    if planned is None or planned == fired:
        return Reconstruction(procedure)
    words = (
        f"{planned} shots were planned, and the test {'runs on to' if fired > planned else 'stops at'} {fired}. "
        "If the results decided when to stop, the limits may not hold their confidence, so a pass must be surer."
    )
    return Reconstruction(procedure, (Caution("off-plan", words),), abs(fired - planned) / planned)


def _staged(
    design: Design, shots: Shots, count: int, planned: int | None, numbers: Sequence[int] = ()
) -> Reconstruction:
    """The design for the first `count` shots, with its stopping rule, and then a schedule for any others."""
    numbers = numbers or range(1, len(shots) + 1)
    overlap = int(shots_to_overlap(design.axis(shots.levels[:count, None]), shots.outcomes[:count, None])[0])
    stage = Stage(design, count)
    reconstruction = Reconstruction(None)
    if overlap == count and (planned is None or planned < count):
        stage = Stage(design, planned or 1, longest=max(100, 2 * count))
        how = f"fired {planned} shots and then went on" if planned else "went on"
        remedy = "" if planned else f" If a number of shots was planned, state it with {named('planned')}."
        words = (
            f"Shot {numbers[count - 1]} is the first overlap of gos and no-gos, so the limits assume that the test "
            f"{how} until they overlapped.{remedy}"
        )
        reconstruction = reconstruction.warned(Caution("until-overlap", words))
    elif planned != len(shots):
        reconstruction = _against_plan(None, planned, count)
    if count == len(shots):
        return replace(reconstruction, procedure=(stage,))
    words = f"From shot {numbers[count]} the levels leave the {design.name} design. They are taken as a fixed stage."
    procedure = (stage, Schedule.of(shots.take(slice(count, None))))
    return replace(reconstruction, procedure=procedure).warned(Caution("fixed-stage", words))


def _steered_by(design: Design, shots: Shots, logged: Sequence[Entry]) -> list[int]:
    """The shots that were voided only after the design had chosen later levels from them."""
    recommended = [entry.recommended for entry in logged if not entry.void]
    voided = [entry.shot for entry in logged if entry.voided_result]
    if not voided or None in recommended:
        return []
    return (
        [] if np.allclose(design.follow(shots, every=True)[:-1], np.array(recommended), rtol=1e-7, atol=0) else voided
    )


def _followed(design: Design, shots: Shots, planned: int | None, logged: Sequence[Entry]) -> Reconstruction:
    valid = [entry for entry in logged if not entry.void]
    numbers = [entry.shot for entry in valid] or list(range(1, len(shots) + 1))
    recommended = [entry.recommended for entry in valid]
    voided = _steered_by(design, shots, logged)
    wanted, departed = departures(design, shots, wanted=np.array(recommended) if voided else None)
    count = _designed_count(shots, departed)
    missed = np.flatnonzero(departed[:count])
    is_replayed = len(missed) <= max(1, count / 10) and not voided  # even one such void can double the false passes
    outcome = (
        "So few change the limits little." if is_replayed else "So the limits cannot rely on the design, and are wider."
    )
    warnings = []
    if missed.size:
        first = missed[0]
        mismatch = f"shot {numbers[first]} is at {shots.levels[first]:g}, where the design gives {wanted[first]:.6g}"
        if not logged:
            raise InputError(f"the {design.name} design does not fit the log: {mismatch}. {_REMEDY}")
        others = f"; also {shots_named(runs_of(numbers[one] for one in missed[1:]))}" if len(missed) > 1 else ""
        words = f"{len(missed)} of the {count} levels {'are' if others else 'is'} not the {design.name} design's"
        warnings.append(Caution("departures", f"{words}: {mismatch}{others}. {outcome}"))
    if voided:
        words = (
            f"The {design.name} design chose each level from what was known at the time, which included "
            f"{shots_named(runs_of(voided))}, voided since. {outcome}"
        )
        warnings.append(Caution("voided-later", words))
    if is_replayed:
        return _staged(design, shots, count, planned, numbers).warned(*warnings)
    return _against_plan(None, planned, len(shots)).warned(*warnings)


def _unstated(shots: Shots, grouped: bool, planned: int | None, falling: bool) -> Reconstruction:
    levels, counts, _ = by_level(shots)
    if not grouped and _RECOGNISED <= len(shots) <= _LONGEST_CHECKED and len(levels) > 1:
        opening = shots.take(slice(0, _RECOGNISED))
        for design in likely_designs(shots, falling):
            if departures(design, opening, slack=0.02)[1].any():
                continue
            departed = departures(design, shots, slack=0.02)[1]
            count = _designed_count(shots, departed)
            if count >= _RECOGNISED and not departed[:count].any():
                reconstruction = _staged(design, shots, count, planned)
                words = f"No design is stated. The levels are those of {design_words(design)}, so that is assumed."
                return replace(reconstruction, warnings=(Caution("design-recognised", words), *reconstruction.warnings))
    tally = is_tally(as_rising(shots, falling)) and len(levels) > 2
    repeated = counts.mean() >= 2 if grouped else counts.min() == counts.max() > 1
    return _against_plan((Schedule.of(shots),) if repeated and not tally else None, planned, len(shots))
