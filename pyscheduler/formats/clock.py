"""Clock times and durations: minutes in code, `06:30` in files."""

import re
from typing import Annotated

from pyscheduler.core.errors import FieldError, quoted
from pyscheduler.core.fields import spelled

MINUTES_A_DAY = 24 * 60
MAX_MINUTES = 1000 * 60 - 1
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")

_WEEKDAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_TIME_OF_DAY = re.compile(r"(\d{1,2})(?:[:.]([0-5]\d)(?::00)?)?\s*(?:([ap])\.?m\.?)?")
_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(?::00)?")


def parse_clock(text: str) -> int | None:
    """Minutes since midnight. Hours from 24 lie on the following day."""
    match = _CLOCK.fullmatch(text.strip())
    return int(match[1]) * 60 + int(match[2]) if match else None


def parse_time_of_day(text: str) -> int | None:
    """Also as exports write it: `06.30`, `6:30 PM` or `6am`."""
    match = _TIME_OF_DAY.fullmatch(text.strip().lower())
    if match is None or not (match[2] or match[3]):
        return None
    hours = int(match[1])
    if match[3]:
        hours = hours % 12 + (12 if match[3] == "p" else 0) if 1 <= hours <= 12 else 24
    return hours * 60 + int(match[2] or 0) if hours < 24 else None


def parse_weekday(text: str) -> int | None:
    """0 for `Mo`, `mon` or `Monday`."""
    word = text.strip().rstrip(".").lower()
    matches = (day for day, name in enumerate(_WEEKDAY_NAMES) if name.startswith(word))
    return next(matches, None) if len(word) >= 2 else None


def format_clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def day_names(days: int) -> list[str]:
    """Weekdays for a week, and numbers from 1 for a period of any other length."""
    return list(WEEKDAYS) if days == len(WEEKDAYS) else [f"Day {day + 1}" for day in range(days)]


def _minutes(value: object, from_file: bool) -> int:
    # In a file a bare 6 could be hours or minutes, so only code may give a number.
    if type(value) is int and not from_file and 0 <= value <= MAX_MINUTES:
        return value
    if isinstance(value, str) and (minutes := parse_clock(value)) is not None:
        return minutes
    raise FieldError(f'expected hours and minutes, as in "06:30", found {quoted(value)}')


Clock = Annotated[int, spelled(_minutes, format_clock)]
