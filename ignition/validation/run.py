"""Every published figure, and a closed form for each capability, in one run."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from ignition.common.numerics.progress import Progress, no_progress
from ignition.report.result import Result
from ignition.validation import capabilities, physics, shots, studies
from ignition.validation.checks import UNEXPLAINED, Check

_EVERY = 11  # by default, every 11th row of the Neyer study


@dataclass(frozen=True)
class Validation(Result):
    """Every check, and whether each difference is explained."""

    passed: bool
    checks: tuple[Check, ...]


def validate(full: bool = False, progress: Progress = no_progress) -> Validation:
    """Run the checks. With `full`, every row of the Neyer study is replayed."""
    jobs: list[Callable[[], Iterator[Check]]] = [physics.thermal, physics.bridgewire, physics.bodies]
    jobs += [shots.sequences, shots.fits, studies.comparison_tables, studies.comparison_replays, studies.ostr_replays]
    jobs += [capabilities.cooling, capabilities.transients, capabilities.limits]
    jobs += [partial(studies.neyer_row, row) for row in studies.neyer_rows()[:: 1 if full else _EVERY]]
    checks: list[Check] = []
    for done, job in enumerate(jobs, 1):
        checks += job()
        progress(done, len(jobs))
    return Validation(all(check.verdict != UNEXPLAINED for check in checks), tuple(checks))
