"""Demand as a call centre exports it: rows of day, time and head count."""

import math
import re
from collections import Counter, defaultdict
from contextlib import suppress
from datetime import date, datetime
from itertools import pairwise
from typing import NamedTuple

from pyscheduler.core.document import Document
from pyscheduler.core.errors import InputError, quoted
from pyscheduler.formats.clock import (
    MINUTES_A_DAY,
    WEEKDAYS,
    format_clock,
    parse_time_of_day,
    parse_weekday,
)
from pyscheduler.formats.delimited import read_rows
from pyscheduler.formats.lines import Line, Lines
from pyscheduler.formats.source import Source, read_source
from pyscheduler.problems.msd.shift_types import MAX_DAYS

_HEADINGS = {
    "day": ("date", "day", "weekday"),
    "time": ("time", "start", "from", "interval", "slot", "period", "hour"),
    "head count": (
        *("required", "needed", "demand", "headcount", "head", "agents", "staff", "people"),
        *("employees", "workers", "fte", "count"),
    ),
}
"""The words that mark each column, the surest first."""
_OTHER_MEANINGS = {"end", "ending", "until", "call", "calls", "contacts", "volume"}
_DATES = ("%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d %b %Y", "%d-%b-%Y")
_LONGEST_PAUSE_DAYS = 31
"""Days without rows. More are most likely a mistyped date."""


class _Reading(NamedTuple):
    day: int | str | date
    minute: int
    people: int
    row: Line


def load_references(document: Document) -> None:
    """Where `demand` names a file, put its content there."""
    key, data = document.key("demand"), document.data
    if not isinstance(data.get(key), str):
        return
    source = read_source(document.path_in("demand"))
    readings = _readings(source)
    given = parse_weekday(str(data.get(document.key("first_weekday"))))
    days, first_weekday = _calendar(readings, given)
    by_minute, step = _by_minute(readings, days)
    grid = math.gcd(step, MINUTES_A_DAY, *(reading.minute for reading in readings))
    slot = str(data.setdefault(document.key("slot_minutes"), grid))
    width = int(slot) if slot in map(str, range(1, MINUTES_A_DAY + 1)) else grid
    data[key] = [
        [max(day[at : at + width]) for at in range(0, len(day), width)] for day in by_minute
    ]
    document.places[key,] = source.name
    if first_weekday:
        data[document.key("first_weekday")] = first_weekday


def likeness(lines: Lines) -> int:
    rows = [" ".join(words) for words in lines.head(5)]
    return sum(bool(re.search(r"[,;].*\d:\d\d.*[,;]\s*\d", row)) for row in rows)


def refuse_as_instance(lines: Lines) -> Document:
    raise InputError(
        "this looks like demand alone, without shift types. Write an instance with "
        "`pyscheduler example call-centre --out FILE.yaml`, and name this file as its `demand`",
        lines.source.name,
    )


def _readings(source: Source) -> list[_Reading]:
    rows = read_rows(source)
    first = next((at for at, row in enumerate(rows) if any(map(_is_time, row.words))), None)
    if first is None or len(rows[first].words) < len(_HEADINGS):
        raise InputError("expected rows of day, time and head count, as Mon,08:00,4", source.name)
    # Above the data there may be a header, a title, or a first row with a mistyped time.
    header = rows[first - 1] if first and sum(map(bool, rows[first - 1].words)) > 2 else None
    if header and any(word.isdecimal() for word in header.words):
        first, header = first - 1, None
    columns = _columns(header, rows[first])
    return [
        _reading(row, columns) for row in rows[first:] if not header or row.words != header.words
    ]


def _is_time(cell: str) -> bool:
    return _time(cell) is not None


def _time(cell: str) -> int | None:
    """Of a range such as 08:00-08:30, the start."""
    return parse_time_of_day(re.split("[-\u2013]", cell)[0])


def _columns(header: Line | None, sample: Line) -> list[int]:
    words = [set(re.findall(r"[a-z]+", cell.lower())) for cell in header.words] if header else []
    usable = [at for at, cell in enumerate(words) if cell.isdisjoint(_OTHER_MEANINGS)]
    found: dict[str, int] = {}
    for name in ("head count", "day", "time"):
        free = [at for at in usable if at not in found.values()]
        marked = dict.fromkeys(at for mark in _HEADINGS[name] for at in free if mark in words[at])
        if len(marked) == 1 or (marked and name != "head count"):
            found[name] = next(iter(marked))
    if len(found) == len(_HEADINGS):
        return [found[name] for name in _HEADINGS]
    filled = [at for at, cell in enumerate(sample.words) if cell]
    if (
        len(filled) != len(_HEADINGS)
        or len(usable) < len(words)
        or _is_time(sample.words[filled[0]])
    ):
        raise (header or sample).error(
            "cannot tell which columns to use; give a row for each day and interval, under the "
            'headings "day", "start time" and "head count"'
        )
    return filled


def _reading(row: Line, columns: list[int]) -> _Reading:
    day, time, people = (row.words[at] if at < len(row.words) else "" for at in columns)
    if (minute := _time(time)) is None:
        raise row.error(f"expected a time from 00:00 to 23:59, found {quoted(time)}")
    if not (whole := re.fullmatch(r"([0-9]{1,6})(?:[.,]00?)?", people)):
        raise row.error(f"expected a whole number of people, found {quoted(people)}")
    return _Reading(_day(day, row), minute, int(whole[1]), row)


def _day(text: str, row: Line) -> int | str | date:
    if re.fullmatch("[0-9]{1,4}", text):
        return int(text)
    if (weekday := parse_weekday(text)) is not None:
        return WEEKDAYS[weekday]
    for pattern in _DATES:
        with suppress(ValueError):
            return datetime.strptime(re.sub("[ T]00:00(:00)?$", "", text), pattern).date()
    raise row.error(
        f"expected a weekday, a day's number or a date such as 2027-01-31, found {quoted(text)}"
    )


def _calendar(readings: list[_Reading], first_weekday: int | None) -> tuple[list[int], str | None]:
    """The number of each reading's day, and the weekday of day 0 if the file shows it."""
    first = readings[0]
    if odd := next((r for r in readings if type(r.day) is not type(first.day)), None):
        raise odd.row.error("this day is not written like those above it")
    numbers = [
        (WEEKDAYS.index(day) - (first_weekday or 0)) % len(WEEKDAYS)
        if isinstance(day, str)
        else day
        if isinstance(day, int)
        else day.toordinal()
        for day in (reading.day for reading in readings)
    ]
    start = min(numbers)
    if isinstance(first.day, str):
        start, weekday = 0, None
    elif isinstance(first.day, int):
        start, weekday = min(start, 1), None
    else:
        weekday = WEEKDAYS[date.fromordinal(start).weekday()]
    for before, day in pairwise(sorted({start, *numbers})):
        if day - before > _LONGEST_PAUSE_DAYS or day - start >= MAX_DAYS:
            raise readings[numbers.index(day)].row.error(
                f"this day is {day - before:,} days after the one before it; the limits are "
                f"{_LONGEST_PAUSE_DAYS} between rows and {MAX_DAYS:,} in all"
            )
    return [number - start for number in numbers], weekday


def _by_minute(readings: list[_Reading], days: list[int]) -> tuple[list[list[int]], int]:
    """Each reading holds for the file's interval. Outside a day's rows, nobody is needed."""
    of_day = defaultdict(list)
    for day, reading in zip(days, readings, strict=True):
        of_day[day].append(reading)
    pairs = [
        pair for same in of_day.values() for pair in pairwise(sorted(same, key=lambda r: r.minute))
    ]
    if not pairs:
        raise readings[0].row.error("expected several rows a day, one for each interval")
    gaps = Counter(after.minute - before.minute for before, after in pairs)
    step = max(gaps, key=lambda gap: (gap > 0, gaps[gap], -gap))
    for before, after in pairs:
        if after.minute == before.minute:
            raise after.row.error(f"this day and time are also in {before.row.place}")
        if after.minute - before.minute != step:
            raise after.row.error(
                f"the rows are {step} minutes apart, but this one follows "
                f"{format_clock(before.minute)}; give every interval, with 0 where nobody is "
                "needed, and put times after midnight on the next day"
            )
    week = len(WEEKDAYS) if isinstance(readings[0].day, str) else max(days) + 1
    demand = [[0] * MINUTES_A_DAY for _ in range(week)]
    for day, reading in zip(days, readings, strict=True):
        end = min(reading.minute + step, MINUTES_A_DAY)
        demand[day][reading.minute : end] = [reading.people] * (end - reading.minute)
    return demand, step
