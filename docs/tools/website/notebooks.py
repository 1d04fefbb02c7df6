"""A notebook as a page of Markdown, from its stored outputs. Nothing is run."""

import json

FENCE = "`" * 8  # longer than any in a cell


def fenced(kind, text):
    return f"{FENCE}{kind}\n{text.rstrip()}\n{FENCE}"


def printed(text):
    return fenced("{code-block} text\n:class: output\n", text)


FORMS = {  # an output is shown in the first of these that it has
    "image/png": lambda data: f"![The plot that the code above draws](data:image/png;base64,{''.join(data.split())})",
    "text/html": lambda html: fenced("{raw} html", f'<div class="output">{html}</div>'),
    "text/markdown": str,
    "text/latex": lambda latex: fenced("math", latex.strip().strip("$")),
    "text/plain": printed,
}


def output_text(output):
    if output["output_type"] == "stream":
        return printed("".join(output["text"]))
    form = next(form for form in FORMS if form in output["data"])
    return FORMS[form]("".join(output["data"][form]))


def cell_text(cell):
    source = "".join(cell["source"])
    if cell["cell_type"] != "code":
        return source
    return "\n\n".join([fenced("python", source), *map(output_text, cell["outputs"])])


def convert(app, docname, source):
    if app.env.doc2path(docname).suffix == ".ipynb":
        source[0] = "\n\n".join(map(cell_text, json.loads(source[0])["cells"]))


def setup(app):
    app.add_source_suffix(".ipynb", "markdown")
    app.connect("source-read", convert)
    return {"parallel_read_safe": True}
