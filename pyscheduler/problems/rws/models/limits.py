"""Reasoning about block lengths and symmetry that the models share."""

from collections.abc import Sequence
from typing import NamedTuple

from pyscheduler.problems.rws.instance import Block, Instance


class Limits(NamedTuple):
    min: int
    max: int | None


def binding(instance: Instance, block: Block, demand: Sequence[int]) -> Limits:
    """Limits with a block's effect that are no larger than the days that they count."""
    days = sum(demand)
    if days == instance.cycle_length:
        # The block never ends, which keeps any minimum and breaks any maximum.
        return Limits(1, block.max and 1)
    reachable = block.max is not None and block.max < days
    return Limits(min(block.min, max(days, 0) + 1), block.max if reachable else None)


def first_day(instance: Instance) -> int | None:
    """A day of the week on which some optimal rotation starts a work block, if one is known.

    Demand that rises forces a start (2.18). If no day differs from another, any will do (2.19),
    but only without an objective, because weekends do differ.
    """
    at_work = instance.at_work
    for day in range(instance.week_length):
        if at_work[day] > at_work[day - 1]:
            return day
    constant = all(len(set(shift.demand)) == 1 for shift in instance.shifts)
    return 0 if constant and instance.objective == "none" else None
