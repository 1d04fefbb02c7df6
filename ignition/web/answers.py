"""A result on the page, in the words and figures of the commands and the reports."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from hashlib import sha256
from io import BytesIO
from itertools import takewhile
from pathlib import Path
from typing import Any

from flask import Response, request, send_file
from markupsafe import Markup

from ignition.common.cautions import Caution
from ignition.common.messages import named
from ignition.common.numerics.progress import Progress
from ignition.report.blocks import Block, Chart, PageBreak, Text
from ignition.report.html import fragment, html
from ignition.report.jobs import module_of
from ignition.report.output import blocks_of, warnings_of
from ignition.web.site import site
from ignition.web.words import blocks_in_page_words
from ignition.web.work import PATIENCE

_DOWNLOAD_PATIENCE = 30  # seconds, during which the browser shows that it is loading


@dataclass(frozen=True)
class Answer:
    """A `result`, as HTML. Its short form is the `lead`, and then any `sections` under headings."""

    result: Any
    lead: Markup
    sections: Markup
    warnings: Sequence[Caution]
    figures: Markup
    details: Markup


def _is_text(block: Block, kind: str) -> bool:
    return isinstance(block, Text) and block.kind == kind


def _for_page(blocks: Sequence[Block]) -> Markup:
    """Render blocks without the commands to paste, or the lines that lead to them: the page has forms instead."""
    kept: list[Block] = []
    for block in blocks_in_page_words(blocks):
        if isinstance(block, Text) and block.kind == "title":  # the page has its own
            kept.append(Text(block.text, "heading"))
        elif not _is_text(block, "command"):
            kept.append(block)
        elif kept and isinstance(kept[-1], Text) and kept[-1].text.endswith(":"):
            kept.pop()
    return fragment(kept)


def _own_short_form(result: object) -> list[Block]:
    return blocks_of(result, wording=named)


def _details(result: object) -> list[Block]:
    """Return what the long form adds to the short one or, for a list, each one's long form."""
    if isinstance(result, list):
        return [block for one in result for block in blocks_of(one, details=True, wording=named)]
    return blocks_of(result, details=True, wording=named)[len(_own_short_form(result)) :]


def _own_report(result: object) -> list[Block]:
    """Return a result's report or, for a list, each one's in turn."""
    results = result if isinstance(result, list) else [result]
    first, *others = (module_of(one, "text", "report").report(one) for one in results)
    return [*first, *(block for other in others for block in (PageBreak(), *other))]


def first_figures(result: object, count: int = 1) -> list[Chart]:
    """Return the figures with which a result's report opens. A list has none."""
    blocks = [] if isinstance(result, list) else _own_report(result)
    return [block for block in blocks if isinstance(block, Chart)][:count]


@dataclass(frozen=True)
class Question:
    """Work for the worker. The `key` holds all that the result depends on, and the `title` is shown meanwhile.

    The rest say how the result is told, if not as its command tells it. Their blocks keep options as slots.
    """

    key: Hashable
    title: str
    work: Callable[[Progress], Any]
    figures: Callable[[Any], list[Chart]] = first_figures
    short_form: Callable[[Any], list[Block]] = _own_short_form
    report_form: Callable[[Any], list[Block]] = _own_report

    def _answered(self, progress: Progress) -> Answer:
        result = self.work(progress)
        short = self.short_form(result)
        lead = list(takewhile(lambda block: not _is_text(block, "heading"), short))
        return Answer(
            result=result,
            lead=_for_page(lead),
            sections=_for_page(short[len(lead) :]),
            warnings=warnings_of(result),
            figures=fragment(self.figures(result)),
            details=_for_page(_details(result)),
        )

    @property
    def fingerprint(self) -> str:
        """Return a value that changes with anything that the answer depends on."""
        return sha256(repr(self.key).encode()).hexdigest()

    def answer(self, patience: float = PATIENCE) -> Answer:
        """Return the answer, or raise its error or `StillRunning`."""
        return site().worker.result(self.key, self.title, self._answered, patience)

    def report(self, source: Path) -> Response:
        """Send the report on the file `source`: to read or, with report=save, to keep."""
        saving = request.args["report"] == "save"
        patience = _DOWNLOAD_PATIENCE if saving else PATIENCE
        result = self.answer(patience).result

        def write(progress: Progress) -> str:
            return html(blocks_in_page_words(self.report_form(result)))

        page = site().worker.result(("report", self.key), "Writing the report", write, patience)
        name = source.with_suffix(".html").name
        return send_file(BytesIO(page.encode()), "text/html", as_attachment=saving, download_name=name)
