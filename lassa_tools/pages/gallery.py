"""An executed notebook as one Markdown page, and as one HTML page that needs no network."""

import html
import re
from collections.abc import Iterator, Mapping
from typing import Any

import mistune
from latex2mathml.converter import convert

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


def _parts(notebook: Mapping[str, Any], standalone: bool) -> Iterator[str]:
    for cell in notebook["cells"]:
        tags = cell["metadata"].get("tags", [])
        if "interactive" in tags:
            continue
        if cell["cell_type"] == "markdown":
            yield cell["source"]
        elif standalone and "injected-parameters" not in tags:
            code = html.escape(cell["source"]).replace("\n", "&#10;")
            yield f"<details><summary>Code</summary><pre>{code}</pre></details>"
        for output in cell.get("outputs", []):
            data, metadata = output.get("data", {}), output.get("metadata", {})
            if "image/png" in data and (standalone or "lassa_file" in metadata):
                file, width = metadata.get("lassa_file", ""), metadata.get("image/png", {}).get("width", "")
                source = f"data:image/png;base64,{data['image/png'].strip()}"
                alt = file.removesuffix(".png")
                yield (
                    f'<img src="{source}" alt="{alt}" width="{width}">' if standalone else f"![{alt}]({file})"
                )
            elif shown := data.get("text/markdown", data.get("text/latex")):
                yield shown


def as_markdown(notebook: Mapping[str, Any], standalone: bool = False) -> str:
    """The prose and results without the code. Cells tagged "interactive" are left out."""
    page = ""
    for part in _parts(notebook, standalone):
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
    return (
        f'<!doctype html>\n<html lang="en"><meta charset="utf-8"><title>{title}</title>\n'
        f'<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">'
        f"<style>{_STYLE}</style>\n"
        f"{f'<nav>{anchors}</nav>' if links else ''}\n{body}</html>\n"
    )


def _mathml(latex: str, display: str) -> str:
    return convert(latex.replace("{aligned}", "{align*}"), display=display)
