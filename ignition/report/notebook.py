"""A result's short answer, as a notebook shows it."""

import re

from ignition.common.messages import as_keyword
from ignition.report.blocks import Text
from ignition.report.html import fragment
from ignition.report.output import blocks_of, warnings_of

_STYLE = (
    ".ignition h4 { font-size: 1.1em !important; margin: .5em 0 !important; }"
    ".ignition p { margin: .4em 0 !important; }"
    ".ignition table { margin-left: 0 !important; table-layout: auto !important; }"
    ".ignition th:not(.figure), .ignition td:not(.figure) { text-align: left !important; white-space: pre-line; }"
    ".ignition .answer { font-weight: bold; }"
    ".ignition .note { opacity: .75; }"
    ".ignition .command { font-family: monospace; }"
    ".ignition .warning { padding-left: .6em; border-left: 4px double #d55e00; }"
)


def short_html(result: object) -> str:
    """The answer with every warning. The classes keep MathJax from reading a user's dollar signs as mathematics."""
    warnings = [Text(f"Warning: {words}", "warning") for words in warnings_of(result)]
    html = fragment([*blocks_of(result, wording=as_keyword), *warnings])
    body = re.sub("<(/?)h[12]>", r"<\1h4>", str(html))  # below the notebook's own headings
    return f'<div class="ignition tex2jax_ignore mathjax_ignore"><style>{_STYLE}</style>\n{body}</div>'
