"""Random instances like the public benchmark set's (thesis 2.5.1). Some are infeasible."""

import math
from random import Random
from typing import Annotated, Any

from pyscheduler.core.fields import Whole, between
from pyscheduler.core.record import Record, record
from pyscheduler.problems.rws.formats.shared import STANDARD_SHIFTS, clock_times
from pyscheduler.problems.rws.instance import MAX_EMPLOYEES, Instance

_WEEK, _WEEKDAYS = 7, 5
_SHARE_OFF = 0.2857
_LIGHT_WEEKEND_CHANCE = 0.3
_LONGEST_BLOCKS = {"D": (5, 7), "A": (4, 6), "N": (4, 5)}
_PAIRS = ("N D", "N A", "A D")
_TRIPLES = ("N - N", "A - D", "N - A", "N - D")


@record
class Options(Record):
    """Whatever is left out is drawn at random."""

    employees: Annotated[Whole, between(2, MAX_EMPLOYEES)] | None = None
    shifts: Annotated[Whole, between(1, len(STANDARD_SHIFTS))] | None = None
    light_weekends: bool | None = None


def generate(random: Random, options: Options) -> Instance:
    drawn = random.randint(9, 51), random.randint(2, 3), random.random() < _LIGHT_WEEKEND_CHANCE
    employees, count = options.employees or drawn[0], options.shifts or drawn[1]
    light = drawn[2] if options.light_weekends is None else options.light_weekends

    days_off = math.floor(employees * _WEEK * _SHARE_OFF)
    crews = _split(random, (employees * _WEEK - days_off) // _WEEK, count)
    shifts: list[dict[str, Any]] = [
        {
            "name": name,
            "demand": _light_weekend(crew) if light else [crew] * _WEEK,
            "block": {"min": random.randint(2, 3), "max": random.randint(*_LONGEST_BLOCKS[name])},
            **clock_times(start, length),
        }
        for (name, start, length), crew in zip(STANDARD_SHIFTS, crews, strict=False)
    ]
    off_block = {"min": random.randint(1, 2), "max": random.randint(2, 4)}
    names = {"-", *(shift["name"] for shift in shifts)}
    sequences = _PAIRS + _TRIPLES if off_block["min"] == 1 else _PAIRS
    return Instance.from_data(
        {
            "employees": employees,
            "shifts": shifts,
            "work_block": {"min": random.randint(3, 4), "max": random.randint(5, 7)},
            "off_block": off_block,
            "forbidden": [rule for rule in sequences if names.issuperset(rule.split())],
        }
    )


def _split(random: Random, people: int, shifts: int) -> list[int]:
    weights = [random.uniform(1, 4) for _ in range(shifts)]
    crews = [math.floor(people * weight / sum(weights)) for weight in weights]
    crews[crews.index(min(crews))] += people - sum(crews)
    return crews


def _light_weekend(crew: int) -> list[int]:
    """Half of the weekend's duties move to the weekdays."""
    moved = crew // 2
    each, rest = divmod(moved * (_WEEK - _WEEKDAYS), _WEEKDAYS)
    weekdays = [crew + each + (day < rest) for day in range(_WEEKDAYS)]
    return weekdays + [crew - moved] * (_WEEK - _WEEKDAYS)
