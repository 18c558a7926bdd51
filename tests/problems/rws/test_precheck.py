import pytest

import pyscheduler
from pyscheduler.problems.rws import Block, Instance, Shift


@pytest.mark.parametrize(
    ("instance", "sentence"),
    [
        (
            Instance(4, [Shift("D", [3, 3, 5, 3, 3, 0, 0])]),
            "The shifts on Wed need 5 people, but the rotation has only 4 employees.",
        ),
        (  # thesis Table 2.4
            Instance(9, [Shift("D", [5, 5, 5, 5, 5, 2, 2], Block(3, 4))]),
            "at least 3 must start on Mon and 3 more must end on Fri. "
            "All 6 include Wed, which has room for only 5.",
        ),
        (
            Instance(7, [Shift("D", [6] * 7)], work_block=Block(3, 5), off_block=Block(2, 3)),
            "42 days of work need at least 9 blocks of 3 to 5 days, and 7 days off fill at most 3",
        ),
        (
            Instance(3, [Shift("N", [1] * 7, Block(4, 5))]),
            "7 days of shift N, which no number of blocks of 4 to 5 days adds up to",
        ),
        (
            Instance(2, [Shift("D", [2] * 7)], work_block=Block(1, 6)),
            "fills every day of every employee with work",
        ),
    ],
)
def test_counting_explains_infeasibility_without_starting_an_engine(instance, sentence):
    result = pyscheduler.solve(instance)
    assert (result.status, result.proved_by) == ("infeasible", "precheck")
    assert sentence in result.reason
    assert {run.stopped for run in result.runs} == {"not-started"}
