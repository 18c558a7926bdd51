from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyscheduler
from pyscheduler.problems.rws import Block, Instance, Shift
from tests.support import FOUR_CREWS

TABLE_2_2 = ["DDDDNN-", "--AAAAN", "NN--DDD", "AANN---"]


def solution(rows):
    return {"rows": [list(row) for row in rows]}


def fitted(rows, **rules):
    """An instance without limits whose demand these rows meet."""
    days = list(zip(*rows, strict=True))
    shifts = [
        Shift(name, [day.count(name) for day in days], start=start, end=end)
        for name, start, end in [("D", "06:00", "14:00"), ("N", "22:00", "06:00")]
    ]
    return Instance(len(rows), shifts, week_length=len(days), **rules)


def broken(instance, rows):
    violations = pyscheduler.check(instance, solution(rows)).violations
    return [(v.rule, v.who, v.when, v.amount) for v in violations]


def test_the_thesis_example_is_valid():
    assert broken(pyscheduler.read(FOUR_CREWS), TABLE_2_2) == []


def test_one_changed_day_breaks_exactly_its_rules():
    rows = ["DDDDNN-", "--AAAAN", "NN--DDD", "AAND---"]
    assert sorted(broken(pyscheduler.read(FOUR_CREWS), rows), key=str) == [
        ("demand", None, "Thu", 1),
        ("demand", None, "Thu", 1),
        ("forbidden-sequence", "Week 4", "Wed", 1),
        ("shift-block-min", "Week 4", "Thu", 1),
        ("shift-block-min", "Week 4", "Wed", 1),
    ]


def test_blocks_continue_from_the_last_week_into_the_first():
    rows = ["DDD----", "----DDD"]
    assert broken(fitted(rows, work_block=Block(6, 6), off_block=Block(8, 8)), rows) == []
    assert broken(fitted(rows, work_block=Block(1, 4)), rows) == [
        ("work-block-max", "Week 2", "Fri", 2)
    ]


def test_a_triple_forbids_exactly_one_day_off_also_across_the_join():
    one_off, two_off = ["D----N-"], ["D---N--"]
    assert broken(fitted(one_off, forbidden=["N - D"]), one_off) == [
        ("forbidden-sequence", "Week 1", "Sat", 1)
    ]
    assert broken(fitted(two_off, forbidden=["N - D"]), two_off) == []


def test_a_block_that_fills_the_cycle_breaks_any_maximum_and_no_minimum():
    rows = ["DDDDDDD"]
    assert broken(fitted(rows, work_block=Block(30)), rows) == []
    assert broken(fitted(rows, work_block=Block(1, 30)), rows)[0][0] == "work-block-max"


@pytest.mark.parametrize(
    ("objective", "value"),
    [
        ("none", None),
        ("free-weekends", 2),  # weeks 1 and 2
        ("long-weekends", 1),  # week 1 works Friday night
        ("weekends-then-long", 2 * (2 + 1) + 1),  # three weekend shifts of five leave u_fe = 2
        ("weekend-gap", 4),  # from week 2 round to week 1
        ("weekend-spread", 3 * 5**2 + 0**2 + 3**2),
    ],
)
def test_objectives(objective, value):
    rows = ["----N--", "----D--", "-----D-", "-----D-", "-----DD"]
    assert pyscheduler.check(fitted(rows), solution(rows), objective=objective).objective == value


def test_without_a_free_weekend_the_gap_is_one_more_than_the_weeks():
    rows = ["-----D-", "------D"]
    terms = pyscheduler.check(fitted(rows), solution(rows)).terms
    assert (terms["weekend_gap"], terms["weekend_spread"]) == (3, 2**3)


def test_late_shifts_can_be_named():
    rows = ["----N--", "----D--", "----D--"]
    instance = replace(fitted(rows), late_shifts=["d"])
    assert pyscheduler.check(instance, solution(rows)).terms["long_weekends"] == 1


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ({}, "rows: expected a list of weeks"),
        (solution(TABLE_2_2[:3]), "expected 4 weeks"),
        (solution([*TABLE_2_2[:3], "AANN--"]), "7 days for week 4"),
        (solution([*TABLE_2_2[:3], "AANX---"]), 'rows.3.3: unknown shift "X"'),
        ({"rows": [[None] * 7] * 4}, "unknown shift nothing"),
    ],
)
def test_what_is_no_schedule_is_bad_input(bad, message):
    with pytest.raises(pyscheduler.InputError, match=message):
        pyscheduler.check(pyscheduler.read(FOUR_CREWS), bad)


@given(
    st.lists(st.text("DN-", min_size=3, max_size=3), min_size=1, max_size=4),
    st.integers(1, 3),
    st.integers(0, 3),
    st.text("DN-", min_size=2, max_size=5),
)
def test_validity_is_a_search_in_the_unrolled_cycle(rows, low, more, sequence):
    instance = fitted(rows, work_block=Block(low, low + more), forbidden=[list(sequence)])
    days = "".join(rows) * 10
    work = days.replace("N", "D")
    bad = [f"-{'D' * length}-" for length in range(1, low)] + ["D" * (low + more + 1)]
    expected = sequence not in days and not any(pattern in work for pattern in bad)
    assert pyscheduler.check(instance, solution(rows)).valid == expected
