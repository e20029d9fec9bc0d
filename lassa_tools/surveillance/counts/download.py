"""The two national series: where they are published, and where a copy of them is."""

import hashlib
import logging
import os
from dataclasses import dataclass
from pathlib import Path

from lassa_core.locations import workspace
from lassa_engine.errors import InputError, LassaError

BASE_URL = "https://raw.githubusercontent.com/"
_TIMEOUT_SECONDS = 30


@dataclass(frozen=True)
class Source:
    folder: str
    name: str
    sha256: str
    credit: str


# The default series comes first.
SOURCES = (
    Source(
        "EmmanuelNiyi/ncdc-lassa-fever-timeseries-2020-2025/313539d6c191cac1a1022fb1f02b4144065d76b1/data%20files",
        "lassa_fever_timeseries_minimal.csv",
        "05caf3c1e265bf1a351c8a85cd1768ad5838c4fe72c412d9a7919aefa534488d",
        "Emmanuel Niyi-Oriolowo, from Nigeria Centre for Disease Control (NCDC) situation reports; CC BY 4.0",
    ),
    Source(
        "fbranda/lassa-fever/a39c2a526c4a4bff6c1a6a6e7ba58dffcf97ed41/surveillance",
        "Surveillance_data_Lassa_Fever_outbreak_latest.csv",
        "ee661d35c33659ca303f4a10201632204bed7dfb2b0a32d2bf2ca299ba7bb1d7",
        "fbranda/lassa-fever, from Nigeria Centre for Disease Control (NCDC) bulletins; CC BY 4.0",
    ),
)


def download_all(folder: str | Path | None = None, base_url: str = BASE_URL) -> list[Path]:
    """Fetch each series unless a sound copy is there. A file is named only once its checksum is right."""
    import pooch  # slow to import, and `default_series` runs at every `make figures`

    target = workspace("downloads") if folder is None else Path(folder).expanduser()
    logger = pooch.get_logger()
    level = logger.level
    logger.setLevel(logging.WARNING)
    try:
        for source in SOURCES:
            url = f"{base_url.rstrip('/')}/{source.folder}/{source.name}"
            downloader = pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS)
            try:
                pooch.retrieve(url, f"sha256:{source.sha256}", source.name, target, downloader=downloader)
            except (OSError, ValueError) as error:
                raise LassaError(
                    f"could not download {url}: {_cause(error, target)}. Nothing of it was kept. "
                    "Try again, or name a folder that holds a copy in LASSA_DATA."
                ) from None
    finally:
        logger.setLevel(level)
    return [target / source.name for source in SOURCES]


def _cause(error: Exception, folder: Path) -> str:
    from requests import exceptions

    if isinstance(error, exceptions.HTTPError) and error.response is not None:
        return f"the server answered {error.response.status_code}"
    if isinstance(error, exceptions.ConnectionError | exceptions.Timeout):
        return "there is no connection to the server"
    if isinstance(error, exceptions.RequestException):
        return "the transfer broke off"
    if isinstance(error, ValueError):
        return "its checksum is not the pinned one"
    return f"cannot write to {folder} ({error})"


def default_series() -> Path | None:
    """The file that LASSA_DATA names, or the national series in its folder or among the downloads."""
    named = os.environ.get("LASSA_DATA", "").strip()
    place = Path(named).expanduser() if named else workspace("downloads")
    for path in (place, *(place / source.name for source in SOURCES)):
        if path.is_file():
            return path
    if named:
        problem = f"holds no {SOURCES[0].name}" if place.is_dir() else "does not exist"
        raise InputError(f"LASSA_DATA names {place}, which {problem}. Name a case file, or unset it.")
    return None


def credit(path: str | Path) -> str:
    """Whom to credit, if the file is a published series to the byte; else nothing."""
    digest = hashlib.sha256(Path(path).expanduser().read_bytes()).hexdigest()
    return next((source.credit for source in SOURCES if source.sha256 == digest), "")
