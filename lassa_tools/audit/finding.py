"""What one of a referee's checks found."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    check: str
    message: str
