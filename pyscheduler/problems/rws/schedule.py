"""A rotation as one cycle of activities, and as the rows of a solution."""

from collections.abc import Sequence

from pyscheduler.core.errors import FieldError, count, quoted, unknown
from pyscheduler.core.evaluation import Solution
from pyscheduler.problems.rws.instance import Instance


def to_solution(instance: Instance, cycle: Sequence[int], first_day: int = 0) -> Solution:
    """Cut a cycle into weeks. `first_day` is the day of the week of its first activity."""
    width = instance.week_length
    monday = -first_day % width
    names = [instance.names[activity] for activity in (*cycle[monday:], *cycle[:monday])]
    return {"rows": [names[start : start + width] for start in range(0, len(names), width)]}


def to_cycle(instance: Instance, solution: Solution) -> list[int]:
    """Join the rows, making sure that they have the instance's shape and shifts."""
    rows = solution.get("rows")
    if not isinstance(rows, list | tuple):
        raise FieldError(f"expected a list of weeks, found {quoted(rows)}", ("rows",))
    if len(rows) != instance.employees:
        expected = count(instance.employees, "week")
        raise FieldError(f"expected {expected}, one an employee, found {len(rows)}", ("rows",))
    cycle = []
    for week, row in enumerate(rows):
        if not isinstance(row, list | tuple) or len(row) != instance.week_length:
            expected = count(instance.week_length, "day")
            raise FieldError(f"expected a list of {expected} for week {week + 1}", ("rows", week))
        for day, name in enumerate(row):
            activity = instance.activity(str(name)) if isinstance(name, str | int) else None
            if activity is None:
                raise FieldError(unknown("shift", name, instance.names), ("rows", week, day))
            cycle.append(activity)
    return cycle
