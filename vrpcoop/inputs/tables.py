"""CSV files to rows of trimmed text, whatever their encoding and separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from vrpcoop.errors import InputError
from vrpcoop.inputs.numbers import Numbers, proven_marks
from vrpcoop.inputs.text import decode, read_bytes

_DELIMITERS = "\t;|,"  # on a tie the first wins: commas are also decimal marks
_PADDING = " \t\n\u00a0\u202f\u200b\ufeff"
_SNIFFED_ROWS = 200


class Row(NamedTuple):
    """`number` is the one that an editor or a spreadsheet shows."""

    number: int
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """The rows that are not empty, titles and header included."""

    path: Path
    rows: tuple[Row, ...]
    delimiter: str
    encoding: str

    def numbers(self, cells: Iterable[str]) -> Numbers:
        """A reader for the numbers of this table, given all the cells that should hold one."""
        marks = proven_marks(cells) or ({"."} if self.delimiter == "," else set())
        return Numbers(marks.pop() if len(marks) == 1 else None)


def read_table(
    path: Path, *, encoding: str | None = None, delimiter: str | None = None, expected: Iterable[str] = ()
) -> Table:
    text, encoding = decode(read_bytes(path), path, encoding=encoding, expected=expected)
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=\n)', text):  # Excel's own hint
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    delimiter = delimiter or max(_DELIMITERS, key=lambda candidate: _regularity(text, candidate, path))
    rows = tuple(_rows(text, delimiter, path))
    if not rows:
        raise InputError(f"{path} is empty. It needs at least a header row.")
    return Table(path, rows, delimiter, encoding)


def _rows(text: str, delimiter: str, path: Path) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if any(trimmed := tuple(cell.strip(_PADDING) for cell in cells)):
                yield Row(number, trimmed)
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, row {number}: {error}. Look for a quote that is not closed.") from None


def _regularity(text: str, delimiter: str, path: Path) -> int:
    """How many of the first rows this delimiter cuts into the same number of cells."""
    try:
        widths = Counter(len(row.cells) for row in islice(_rows(text, delimiter, path), _SNIFFED_ROWS))
    except InputError:
        return 0
    return max((rows for width, rows in widths.items() if width > 1), default=0)
