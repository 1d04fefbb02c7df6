"""Messages and blocks in the page's words: the labels of its fields, where a command would name a flag."""

import re
from collections.abc import Sequence

from ignition.common.errors import IgnitionError
from ignition.common.messages import is_command, named, slotted, worded
from ignition.gonogo.designs.catalogue import DESIGNS, SETTINGS
from ignition.report.blocks import Block, Bullets, Text
from ignition.report.console import as_flag
from ignition.web.fields import FIELDS, WATCHES

_CONTROLS = {  # what stands on the page for an option or a command that has no field
    **WATCHES,
    "ignition test void": "Void an earlier shot",
    "ignition test new": "Start a test",
    "ignition assess": "Assess",
    "ignition qualify": "Fit or verdict",
    "out": "Save the record",
    "details": "Details",
}
_PHRASES = {
    named("plot"): "the figure",
    f"in a fit, with {named('p')}": "in a fit from the command line",
    " From Python, give them in K.": " Check the unit.",
    ", in K from Python": "",
    " The JSON has it.": "",
    "Add it; `ignition demo` writes complete examples.": "Fill it in.",
    "Use `ignition fit`, with a falling response,": "Open the table by itself, with “Falling response”,",
    f"{named('out')} writes them all": "“Download every point” gives them all",
}
_STATED_DESIGN = re.compile(rf"\b({'|'.join(DESIGNS)}) \(([^()]*)\)")
_SETTING = re.compile(rf"(^|, )({'|'.join(SETTINGS)})\b")


def _as_field(option: str, value: str | None) -> str:
    if is_command(option) and option not in _CONTROLS:
        return f"`{option}`"
    name = FIELDS[option].label if option in FIELDS else _CONTROLS.get(option, option)
    return f"“{name}”" if value is None else f"“{name}” set to {value}"


def _with_labels(design: re.Match[str]) -> str:
    settings = _SETTING.sub(lambda found: found[1] + SETTINGS[found[2]].label.lower(), design[2])
    return f"{design[1]} ({settings})"


def in_page_words(message: str | IgnitionError) -> str:
    """A message, or an error's, with the page's fields in its slots and their labels on a design's settings."""
    words = slotted(message.message if isinstance(message, IgnitionError) else message)
    for theirs, ours in _PHRASES.items():
        words = words.replace(theirs, ours)
    return _STATED_DESIGN.sub(_with_labels, worded(words, _as_field))


def blocks_in_page_words(blocks: Sequence[Block]) -> list[Block]:
    """Blocks in the page's words. A command is kept as it is, since it is for a terminal."""

    def reworded(block: Block) -> Block:
        if isinstance(block, Text) and block.kind == "command":
            return Text(worded(block.text, as_flag), block.kind)
        if isinstance(block, Text):
            return Text(in_page_words(block.text), block.kind)
        return Bullets([in_page_words(item) for item in block.items]) if isinstance(block, Bullets) else block

    return list(map(reworded, blocks))
