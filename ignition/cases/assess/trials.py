"""A case's [[tests]] as shots in SI: read from their logs, or simulated on the physics."""

from dataclasses import dataclass, replace
from pathlib import Path

from ignition.cases.case import Case
from ignition.cases.problem import PHYSICS, Problem
from ignition.cases.schema import SimulateTable, TestTable
from ignition.common.documents import beside
from ignition.common.errors import InputError, check_choice, located
from ignition.common.options import options_of
from ignition.common.units.conversion import Unit
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.fixed import Fixed
from ignition.gonogo.designs.procedure import Schedule, Stage
from ignition.gonogo.designs.rig import in_other_unit
from ignition.gonogo.fitting.shots import Shots, at_levels, together
from ignition.gonogo.inference.pulses import tested_pulse
from ignition.gonogo.inference.reconstruction import Reconstruction, in_turn, reconstruct_log
from ignition.gonogo.logs.log import Log, LoggedStage, read_log
from ignition.gonogo.logs.options import LogOptions
from ignition.gonogo.simulation.replay import simulate_shots


@dataclass(frozen=True)
class Trial:
    """A test's `shots` in SI, and its `log` as it was read. `design_unit` is the unit of the design's settings."""

    name: str
    simulated: bool
    shots: Shots
    log: Log
    design: Design | None
    design_unit: Unit
    planned: int | None
    origin: str
    key: str = ""  # of its table in the case
    parts: tuple["Trial", ...] = ()  # if it is several together

    @property
    def own_shots(self) -> Shots:
        """The shots in the unit of the design."""
        return at_levels(self.shots, self.design_unit.from_si(self.shots.levels))

    @property
    def reconstruction(self) -> Reconstruction:
        """How it was fired, in that unit. Tests that are taken together are each a stage."""
        if self.parts:
            return in_turn([_in_si(one) for one in self.parts])
        return reconstruct_log(replace(self.log, shots=self.own_shots), self.design, self.planned, falling=False)

    @property
    def files(self) -> dict[Path, str]:
        """The log's file, if it has one, with its SHA-256."""
        return {self.log.path: self.log.checksum} if self.log.path else {}


def _in_si(trial: Trial) -> Reconstruction:
    """A trial's procedure in SI, without the warnings that its own row has."""
    unit, stages = trial.design_unit, list[Stage | Schedule]()
    for stage in trial.reconstruction.procedure or ():
        if isinstance(stage, Schedule):
            stages.append(replace(stage, levels=tuple(unit.to_si(stage.levels).tolist())))
        elif design := in_other_unit(stage.design, unit.scale, unit.offset):
            stages.append(replace(stage, design=design))
        else:
            return Reconstruction(None)
    return Reconstruction(tuple(stages) or None)


def pooled_trial(trials: list[Trial], problem: Problem) -> Trial:
    """All of a case's tests as one. Each is a group of its log, so that it is said if they differ."""
    if len(trials) < 2:
        raise InputError("pool is true, but the case has fewer than two tests. Add one, or take that line out.")
    if len({trial.simulated for trial in trials}) > 1:
        raise InputError("pool is true, but simulated shots cannot be pooled with measured ones. Keep one kind.")
    sources = {(trial.log.checksum or trial.origin + repr(trial.design), trial.log.options) for trial in trials}
    if len(sources) < len(trials):
        raise InputError("pool is true, but two tests are the same shots, which would count twice. Take one out.")
    if len(pulses := list(dict.fromkeys(filter(None, (tested_pulse(trial.log) for trial in trials))))) > 1:
        raise InputError(f"pool is true, but the tests have different pulses: {' and '.join(pulses)}. Keep one pulse.")
    every = together(trial.shots for trial in trials)
    names = [trial.name for trial in trials for _ in trial.shots.levels]
    shots = Shots(every.levels, every.outcomes, every.counts, conditions={"tests": names})
    name = "pooled (simulated)" if trials[0].simulated else "pooled"
    while name in names:
        name += " again"
    return Trial(
        name=name,
        simulated=trials[0].simulated,
        shots=shots,
        log=Log(name, shots, unit=problem.level.si, grouped=True, group_columns=("tests",)),
        design=None,
        design_unit=Unit(problem.level.si),
        planned=None,
        origin=f"The {len(trials)} tests together, each a stage of one procedure.",
        key="pool",
        parts=tuple(trials),
    )


def _simulated(name: str | None, table: SimulateTable, problem: Problem) -> Trial:
    with located("simulate", scope="simulate"):
        design = table.built(problem.level)
        if table.shots is None and not isinstance(design, Fixed):
            raise InputError("shots is missing. Add the number of shots, such as shots = 30.")
        count = design.shots if isinstance(design, Fixed) and table.shots is None else table.shots or 0
        model = check_choice("model", table.model or next(iter(problem.thresholds)), problem.thresholds)
        shots = simulate_shots(design, problem.thresholds[model], count, seed=table.seed)
    origin = f"Simulated on the {model} model with seed {table.seed}. These are not measurements."
    name = f"{name or design.name} (simulated)"
    log = Log(name, shots, design=design, stages=(LoggedStage(design, planned=count, first=0),))
    return Trial(
        name=name,
        simulated=True,
        shots=shots,
        log=log,
        design=design,
        design_unit=Unit(problem.level.si),
        planned=None,
        origin=origin,
    )


def _measured(table: TestTable, path: Path, problem: Problem) -> Trial:
    log = read_log(path, **table.model_dump(include=set(options_of(LogOptions))))
    with located(path):
        unit = problem.level.agreed_unit(log.unit, table.unit, "unit")
        if log.design and log.design.falling:
            raise InputError(
                "the log is of a falling response, but a case's physics rises with the level. Check the file."
            )
        if not len(log.shots):
            raise InputError("the log has no shots yet. Record some, or take it out of the case.")
    shots = at_levels(log.shots, unit.to_si(log.shots.levels))
    design, design_unit = log.design, unit
    if table.design:
        with located("design", scope="design"):
            design = table.design.built(problem.level)
            design_unit = Unit(problem.level.si)
    origin = log.reading + ("" if log.unit else f" The case gives the unit {unit.name}.")
    name = table.name or log.name
    return Trial(
        name=name,
        simulated=False,
        shots=shots,
        design=design,
        design_unit=design_unit,
        origin=origin,
        planned=table.planned,
        log=log,
    )


def trials_of(case: Case, problem: Problem, simulate: bool = True) -> list[Trial]:
    """Read each test of a case, or `simulate` it, and give it a name of its own."""
    trials: dict[str, Trial] = {}
    for number, table in enumerate(case.table.tests, 1):
        with located(f"{case.label}: tests[{number}]", scope=f"tests[{number}]"):
            if table.simulate and not simulate:
                continue
            if table.simulate:
                trial = _simulated(table.name, table.simulate, problem)
            else:
                trial = _measured(table, beside(case.shelf.folder, table.file or ""), problem)
        name = f"{trial.name} #{number}" if trial.name in (*trials, PHYSICS) else trial.name
        trials[name] = replace(trial, name=name, key=f"tests[{number}]")
    return list(trials.values())
