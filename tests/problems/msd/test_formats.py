from dataclasses import replace

import pytest

import pyscheduler
from pyscheduler.problems.msd import Instance, ShiftType, Weights
from tests.problems.saving import SAVINGS, assert_survives_mangling

EXPECTED = Instance(
    slot_minutes=360,
    demand=[[1, 4, 3, 2], [1, 5, 3, 0]],
    shift_types=[ShiftType("TYPE1", "06:00", "24:00", "06:00", "18:00")],
    weights=Weights(shortage=2, excess=1, shifts=30, average_length=1000),
    weekly_hours=38.5,
    fewest_duties=4.8,
    most_duties=5,
)
FILES = {
    "text": """# Früh
360
2
yes
1 4 3 2 1 5 3 0
1
T TYPE1 12:0 720 360 720 360 360 *
4.8 5
 38.5
2
1
1000
30
""",
    "dzn": """interval = 360; days = 2; demand = [1,4,3,2,1,5,3,0]; shiftTypes = 1;
minStart = [1]; maxStart = [4]; minLength = [1]; maxLength = [3];
minDuties = 4.8; maxDuties = 5; avgMinutes = 2310;
weightUnderCover = 2; weightOverCover = 1; weightDutiesPerWeek = 1000; weightShiftInstances = 30;
""",
    "yaml": """slot_minutes: 360
demand: [[1, 4, 3, 2], [1, 5, 3, 0]]
shift_types:
  - {name: TYPE1, earliest_start: 6:00, latest_start: 24:00, shortest: 6:00, longest: 18:00}
weights: {shortage: 2, shifts: 30}
average_length: off
weekly_hours: 38.5
fewest_duties: 4.8
most_duties: 5
""",
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", FILES)
def test_every_format_reads_the_same_however_it_was_saved(read, name, saving):
    instance = read(SAVINGS[saving](FILES[name]))
    assert (
        replace(instance, shift_types=[replace(instance.shift_types[0], name="TYPE1")]) == EXPECTED
    )


@pytest.mark.parametrize("name", FILES)
def test_a_mangled_file_is_read_or_refused_without_a_crash(read, name):
    assert_survives_mangling(read, FILES[name])


def test_demand_may_be_a_line_a_day_and_types_limited_to_days(read):
    text = FILES["text"].replace("2 1 5", "2\n1 5").replace("*", "2").replace("yes", "no")
    instance = read(text)
    assert (instance.demand, instance.cyclic) == (EXPECTED.demand, False)
    assert instance.open_days(instance.shift_types[0]) == [1]


def test_a_window_that_opens_before_midnight_belongs_to_the_day_before(read):
    today, eve = read(FILES["text"].replace("12:0 720", "0:0 0").replace("*", "Mon")).shift_types
    assert (list(today.starts(360)), today.days) == ([0], (0,))
    assert (list(eve.starts(360)), eve.days) == ([1080], (1,))


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("text", "5 3 0", "5 3", "line 5: expected the demand of 8 slots, found 7"),
        ("text", "360\n2", "350\n2", "line 2: a day must be a whole number of slots"),
        ("text", "12:0", "noon", 'line 7: expected a start such as 6:0, found "noon"'),
        ("text", "*", "0", "line 7: expected \\*, weekdays or days from 1 to 2"),
        ("text", "4.8 5", "6 5", "line 8, fewest_duties: the fewest duties a week are more"),
        ("text", "30\n", "", "line 12: the file ends here, but the weight of shifts"),
        ("text", "\n1000", "\nhigh", "line 12, weights.average_length: expected a number"),
        ("dzn", "5,3,0", "5,3", r"line 1 \(demand\): expected 8 entries, found 7"),
        ("dzn", "maxLength = [3]", "maxLength = [0]", "the shortest first"),
        ("yaml", "24:00", "5:00", "the latest start is before the earliest"),
        ("yaml", "3, 0]", "3]", "line 2, demand.1: expected 4 numbers"),
        ("yaml", "6:00, longest: 18:00", "7:00, longest: 8:00", "line 4, .* fits slots of 360"),
        ("yaml", "18:00}", "18:00, days: [2]}", "days count from 0 to 1, found 2"),
        ("yaml", "18:00}", "18:00, days: [Mno]}", "expected a weekday"),
        ("yaml", "off\nweekly_hours: 38.5", "hard", "this needs weekly_hours"),
        (
            "yaml",
            "30}\naverage_length: off",
            "30, average_length: 0}\naverage_length: true",
            "no effect",
        ),
    ],
)
def test_a_fault_is_named_with_its_place(read, name, old, new, message):
    assert old in FILES[name]
    with pytest.raises(pyscheduler.InputError, match=message):
        read(FILES[name].replace(old, new))


@pytest.mark.parametrize("extension", [".yaml", ".json", ".txt"])
def test_writing_loses_nothing(tmp_path, extension):
    instances = [EXPECTED, pyscheduler.generate("msd", 1, overrides={"shift_types.0.days": [0, 2]})]
    for instance in instances + [pyscheduler.example("call-centre")] * (extension != ".txt"):
        pyscheduler.write(instance, tmp_path / f"x{extension}")
        assert pyscheduler.read(tmp_path / f"x{extension}") == instance


def test_the_text_format_refuses_what_it_cannot_hold(tmp_path):
    with pytest.raises(pyscheduler.InputError, match="no place for `max_shifts`"):
        pyscheduler.write(replace(EXPECTED, max_shifts=3), tmp_path / "x.txt")


def test_the_public_files_are_read_and_their_dzn_twins_agree(data):
    assert len({pyscheduler.read(file) for file in (data / "msd").glob("set*/*.txt")}) == 93
    for file in (data / "msd" / "dzn").iterdir():
        dzn = pyscheduler.read(file)
        text = pyscheduler.read(data / "msd" / f"{file.stem.replace('-', '/')}.txt")
        assert (dzn.demand, dzn.choices, dzn.weights) == (text.demand, text.choices, text.weights)
