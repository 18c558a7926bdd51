"""What both benchmark formats need on their way to the native one."""

from typing import Any

from pyscheduler.formats.clock import format_clock

_TIMES = ("earliest_start", "latest_start", "shortest", "longest")


def shift_type(name: str, *minutes: int) -> dict[str, Any]:
    """From the earliest and latest start, and the shortest and longest length."""
    return {"name": name, **dict(zip(_TIMES, map(format_clock, minutes), strict=True))}


def by_day(demand: list[Any], days: int) -> list[list[Any]]:
    width = len(demand) // days
    return [demand[day * width : (day + 1) * width] for day in range(days)]
