"""Linked HTML pages of the executed notebooks."""

import json
from functools import partial
from pathlib import Path

from lassa_core.locations import shipped, workspace
from lassa_engine.errors import InputError
from lassa_tools.audit import stored
from lassa_tools.notebook import gallery, links
from lassa_tools.notebook.settings import notebook_file
from lassa_tools.run.planning import notebooks, with_audits


def executed_file(notebook: str) -> Path:
    return workspace("build", "executed", f"{notebook}.ipynb")


def html() -> Path:
    """Linked pages of the notebooks as `lassa figures` last executed them. Returns the first page."""
    names = [name for name in with_audits(notebooks()) if executed_file(name).is_file()]
    if not names:
        raise InputError("no notebook has been executed yet. Run `lassa figures` first.")
    files = {name: name.replace("/", "-") + ".html" for name in ["index", *names]}
    addresses = {notebook_file(name): files[name] for name in names}
    for name in set(names).intersection(notebooks()):
        addresses[shipped("figures", name, "README.md")] = files[name]
        if audit := files.get(stored.audit_notebook(name)):
            addresses[shipped("figures", name, stored.PAGE)] = audit

    pages = {}
    for name in names:
        relink = partial(links.relinked, base=notebook_file(name).parent, address=addresses.get)
        executed = json.loads(executed_file(name).read_text(encoding="utf-8"))
        pages[name] = gallery.as_markdown(executed, standalone=True, relink=relink)
    titles = {name: page.partition("\n")[0].lstrip("# ") for name, page in pages.items()}
    contents = [f"- [{title}]({files[name]})" for name, title in titles.items()]
    pages["index"] = "\n".join(["# A compendium of Lassa fever models", "", *contents])

    folder = workspace("build", "html")
    folder.mkdir(parents=True, exist_ok=True)
    menu = {name: file for name, file in files.items() if "/" not in name}
    for name, page in pages.items():
        (folder / files[name]).write_text(gallery.as_html(page, menu), encoding="utf-8")
    return folder / "index.html"
