import pytest

import pyscheduler
from pyscheduler.formats.overrides import parse_overrides
from pyscheduler.problems.rws import Block
from tests.support import FACTORY


def read(*assignments):
    return pyscheduler.read(FACTORY, overrides=parse_overrides(assignments))


def test_a_list_entry_is_found_by_name_or_position():
    instance = read("shifts.n.block.max=3", "shifts.0.demand.6=2", "shifts.A.end=22:30")
    day, afternoon, night = instance.shifts
    assert (night.block.max, day.demand[6], afternoon.length) == (3, 2, 510)


def test_a_value_can_be_a_list_named_fields_or_nothing():
    instance = read("forbidden=[N D]", "off-block={min: 2}", "work_block.max=null")
    assert instance.forbidden == (("N", "D"),)
    assert (instance.off_block, instance.work_block) == (Block(2), Block(4))


def test_nothing_restores_a_default():
    instance = read("work_block=null", "forbidden=")
    assert (instance.work_block, instance.forbidden) == (Block(), ())


def test_an_override_that_contradicts_the_file_is_named_beside_it():
    with pytest.raises(pyscheduler.InputError, match=r"line \d+ with --set shifts.N.block.max"):
        read("shifts.N.block.max=1")


@pytest.mark.parametrize(
    ("assignment", "message"),
    [
        ("employees", "--set: expected KEY=VALUE"),
        ("employees=many", "--set employees: expected a whole number"),
        ("work_blok.max=5", 'did you mean "work_block"'),
        ("shifts.X.end=1:00", '--set shifts.X.end: unknown entry "X"'),
        ("employees.more=1", "is a single value"),
        ("forbidden=[N", "not valid YAML"),
    ],
)
def test_a_bad_override_is_blamed_and_not_the_file(assignment, message):
    with pytest.raises(pyscheduler.InputError, match=message) as raised:
        read(assignment)
    assert raised.value.place.startswith("--set")
