"""Messages that name options. Each front words an option in its own terms: a keyword, a flag or a field."""

import re
from collections.abc import Callable
from typing import Self

Wording = Callable[[str, str | None], str]  # of an option, and of any value for it

_SLOT = re.compile("\ufdd0([^=\ufdd1]+)(?:=([^\ufdd1]*))?\ufdd1")  # Unicode keeps these two out of all real text


def named(option: str, value: object = None) -> str:
    """The slot for an option in a message's text, perhaps with a value. "ignition fit" and the like name commands."""
    return f"\ufdd0{option}\ufdd1" if value is None else f"\ufdd0{option}={value}\ufdd1"


def is_command(option: str) -> bool:
    """Whether a slot names a command, and not an option."""
    return option.startswith("ignition ")


def as_keyword(option: str, value: str | None) -> str:
    """An option as Python's user gives it."""
    if value is None:
        return f"`{option}`"
    return f"`{option}={value}`" if value.isdecimal() else f'`{option}="{value}"`'


def slotted(text: str) -> str:
    """A text with its slots still open, to put inside another."""
    return text.template if isinstance(text, Message) else text


def worded(text: str, wording: Wording) -> str:
    """A text with its slots filled."""
    return _SLOT.sub(lambda slot: wording(slot[1], slot[2]), slotted(text))


def in_scope(text: str, scope: str | None) -> str:
    """A text whose options are keys of one table of a case."""

    def scoped(option: str, value: str | None) -> str:
        return named(option if is_command(option) or not scope else f"{scope}.{option}", value)

    return worded(text, scoped)


class Message(str):
    """Words as Python's user reads them, with the `template` from which another front words them."""

    template: str

    def __new__(cls, template: str) -> Self:
        message = super().__new__(cls, worded(template, as_keyword))
        message.template = slotted(template)
        return message

    def __getnewargs__(self) -> tuple[str]:
        return (self.template,)

    @property
    def options(self) -> dict[str, str | None]:
        """The options that would settle the matter, each with the value that is proposed for it, if one is."""
        return {slot[1]: slot[2] for slot in _SLOT.finditer(self.template) if not is_command(slot[1])}
