"""Tell a user who asks to maximise how to say so. "Did you mean 'minimise'?" would turn the problem round."""

from collections.abc import Mapping

from lassa_engine.errors import InputError


def minimise_instead(benefit: object, spelling: str) -> str:
    """The advice, with the `spelling` of the key or the flag that takes a cost."""
    one_line = " ".join(str(benefit).split())
    return f'the solver only minimises. To maximise this, minimise its negative: {spelling} "-({one_line})".'


def refuse_maximising(control: Mapping[str, object]) -> None:
    """Refuse a [control] table with a key such as `maximise`, `maximize` or `max`."""
    for key, benefit in control.items():
        word = str(key).casefold()
        if word == "max" or word.startswith("maxim"):
            raise InputError(f"control.{key}: {minimise_instead(benefit, 'minimise =')}")
