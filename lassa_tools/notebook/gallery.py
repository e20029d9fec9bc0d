"""An executed notebook as one Markdown page, and as one HTML page that needs no network."""

import base64
import hashlib
import html
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any
from urllib.parse import quote

import mistune
from latex2mathml.converter import convert

from lassa_tools.text import NOTEBOOK_ONLY, markdown_text

_IMAGES = {"image/png": "png", "image/jpeg": "jpg", "image/svg+xml": "svg"}
_WIDGET = "application/vnd.jupyter.widget-view+json"
# What a call to Matplotlib returns says nothing to a reader.
_PLOT_OBJECT = re.compile(r"(array\()?[\[(]*(<Axes|<Figure|<matplotlib\.|Text\()")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_STYLE = """
body { max-width: 58rem; margin: 2rem auto; padding: 0 1rem; font: 16px/1.55 system-ui, sans-serif }
nav { border-bottom: 1px solid #ccc; padding-bottom: .5rem } nav a { margin-right: 1rem }
img { max-width: 100% }
table { border-collapse: collapse; display: block; overflow-x: auto; font-size: .9rem }
th, td { border-bottom: 1px solid #ddd; padding: .2rem .6rem }
pre { background: #f6f6f6; padding: .6rem; overflow-x: auto }
summary { color: #666; font-size: .8rem; cursor: pointer } .maths { overflow-x: auto; padding: .5rem 0 }
math { font-family: "Latin Modern Math", "Cambria Math", "STIX Two Math", math; font-size: 1.1em }
mtd { padding: .25em .15em; math-style: normal }
mtd[columnalign=left] { text-align: left; text-align: -webkit-left }
mtd[columnalign=right] { text-align: right; text-align: -webkit-right }
"""


def is_interactive(cell: Mapping[str, Any]) -> bool:
    """Whether a cell is only for a live notebook, and so is neither run by a command nor shown on a page."""
    return "interactive" in cell["metadata"].get("tags", [])


def without_colours(text: str) -> str:
    return _TERMINAL_COLOUR.sub("", text)


def _parts(notebook: Mapping[str, Any], standalone: bool, relink: Callable[[str], str]) -> Iterator[str]:
    for cell in notebook["cells"]:
        if is_interactive(cell):
            continue
        if cell["cell_type"] == "markdown":
            yield _with_safe_maths(relink(cell["source"]))
        elif standalone and "injected-parameters" not in cell["metadata"].get("tags", []):
            code = html.escape(cell["source"]).replace("\n", "&#10;")
            yield f"<details><summary>Code</summary><pre>{code}</pre></details>"
        for output in _joined_prints(cell.get("outputs", [])):
            yield _output(output, standalone, relink)


def _output(output: Mapping[str, Any], standalone: bool, relink: Callable[[str], str]) -> str:
    data = output.get("data", {})
    if output.get("metadata", {}).get(NOTEBOOK_ONLY) or _WIDGET in data:
        return ""
    if output.get("name") == "stdout":
        return _fenced(output["text"])
    if _is_image(output):
        return _image(output, standalone)
    if "text/markdown" in data:
        return _with_safe_maths(relink(data["text/markdown"]))
    return _value(data)


def _joined_prints(outputs: Sequence[Mapping[str, Any]]) -> Iterator[Mapping[str, Any]]:
    """The kernel cuts printed text into pieces by the clock, and a page should not depend on that."""
    for is_print, group in groupby(outputs, lambda output: output.get("name") == "stdout"):
        pieces = list(group)
        if is_print:
            pieces = [{"name": "stdout", "text": "".join(piece["text"] for piece in pieces)}]
        yield from pieces


def _value(data: Mapping[str, str]) -> str:
    """A formula, a table or any other value that a cell ends with."""
    if "text/latex" in data:
        latex = data["text/latex"].strip().strip("$").removeprefix(r"\displaystyle").strip()
        return _with_safe_maths(f"$$\n{latex}\n$$")
    if "text/html" in data:
        # GitHub would show a style sheet as text, and end the table at an empty line.
        bare = re.sub(r"<(style|script)\b.*?</\1>", "", data["text/html"], flags=re.DOTALL)
        return re.sub(r"\s*\n\s*", "\n", bare).replace("$", "<span>$</span>")
    plain = data.get("text/plain", "")
    return "" if _PLOT_OBJECT.match(plain) else _fenced(plain)


def _fenced(text: str) -> str:
    text = without_colours(text).rstrip()
    longest_run = max(map(len, re.findall("`+", text)), default=0)
    fence = "`" * max(3, longest_run + 1)
    return f"{fence}text\n{text}\n{fence}" if text else ""


def _with_safe_maths(markdown: str) -> str:
    r"""Inside $$, GitHub keeps \\ only at the end of a line, and takes a leading "- " for a list."""

    def mended(block: re.Match[str]) -> str:
        broken = re.sub(r"\s*\\\\\s*", r" \\\\\n", block[1].strip())
        return "$$\n" + re.sub(r"^\s*([-+*]) +", r"\1", broken, flags=re.MULTILINE) + "\n$$"

    return re.sub(r"^\$\$(.+?)\$\$$", mended, markdown, flags=re.DOTALL | re.MULTILINE)


def _is_image(output: Mapping[str, Any]) -> bool:
    return any(kind in output.get("data", {}) for kind in _IMAGES)


def _is_saved(output: Mapping[str, Any]) -> bool:
    """Whether an image went through `Page.figure`, which names its file."""
    return "lassa_file" in output.get("metadata", {})


def _picture(output: Mapping[str, Any]) -> tuple[str, str, bytes]:
    """The type, the file's name and the bytes of an image among the outputs."""
    kind = next(kind for kind in _IMAGES if kind in output["data"])
    stored = output["data"][kind]
    content = stored.encode() if kind == "image/svg+xml" else base64.b64decode(stored)
    unnamed = f"output_{hashlib.sha256(content).hexdigest()[:8]}.{_IMAGES[kind]}"
    return kind, output.get("metadata", {}).get("lassa_file", unnamed), content


def _image(output: Mapping[str, Any], standalone: bool) -> str:
    kind, file, content = _picture(output)
    name = file.rpartition(".")[0] if _is_saved(output) else "A plot"
    if not standalone:
        return f"![{markdown_text(name)}]({quote(file)})"
    width = output.get("metadata", {}).get(kind, {}).get("width")
    source = f"data:{kind};base64,{base64.b64encode(content).decode()}"
    return f'<img src="{source}" alt="{html.escape(name)}"' + (f' width="{width}">' if width else ">")


def unsaved_images(notebook: Mapping[str, Any]) -> dict[str, bytes]:
    """The files that the page needs for plots that did not go through `Page.figure`."""
    images = {}
    for cell in notebook["cells"]:
        if is_interactive(cell):
            continue
        for output in cell.get("outputs", []):
            if _is_image(output) and not _is_saved(output):
                _, file, content = _picture(output)
                images[file] = content
    return images


def as_markdown(
    notebook: Mapping[str, Any], standalone: bool = False, relink: Callable[[str], str] = str
) -> str:
    """The prose and results without the code. Cells tagged "interactive" are left out.

    A `standalone` page holds its images and its code. `relink` rewrites the links of each piece of prose.
    """
    page = ""
    for part in filter(None, _parts(notebook, standalone, relink)):
        continues_list = part.startswith("- ") and page.rpartition("\n")[2].startswith("- ")
        page += ("\n" if continues_list else "\n\n") + part.strip()
    return page.strip() + "\n"


def as_html(markdown: str, links: Mapping[str, str]) -> str:
    """Formulas become MathML, which browsers set themselves."""
    render = mistune.create_markdown(escape=False, plugins=["table", "math"])
    assert render.renderer is not None
    vars(render.renderer).update(
        inline_math=lambda text: _mathml(text, "inline"),
        block_math=lambda text: f'<div class="maths">{_mathml(text, "block")}</div>',
    )
    body = str(render(markdown))
    heading = re.search(r"<h1>(.*?)</h1>", body)
    title = re.sub(r"<[^>]*>", "", heading[1]) if heading else "Report"
    anchors = "".join(f'<a href="{address}">{label}</a>' for label, address in links.items())
    menu = f"<nav>{anchors}</nav>" if links else ""
    return (
        f'<!doctype html>\n<html lang="en"><meta charset="utf-8"><title>{title}</title>\n'
        f'<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">'
        f"<style>{_STYLE}</style>\n"
        f"{menu}\n{body}</html>\n"
    )


def _mathml(latex: str, display: str) -> str:
    return convert(latex.replace("{aligned}", "{align*}"), display=display)
