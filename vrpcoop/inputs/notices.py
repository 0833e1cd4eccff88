"""Telling the user about input that is used, but may not be what was meant."""

import warnings
from collections.abc import Sequence

from vrpcoop.errors import InputWarning

_MOST_NAMED = 20


def warn(text: str) -> None:
    warnings.warn(text, InputWarning, stacklevel=2)


def some(items: Sequence[str]) -> str:
    """A list for a sentence, cut short where it would fill the screen."""
    rest = len(items) - _MOST_NAMED
    return ", ".join(items[:_MOST_NAMED]) + (f" and {rest:,} more" if rest > 0 else "")
