"""`ignition plan`: how many items a qualification needs."""

from functools import partial
from typing import Annotated

from ignition.cli import options
from ignition.cli.flags import DesignFlags, Designs, Family, Output, RequirementFlags, flag, with_flag_groups
from ignition.cli.options import number, text
from ignition.cli.printing import check_outputs, print_result, progress_bar, save_plot, save_report
from ignition.gonogo.plan.options import PLAN_OPTIONS


@with_flag_groups
def plan(
    asked: RequirementFlags,
    output: Output,
    flags: DesignFlags,
    mu: Annotated[str | None, flag("mu", PLAN_OPTIONS["mu"])] = None,
    sigma: Annotated[str | None, flag("sigma", PLAN_OPTIONS["sigma"])] = None,
    chance: Annotated[float, number(PLAN_OPTIONS["chance"].meaning, "P")] = 0.9,
    shots: Annotated[list[int] | None, text(f"{PLAN_OPTIONS['shots'].meaning} Repeatable.", "N")] = None,
    design: Designs = None,
    family: Family = None,
    unit: Annotated[str | None, text("The unit of every plain number; by default the requirement's.", "UNIT")] = None,
    plot: options.Plot = None,
    report: options.Report = None,
    seed: options.Seed = 0,
    workers: options.Workers = None,
) -> None:
    """How many items to buy, and which design to fire them by, to show a requirement. With no --mu, pass counts."""
    from ignition.gonogo.plan.plan import plan

    check_outputs([report], [], plot)
    with progress_bar("Planning") as progress:
        result = plan(
            **asked,
            **flags,
            mu=mu,
            sigma=sigma,
            design=design or (),
            chance=chance,
            shots=shots or (),
            family=family,
            unit=unit,
            seed=seed,
            workers=workers,
            progress=progress,
        )
    if plot and result.designs:
        from ignition.gonogo.plan.figure import plot_plan

        save_plot(plot, [partial(plot_plan, result)])
    save_report(result, report)
    print_result(result, output)
