"""Keep the links of a Markdown page working when the page is written somewhere else."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from urllib.parse import quote, unquote

# A user's own brackets are escaped, and an address with a scheme needs no change.
_LINK = re.compile(
    r"(?P<image>!?)"
    r"(?<!\\)\[(?P<words>[^\[\]\n]*(?:\n[^\[\]\n]*)?)(?<!\\)\]"  # on one line or two
    r"\((?P<file>[^()\s:#]+)(?P<anchor>#[^()\s]*)?\)"
)
Address = Callable[[Path], str | None]


def relinked(markdown: str, base: Path, address: Address) -> str:
    """Each link that starts from `base` gets the `address` of its file, or becomes text if it has none."""

    def replace(link: re.Match[str]) -> str:
        new = address(Path(os.path.normpath(base / unquote(link["file"]))))
        if new is None:
            return link["words"]
        return f"{link['image']}[{link['words']}]({quote(new)}{link['anchor'] or ''})"

    return _LINK.sub(replace, markdown)


def from_folder(folder: Path, results: Path) -> Address:
    """Addresses for a page in `folder`, which takes the place of the folder of results `results`."""

    def address(file: Path) -> str | None:
        # Results are written side by side, so a link between them stays as it is, even before they exist.
        is_a_result = file.parent.parent == results.parent
        start = results if is_a_result else folder
        is_missing = start != results and not file.exists()
        if is_missing or file.drive != start.drive:
            return None
        return Path(os.path.relpath(file, start)).as_posix()

    return address
