"""An audit's files, and whether they still belong to the paper's inputs. No parameter changes them."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from lassa_core import papers
from lassa_core.locations import shipped, workspace

CLAIMS, FINDINGS, PAGE = "claims.csv", "findings.md", "audit.md"


def audit_notebook(key: str) -> str:
    return f"audits/{key}"


def stamp(key: str) -> str:
    """The last line of the findings: a digest of the paper's equations, its data and its audit."""
    sources = [
        Path(papers.__file__).with_name(f"{key}.py"),
        shipped("notebooks", f"{audit_notebook(key)}.py"),
        *(shipped("data", key, name) for name in ("inputs.csv", "printed.csv", "mended.toml")),
    ]
    content = b"".join(path.read_bytes().replace(b"\r\n", b"\n") for path in sources if path.is_file())
    return f"<!-- For the inputs with the digest {hashlib.sha256(content).hexdigest()[:16]} -->\n"


def places(key: str) -> list[Path]:
    return [workspace("figures", key), workspace("build", "figures", key), workspace("build", "by-hand", key)]


def current(key: str, folders: Iterable[Path], files: Iterable[str] = (CLAIMS, FINDINGS)) -> Path | None:
    """The first of `folders` that holds these files of an audit of today's inputs."""
    for folder in folders:
        is_whole = all((folder / name).is_file() for name in files)
        if is_whole and (folder / FINDINGS).read_text(encoding="utf-8", errors="replace").endswith(
            stamp(key)
        ):
            return folder
    return None
