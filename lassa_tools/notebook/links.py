"""Keep the links of a Markdown page working when the page is written somewhere else."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from urllib.parse import quote, unquote

# A user's own brackets are escaped, and an address with a scheme needs no change.
_LINK = re.compile(r"(!?)(?<!\\)\[([^\[\]\n]*(?:\n[^\[\]\n]*)?)(?<!\\)\]\(([^()\s:#]+)(#[^()\s]*)?\)")
Address = Callable[[Path], str | None]


def relinked(markdown: str, base: Path, address: Address) -> str:
    """Each link that starts from `base` gets the `address` of its file, or becomes text if it has none."""

    def replace(link: re.Match[str]) -> str:
        new = address(Path(os.path.normpath(base / unquote(link[3]))))
        return link[2] if new is None else f"{link[1]}[{link[2]}]({quote(new)}{link[4] or ''})"

    return _LINK.sub(replace, markdown)


def from_folder(folder: Path, results: Path) -> Address:
    """Addresses for a page in `folder`, which takes the place of the folder of results `results`."""

    def address(file: Path) -> str | None:
        start = results if file.parent.parent == results.parent else folder
        if start == folder != results and not file.exists() or file.drive != start.drive:
            return None
        return Path(os.path.relpath(file, start)).as_posix()

    return address
