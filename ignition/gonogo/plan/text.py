"""A plan, in words: how many items to buy."""

from ignition.common.messages import named
from ignition.gonogo.fitting.families import FAMILIES, default_family
from ignition.gonogo.inference.commands import command, design_settings, specification_settings
from ignition.gonogo.plan.plan import Plan, PlannedDesign
from ignition.report.blocks import Block, Table, Text
from ignition.report.numbers import level_words, percent


def _chance(value: float) -> str:
    return "> 99 %" if value > 0.99 else "< 1 %" if value < 0.01 else f"{value * 100:.0f} %"


def _table(result: Plan, options: tuple[PlannedDesign, ...]) -> Table:
    rows = []
    for one in options:
        most = max(tried.shots or 0 for tried in result.tried if tried.settings == one.settings)
        shots = f"{one.shots:,}" if one.shots else f"well over {most}" if most < 300 else f"over {most}"
        rows.append(
            [one.design, shots, *(_chance(value) if one.shots else "–" for value in (one.chance, one.chance_if_wider))]
        )
    return Table(["Design", "Items", "Chance of MET", "With σ 50 % larger"], rows)


def _to_judge(result: Plan, best: PlannedDesign) -> list[Block]:
    """The command for the verdict, if it must name the family, which a log does not keep."""
    if result.family == default_family(best.settings.log_scale):
        return []
    return [Text("To judge:"), Text(command("qualify", "lot.csv", settings={"family": result.family}), "command")]


def answer(result: Plan) -> list[Block]:
    """Tell the best design and its count, with the command that starts it."""
    need = result.need
    levels = " and ".join(f"{one.kind} {level_words(one.level, result.unit)}" for one in need.requirements)
    title = f"Plan for {levels}: {percent(need.reliability)}, with {percent(need.confidence)} confidence"
    of = " of ln(level)" if FAMILIES[result.family].log else f" {result.unit}" if result.unit else ""
    lot = f"a {result.family} lot with μ = {result.mu:g} and σ = {result.sigma:g}{of}"
    each = " at each level" if len(need.requirements) > 1 else ""
    counted = Text(f"A plain pass count would take {result.attribute_shots:,} items{each}, with no failure.")
    if result.explanation:
        return [Text(title, "title"), Text(result.explanation, "answer")]
    best = max(result.designs, key=lambda one: one.chance) if result.chance is None else result.designs[0]
    if best.shots is None:
        words = f"No design has a chance of {percent(result.chance or 0)} with up to 300 items, for {lot}."
        return [Text(title, "title"), Text(words, "answer"), _table(result, result.designs), counted]
    words = f"With {best.shots} items, the {best.design} design has a chance of {_chance(best.chance)}, for {lot}."
    settings = {
        **design_settings(best.settings),
        **specification_settings(need),
        "planned": best.shots,
        "unit": result.unit,
    }
    on_rig = best.settings.resolution or best.settings.rig_levels
    start = Text(command("test", "new", "lot.csv", settings=settings), "command")
    return [
        Text(title, "title"),
        Text(words, "answer"),
        _table(result, result.designs),
        counted,
        Text("The chances hold for this family only. Add spares for voided shots."),
        Text("To start:" if on_rig else f"To start, with {named('resolution')} added if the rig sets levels in steps:"),
        start,
        *_to_judge(result, best),
    ]


def details(result: Plan) -> list[Block]:
    """Tell every count that was tried."""
    if not result.tried:
        return []
    note = (
        "Each chance is from 1,500 simulated tests, and good to about 3 points. A count between these is interpolated."
    )
    return [Text("Every count tried", "heading"), _table(result, result.tried), Text(note, "note")]


def main_table(result: Plan) -> object:
    """The rows of its data frame."""
    return result.designs
