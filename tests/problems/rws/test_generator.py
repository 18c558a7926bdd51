import pytest

import pyscheduler


def test_a_seed_names_one_instance():
    assert pyscheduler.generate("rws", 3) == pyscheduler.generate("rws", 3)
    assert pyscheduler.generate("rws", 3) != pyscheduler.generate("rws", 4)


def test_instances_have_the_ranges_of_the_thesis():
    instances = [pyscheduler.generate("rws", seed) for seed in range(300)]
    assert {instance.employees for instance in instances} <= set(range(9, 52))
    assert {len(instance.shifts) for instance in instances} == {2, 3}
    assert {instance.work_block.max for instance in instances} == {5, 6, 7}
    assert all(0.64 < sum(i.at_work) / i.cycle_length < 0.73 for i in instances)
    light = sum(instance.at_work[0] > instance.at_work[6] for instance in instances)
    assert 60 < light < 120, "three in ten have light weekends"


def test_overrides_reach_the_generator_and_then_the_instance():
    overrides = {"employees": "700", "shifts": 1, "work_block.max": 9}
    instance = pyscheduler.generate("rws", 1, overrides=overrides)
    assert (instance.employees, len(instance.shifts), instance.work_block.max) == (700, 1, 9)
    assert sum(instance.at_work) == 700 * 5


@pytest.mark.parametrize(
    ("overrides", "message"),
    [({"employes": 9}, 'did you mean "employees"'), ({"shifts": 9}, "--set shifts: .* at most 3")],
)
def test_bad_options_are_refused(overrides, message):
    with pytest.raises(pyscheduler.InputError, match=message):
        pyscheduler.generate("rws", 1, overrides=overrides)
