"""One row of an assessment's table."""

from dataclasses import dataclass

from ignition.reliability.interference import Probability


@dataclass(frozen=True)
class EventProbability(Probability):
    """The probability of a bad `event` under a `model`, from the physics or from the test named by `source`.

    A test's result has an `upper_limit` at the case's confidence, found by `limit_method`.
    """

    source: str
    model: str
    event: str
    upper_limit: Probability | None = None
    limit_method: str | None = None


def result_of(
    chance: Probability,
    source: str,
    model: str,
    event: str,
    limit: Probability | None = None,
    method: str | None = None,
) -> EventProbability:
    """Label a probability with where it comes from, and perhaps with its upper limit."""
    return EventProbability(
        **vars(chance), source=source, model=model, event=event, upper_limit=limit, limit_method=method
    )
