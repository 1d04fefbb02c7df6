"""A plan, in words: how many items to buy."""

from functools import partial

from ignition.common.messages import named
from ignition.gonogo.designs.fixed import Fixed
from ignition.gonogo.fitting.families import FAMILIES, default_family, second_family
from ignition.gonogo.inference.commands import command, design_settings, specification_settings
from ignition.gonogo.plan.plan import Plan, PlannedDesign
from ignition.gonogo.plan.search import COUNTS
from ignition.report.blocks import Block, Chart, Table, Text, first_warnings, lines_to_sign, provenance, section
from ignition.report.numbers import level_words, percent


def _chance(value: float) -> str:
    return "> 99 %" if value > 0.99 else "< 1 %" if value < 0.01 else f"{value * 100:.0f} %"


def _table(result: Plan, options: tuple[PlannedDesign, ...], with_both: bool = True) -> Table:
    with_both = with_both and not result.need.both_families
    rows = []
    for one in options:
        chances = [_chance(value) if one.shots else "–" for value in (one.chance, one.chance_if_wider)]
        if result.chance and not isinstance(one.settings, Fixed):
            both = f"{_items(one.shots_both_families)} items"
        else:
            both = _chance(one.chance_both_families or 0)
        rows.append([one.design, _items(one.shots), *chances, both])
    headings = ["Design", "Items", "Chance of MET", "With σ 50 % larger", "Both families"]
    return Table(headings, rows) if with_both else Table(headings[:-1], [row[:-1] for row in rows])


def _items(shots: int | None) -> str:
    return f"{shots:,}" if shots else f"over {COUNTS[-1]}"


def _start(settings: dict[str, object]) -> Text:
    return Text(command("test", "new", "lot.csv", settings=settings), "command")


def _pass_counts(result: Plan) -> list[Block]:
    need = result.need
    settings: dict[str, object] = {"design": "fixed", "levels": tuple(one.level for one in need.requirements)}
    settings |= {"per_level": result.attribute_shots, **_logged(result)}
    each = " at each level" if need.requirements[1:] else ""
    is_one_test = need.all_fire_pulse == need.no_fire_pulse or not need.requirements[1:]
    return [
        Text(
            f"A pass count takes {result.attribute_shots:,} items{each}, with no failure. It assumes no curve.",
            "answer",
        ),
        Table(
            ["Failures allowed", f"Items{each}"],
            [[str(one.failures), f"{one.shots:,}"] for one in result.pass_counts],
            0,
        ),
        Text(
            "Choose the row before you fire. A fitted curve needs far fewer items: give the lot's expected centre and "
            f"spread, as {named('mu')} and {named('sigma')}."
        ),
        *([Text("To start:"), _start(settings)] if is_one_test else []),
    ]


def _logged(result: Plan) -> dict[str, object]:
    """What a new log is told of the requirement. Its shots are fired with the required pulse."""
    need = result.need
    return {**specification_settings(need), "pulse": need.all_fire_pulse or need.no_fire_pulse, "unit": result.unit}


def _to_judge(result: Plan, best: PlannedDesign) -> list[Block]:
    """The command for the verdict, if it must name the family, which a log does not keep."""
    if result.family == default_family(best.settings.log_scale):
        return []
    return [Text("To judge:"), Text(command("qualify", "lot.csv", settings={"family": result.family}), "command")]


def _both_words(result: Plan) -> str:
    other = second_family(FAMILIES[result.family]).name
    both = f"a pass under a {result.family} curve and a {other} one"
    if result.need.both_families:
        return f"Each chance is that of {both}."
    return f"Both families means {both}, as {named('both_families')} requires."


def answer(result: Plan) -> list[Block]:
    """Tell the best design and its count, with the command that starts it."""
    need = result.need
    levels = " and ".join(f"{one.kind} {level_words(one.level, result.unit)}" for one in need.requirements)
    title = f"Plan for {levels}: {percent(need.reliability)}, with {percent(need.confidence)} confidence"
    if result.mu is None:
        return [Text(title, "title"), *_pass_counts(result)]
    of = " of ln(level)" if FAMILIES[result.family].log else f" {result.unit}" if result.unit else ""
    lot = f"a {result.family} lot with centre μ = {result.mu:g} and spread σ = {result.sigma:g}{of}"
    each = " at each level" if len(need.requirements) > 1 else ""
    counted = Text(f"A plain pass count would take {result.attribute_shots:,} items{each}, with no failure.")
    if result.explanation:
        return [Text(title, "title"), Text(result.explanation, "answer")]
    best = max(result.designs, key=lambda one: one.chance) if result.chance is None else result.designs[0]
    if best.shots is None:
        words = f"No design has a chance of {percent(result.chance or 0)} with up to {COUNTS[-1]} items, for {lot}."
        return [Text(title, "title"), Text(words, "answer"), _table(result, result.designs), counted]
    words = (
        f"With {best.shots} items, the {best.design} design passes with a chance of {_chance(best.chance)}, for {lot}."
    )
    settings = {**design_settings(best.settings), **_logged(result), "planned": best.shots}
    on_rig = best.settings.resolution or best.settings.rig_levels
    return [
        Text(title, "title"),
        Text(words, "answer"),
        _table(result, result.designs),
        counted,
        Text(f"{_both_words(result)} Add spares for voided shots."),
        Text("To start:" if on_rig else f"To start, with {named('resolution')} added if the rig sets levels in steps:"),
        _start(settings),
        *_to_judge(result, best),
    ]


def details(result: Plan) -> list[Block]:
    """Tell the chance at fewer items."""
    if not result.designs or result.chance is None:
        return []
    note = (
        "Each chance is from 1,500 simulated tests, and good to about 3 points. Those for both families, from 750, "
        "are good to about 4."
    )
    return [
        Text("The chance with fewer items", "heading"),
        _table(result, result.tried, with_both=False),
        Text(note, "note"),
    ]


def report(result: Plan) -> list[Block]:
    """Tell a plan as a report, to be agreed before the first shot."""
    from ignition.gonogo.plan.figure import plot_plan

    chart = Chart([partial(plot_plan, result)], "The chance of a verdict of MET, by the number of items.", 2.8)
    return [
        *answer(result),
        *first_warnings(result.warnings),
        *([chart] if result.chance and result.designs else []),
        *lines_to_sign("Planned by"),
        *section("Warnings", result.warnings),
        *details(result),
        *provenance(result.provenance),
    ]


def main_table(result: Plan) -> object:
    """The rows of its data frame."""
    return result.pass_counts if result.mu is None else result.designs
