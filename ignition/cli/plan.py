"""`ignition plan`: how many items a qualification needs."""

from dataclasses import replace
from functools import partial
from typing import Annotated

from ignition.cli import options
from ignition.cli.flags import DESIGN_HELP, DesignFlags, Family, NeedFlags
from ignition.cli.options import Output, number, text, with_flag_groups
from ignition.cli.printing import check_outputs, print_result, progress_bar, save_plot


@with_flag_groups
def plan(
    asked: NeedFlags,
    mu: Annotated[str, text("The μ that you expect of the lot, as `fit` gives it: for normal, the median.", "LEVEL")],
    sigma: Annotated[str, text("Likewise its σ: for normal, the sd. For a log family both are of ln(level).", "LEVEL")],
    output: Output,
    flags: DesignFlags,
    confidence: options.NeedConfidence = None,
    chance: Annotated[float, number("The chance of a verdict of met that is wanted.", "P")] = 0.9,
    shots: Annotated[list[int] | None, text("Give the chance with this many items instead. Repeatable.", "N")] = None,
    design: Annotated[list[str] | None, text(f"Instead of the usual four: {DESIGN_HELP} Repeatable.")] = None,
    family: Family = None,
    unit: Annotated[str | None, text("The unit of every plain number; by default the requirement's.", "UNIT")] = None,
    plot: options.Plot = None,
    seed: options.Seed = 0,
    workers: options.Workers = None,
) -> None:
    """How many items to buy, and which design to fire them by, to show a requirement."""
    from ignition.fitting.families import default_family, family_named
    from ignition.inference.needs import level_in, need_of, spread_in
    from ignition.inference.plan import plan
    from ignition.report.text import plan as teller

    check_outputs([], [], plot)
    unit = unit or asked.unit
    need = need_of(**vars(asked), confidence=confidence, unit=unit)
    designs = (flags if design else replace(flags, log_scale=False)).designs(design or [], need)
    family = family or default_family(flags.log_scale)
    log = family_named(family, flags.falling).log
    with progress_bar("Planning") as progress:
        result = plan(
            **vars(need),
            mu=spread_in(mu, unit, log=True) if log else level_in(mu, unit) or 0.0,
            sigma=spread_in(sigma, unit, log),
            design=designs,
            chance=chance,
            shots=shots or (),
            family=family,
            falling=flags.falling,
            unit=unit,
            seed=seed,
            workers=workers,
            progress=progress,
        )
    if plot and result.tried:
        from ignition.report.figures.plan import plot_plan

        save_plot(plot, [partial(plot_plan, result)])
    print_result(result, teller, output)
