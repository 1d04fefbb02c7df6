"""Writes docs/warnings.md from the list of codes."""

from pathlib import Path

from ignition.common.codes import CODES, WarningKind

OPENING = """# Warnings

Each warning has a code, which `warning_codes` gives in the JSON and in Python. Its kind says whether the headline above
it can still be signed.
"""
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
    text = OPENING
    for kind, (heading, words, column) in SECTIONS.items():
        rows = "".join(f"| `{code}` | {one.phrase} |\n" for code, one in CODES.items() if one.kind == kind)
        text += f"\n## {heading}\n\n{words}\n\n| Code | {column} |\n|---|---|\n{rows}"
    return text


if __name__ == "__main__":
    (Path(__file__).parents[1] / "docs" / "warnings.md").write_text(page(), encoding="utf-8")
