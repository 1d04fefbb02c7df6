"""The errors that Ignition raises on purpose."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class IgnitionError(Exception):
    """Base of every error that comes with a message meant for the user."""


class InputError(IgnitionError, ValueError):
    """An input cannot be used. The message names the place, the value and the remedy."""


class NoCriticalityError(InputError):
    """The model has no critical condition for these inputs."""


class ConvergenceError(IgnitionError, RuntimeError):
    """A computation did not reach its tolerance, so it gives no number."""


def suggest(word: str, known: Iterable[str]) -> str:
    """The remedy for a misspelt `word`: the nearest known one, and the list."""
    names = {name.lower(): name for name in known}
    nearest = get_close_matches(word.lower()[:100], names, n=1)
    guess = f'Did you mean "{names[nearest[0]]}"? ' if nearest else ""
    return f"{guess}Choose from: {', '.join(names.values())}."


def check_choice(name: str, word: str, known: Iterable[str]) -> str:
    """Return `word` if it is one of `known`."""
    if word not in (known := list(known)):
        raise InputError(f'The {name} "{word}" is not known. {suggest(str(word), known)}')
    return word


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` before the message of any error raised inside."""
    try:
        yield
    except IgnitionError as error:
        raise type(error)(f"{place}: {error}") from None
