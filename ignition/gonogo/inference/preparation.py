"""A log made ready for any question: its family, its procedure, its rule for limits, and what is odd about it."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace

from ignition.common.cautions import Caution
from ignition.common.errors import InputError, located
from ignition.common.messages import named
from ignition.common.provenance import Provenance
from ignition.gonogo.designs.base import Design, check_design
from ignition.gonogo.designs.requirement import ALL_FIRE, NO_FIRE
from ignition.gonogo.fitting.families import Family, default_family, family_named
from ignition.gonogo.fitting.lots import same_curve_p, score_p
from ignition.gonogo.fitting.shots import Shots, as_batch, split_by
from ignition.gonogo.inference.duds import Duds, dud_warnings, find_duds
from ignition.gonogo.inference.reconstruction import Reconstruction, reconstruct_log
from ignition.gonogo.inference.rule import Rule, choose_rule
from ignition.gonogo.logs.log import Log
from ignition.gonogo.logs.trail import trail_warnings
from ignition.gonogo.simulation.workers import Workers
from ignition.report.numbers import p_words

GROUPS_DIFFER = 0.05
SETS_DIFFER = 0.005  # for all of a log's other columns together


@dataclass(frozen=True)
class Stated:
    """What the user says of a test, over what its log says."""

    family: str | None = None
    design: Design | None = None
    planned: int | None = None
    falling: bool = False

    def __post_init__(self) -> None:
        check_design(self.design)

    def family_for(self, log: Log) -> Family:
        """The family to fit, on the axis of the design if there is one."""
        design = self.design or log.design
        if design and self.falling and not design.falling:
            raise InputError(
                f"the {design.name} design is for a rising response. Make it falling too, or leave that out."
            )
        name = self.family or default_family(bool(design and design.log_scale))
        return family_named(name, self.falling or bool(design and design.falling))


@dataclass(frozen=True)
class Test:
    """A log with all that follows from it before any limit is asked for."""

    __test__ = False  # pytest would take it for a test

    log: Log
    every_shot: Shots  # with any controls that the family cannot take
    stated: Stated
    design: Design | None
    family: Family
    reconstruction: Reconstruction
    rule: Rule
    duds: Duds | None
    warnings: tuple[Caution, ...]
    pooled: tuple["Test", ...] = ()  # the groups that it was made from

    @property
    def logs(self) -> list[Log]:
        """Its log or, if it is pooled, those of its groups."""
        return [one.log for one in self.pooled] or [self.log]

    def as_data(self) -> "Test":
        """The test without the user's executor, which a result must outlive."""
        if not isinstance(self.rule.workers, Executor):
            return self
        return replace(self, rule=replace(self.rule, workers=None), pooled=tuple(one.as_data() for one in self.pooled))


def provenance_of_logs(logs: Iterable[Log], seed: int) -> Provenance:
    """That of a result for these logs."""
    files = {log.path: log.checksum for log in logs if log.path}
    return Provenance(seed, tuple(files), {path.name: checksum for path, checksum in files.items()})


def provenance_of(tests: Sequence[Test]) -> Provenance:
    """That of a result for these tests."""
    return provenance_of_logs((log for test in tests for log in test.logs), tests[0].rule.seed)


def pooling_warnings(log: Log, family: Family, remedy: str | None = None) -> list[Caution]:
    """Say whether the groups of a log, which are about to be pooled, differ; and whether any other sets do.

    A `remedy` takes the place of the usual one.
    """
    others = [(name,) for name in log.shots.conditions if name not in log.group_columns]
    warnings = []
    for columns in [log.group_columns, *others]:
        if len(sets := split_by(log.shots, columns)) < 2:
            continue
        batches = [as_batch(shots, family) for shots in sets.values()]
        p = same_curve_p(batches, family.law)
        if not (are_groups := columns == log.group_columns):  # an idle column must pass, so both tests must fail
            p = max(p, score_p(batches, family.law))
        listed = " and ".join(f'"{name}"' for name in columns)
        subject = f"The {len(sets)} {'groups' if are_groups else 'sets'} in {listed}"
        if p < (GROUPS_DIFFER if are_groups else SETS_DIFFER / len(others)):
            by = named("by", columns[0])
            usual = f"Take each alone: {by}. If that column only records what happened, take it out."
            words = f"{subject} differ ({p_words(p)}), so their pooled curve fits none. {remedy or usual}"
            warnings.append(Caution("lots-differ", words))
        elif are_groups:
            words = f"{subject} are pooled. The shots do not show that they differ ({p_words(p)})."
            warnings.append(Caution("lots-pooled", words))
    return warnings


def _without_controls(log: Log, falling: bool) -> Log:
    """A log less its shots at a level of zero, which have no place on a log scale."""
    zero = log.shots.levels == 0
    if zero.all() or not zero.any():
        return log
    controls = log.shots.take(zero)
    words = f"The {len(controls)} shots at a level of zero are left out of this log family."
    warnings = [Caution("controls-left-out", words)]
    if odd := controls.counts[controls.outcomes != falling].sum():
        what = "no-gos, where all should be gos" if falling else "gos, so some items go with no stimulus"
        words = f"{odd:.0f} of those controls were {what}. The fit does not allow for that."
        warnings.append(Caution("controls-fired", words, ALL_FIRE if falling else NO_FIRE))
    return replace(log, shots=log.shots.take(~zero), warnings=(*log.warnings, *warnings))


def prepare(
    log: Log,
    stated: Stated,
    confidence: float,
    *,
    calibrate: bool = True,
    seed: int = 0,
    workers: Workers = None,
    known: Reconstruction | None = None,
) -> Test:
    """Settle a log's family, its procedure unless that is `known`, and its rule. A design that misfits is refused."""
    with located(log.name):
        family = stated.family_for(log)
        whole, log = log, _without_controls(log, family.falling) if family.log else log
        as_batch(log.shots, family)  # refuses an empty log, and a level that the family cannot take
        reconstruction = known or reconstruct_log(whole, stated.design, stated.planned, family.falling)
        rule = choose_rule(log.shots, reconstruction, confidence, calibrate=calibrate, seed=seed, workers=workers)
    duds = find_duds(log, family)
    flags = dud_warnings(duds, log.unit) if duds else []
    trail = trail_warnings(log.trail, log.entries) if log.trail else []
    warnings = [*flags, *trail, *pooling_warnings(log, family), *log.warnings, *rule.warnings]
    return Test(
        log, whole.shots, stated, stated.design or log.design, family, reconstruction, rule, duds, tuple(warnings)
    )
