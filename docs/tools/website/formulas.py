"""Formulas as MathML, which a browser typesets with no script and no network. One that cannot be read is a warning."""

from docutils import nodes
from math_core import LatexError, LatexToMathML
from sphinx.util import logging

CONVERTER = LatexToMathML(fancy_error=False)


def write_formula(writer, node):
    latex = node.astext().strip("`")  # GitHub also takes $`…`$
    displayed = isinstance(node, nodes.math_block)
    try:
        mathml = CONVERTER.convert_with_local_state(latex, displaystyle=displayed)
        writer.body.append(f'<div class="formula">{mathml}</div>' if displayed else mathml)
    except LatexError as error:
        logging.getLogger(__name__).warning(f"The formula {latex} cannot be typeset: {error}", location=node)
    raise nodes.SkipNode


def setup(app):
    app.add_html_math_renderer("mathml", (write_formula, None), (write_formula, None))
    return {"parallel_read_safe": True}
