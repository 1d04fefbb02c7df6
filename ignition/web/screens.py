"""What every screen that answers a question about files does: it answers, sends the report, or asks."""

from collections.abc import Callable, Mapping
from pathlib import Path
from urllib.parse import quote, urlencode

from flask import request
from flask.typing import ResponseReturnValue

from ignition.common.errors import AmbiguousInputError, IgnitionError
from ignition.web.answers import Question

Page = Callable[..., str]


def _in_address() -> dict[str, str]:
    return {key: value.strip() for key, value in request.args.items() if key != "report"}


def asked() -> dict[str, str]:
    """Return the filled fields of a form that only asks and so is sent in the address."""
    return {key: value for key, value in _in_address().items() if value}


def report_link(address: str, values: Mapping[str, str]) -> str:
    """Return the address of an answer's report, to which "view" or "save" is added."""
    return f"{address}?{urlencode({**values, 'report': ''})}"


def answered(page: Page, ask: Callable[[], Question], source: Path) -> ResponseReturnValue:
    """Show the answer or its report, or what stands in its way. The report is named after `source`."""
    try:
        question = ask()
        if "report" in request.args:
            return question.report(source)
        answer = question.answer()
    except AmbiguousInputError as doubt:
        options = dict.fromkeys([doubt.option, *doubt.question.options])
        return page(doubt=doubt, options=list(options))
    except IgnitionError as error:
        return page(problem=error, advised=list(error.options)), 400
    return page(
        answer=answer,
        report=report_link(quote(request.path), _in_address()),
        advised=[key for one in answer.warnings for key in one.options],
        fingerprint=question.fingerprint,
    )
