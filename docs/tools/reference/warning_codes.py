"""warnings.md, from the list of codes."""

from ignition.common.codes import CODES, WarningKind
from reference.markdown import table

OPENING = """# Warnings

Each warning has a code, which `warning_codes` gives in the JSON and in Python. Its kind says whether the headline above
it can still be signed. The [glossary](glossary.md) explains the terms."""
SECTIONS = {
    WarningKind.UNDOES: (
        "Warnings that undo the answer",
        'Beside one of these there is no MET, no "no runaway" and no safe range. A warning that is about one side, one '
        "group\nor one test undoes only that.",
        "The answer is NOT SHOWN, because",
    ),
    WarningKind.CONDITION: ("Conditions", "The headline states these.", "The answer holds only if"),
    WarningKind.NOTE: ("Notes", "The headline allows for these, or does not depend on them.", "Meaning"),
}


def page():
    parts = [OPENING]
    for kind, (heading, words, column) in SECTIONS.items():
        rows = [(f"`{code}`", one.phrase) for code, one in CODES.items() if one.kind == kind]
        parts += [f"## {heading}", words, table(("Code", column), rows)]
    return parts
