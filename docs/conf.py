"""The manual as a site. From the repository's root, with the `docs` extra installed:

    sphinx-build -W -q -c docs . build/site

The source is the whole repository, so that a link such as ../README.md means the same here as on GitHub.
"""

import gc
import sys
from pathlib import Path

from pygments.lexers.special import TextLexer

from ignition import __version__

sys.path.insert(0, str(Path(__file__).parent / "tools"))
gc.disable()  # a short build has little garbage, and looking for it takes a fifth of the time

project = "Ignition"
release = __version__

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "website.api",
    "website.contents",
    "website.formulas",
    "website.notebooks",
]
root_doc = "docs/index"
include_patterns = ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", "docs/*.md", "docs/api/*.rst", "notebooks/*.ipynb"]
exclude_patterns = [".*", "build"]  # not even searched
highlight_language = "none"
smartquotes = False  # it would make a dash of the -- in a flag

myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_fence_as_directive = ["math"]
myst_heading_anchors = 4

default_role = "py:obj"
autodoc_typehints = "none"  # the docstrings give the types, in plainer words
napoleon_google_docstring = False
napoleon_use_ivar = True
napoleon_use_param = False  # which would merge "Other Parameters" with the rest
napoleon_use_rtype = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"Ignition {release}"
html_math_renderer = "mathml"
html_static_path = ["tools/website/static"]
html_css_files = ["site.css"]
html_copy_source = False
html_show_copyright = False
html_show_search_summary = False  # a browser will not fetch them from a folder
html_use_index = False


def setup(app):
    app.add_lexer("csv", TextLexer)
