import csv
from dataclasses import replace

import pytest

import pyscheduler
from pyscheduler.problems.rws import Block, Instance, Shift
from tests.problems.saving import SAVINGS, assert_survives_mangling
from tests.support import FACTORY

EXPECTED = Instance(
    employees=5,
    week_length=4,
    shifts=[
        Shift("D", [2, 2, 1, 1], Block(2, 5), "06:00", "14:00"),
        Shift("A", [1, 1, 1, 0], Block(1, 3), "14:00", "22:00"),
    ],
    work_block=Block(3, 6),
    off_block=Block(1, 4),
    forbidden=["A D", "A - D"],
)
FILES = {
    "text": """# Días
4
5
2
2 2 1 1
1 1 1 0
D 360 480 2 5
A 840 480 1 3
1 4
3 6
1 1
A D
A - D
""",
    "dzn-real": """% Días
groups = 5; numShifts = 2;
demand = [| 2, 2, 1, 1, | 1, 1, 1, 0 |];
minShift = [2, 1]; maxShift = [5, 3];
minOff = 1; maxOff = 4; minOn = 3; maxOn = 6;
forbidden = [{}, {1}];
forbidden3 = [| 2, 0, 1 |];
""",
    "dzn-challenge": """/* Días */ week_length = 4; nb_workers = 5; nb_shifts = 2;
min_daysoff = 1; max_daysoff = 4; min_work = 3; max_work = 6;
temp_req = array2d(1..2, 1..4, [2, 2, 1, 1, 1, 1, 1, 0]);
shift_name = ["D", "A"]; shift_start = [360, 840]; shift_length = [480, 480];
shift_block_min = [2, 1]; shift_block_max = [5, 3];
nb_forbidden = 2; forbidden_before = [2, 2]; forbidden_after = [1, 1];
forbidden_daysoff = [false, true];
""",
    "yaml": """# Días
problem: rws
employees: 5
week_length: 4
shifts:
  - {name: D, start: 6:00, end: 14:00, demand: [2, 2, 1, 1], block: {min: 2, max: 5}}
  - {name: A, start: 14:00, end: 22:00, demand: [1, 1, 1, 0], block: {max: 3}}
work_block: {min: 3, max: 6}
off_block:
  max: 4
forbidden: [A D, [A, "-", D]]
""",
    "json": """{"problem": "rws", "employees": 5, "week_length": 4, "shifts": [
{"name": "D", "start": "6:00", "end": "14:00", "demand": [2,2,1,1], "block": {"min": 2, "max": 5}},
{"name": "A", "start": "14:00", "end": "22:00", "demand": [1,1,1,0], "block": {"max": 3}}],
"work_block": {"min": 3, "max": 6}, "off_block": {"max": 4}, "forbidden": ["A D", "A - D"]}
""",
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", FILES)
def test_every_format_reads_the_same_however_it_was_saved(read, name, saving):
    assert read(SAVINGS[saving](FILES[name])) == EXPECTED


def test_yaml_indented_with_tabs(read):
    assert read(FACTORY.read_text().replace("  ", "\t")) == pyscheduler.read(FACTORY)


def test_shift_names_match_in_any_case(read):
    instance = read(FILES["text"].replace("A - D", "a - d"))
    assert instance.forbidden_activities == EXPECTED.forbidden_activities


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("text", "1 1 1 0", "1 1 1", "line 6: expected 4 values for the demand of shift 2"),
        ("text", "1 1 1 0", "1 1 x 0", 'line 6: expected a whole number for the demand .* "x"'),
        ("text", "1 1 1 0", "1 1 -1 0", "line 6: the demand of shift 2 must be at least 0"),
        ("text", "3 6", "7 6", "line 10, work_block: the minimum of 7 days is above the maximum"),
        ("text", "A - D\n", "", "line 12: the file ends here, but a forbidden sequence"),
        ("text", "A - D", "A -", "line 13: a sequence of length 2 does not fit"),
        ("text", "A - D", "A - D\nD A", 'line 14: expected the end of the file, found "D A"'),
        ("text", "A D", "A X", 'line 12, forbidden.0: unknown shift "X"'),
        ("text", "A 840", "d 840", "two shifts are named"),
        ("text", "\n5\n", "\n5000000\n", "line 3, employees: expected at most 100,000"),
        ("dzn-real", "minOn", "minOnn", 'line 5: unknown parameter "minonn"; did you mean "minOn"'),
        ("dzn-real", "{1}", "{3}", r"line 6 \(forbidden\): expected a shift number from 1 to 2"),
        ("dzn-real", "1, 1, 1, 0", "1, 1, 1", r"line 3 \(demand\), shifts.1.demand: expected a"),
        ("dzn-real", "[2, 1]", "[2]", r"line 4 \(minShift\): expected 2 entries, found 1"),
        ("dzn-real", "groups = 5;", "groups = 5", 'line 2: expected ";", found "numShifts"'),
        ("dzn-real", "maxOn = 6;", "", '"maxOn" is missing'),
        ("dzn-real", "minOff", "groups", '"groups" is given twice'),
        ("dzn-challenge", "true]", "1]", "expected true or false"),
        ("dzn-challenge", "1..4", "1..5", "line 3: the index ranges do not match"),
        ("yaml", "employees", "employes", 'line 3, employes: .* did you mean "employees"'),
        ("yaml", "employees: 5", "employees: 2,5", 'line 3, .* a whole number, found "2,5"'),
        ("yaml", "employees: 5\n", "", "employees: this field is required"),
        ("yaml", "start: 6:00", "start: 6", "line 6, shifts.0.start: expected hours and minutes"),
        ("yaml", "start: 6:00, ", "", "line 6, shifts.0: give both the start and the end"),
        ("yaml", "rws", "rsw", 'line 2: unknown problem "rsw"; did you mean "rws"'),
        ("yaml", "rws", "rws\nversion: 2", "upgrade pyscheduler"),
        ("yaml", "rws", "rws\nobjective: free-weekend", 'did you mean "free-weekends"'),
        ("yaml", "week_length: 4", "Employees: 4", "given twice"),
        ("json", '"employees": 5', '"employees": true', 'expected a number, found "true"'),
        ("json", '"employees": 5', '"employees": 5.5', 'expected a whole number, found "5.5"'),
        ("yaml", "A D", "A \x81", "line 11: YAML cannot hold a character here"),
        ("json", '"A - D"]}', '"A - D"', "the JSON breaks off"),
    ],
)
def test_a_fault_is_named_with_its_place(read, name, old, new, message):
    assert old in FILES[name]
    with pytest.raises(pyscheduler.InputError, match=message) as raised:
        read(FILES[name].replace(old, new))
    assert "ward" in raised.value.place


@pytest.mark.parametrize("name", ["text", "dzn-real", "dzn-challenge", "json"])
def test_a_file_cut_anywhere_is_refused(read, name):
    whole = FILES[name].rstrip(";\n")
    for end in range(len(whole)):
        with pytest.raises(pyscheduler.InputError):
            read(whole[:end])


@pytest.mark.parametrize("name", FILES)
def test_a_mangled_file_is_read_or_refused_without_a_crash(read, name):
    assert_survives_mangling(read, FILES[name])


@pytest.mark.parametrize("extension", [".yaml", ".json", ".txt", ".dzn"])
def test_writing_loses_nothing(tmp_path, extension):
    for seed in range(10):
        instance = pyscheduler.generate("rws", seed)
        pyscheduler.write(instance, tmp_path / f"x{extension}")
        assert pyscheduler.read(tmp_path / f"x{extension}") == instance


@pytest.mark.parametrize("extension", [".yaml", ".json"])
def test_names_that_yaml_would_misread_survive(tmp_path, extension):
    names = ["N", "off", "null", "007", "22:00", "Früh dienst", "*a"]
    instance = Instance(9, [Shift(name, [1] * 7) for name in names], forbidden=[names])
    pyscheduler.write(instance, tmp_path / f"x{extension}")
    assert pyscheduler.read(tmp_path / f"x{extension}") == instance


@pytest.mark.parametrize(
    "change", [{"objective": "weekend-gap"}, {"forbidden": ["A - - D"]}, {"off_block": Block(1)}]
)
def test_a_benchmark_format_refuses_what_it_cannot_hold(tmp_path, change):
    with pytest.raises(pyscheduler.InputError, match="has no place for"):
        pyscheduler.write(replace(EXPECTED, **change), tmp_path / "x.txt")
    assert list(tmp_path.iterdir()) == []


def test_the_real_instances_are_the_same_in_text_and_dzn(data):
    for number in range(1, 21):
        text = pyscheduler.read(data / "rws" / "real" / f"Example{number}.txt")
        dzn = pyscheduler.read(data / "rws" / "dzn-real" / f"Example{number}.dzn")
        assert (text.demand, text.blocks) == (dzn.demand, dzn.blocks)
        assert text.forbidden_activities == dzn.forbidden_activities


def test_every_public_file_is_read(data):
    for table in ("generated.csv", "dzn-challenge.csv"):
        rows = list(csv.DictReader((data / "rws" / table).read_text().splitlines()))
        assert {pyscheduler.read(data / "rws" / row["file"]).week_length for row in rows} == {7}
