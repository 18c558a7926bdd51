import dataclasses
import pickle

import pytest

import pyscheduler
from pyscheduler.problems.rws import Block, Instance, Shift


def test_records_are_frozen_hashable_and_travel():
    instance = Instance(3, [Shift("D", [1] * 7, start=360, end="14:00")])
    assert instance.shifts[0].length == 480
    assert hash(pickle.loads(pickle.dumps(instance))) == hash(instance)
    with pytest.raises(dataclasses.FrozenInstanceError):
        instance.employees = 4


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Block(5, 3), "minimum of 5 days is above the maximum of 3"),
        (lambda: Block(0), "min: expected at least 1"),
        (lambda: Shift("D\x1b[31m", [1]), "name: expected a name of 1 to 100 printable"),
        (lambda: Instance(3, [Shift("D", [1] * 6)]), "shifts.0.demand: expected a number for each"),
        (lambda: Instance(3, []), "shifts: expected 1 or more entries"),
    ],
)
def test_building_in_code_validates_too(build, message):
    with pytest.raises(pyscheduler.InputError, match=message):
        build()
