"""`ignition simulate`: designs replayed on known thresholds."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from ignition.cli import options
from ignition.cli.flags import AimFlags, DesignFlags, Family, Output, flag, with_flag_groups
from ignition.cli.options import number, open_case, text
from ignition.cli.printing import check_outputs, complain, print_result, progress_bar, save_plot
from ignition.common.errors import InputError, check_choice
from ignition.common.options import Kind
from ignition.gonogo.designs.catalogue import DESIGN
from ignition.gonogo.logs.typed import typed_designs, typed_specification, unit_of

if TYPE_CHECKING:
    from ignition.physics.distributions.base import Distribution


def _truth(mu: float | None, sigma: float | None, family: str, case: Path | None, plot: Path | None) -> "Distribution":
    from ignition.gonogo.fitting.families import family_named

    if case and mu is None and sigma is None:
        from ignition.cases.problem import problem_of

        problem = problem_of(loaded := open_case(case, None))
        check_outputs([], loaded.paths, plot)
        truth = problem.thresholds[check_choice("model", family, problem.thresholds)]
        unit = problem.level.si
        complain(f"Levels are in {unit}. The true mean is {truth.mean():.5g}, and the sd {truth.std():.3g}.")
        return truth
    if case or mu is None or sigma is None:
        raise InputError("The true thresholds are not stated once. Give both --mu and --sigma, or else --case.")
    check_outputs([], [], plot)
    return family_named(family).distribution(mu, sigma)


@with_flag_groups
def simulate(
    design: Annotated[list[str], flag("design", replace(DESIGN, kind=Kind.TEXTS))],
    output: Output,
    flags: DesignFlags,
    aim: AimFlags,
    shots: Annotated[list[int] | None, text("Shots in each test. Repeat it to compare counts.", "N")] = None,
    mu: Annotated[float | None, number("The true location; of ln(level) for a log family.")] = None,
    sigma: Annotated[float | None, number("The true scale; of ln(level) for a log family.")] = None,
    case: Annotated[
        Path | None, text("Take the true thresholds from a case's physics. Levels are then in K or A.", "CASE")
    ] = None,
    truth: Annotated[
        str | None, text("The true family (by default the fitted one), or the case's model (fk-normal).")
    ] = None,
    family: Family = None,
    runs: Annotated[int, Option(help="Tests to simulate.", metavar="N")] = 2000,
    p: options.Points = None,
    confidence: options.Confidence = 0.95,
    calibrated: Annotated[
        int, Option(help="Also judge the limits that `fit` relies on, on this many tests. Slow.", metavar="N")
    ] = 0,
    positive_only: Annotated[
        bool, Option("--positive-only", help="Drop a test with a level at or below zero.")
    ] = False,
    plot: options.Plot = None,
    seed: options.Seed = 0,
    workers: options.Workers = None,
) -> None:
    """Try designs on a simulated lot: how close the estimates come, and how often the limits hold."""
    from ignition.gonogo.fitting.families import default_family
    from ignition.gonogo.study.study import TAILS, simulate

    family = family or default_family("log_scale" in flags)
    thresholds = _truth(mu, sigma, truth or ("fk-normal" if case else family), case, plot)
    unit = unit_of(aim.get("all_fire"), aim.get("no_fire"))
    studies = []
    for one in typed_designs(design, flags, unit, typed_specification(aim, unit)):
        for count in shots or [getattr(one, "shots", 0)]:
            if not shots and not count:
                raise InputError("--shots is missing. Give the number of shots in each test, such as --shots 30.")
            with progress_bar(f"{one.name}, {count} shots") as progress:
                study = simulate(
                    one, thresholds, shots=count, runs=runs, family=family, p=p or TAILS, confidence=confidence,
                    calibrated=calibrated, positive_only=positive_only, seed=seed, workers=workers, progress=progress,
                )  # fmt: skip
            studies.append(study)
    if plot:
        from ignition.gonogo.study.figure import plot_studies

        save_plot(plot, [partial(plot_studies, studies)])
    print_result(studies if studies[1:] else studies[0], output)
