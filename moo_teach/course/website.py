"""The course as linked web pages that need no Python and no network."""

import base64
import html
import io
import re
from importlib import metadata
from pathlib import Path
from string import Template

import nbformat
from nbconvert.filters import markdown2html_mistune
from pygments.formatters import HtmlFormatter

from moo_teach import labs
from moo_teach.course.files import FIRST_LESSON, course, notebooks
from moo_teach.errors import MissingExtraError, MooTeachError
from moo_teach.labs.base import Lab
from moo_teach.labs.guess import Choice

PAGE = Template(Path(__file__).with_name("page.html").read_text(encoding="utf-8"))
OURS = b'<meta name="generator" content="moo-teach">'
MATHJAX = {"mathjax-3.2.2.js": "es5/tex-svg-full.js", "mathjax-LICENSE.txt": "LICENSE"}


def _markdown(text: str) -> str:
    text = re.sub(r"(?m)^(\*\*To wake this page|Choose \*\*Run → Run All|\*Did Run All bring).*", "", text)
    return re.sub(r'(<a href="[^":]*)\.ipynb(?=["#])', r"\1.html", markdown2html_mistune(text))


def _image(png: str, description: str) -> str:
    return f'<img src="data:image/png;base64,{png}" alt="{html.escape(description)}">'


def _figure(lab: Lab) -> str:
    lab.canvas.save(png := io.BytesIO(), "png")
    image = _image(base64.b64encode(png.getvalue()).decode(), lab.image.description)
    return f"<figure>{image}<figcaption>{html.escape(lab.sentence)}</figcaption></figure>"


def _list(items: list[str]) -> str:
    return "<ul>" + "".join(f"<li>{html.escape(item)}</li>" for item in items) + "</ul>"


def _lab(lab: Lab) -> str:
    """The lab's still. Any answer that it keeps back is one click away, with a second still."""
    if not (guess := lab.prediction):
        return _figure(lab)
    options = ""
    reasons = ""
    if isinstance(guess, Choice):
        options = _list(guess.options)
        reasons = _list([f"Not “{option}”: {reason}" for option, reason in guess.reasons.items()])
    asked = f"<p>{guess.words.value}</p>{options}{_figure(lab)}"
    guess.reveal()
    answered = f"<p>{guess.words.value}</p>{_figure(lab)}{reasons}"
    return f"{asked}<details><summary>Reveal</summary>{answered}</details>"


def _output(output: nbformat.NotebookNode) -> str:
    data = output.get("data", {})
    text = data.get("text/plain", output.get("text", ""))
    if re.match(r"Exercise \w+: Not answered", text):
        return ""
    if "image/png" in data:
        return _image(data["image/png"], re.sub("^<.*>$", "The plot that the code above draws.", text))
    if marked := data.get("text/markdown", data.get("text/latex")):
        return _markdown(marked)
    return data.get("text/html", f"<pre>{html.escape(text)}</pre>")


def _cell(cell: nbformat.NotebookNode) -> str:
    if cell.cell_type != "code":
        return _markdown(cell.source)
    call = re.fullmatch(r"labs\.([A-Z]\w+)\(\)", cell.source)
    if call and not (lab := getattr(labs, call[1])()).error:  # otherwise the saved still will do
        return f'<section class="lab">{_lab(lab)}</section>'
    outputs = "".join(map(_output, cell.outputs))
    return _markdown(f"`````python\n{cell.source}\n`````") + f'<div class="output">{outputs}</div>'


def page(notebook: nbformat.NotebookNode, depth: int = 0) -> str:
    """One notebook as a page that lies `depth` folders below the site's top."""
    return PAGE.substitute(
        title=html.escape(notebook.cells[0].source.partition("\n")[0].lstrip("# ")),
        top="../" * depth,
        colours=HtmlFormatter().get_style_defs(".highlight"),
        body="\n".join(map(_cell, notebook.cells)),
    )


def export(folder: Path) -> None:
    """Write the site. It replaces the pages of an earlier export, and no others."""
    try:
        mathjax = metadata.distribution("django-static-mathjax").locate_file("mathjax/static/mathjax")
    except metadata.PackageNotFoundError as error:
        raise MissingExtraError(
            'The export needs a copy of MathJax. In a clone, install it with: pip install ".[export]"'
        ) from error
    sources = {path.relative_to(course()).with_suffix(".html"): path for path in notebooks()}
    sources[Path("index.html")] = course() / FIRST_LESSON
    for target in (folder / name for name in sources):
        if target.is_symlink() or target.exists() and OURS not in target.read_bytes():
            raise MooTeachError(f"{target} is not from an earlier export. Move it, or choose another folder.")
    for name, source in sources.items():
        print(name, flush=True)
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(page(nbformat.read(source, 4), len(name.parts) - 1).encode())
    for copy, original in MATHJAX.items():
        (folder / copy).write_bytes(Path(str(mathjax), original).read_bytes())
    print(f"Wrote {len(sources)} pages. Open {folder / 'index.html'}, or put the whole folder on a web site.")
