"""What the reports of a case share: what was assessed, its inputs, and the lines to sign."""

from ignition.cases.case import Case
from ignition.cases.schema import ThermalTable
from ignition.report.blocks import Block, Fields, PageBreak, Table, Text, counted
from ignition.report.numbers import quantity

_UNCERTAIN = {"kinetics": "E and A", "conductivity": "conductivity", "density": "density", "reaction_heat": "heat"}


def body_words(case: Case) -> str:
    """A thermal case's body in a line, or "bridgewire"."""
    if not isinstance(case.table, ThermalTable):
        return "bridgewire"
    body = case.table.body
    given = {key.removeprefix("body."): one for key, one in case.inputs.items() if key.startswith("body.")}
    parts = [f"{'stirred' if body.stirred else 'solid'} {body.shape}"]
    parts += [
        f"{name.replace('_', ' ')} {quantity(one.value, one.unit)}"
        for name, one in given.items()
        if one.value and "." not in name
    ]
    packaging = [f"{counted(len(body.layers), 'layer')} of packaging"] if body.layers else []
    return ", ".join([*parts, *packaging])


def share_words(shares: dict[str, float]) -> str:
    """Each input's share of a variance."""
    return "; ".join(f"{_UNCERTAIN[name]} {share * 100:.0f} %" for name, share in shares.items())


def identity(case: Case) -> Block:
    """What was assessed. What a case cannot know is a blank to fill in."""
    material = case.records["material"].name
    return Fields([("Case", case.name), ("Material", material), ("Body", body_words(case)), ("Reference", "")])


def signatures() -> list[Block]:
    """The lines to sign, which end the first page."""
    return [Fields([(role, "") for role in ("Assessed by", "Date", "Approved by", "Date")], to_sign=True), PageBreak()]


def inputs(case: Case, tables: tuple[str, ...] = ("",)) -> list[Block]:
    """Every input, or those of these tables, with where it comes from."""
    words = {key: record.name for key, record in case.records.items()}
    for key, table in case.table:
        words |= {f"{key}.{name}": word for name in ("shape", "distribution") if (word := getattr(table, name, None))}
    given = {key: one for key, one in case.inputs.items() if one.value is not None}
    rows = [[key, word, "the case"] for key, word in words.items()]
    rows += [[key, quantity(one.value or 0, one.unit, 9), one.source] for key, one in given.items()]
    if table := (record := case.records["material"]).properties.kinetics:
        rows.append(["material.kinetics", f"a table of {len(table.rows)} rows", record.sources["kinetics"]])
    rows = sorted((row for row in rows if row[0].startswith(tables)), key=lambda row: row[0].partition(".")[0])
    cited = list(dict.fromkeys(source for _, _, source in rows if len(source) > 25))
    rows = [[key, value, f"[{cited.index(source) + 1}]" if source in cited else source] for key, value, source in rows]
    notes = [Text(f"[{index}] {source}", "note") for index, source in enumerate(cited, 1)]
    return [Text("Inputs", "heading"), Table(["Input", "Value", "Source"], rows, labels=3), *notes]
