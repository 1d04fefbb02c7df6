"""A log made ready for any question: its family, its procedure, its rule for limits, and what is odd about it."""

from dataclasses import dataclass, replace

from ignition.cautions import Caution
from ignition.designs.base import Design, check_design
from ignition.errors import InputError, located
from ignition.files.logs.log import MOST_LOTS, Log
from ignition.fitting.families import Family, default_family, family_named
from ignition.fitting.lots import same_curve_p
from ignition.fitting.shots import Shots, as_batch
from ignition.inference.conduct import Conduct, conduct_of_log
from ignition.inference.duds import Duds, dud_warning, find_duds
from ignition.inference.rule import Rule, choose_rule
from ignition.simulation.workers import Workers

LOTS_DIFFER = "lots-differ"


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
    stated: Stated
    design: Design | None
    family: Family
    conduct: Conduct
    rule: Rule
    duds: Duds | None
    warnings: tuple[Caution, ...]


def lots_of(log: Log) -> list[Log]:
    """A log of each lot, refused if there are none to tell apart."""
    if not log.lots:
        raise InputError(
            f"{log.name}: the column of lots must hold from 1 to {MOST_LOTS} values. Name another with --by."
        )
    return log.by_lot()


def pooling_warnings(log: Log, family: Family) -> list[Caution]:
    """Say whether the lots in a log, which are about to be pooled, differ."""
    if len(log.lots) < 2:
        return []
    p = same_curve_p([as_batch(shots, family) for shots in log.lots.values()], family.law)
    lots = f'The {len(log.lots)} lots in "{log.lot_column}"'
    if p >= 0.05:
        return [Caution("lots-pooled", f"{lots} are pooled. The shots do not show that they differ (p = {p:.2g}).")]
    words = f'{lots} differ (p = {p:.2g}), so their pooled curve fits none. Take each alone: --by "{log.lot_column}".'
    return [Caution(LOTS_DIFFER, words)]


def _without_controls(log: Log) -> Log:
    """A log less its shots at a level of zero, which have no place on a log scale."""
    zero = log.shots.levels == 0
    if zero.all() or not zero.any():
        return log

    def rest(shots: Shots) -> Shots:
        return Shots(shots.levels, shots.outcomes, shots.counts * (shots.levels != 0))

    controls, gos = log.shots.counts[zero].sum(), log.shots.counts[zero & log.shots.outcomes].sum()
    warnings = [
        Caution("controls-left-out", f"The {controls:.0f} shots at a level of zero are left out of this log family.")
    ]
    if gos:
        words = (
            f"{gos:.0f} of those controls were gos, so some items go with no stimulus. The fit does not allow for that."
        )
        warnings.append(Caution("controls-fired", words))
    lots = {name: kept for name, shots in log.lots.items() if len(kept := rest(shots))}
    return replace(log, shots=rest(log.shots), lots=lots, warnings=(*log.warnings, *warnings))


def prepare(
    log: Log, stated: Stated, confidence: float, *, calibrate: bool = True, seed: int = 0, workers: Workers = None
) -> Test:
    """Settle a log's family, procedure and rule. A design that does not fit it is refused."""
    with located(log.name):
        family = stated.family_for(log)
        whole, log = log, _without_controls(log) if family.log else log
        as_batch(log.shots, family)  # refuses an empty log, and a level that the family cannot take
        conduct = conduct_of_log(whole, stated.design, stated.planned, family.falling)
        rule = choose_rule(log.shots, conduct, confidence, calibrate=calibrate, seed=seed, workers=workers)
    duds = find_duds(log, family)
    warnings = [*pooling_warnings(log, family), *log.warnings, *rule.warnings]
    if duds:
        warnings.insert(0, dud_warning(duds, log.unit))
    return Test(log, stated, stated.design or log.design, family, conduct, rule, duds, tuple(warnings))
