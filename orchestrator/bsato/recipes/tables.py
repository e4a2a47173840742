"""Plain lists of polynomials, one a line, and CSV with a row for each job."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Collection, Iterator

from bsato.notation.names import FUNCTIONS
from bsato.notation.tokens import GREEK
from bsato.recipes.document import Entries
from bsato.recipes.files import MAX_BYTES, LineError
from bsato.tasks.core.reading import nearest

_SYNONYMS = {"polynomial": "f", "polynomials": "f", "poly": "f", "variables": "vars"}
_SYNONYMS |= dict.fromkeys(("notes", "remark", "remarks", "comment", "comments"), "note")


def is_prose(line: str) -> bool:
    """Tell a title from a polynomial, even a misspelt one: it has words, and no sums or powers."""
    words = set(re.findall(r"[^\W\d_]{3,}", line)) - GREEK - FUNCTIONS
    spoken = [word for word in words if re.search(r"[^aeiou][aeiou].", word, re.IGNORECASE)]
    return bool(spoken) and not re.search(r"[\^*+=²³]", line)


def _cells(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]


def _header(line: str) -> tuple[str, list[str]] | None:
    """Return the delimiter and the columns, if this line names the column of polynomials."""
    for delimiter in ",;\t|" if len(line) < 2000 else "":
        columns = [_SYNONYMS.get(cell.lower(), cell.lower()) for cell in _cells(line, delimiter)]
        if {"f", "module"} & set(columns) and all(re.fullmatch(r"[\w -]*", column) for column in columns):
            return delimiter, columns
    return None


def _rows(lines: list[str], start: int, delimiter: str, columns: list[str]) -> Iterator[Entries]:
    csv.field_size_limit(MAX_BYTES)
    if len(columns) == 1:
        delimiter = "\t"
    reader = csv.reader(
        (line + "\n" for line in lines[start:]), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    try:
        for row in reader:
            line, cells = start + reader.line_num, [cell.strip() for cell in row]
            if (
                not any(cells)
                or cells[0].startswith("#")
                or [_SYNONYMS.get(c.lower(), c.lower()) for c in cells] == columns
            ):
                continue
            entries = Entries(line)
            for i, cell in enumerate(cells):
                if cell and not (i < len(columns) and columns[i]):
                    raise LineError(
                        line, f"{cell[:30]!r} is in no named column; quote a cell that holds {delimiter!r}"
                    )
                if cell:
                    entries.put(columns[i], cell, line)
            yield entries
    except csv.Error as error:
        raise LineError(start + reader.line_num, f"this is not valid CSV: {error}") from None


def load_table(
    text: str, keys: Callable[[], Collection[str]], notify: Callable[[str], None]
) -> Iterator[Entries]:
    """Yield a job for each polynomial. `keys` gives the columns that mean something."""
    lines = text.split("\n")
    content = [
        (number, line)
        for number, line in enumerate(lines, 1)
        if line.strip(" \t,;") and line.strip()[0] != "#"
    ]
    for index, (number, line) in enumerate(content[:3]):
        if header := _header(line):
            for title, text in content[:index]:
                if not (is_prose(text) or text.lower().startswith("sep=")):
                    raise LineError(title, f"this stands above the header on line {number}, and is no title")
            for column in filter(None, header[1]):
                if column.replace(" ", "_").replace("-", "_") not in keys():
                    raise LineError(number, f"the column {column!r} is unknown; {nearest(column, keys())}")
            yield from _rows(lines, number, *header)
            return
    if len(content) > 1 and is_prose(content[0][1]):
        notify(f"line {content.pop(0)[0]} is taken for a title")
    for number, line in content:
        for cell in re.split(r"(?<!\\);(?![^\[]*\])", line.partition("#")[0]):
            if polynomial := cell.strip(" \t,").strip('"'):
                entries = Entries(number)
                entries.put("f", polynomial, number)
                yield entries
