"""The errors that Ignition raises on purpose."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches


class IgnitionError(Exception):
    """Base of every error that comes with a message meant for the user."""


class InputError(IgnitionError, ValueError):
    """An input cannot be used. The message names the place, the value and the remedy."""


class Doubt(InputError):
    """An input could mean two things. Setting `option` to one of `choices` settles it.

    `scope` is the table of a case that the option belongs in, if the input was named by a case.
    """

    def __init__(self, question: str, option: str, choices: Sequence[str], scope: str | None = None) -> None:
        super().__init__(question, option, choices, scope)
        self.question, self.option, self.choices, self.scope = question, option, tuple(choices), scope

    def __str__(self) -> str:
        examples = " or ".join(f'"{choice}"' for choice in self.choices[:4])
        return f"{self.question} Choose with {self.option} (--{self.option.replace('_', '-')}): {examples}."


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
def located(place: object, scope: str | None = None) -> Iterator[None]:
    """Put `place` before the message of any error raised inside. A doubt's option belongs in `scope`."""
    try:
        yield
    except Doubt as doubt:
        raise Doubt(f"{place}: {doubt.question}", doubt.option, doubt.choices, doubt.scope or scope) from None
    except IgnitionError as error:
        raise type(error)(f"{place}: {error}") from None
