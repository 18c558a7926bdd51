import math

import pytest

from pyscheduler.core.evaluation import Evaluation, Goal
from pyscheduler.core.events import Bounded, Found, Refuted
from pyscheduler.portfolio.collector import BadClaimError, Collector


def collect(sense, **claims):
    collector = Collector(
        Goal(sense, step=1), lambda solution: Evaluation((), {}, solution["cost"])
    )
    for source, claim in claims.items():
        collector.take(source, claim, 0)
    return collector


def costing(cost):
    return Found({"cost": cost})


def test_the_best_schedule_and_the_tightest_bound_are_kept():
    low = collect("min", a=costing(9), b=costing(7), c=costing(8), d=Bounded(4.2), e=Bounded(3))
    assert (low.status, low.objective, low.bound, low.proved_by) == ("feasible", 7, 5, None)
    assert [(step.engine, step.objective, step.bound) for step in low.improvements] == [
        ("a", 9, None),
        ("b", 7, None),
        ("d", 7, 5),
    ]
    high = collect("max", a=costing(7), b=costing(9), c=Bounded(12), d=Bounded(9.9))
    assert (high.status, high.objective, high.proved_by) == ("optimal", 9, "d")


def test_zero_is_a_value():
    assert collect("min", a=costing(0), b=Bounded(0)).status == "optimal"


def test_without_an_objective_a_schedule_is_feasible_and_final():
    collector = collect("none", a=costing(None), b=Bounded(0))
    assert (collector.status, collector.bound) == ("feasible", None)
    assert collector.is_final(collector.status)


@pytest.mark.parametrize("wrong", [Bounded(8), Refuted()])
@pytest.mark.parametrize("first", ["wrong", "right"])
def test_a_schedule_exposes_a_false_proof_in_either_order(wrong, first):
    claims = {"wrong": wrong, "right": costing(7), "sound": Bounded(7)}
    collector = collect("min", **{first: claims[first], **claims})
    assert (collector.status, collector.proved_by) == ("feasible", None)
    assert [text.split()[0] for text in collector.contradictions] == ["wrong"]


def test_a_bound_must_be_a_number():
    with pytest.raises(BadClaimError):
        collect("min", a=Bounded(math.nan))
