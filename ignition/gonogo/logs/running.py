"""The estimate of a test in progress. It has no limit, so that nobody is tempted to stop on one."""

from ignition.gonogo.fitting.batch import OK, STATUSES
from ignition.gonogo.fitting.families import default_family, family_named
from ignition.gonogo.fitting.likelihood import fit_batch
from ignition.gonogo.fitting.shots import as_batch
from ignition.gonogo.logs.log import Log

WHY_NO_ESTIMATE = {
    "no-overlap": "the gos and no-gos do not overlap",
    "flat": "the results do not follow the level",
    "one-outcome": "every result is the same",
}


def estimate_so_far(log: Log) -> str:
    """The median and σ of a bench log's shots, in a sentence."""
    design = log.stages[-1].design
    family = family_named(default_family(design.log_scale and log.shots.levels.min() > 0), design.falling)
    fits = fit_batch(family.law, as_batch(log.shots, family))
    if fits.status[0] != OK:
        return f"So far: no estimate yet ({WHY_NO_ESTIMATE[STATUSES[fits.status[0]]]})."
    median = f"{family.level(fits.mu[0]):.6g} {log.unit or ''}".strip()
    return f"So far: median {median}, σ {fits.sigma[0]:.3g}{' in ln(level)' if family.log else ''}."
