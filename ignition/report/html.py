"""Blocks as one HTML page that needs no other file and no network."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files

from jinja2 import Environment, StrictUndefined, Template
from markupsafe import Markup

from ignition.common.disk import PathLike, write_whole
from ignition.common.errors import InputError
from ignition.common.outputs import check_result_path
from ignition.report.blocks import Answers, Block, Bullets, Chart, Fields, PageBreak, Table, Text
from ignition.report.console import printable
from ignition.report.drawing import chart_bytes


@cache
def _template() -> Template:
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value,
    )
    for kind in (Text, Bullets, Table, Answers, Fields, PageBreak):
        environment.tests[kind.__name__] = lambda block, kind=kind: isinstance(block, kind)
    return environment.from_string(
        files("ignition.report").joinpath("templates", "report.html").read_text(encoding="utf-8")
    )


def _svg(chart: Chart, index: int) -> Markup:
    """Matplotlib escapes the text. Each chart's ids get a prefix, since they share the page."""
    svg = chart_bytes(chart, "svg").decode()

    def tidy(tag: re.Match[str]) -> str:
        without_namespaces = re.sub(r' xmlns(:\w+)?="[^"]*"', "", tag[0])
        return re.sub(r'( id="|href="#|url\(#)', rf"\1c{index}-", without_namespaces)

    return Markup(re.sub("<[^>]+>", tidy, svg[svg.index("<svg") :]))


def html(blocks: Sequence[Block]) -> str:
    """Render blocks as one page."""
    title = next(block.text for block in blocks if isinstance(block, Text))
    return _template().render(title=title, blocks=blocks, svg=_svg)


def _part(name: str, **values: object) -> Markup:
    template = _template()
    return Markup("".join(template.blocks[name](template.new_context(values))))


def fragment(blocks: Sequence[Block]) -> Markup:
    """Render blocks as a part of another page, which needs the `styles`."""
    return _part("body", blocks=blocks, svg=_svg)


def styles() -> Markup:
    """The style sheet of every report."""
    return _part("styles")


def write_page(blocks: Sequence[Block], path: PathLike, inputs: Iterable[PathLike]) -> None:
    """Write blocks as a page, unless that would replace one of the `inputs` or anyone's stored work."""
    if str(path).lower().endswith(".pdf"):
        raise InputError(f"{path}: a report is HTML. End the name in .html, and print it to PDF from a browser.")
    check_result_path(path, inputs)
    write_whole(path, html(blocks).encode())
