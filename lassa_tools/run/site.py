"""Linked HTML pages of the executed notebooks."""

import json
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from lassa_core.locations import shipped, workspace
from lassa_engine.errors import InputError
from lassa_tools.audit import stored
from lassa_tools.notebook import gallery, links
from lassa_tools.notebook.files import notebook_file
from lassa_tools.run.planning import notebooks, with_audits


def executed_file(notebook: str) -> Path:
    return workspace("build", "executed", f"{notebook}.ipynb")


def html() -> Path:
    """Linked pages of the notebooks as `lassa figures` last executed them. Returns the first page."""
    names = [name for name in with_audits(notebooks()) if executed_file(name).is_file()]
    if not names:
        raise InputError("no notebook has been executed yet. Run `lassa figures` first.")
    pages = _pages(names)
    pages["index"] = _index(pages)

    folder = workspace("build", "html")
    folder.mkdir(parents=True, exist_ok=True)
    menu = {name: _file(name) for name in ["index", *names] if "/" not in name}  # all but the audits
    for name, page in pages.items():
        (folder / _file(name)).write_text(gallery.as_html(page, menu), encoding="utf-8")
    return folder / _file("index")


def _file(name: str) -> str:
    return name.replace("/", "-") + ".html"


def _pages(names: Sequence[str]) -> dict[str, str]:
    """Each executed notebook as Markdown, with its links pointing at the other pages."""
    addresses = _addresses(names)
    pages = {}
    for name in names:
        relink = partial(links.relinked, base=notebook_file(name).parent, address=addresses.get)
        executed = json.loads(executed_file(name).read_text(encoding="utf-8"))
        pages[name] = gallery.as_markdown(executed, standalone=True, relink=relink)
    return pages


def _addresses(names: Sequence[str]) -> dict[Path, str]:
    """The page that stands for each notebook's source, for its gallery, and for its audit's."""
    addresses = {notebook_file(name): _file(name) for name in names}
    for name in set(names).intersection(notebooks()):
        addresses[shipped("figures", name, "README.md")] = _file(name)
        audit = stored.audit_notebook(name)
        if audit in names:
            addresses[shipped("figures", name, stored.PAGE)] = _file(audit)
    return addresses


def _index(pages: Mapping[str, str]) -> str:
    titles = {name: page.partition("\n")[0].lstrip("# ") for name, page in pages.items()}
    contents = [f"- [{title}]({_file(name)})" for name, title in titles.items()]
    return "\n".join(["# A compendium of Lassa fever models", "", *contents])
