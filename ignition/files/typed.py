"""Values as a user types them, after a flag or into a form."""

import tomllib

from ignition.errors import InputError

_WORDS = (
    "name",
    "_column",
    ".go",
    ".no_go",
    ".sheet",
    ".decimal",
)  # the ends of keys whose values are never read as TOML


def numbers(name: str, listed: str) -> tuple[float, ...]:
    """Read the value of a flag or a field that lists numbers."""
    try:
        return tuple(map(float, listed.replace(",", " ").split()))
    except ValueError:
        raise InputError(
            f'{name} is "{listed[:60]}". Give numbers with commas between them, such as 1,1.5,2.'
        ) from None


def case_value(key: str, typed: str) -> object:
    """The value typed for a case's key: TOML, or else plain text."""
    try:
        return typed if key.endswith(_WORDS) else tomllib.loads(f"value = {typed}")["value"]
    except (ValueError, RecursionError):
        return typed
