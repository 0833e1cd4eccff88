"""Numbers as people and spreadsheets write them. What could mean two things is refused."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

_GAPS = " \u00a0\u202f\u2009'\u2019"
_EXPONENT = r"(?:[eE][+-]?\d+)?"


def _form(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+|[1-9]\d{{0,2}}(?:[{_GAPS}]\d{{3}})+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+){_EXPONENT}", re.ASCII)


_FORMS = {".": _form(".", ","), ",": _form(",", ".")}
_TO_PLAIN = {
    ".": str.maketrans("", "", "," + _GAPS),
    ",": str.maketrans(",", ".", "." + _GAPS),
}


def _readings(text: str) -> dict[str, float]:
    """The value under each decimal mark that fits."""
    text = text.replace("\u2212", "-")
    return {
        mark: float(text.translate(_TO_PLAIN[mark])) for mark, form in _FORMS.items() if form.fullmatch(text)
    }


def proven_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that some cell can only be read with, as 1,5 can and 1,500 cannot."""
    marks: set[str] = set()
    for text in cells:
        if ("." in text or "," in text) and len(readings := _readings(text)) == 1:
            marks.update(readings)
    return marks


@dataclass(frozen=True)
class Numbers:
    """Reads cells. `decimal` settles those like 1,234; with `strict` the other mark is refused."""

    decimal: str | None = None
    strict: bool = False
    mend: str = "Write it without a thousands separator, or with other than three decimals."

    def __call__(self, text: str) -> float:
        """Raises ValueError with a sentence for the user."""
        if text.isascii() and text.isdigit():
            return float(text)
        readings = _readings(text)
        if not readings:
            raise ValueError(f"{text!r} is not a number. Write one like 12 or 12.5, without a unit.")
        if self.decimal is not None and self.decimal in readings:
            return readings[self.decimal]
        if self.strict:
            raise ValueError(f"{text!r} is not a number with the decimal mark {self.decimal!r}. Correct it.")
        if len(values := set(readings.values())) > 1:
            raise ValueError(f"{text!r} could be {min(values):g} or {max(values):g}. {self.mend}")
        return values.pop()
