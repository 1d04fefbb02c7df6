"""case-keys.md, from the tables that check a case and a material record."""

import ast
import inspect
import json
from functools import cache
from itertools import pairwise
from typing import get_args

from ignition.cases import schema
from ignition.cases.histories.options import HistoryOptions
from ignition.common.documents import Section
from ignition.common.options import options_of
from ignition.common.units.measures import Measure
from ignition.gonogo.designs.catalogue import DESIGNS, REQUIREMENT, RIG, needed_settings, setting_names
from ignition.gonogo.logs.options import LogOptions
from ignition.measurement.materials import record
from reference.markdown import link_to, listed, table
from reference.record_keys import MEANINGS

OPENING = """# Case and record keys

Every key of a case and of a material record. Both are TOML files, and the [guide to cases](cases.md) has whole
examples. An unknown key is an error. Either file may begin with `format = 1`, which is also the default.

Write a quantity in quotes, with any unit of its kind: `"25 °C"` or `"298.15 K"`. The table gives the SI unit, which
the JSON uses, and which a plain number has in Python. `--set` and the what-ifs name a key by its whole path, as in
`body.radius` or `material.uncertainty.density`. A key with no default may be left out, unless it is required."""
SECTIONS = {
    schema.CaseTable: "Every case",
    schema.TestTable: "`tests`",
    schema.SimulateTable: "`tests.simulate`",
    schema.DesignTable: "`tests.design`",
    schema.ThermalTable: "A thermal case",
    schema.BodyTable: "`body`",
    schema.Layer: "`body.layers`",
    schema.TemperatureThreshold: "`critical_temperature`",
    schema.Ambient: "`ambient`",
    schema.TransientTable: "`transient`",
    schema.BridgewireTable: "A bridgewire case",
    schema.Wire: "`wire`",
    schema.Resistance: "`wire.resistance`",
    schema.CurrentThreshold: "`critical_current`",
    schema.AppliedCurrent: "`firing_current` and `stray_current`",
    record.MaterialTable: "A material",
    record.UncertaintyTable: "`material.uncertainty`",
    record.KineticsTable: "`material.kinetics`",
}
OPTIONS = {schema.TransientTable: options_of(HistoryOptions), schema.TestTable: options_of(LogOptions)}
CHOICES = {
    "shape": schema.SHAPES,
    "distribution": schema.STRESS_DISTRIBUTIONS,
    "model": (*schema.PROPER_MODELS, schema.PROPAGATED, schema.COMBINED),
}


@cache
def docstrings():
    """The text under each key in schema.py, by its class and its name."""
    classes = [node for node in ast.parse(inspect.getsource(schema)).body if isinstance(node, ast.ClassDef)]
    return {
        (one.name, key.target.id): " ".join(text.value.value.split())
        for one in classes
        for key, text in pairwise(one.body)
        if isinstance(key, ast.AnnAssign) and isinstance(text, ast.Expr)
    }


def described(section, key):
    """A key's own words, and its choices if it has some."""
    if option := OPTIONS.get(section, {}).get(key):
        return option.meaning, option.choices
    if key in MEANINGS.get(section, {}):
        return MEANINGS[section][key], ()
    for owner in section.__mro__:
        if words := docstrings().get((owner.__name__, key)):
            return words, CHOICES.get(key, ())
    raise LookupError(f"{section.__name__}.{key} has no meaning. Write one in schema.py, or in record_keys.py.")


def table_in(annotation):
    """The table that a key holds, if it holds one."""
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return annotation
    return next(filter(None, map(table_in, get_args(annotation))), None)


def default_of(field):
    if field.is_required():
        return "Required"
    if field.default in (None, "", []) or isinstance(field.default, Section):
        return ""
    return f"`{json.dumps(field.default)}`"


def row(section, key):
    field = section.model_fields[key]
    words, choices = described(section, key)
    measure = next((note for note in field.metadata if isinstance(note, Measure)), None)
    if choices:
        words += f" One of: {listed(choices)}."
    if measure and measure.example.endswith("%"):
        words += f' As in `"{measure.example}"`.'
    if inner := table_in(field.annotation):
        words += f" See {link_to(SECTIONS[inner], 'its keys')}."
    return f"`{key}`", words, f"`{measure.si}`" if measure and measure.si else "", default_of(field)


def keys_of(section):
    """A table's own keys, and then the options of its file's reader."""
    common = schema.CaseTable.model_fields if section in schema.KINDS.values() else ()
    keys = [key for key in section.model_fields if key not in common]
    return sorted(keys, key=lambda key: key in OPTIONS.get(section, ()))


def design_settings():
    rows = []
    for name in DESIGNS:
        needed = needed_settings(name)
        optional = [key for key in setting_names(name) if key not in (*needed, *RIG)]
        rows.append((f"`{name}`", listed(needed), listed(optional)))
    rig = listed(key for key in RIG if key != "falling")
    return [
        table(("`design`", "Required settings", "Other settings"), rows),
        f"Every design also takes {rig}. Each means what [its flag](commands.md#design-settings) does, and "
        f"{listed(key for key in REQUIREMENT if key in setting_names('aimed'))} are those of the "
        "[requirement](commands.md#requirement). Give each level with its unit. Bruceton needs a `step` unless it has "
        "`rig_levels`, and the aimed design needs `all_fire`, `no_fire` or both.",
    ]


def page():
    parts = [OPENING]
    for section, heading in SECTIONS.items():
        parts.append(f"### {heading}" if heading.startswith("`") else f"## {heading}")
        parts.append(table(("Key", "Meaning", "Unit", "Default"), [row(section, key) for key in keys_of(section)]))
        if section is schema.DesignTable:
            parts += design_settings()
    return parts
