"""Demand against cover, as a few lines of text for each day."""

from collections.abc import Callable, Sequence

import click

from pyscheduler.core.views import Cover

_BARS = " ▁▂▃▄▅▆▇█"
_HOURS = 24
_HOURS_A_MARK = 3


def cover_lines(view: Cover) -> list[str]:
    """Two bar charts a day, and under them how many are missing or spare, where any are."""
    peak = max(1, *(max(row) for row in (*view.demand, *view.present)))
    width = _HOURS * (4 if len(view.demand[0]) > 2 * _HOURS else 2)
    margin = max(map(len, view.days)) + 1

    def line(day: str, name: str, text: str) -> str:
        return f"{day:<{margin}}{name:<7}{text}".rstrip()

    def bar(people: int) -> str:
        return _BARS[-(-people * (len(_BARS) - 1) // peak)]

    step = width * _HOURS_A_MARK // _HOURS
    lines = [line("", "", "".join(f"{f'|{h}':<{step}}" for h in range(0, _HOURS, _HOURS_A_MARK)))]
    for day, demand, present in zip(view.days, view.demand, view.present, strict=True):
        lines.append(line(day, "demand", click.style(_strip(demand, width, bar), dim=True)))
        lines.append(line("", "cover", click.style(_strip(present, width, bar), fg="cyan")))
        spare = [there - needed for needed, there in zip(demand, present, strict=True)]
        for name, colour, sign in (("short", "red", -1), ("over", "yellow", 1)):
            if text := _strip([sign * people for people in spare], width, _digit).rstrip():
                lines.append(line("", name, click.style(text, fg=colour)))
    return [*lines, f"A full bar is {peak} people; * is ten or more."]


def _strip(values: Sequence[int], width: int, symbol: Callable[[int], str]) -> str:
    """Each column shows the largest value among the slots that it overlaps."""
    slots = len(values)
    spans = (values[i * slots // width : -(-(i + 1) * slots // width)] for i in range(width))
    return "".join(symbol(max(span)) for span in spans)


def _digit(people: int) -> str:
    return " " if people <= 0 else str(people) if people < 10 else "*"
