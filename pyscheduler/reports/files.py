"""Result files."""

import csv
import io
from collections.abc import Callable
from pathlib import Path

from pyscheduler.core.record import Record
from pyscheduler.core.result import Verdict
from pyscheduler.core.views import Cell, Table
from pyscheduler.formats.jsonfile import format_json
from pyscheduler.formats.output import by_extension, ensure_writable, write_atomically
from pyscheduler.problems.registry import family_of


def write_result(instance: Record, verdict: Verdict, path: Path) -> None:
    """A file that can hold only a schedule is left alone when there is none."""
    content = by_extension(path, _WRITERS)(instance, verdict)
    if content is not None:
        write_atomically(path, content)


def holds_only_schedules(path: Path) -> bool:
    return by_extension(path, _WRITERS) is _as_csv


def ensure_result_writable(path: Path) -> None:
    by_extension(path, _WRITERS)
    ensure_writable(path)


def format_csv(table: Table) -> str:
    text = io.StringIO()
    rows = (table.columns, *table.rows)
    csv.writer(text, lineterminator="\n").writerows(map(_inert, row) for row in rows)
    return text.getvalue()


def _inert(cell: Cell) -> Cell:
    """Keep a spreadsheet from taking a user's text for a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell[1:] and cell[0] in "=+-@" else cell


def _as_json(instance: Record, verdict: Verdict) -> str:
    return format_json(verdict.to_dict())


def _as_csv(instance: Record, verdict: Verdict) -> str | None:
    if verdict.solution is None:
        return None
    views = family_of(instance).views(instance, verdict.solution)
    return format_csv(next(view for view in views if isinstance(view, Table)))


_WRITERS: dict[str, Callable[[Record, Verdict], str | None]] = {".json": _as_json, ".csv": _as_csv}
