"""A result on the page, in the words and figures of the commands and the reports."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from io import BytesIO
from itertools import takewhile
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from flask import Response, request, send_file
from markupsafe import Markup

from ignition.numerics.progress import Progress
from ignition.report.blocks import Block, Chart, Text
from ignition.report.output import blocks_of, report_blocks
from ignition.report.page import fragment, html
from ignition.report.telling import warnings_of
from ignition.web.site import site
from ignition.web.work import PATIENCE

_DOWNLOAD_PATIENCE = 30  # seconds, during which the browser shows that it is loading


@dataclass(frozen=True)
class Answer:
    """A `result`, as HTML. Its short form is the `lead`, and then any `sections` under headings."""

    result: Any
    lead: Markup
    sections: Markup
    warnings: Sequence[str]
    figures: Markup
    details: Markup


def _for_page(blocks: Sequence[Block]) -> Markup:
    """The page has its own title, and forms in place of commands to paste and the lines that lead to them."""
    kept: list[Block] = []
    for block in blocks:
        if not isinstance(block, Text) or block.kind not in ("title", "command"):
            kept.append(block)
        elif block.kind == "title":
            kept.append(Text(block.text, "heading"))
        elif kept and isinstance(lead := kept[-1], Text) and lead.text.endswith(":"):
            kept.pop()
    return fragment(kept)


def first_figures(result: object, count: int = 1) -> list[Chart]:
    """The figures with which a result's report opens. A list of results has no report."""
    blocks = [] if isinstance(result, list) else report_blocks(result)
    return [block for block in blocks if isinstance(block, Chart)][:count]


@dataclass(frozen=True)
class Question:
    """Work for the worker. The `key` holds all that the result depends on, and the `title` is shown meanwhile."""

    key: Hashable
    title: str
    work: Callable[[Progress], Any]
    figures: Callable[[Any], list[Chart]] = first_figures

    def _answered(self, progress: Progress) -> Answer:
        result = self.work(progress)
        short = blocks_of(result)
        lead = list(takewhile(lambda block: not (isinstance(block, Text) and block.kind == "heading"), short))
        return Answer(
            result=result,
            lead=_for_page(lead),
            sections=_for_page(short[len(lead) :]),
            warnings=warnings_of(result),
            figures=fragment(self.figures(result)),
            details=_for_page(blocks_of(result, details=True)[len(short) :]),
        )

    def answer(self, patience: float = PATIENCE) -> Answer:
        """The answer, or its error, or `StillRunning`."""
        return site().worker.result(self.key, self.title, self._answered, patience)

    def report(self, source: Path) -> Response:
        """The report on the file `source`: to read or, with report=save, to keep."""
        saving = request.args["report"] == "save"
        patience = _DOWNLOAD_PATIENCE if saving else PATIENCE
        result = self.answer(patience).result
        page = site().worker.result(
            ("report", self.key), "Writing the report", lambda _: html(report_blocks(result)), patience
        )
        name = source.with_suffix(".html").name
        return send_file(BytesIO(page.encode()), "text/html", as_attachment=saving, download_name=name)


def asked() -> dict[str, str]:
    """The fields that are filled in, of a form that only asks and so is sent in the address."""
    return {key: value.strip() for key, value in request.args.items() if value.strip() and key != "report"}


def report_link(address: str, values: dict[str, str]) -> str:
    """The address of an answer's report, to which "view" or "save" is added."""
    return f"{address}?{urlencode({**values, 'report': ''})}"
