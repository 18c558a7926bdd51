"""CSV as spreadsheets save it: with commas, semicolons or tabs, and with empty rows."""

import csv
import io
from collections import Counter

from pyscheduler.core.errors import InputError
from pyscheduler.formats.lines import Line
from pyscheduler.formats.source import MAX_VALUES, Source

_DELIMITERS = "\t;|,"
"""In order of trust: a comma may also be a decimal one, or part of a text."""
_SAMPLE_LINES = 50


def read_rows(source: Source) -> list[Line]:
    """The rows that have content, with their cells trimmed."""
    if sum(map(source.text.count, _DELIMITERS + "\n")) > MAX_VALUES:
        raise InputError(f"the file has more than the limit of {MAX_VALUES:,} cells", source.name)
    reader = csv.reader(
        io.StringIO(source.text), delimiter=_delimiter(source), skipinitialspace=True
    )
    rows = []
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if any(cells) and not cells[0].lower().startswith(("#", "sep=")):
                rows.append(Line(source.place(reader.line_num), cells))
    except csv.Error as error:
        raise InputError(str(error), source.place(reader.line_num)) from None
    return rows


def _delimiter(source: Source) -> str:
    """The one that is in the most lines."""
    lines = source.text.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    counts = Counter(mark for line in lines for mark in _DELIMITERS if mark in line.strip())
    return max(_DELIMITERS, key=counts.__getitem__)
