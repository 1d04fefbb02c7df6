"""A result on the page, in the words and figures of the commands and the reports."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from hashlib import sha256
from io import BytesIO
from itertools import takewhile
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from flask import Response, request, send_file
from markupsafe import Markup

from ignition.common.cautions import Caution
from ignition.common.numerics.progress import Progress
from ignition.report.blocks import Block, Bullets, Chart, PageBreak, Text
from ignition.report.html import fragment, html
from ignition.report.jobs import module_of
from ignition.report.output import blocks_of, report_blocks, warnings_of
from ignition.web.fields import as_field, in_page_words
from ignition.web.site import site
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


def _reworded(block: Block) -> Block:
    """Put a block in the page's words. A title becomes a heading, since the page has its own."""
    if isinstance(block, Text):
        return Text(in_page_words(block.text), "heading" if block.kind == "title" else block.kind)
    return Bullets([in_page_words(item) for item in block.items]) if isinstance(block, Bullets) else block


def _for_page(blocks: Sequence[Block]) -> Markup:
    """Render blocks without the commands to paste, or the lines that lead to them: the page has forms instead."""
    kept: list[Block] = []
    for block in blocks:
        if not _is_text(block, "command"):
            kept.append(_reworded(block))
        elif kept and isinstance(kept[-1], Text) and kept[-1].text.endswith(":"):
            kept.pop()
    return fragment(kept)


def first_figures(result: object, count: int = 1) -> list[Chart]:
    """Return the figures with which a result's report opens. A list has none, nor has every job."""
    has_report = not isinstance(result, list) and hasattr(module_of(result, "text", "answer"), "report")
    blocks = report_blocks(result) if has_report else []
    return [block for block in blocks if isinstance(block, Chart)][:count]


def _report_on(result: object) -> str:
    """Write a result's report or, for a list, each one's in turn."""
    first, *others = map(report_blocks, result if isinstance(result, list) else [result])
    return html([*first, *(block for other in others for block in (PageBreak(), *other))])


@dataclass(frozen=True)
class Question:
    """Work for the worker. The `key` holds all that the result depends on, and the `title` is shown meanwhile."""

    key: Hashable
    title: str
    work: Callable[[Progress], Any]
    figures: Callable[[Any], list[Chart]] = first_figures

    def _answered(self, progress: Progress) -> Answer:
        result = self.work(progress)
        short = blocks_of(result, wording=as_field)
        long = blocks_of(result, details=True, wording=as_field)
        lead = list(takewhile(lambda block: not _is_text(block, "heading"), short))
        return Answer(
            result=result,
            lead=_for_page(lead),
            sections=_for_page(short[len(lead) :]),
            warnings=warnings_of(result),
            figures=fragment(self.figures(result)),
            details=_for_page(long[len(short) :]),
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
        key = ("report", self.key)
        page = site().worker.result(key, "Writing the report", lambda _: _report_on(result), patience)
        name = source.with_suffix(".html").name
        return send_file(BytesIO(page.encode()), "text/html", as_attachment=saving, download_name=name)


def asked() -> dict[str, str]:
    """Return the filled fields of a form that only asks and so is sent in the address."""
    return {key: value.strip() for key, value in request.args.items() if value.strip() and key != "report"}


def report_link(address: str, values: dict[str, str]) -> str:
    """Return the address of an answer's report, to which "view" or "save" is added."""
    return f"{address}?{urlencode({**values, 'report': ''})}"
