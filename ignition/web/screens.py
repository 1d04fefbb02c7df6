"""What every screen that answers a question about files does: it answers, sends the report, or asks."""

from collections.abc import Callable
from pathlib import Path
from urllib.parse import quote

from flask import request
from flask.typing import ResponseReturnValue

from ignition.common.errors import AmbiguousInputError, IgnitionError
from ignition.web.answers import Question, asked, report_link

Page = Callable[..., str]


def answered(page: Page, question: Question, source: Path) -> ResponseReturnValue:
    """Show the answer or its report, or what stands in its way. The report is named after `source`."""
    try:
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
        report=report_link(quote(request.path), asked()),
        advised=[key for one in answer.warnings for key in one.options],
        fingerprint=question.fingerprint,
    )
