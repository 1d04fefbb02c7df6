"""The errors that Ignition raises on purpose."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches

from ignition.common.messages import Message, in_scope, named, slotted


class IgnitionError(Exception):
    """Base of every error that comes with a message meant for the user.

    `options` maps each option that would settle it to the value proposed for it, or to None.

    Parameters
    ----------
    message : str
        What is wrong, and the remedy.

    Examples
    --------
    >>> import ignition as ig
    >>> try:
    ...     ig.Bruceton(start=1)
    ... except ig.IgnitionError as error:
    ...     print(list(error.options))
    ['step', 'rig_levels']
    """

    def __init__(self, message: str) -> None:
        super().__init__(slotted(message))
        self.message = Message(message)

    def __str__(self) -> str:
        return str(self.message)

    @property
    def options(self) -> dict[str, str | None]:
        """The options that would settle it, each with the value that is proposed for it, if one is."""
        return self.message.options


class InputError(IgnitionError, ValueError):
    """An input cannot be used. The message names the place, the value and the remedy.

    It is also a `ValueError`.

    Parameters
    ----------
    message : str
        What is wrong, and the remedy.

    Examples
    --------
    >>> import ignition as ig
    >>> try:
    ...     ig.critical_delta("spere")
    ... except ig.InputError as error:
    ...     print(str(error).partition(" Choose")[0])
    The shape "spere" is not known. Did you mean "sphere"?
    """


class AmbiguousInputError(InputError):
    """An input could mean two things. Setting `option` to one of `choices` settles the `question`."""

    def __init__(self, question: str, option: str, choices: Sequence[str]) -> None:
        examples = " or ".join(f'"{choice}"' for choice in choices[:4])
        super().__init__(f"{slotted(question)} Choose with {named(option)}: {examples}.")
        self.question, self.option, self.choices = Message(question), option, tuple(choices)
        self.args = (self.question, option, self.choices)


class NoCriticalityError(InputError):
    """The model has no critical condition for these inputs.

    Parameters
    ----------
    message : str
        What is wrong, and the remedy.

    Examples
    --------
    >>> import ignition as ig
    >>> try:
    ...     ig.critical_temperature(ig.load_material("HMX"), size=1e-20, delta=3.322)
    ... except ig.NoCriticalityError:
    ...     print("too small to run away")
    too small to run away
    """


class ConvergenceError(IgnitionError, RuntimeError):
    """A computation did not reach its tolerance, so it gives no number.

    Parameters
    ----------
    message : str
        What is wrong, and the remedy.

    Examples
    --------
    >>> import ignition as ig
    >>> issubclass(ig.ConvergenceError, ig.IgnitionError), issubclass(ig.ConvergenceError, ig.InputError)
    (True, False)
    """


def suggest(word: str, known: Iterable[str]) -> str:
    """The remedy for a misspelt `word`: the nearest known one, and the list."""
    names = {name.lower(): name for name in known}
    nearest = get_close_matches(word.lower()[:100], names, n=1)
    guess = f'Did you mean "{names[nearest[0]]}"? ' if nearest else ""
    return f"{guess}Choose from: {', '.join(names.values())}." if names else "There is none to choose from."


def check_choice(name: str, word: str, known: Iterable[str]) -> str:
    """Return `word` if it is one of `known`."""
    if word not in (known := list(known)):
        raise InputError(f'The {name} "{word}" is not known. {suggest(str(word), known)}')
    return word


@contextmanager
def located(place: object, scope: str | None = None) -> Iterator[None]:
    """Put `place` before the message of any error raised inside. Its options are keys of the table `scope`."""
    try:
        yield
    except AmbiguousInputError as error:
        option = f"{scope}.{error.option}" if scope else error.option
        raise AmbiguousInputError(f"{place}: {in_scope(error.question, scope)}", option, error.choices) from None
    except IgnitionError as error:
        raise type(error)(f"{place}: {in_scope(error.message, scope)}") from None
