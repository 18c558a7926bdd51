"""Random rotations small enough to enumerate."""

import math
from dataclasses import replace
from functools import cache
from itertools import groupby, permutations, product
from random import Random

from pyscheduler.problems.rws import Block, Instance, Shift
from pyscheduler.problems.rws.checker import evaluate
from pyscheduler.problems.rws.instance import OBJECTIVES

VARIANTS = OBJECTIVES
_MOST_SCHEDULES = 4000
_TIMES = {"D": ("06:00", "14:00"), "N": ("22:00", "06:00"), "A": ("14:00", "22:00")}


def case(seed, objective):
    """An instance and the objective values of all its valid schedules."""
    base = _instance(seed, shortest_week=1 if objective == "none" else 3)
    instance = replace(base, objective=objective)
    return instance, [evaluate(instance, solution).objective for solution in _valid(base)]


@cache
def _valid(instance):
    solutions = ({"rows": list(zip(*days, strict=True))} for days in product(*_columns(instance)))
    return [solution for solution in solutions if evaluate(instance, solution).valid]


def _columns(instance):
    for day in range(instance.week_length):
        names = [shift.name for shift in instance.shifts for _ in range(shift.demand[day])]
        names += ["-"] * (instance.employees - len(names))
        yield sorted(set(permutations(names))) if len(names) == instance.employees else []


@cache
def _instance(seed, shortest_week):
    random = Random(seed)
    while True:
        instance = _planted(random, random.randint(1, 6), random.randint(shortest_week, 7))
        size = math.prod(map(len, _columns(instance)))
        if size <= _MOST_SCHEDULES and (size > 100 or random.random() < 0.1):
            return instance


def _planted(random, weeks, width):
    """Rules drawn around a random cycle, so that many instances are only just feasible."""
    names = list(_TIMES)[: random.randint(1, 3)]
    cycle = []
    while len(cycle) < weeks * width:
        cycle += random.choice([*names, "-", "-"]) * random.randint(1, 3)
    cycle = cycle[: weeks * width]

    def block(inside):
        runs = [len(list(run)) for key, run in groupby(map(inside, cycle * 3)) if key][1:-1] or [2]
        low = max(1, min(runs) + random.choice([-1, -1, 0, 0, 0, 0, 0, 1]))
        high = max(low, max(runs) + random.choice([-1, 0, 0, 0, 1, 2]))
        return Block(low, None if random.random() < 0.2 else high)

    shifts = [
        Shift(
            name,
            [cycle[day::width].count(name) for day in range(width)],
            block(name.__eq__),
            *_TIMES[name],
        )
        for name in names
    ]
    sequences = [random.choices([*names, "-"], k=random.randint(2, 5)) for _ in range(5)]
    return Instance(
        employees=weeks,
        week_length=width,
        shifts=shifts,
        work_block=block("-".__ne__),
        off_block=block("-".__eq__),
        forbidden=[s for s in sequences if "".join(s) not in "".join(cycle * 6) or s[0] == "A"],
    )
