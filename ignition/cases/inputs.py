"""What the reports of a case share: what was assessed, its inputs, and the lines to sign."""

from collections.abc import Iterator
from dataclasses import dataclass

from ignition.cases.case import Case
from ignition.cases.schema import ThermalTable
from ignition.common.documents import Section
from ignition.measurement.materials.record import MaterialTable
from ignition.physics.thermal import Body
from ignition.report.blocks import Block, Fields, Table, Text, counted, lines_to_sign
from ignition.report.numbers import number, quantity

_UNCERTAIN = {
    "kinetics": "the rate",
    "conductivity": "conductivity",
    "density": "density",
    "reaction_heat": "heat",
}


@dataclass(frozen=True)
class Listed:
    """An input in `words`, with its `source`. Its `value` is for comparing, and so is in SI."""

    words: str
    source: str
    value: object


def lengths_words(body: Body) -> str:
    """The lengths of a body that has a volume."""
    first, *others = (number(2 * body.size * ratio) for ratio in (1, *body.aspect))
    if body.shape == "finite-cylinder":
        return f"{first} m across and {others[0]} m high"
    return f"{first} m across" if body.shape == "sphere" else f"{' × '.join([first, *(others or [first] * 2)])} m"


def derived_lengths(case: Case) -> list[Block]:
    """A note of the lengths that a volume or a mass was taken to mean."""
    if isinstance(case.table, ThermalTable) and (case.table.body.volume or case.table.body.mass):
        body = case.table.body.body()
        return [Text(f"The {body.shape} is {lengths_words(body)}.", "note")]
    return []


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
    parts += [lengths_words(body.body())] if body.volume or body.mass else []
    packaging = [f"{counted(len(body.layers), 'layer')} of packaging"] if body.layers else []
    return ", ".join([*parts, *packaging])


def share_words(shares: dict[str, float]) -> str:
    """Each input's share of a variance."""
    return "; ".join(f"{_UNCERTAIN[name]} {share * 100:.0f} %" for name, share in shares.items())


def caveats(case: Case) -> list[Block]:
    """The first thing that each of a case's records says against itself."""
    return [Text(f"{one.name}: {one.caveats[0]}", "note") for one in case.records.values() if one.caveats]


def identity(case: Case) -> Block:
    """What was assessed. What a case cannot know is a blank to fill in."""
    material = case.records["material"].name
    return Fields([("Case", case.name), ("Material", material), ("Body", body_words(case)), ("Reference", "")])


def signatures() -> list[Block]:
    """The lines to sign, which end the first page."""
    return lines_to_sign("Assessed by")


def _settings(section: Section, prefix: str = "") -> Iterator[tuple[str, object]]:
    """What the tables say, other than those of the materials and the tests."""
    for name, value in section:
        if isinstance(value, MaterialTable | list) or value is None:
            continue
        if isinstance(value, Section):
            yield from _settings(value, f"{prefix}{name}.")
        elif (prefix and name in section.model_fields_set) or name == "distribution":
            yield prefix + name, value


def _setting_words(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(number(one, 9) for one in value)
    return str(value).lower() if isinstance(value, bool) else str(value)


def listed_inputs(case: Case) -> dict[str, Listed]:
    """Every input that has a value, by its dotted key."""
    listed = {key: Listed(one.name, case.source_of_name(key), one.name) for key, one in case.records.items()}
    settings = {key: value for key, value in _settings(case.table) if key not in case.inputs}
    if freedom := getattr(case.records["material"].properties.uncertainty, "degrees_of_freedom", None):
        settings["material.uncertainty.degrees_of_freedom"] = freedom
    listed |= {key: Listed(_setting_words(value), case.source_of(key), value) for key, value in settings.items()}
    for key, one in case.inputs.items():
        if one.value is not None:
            listed[key] = Listed(quantity(one.value, one.unit, 9), one.source, float(f"{one.value:.12g}"))
    if table := case.records["material"].properties.kinetics:
        words = f"a table of {len(table.rows)} rows"
        listed["material.kinetics"] = Listed(words, case.source_of("material.kinetics"), table.rows)
    return listed


def inputs(case: Case, tables: tuple[str, ...] = ("",)) -> list[Block]:
    """Every input, or those of these tables, with where it comes from."""
    rows = [[key, one.words, one.source] for key, one in listed_inputs(case).items()]
    rows = sorted((row for row in rows if row[0].startswith(tables)), key=lambda row: row[0].partition(".")[0])
    cited = list(dict.fromkeys(source for _, _, source in rows if len(source) > 25))
    rows = [[key, value, f"[{cited.index(source) + 1}]" if source in cited else source] for key, value, source in rows]
    notes = [Text(f"[{index}] {source}", "note") for index, source in enumerate(cited, 1)]
    return [Text("Inputs", "heading"), Table(["Input", "Value", "Source"], rows, labels=3), *notes]
