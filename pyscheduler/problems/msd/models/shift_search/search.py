"""The search itself: a Metropolis walk at a fixed temperature."""

import math
from random import Random

from pyscheduler.core.engine import Job
from pyscheduler.problems.msd.instance import Instance
from pyscheduler.problems.msd.models.catalogue import Catalogue
from pyscheduler.problems.msd.models.claims import Claims
from pyscheduler.problems.msd.models.shift_search.moves import Moves
from pyscheduler.problems.msd.models.shift_search.staffing import Pricer

_TEMPERATURE = 0.3
"""As a part of one shift's cost."""
_MOVE_WEIGHTS = (4, 3, 3)
_NOTHING_NEW = 300
"""The search ends after so many moves in a row that lead only to sets it has priced before."""


def solve(instance: Instance, job: Job) -> None:
    catalogue, random = Catalogue(instance), Random(job.seed)
    claims = Claims(catalogue, job)
    pricer = Pricer(catalogue, job, claims)
    if math.isinf(bound := pricer.bound()):
        return  # it is for the exact engines to say that there is no design
    claims.bounded(bound)

    moves = Moves(catalogue, pricer, job.seed)
    current, stale = moves.construct(), 0
    pricer.price(frozenset())
    temperature = _TEMPERATURE * max(catalogue.costs.shift, 1)
    while current.duties and stale < _NOTHING_NEW and not claims.settled:
        priced_before = pricer.price.cache_info().misses
        (move,) = random.choices((moves.nudge, moves.swap_ends, moves.rebuild), _MOVE_WEIGHTS)
        candidate = move(current)
        if candidate.duties and candidate.cost <= current.cost + temperature * random.expovariate(
            1
        ):
            current = candidate
        stale = stale + 1 if pricer.price.cache_info().misses == priced_before else 0
