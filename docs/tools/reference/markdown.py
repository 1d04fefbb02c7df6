"""The Markdown that the pages of the reference share."""

import re


def table(headings, rows):
    lines = ["| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in (headings, *rows)]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]])


def anchor(heading):
    """As GitHub and the site both make it."""
    return re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-"))


def link_to(heading, words=None):
    return f"[{words or heading}](#{anchor(heading)})"


def listed(names):
    return ", ".join(f"`{name}`" for name in names)
