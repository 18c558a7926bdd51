"""How a rotation is shown."""

from pyscheduler.core.evaluation import Solution
from pyscheduler.core.views import Grid, View
from pyscheduler.formats.clock import day_names
from pyscheduler.problems.rws.instance import Instance
from pyscheduler.problems.rws.schedule import to_cycle, to_solution


def views(instance: Instance, solution: Solution) -> list[View]:
    weeks = to_solution(instance, to_cycle(instance, solution))["rows"]
    columns = ["Week", *day_names(instance.week_length)]
    rows = [[number, *week] for number, week in enumerate(weeks, start=1)]
    return [Grid("Rotation", columns, rows, legend=instance.names[1:])]
