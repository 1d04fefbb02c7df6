"""A page of docstrings for each subject of api.md, whose names link to them."""

import inspect
import re
import shutil

from docutils import nodes
from reference.api import SUBJECTS, public
from reference.markdown import anchor

METHODS = {
    "Case": "with_values",
    "Design": "next_level",
    "Kinetics": "record",
    "UntruncatedDensity": "pdf logpdf",
    "CriticalTemperature": "pdf logpdf cdf logcdf sf logsf ppf isf rvs support median mean var std",
}
UNEXPORTED = {  # what a user is handed, and never imports
    "Derivations": ".. currentmodule:: ignition.symbolic.steps\n.. autoclass:: Step()\n   :members: evaluate\n",
    "Text, JSON and reports": ".. currentmodule:: ignition.report.result\n.. automethod:: Result.to_frame\n",
}


def entry(name):
    """The directive for one name. A class that describes no parameters, as a result does not, shows none."""
    thing = public(name)
    if not inspect.isclass(thing):
        return f".. autofunction:: ignition.{name}\n"
    arguments = "" if "Parameters\n---" in inspect.getdoc(thing) else "()"
    methods = "".join(f"\n   .. automethod:: {method}\n" for method in METHODS.get(name, "").split())
    return f".. autoclass:: ignition.{name}{arguments}\n{methods}"


def write_pages(app):
    folder = app.confdir / "api"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for subject, names in SUBJECTS.items():
        heading = f"{subject}\n{'=' * len(subject)}\n"
        parts = [heading, *map(entry, names.split()), UNEXPORTED.get(subject, "")]
        (folder / f"{anchor(subject)}.rst").write_text("\n".join(parts), encoding="utf-8")


def link_names(app, docname, source):
    if docname == "docs/api":
        linked = re.sub(r"^\| `([\w.]+)`", r"| {py:obj}`\1 <ignition.\1>`", source[0], flags=re.M)
        pages = "".join(f"api/{anchor(subject)}\n" for subject in SUBJECTS)
        source[0] = f"{linked}\n```{{toctree}}\n:hidden:\n{pages}```\n"


def set_dashes(app, doctree, docname):
    """Sphinx puts -- before each argument's meaning, and leaves it to the smart quotes, which are off."""
    if docname.startswith("docs/api/"):
        for text in list(doctree.findall(nodes.Text)):
            if " -- " in text:
                text.parent.replace(text, nodes.Text(text.replace(" -- ", " – ")))


def setup(app):
    app.connect("builder-inited", write_pages)
    app.connect("source-read", link_names)
    app.connect("doctree-resolved", set_dashes)
    return {"parallel_read_safe": True}
