"""Writes the pages of the reference from the code: python docs/tools/write_reference.py"""

from pathlib import Path

from reference import api, case_keys, commands, warning_codes

DOCS = Path(__file__).parents[1]
PAGES = {"commands.md": commands, "case-keys.md": case_keys, "warnings.md": warning_codes, "api.md": api}
NOTICE = "<!-- Written from the code by `python docs/tools/write_reference.py`. Do not edit it by hand. -->"


def text_of(name):
    return "\n\n".join([*PAGES[name].page(), NOTICE]) + "\n"


if __name__ == "__main__":
    for name in PAGES:
        (DOCS / name).write_text(text_of(name), encoding="utf-8", newline="\n")
