"""The sidebar, from the lists in index.md, which so holds nothing that GitHub cannot show."""

import re

FRONT_DOOR = '<!doctype html><meta http-equiv="refresh" content="0; url={0}.html"><a href="{0}.html">The manual</a>\n'


def toctree(section):
    """A section's heading over the page that opens each item of its list."""
    heading = section.partition("\n")[0]
    pages = "".join(f"{title} <{page}>\n" for title, page in re.findall(r"^- \[(.+?)\]\((.+?)\)", section, re.M))
    return f"\n```{{toctree}}\n:hidden:\n:caption: '{heading}'\n\n{pages}```\n"


def add_toctrees(app, docname, source):
    if docname == app.config.root_doc:
        source[0] += "".join(map(toctree, source[0].split("\n## ")[1:]))


def write_front_door(app, error):
    """The site mirrors the repository, so its contents lie a folder down."""
    if not error:
        (app.outdir / "index.html").write_text(FRONT_DOOR.format(app.config.root_doc), encoding="utf-8")


def setup(app):
    app.connect("source-read", add_toctrees)
    app.connect("build-finished", write_front_door)
    return {"parallel_read_safe": True}
