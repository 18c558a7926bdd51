import csv
import json
import subprocess
import sys

import pytest

import pyscheduler
from tests.support import FACTORY, FOUR_CREWS, cli, cli_json


def test_solve_prints_and_writes_a_schedule_that_check_accepts(tmp_path):
    result, table = tmp_path / "result.json", tmp_path / "rota.csv"
    printed = cli("solve", FACTORY, "--out", result, "--out", table).stdout
    assert "Week  Mon  Tue" in printed
    assert "Status     optimal" in printed
    assert "\x1b" not in printed

    rows = json.loads(result.read_text())["solution"]["rows"]
    header, *lines = csv.reader(table.read_text().splitlines())
    assert (header[:2], [line[1:] for line in lines]) == (["Week", "Mon"], rows)
    # Ten of the eighteen crews work on Saturday.
    assert cli_json("check", FACTORY, result)["objective"] == 8


def test_the_result_has_the_promised_fields():
    result = cli_json("solve", FOUR_CREWS, "--seed", 5, "--jobs", 1, "--engine", "flow@cbc")
    promised = {
        "format": "pyscheduler-result",
        "version": 1,
        "problem": "rws",
        "status": "feasible",
        "stopped": "finished",
        "found_by": "flow@cbc",
        "sense": "none",
        "objective": None,
        "bound": None,
        "gap": None,
    }
    assert {field: result[field] for field in promised} == promised
    assert {"engine", "status", "objective", "bound", "seconds"} <= set(result["runs"][0])
    assert (result["settings"]["seed"], result["settings"]["jobs"]) == (5, 1)
    assert set(result["versions"]) == {"pyscheduler", "cbc"}


def test_race_can_let_every_engine_finish():
    engines = ("--engine", "flow@highs", "--engine", "flow@cbc", "--engine", "direct@cpsat")
    printed = cli("race", FOUR_CREWS, "--objective", "weekend-gap", "--finish-all", *engines).stdout
    board = [line.split()[:5] for line in printed.splitlines() if line.split(" ")[0] in engines]
    assert board == [[name, "finished", "optimal", "4", "4"] for name in engines[1::2]]


def test_infeasible_is_exit_3_with_the_reason_and_no_table(tmp_path):
    done = cli("solve", FACTORY, "--set", "employees=12", "--out", tmp_path / "x.csv", expect=3)
    assert "need 13 people" in done.stdout
    assert "was not written" in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_no_answer_in_time_is_exit_4():
    result = cli_json("solve", FACTORY, "--time-limit", 0.01, expect=4)
    assert (result["status"], result["stopped"], result["solution"]) == (
        "unknown",
        "time-limit",
        None,
    )


def test_check_lists_what_a_bare_solution_breaks(tmp_path):
    rows = [list(row) for row in ("DDDDNN-", "--AAAAN", "NN--DDD", "AANN--A")]
    (tmp_path / "s.json").write_text(json.dumps({"rows": rows}))
    printed = cli("check", FOUR_CREWS, tmp_path / "s.json", expect=3).stdout
    assert 'Week 4, Sun: the sequence "A D" is forbidden' in printed
    report = cli_json("check", FOUR_CREWS, tmp_path / "s.json", expect=3)
    assert not report["valid"]
    assert {v["rule"] for v in report["violations"]} == {
        "demand",
        "shift-block-min",
        "forbidden-sequence",
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "absent.yaml"], "absent.yaml: cannot be read"),
        (["solve", FACTORY, "--engine", "flow@higs"], 'did you mean "flow@highs"'),
        (["solve", FACTORY, "--objective", "weekends"], "unknown objective"),
        (["solve", FACTORY, "--time-limit", "nan"], "time limit: expected a number"),
        (["solve", FACTORY, "--jobs", "0"], "jobs: expected a value from 1"),
        (["solve", FACTORY, "--out", "absent/x.json"], "its folder does not exist"),
        (["solve", FACTORY, "--out", "x.doc"], "expected the extension .json, .csv"),
        (["solve", FACTORY, "--problem", "trains"], 'unknown problem "trains"'),
        (["convert", FACTORY, FACTORY], "this is an input file"),
        (["check", FACTORY, FOUR_CREWS], "rows: expected a list of weeks"),
        (["example", "factroy"], 'did you mean "factory"'),
        (["solve"], "Missing argument"),
    ],
)
def test_bad_usage_is_exit_2(tmp_path, arguments, message):
    done = cli(*arguments, expect=2, cwd=tmp_path)
    assert message in done.stderr
    assert done.stdout == ""


def until_a_schedule():
    seen = []
    return {"on_progress": seen.append, "should_stop": lambda: bool(seen and seen[-1].solution)}


def test_every_example_can_be_written_out_and_solved(tmp_path):
    names = [line.split()[0] for line in cli("example").stdout.splitlines()[1:]]
    assert "factory" in names
    for name in names:
        cli("example", name, "--out", tmp_path / "x.json")
        assert pyscheduler.solve(
            pyscheduler.read(tmp_path / "x.json"), **until_a_schedule()
        ).solution


def test_generate_and_convert(tmp_path):
    cli("generate", "rws", "--seed", 4, "--set", "employees=12", "--out", tmp_path / "a.txt")
    cli("convert", tmp_path / "a.txt", tmp_path / "b.yaml")
    expected = pyscheduler.generate("rws", 4, overrides={"employees": 12})
    assert pyscheduler.read(tmp_path / "b.yaml") == expected


@pytest.mark.parametrize(
    ("engine", "names"),
    [
        ("flow@highs", ["flow.lp", "flow.mps"]),
        ("flow@cpsat", ["flow.pb.txt"]),
        ("direct@cpsat", ["direct.pb.txt"]),
    ],
)
def test_compile_writes_the_backends_files(tmp_path, engine, names):
    cli("compile", FACTORY, "--engine", engine, "--out", tmp_path / "new")
    assert (
        sorted(file.name for file in (tmp_path / "new").iterdir() if file.stat().st_size) == names
    )


def test_engines_says_why_one_does_not_apply(tmp_path):
    cli("generate", "rws", "--set", "employees=2000", "--out", tmp_path / "x.json")
    listed = cli_json("engines", tmp_path / "x.json", "--objective", "weekend-spread")["engines"]
    engines = {engine["name"]: engine for engine in listed}
    assert engines["flow@highs"]["applies"]
    assert not engines["ext1@gecode"]["applies"]
    assert "beyond this solver's integers" in engines["ext1@gecode"]["reason"]


@pytest.mark.parametrize(
    ("arguments", "banned"),
    [
        (["--help"], {"pydantic", "rich", "numpy", "psutil", "yaml"}),
        (["race", str(FOUR_CREWS)], {"highspy", "ortools", "pulp", "minizinc", "numpy"}),
    ],
)
def test_the_parent_imports_no_more_than_it_needs(arguments, banned):
    script = (
        "import sys; from pyscheduler.cli import cli\n"
        f"cli.main({arguments}, standalone_mode=False); print(*sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert banned.isdisjoint(done.stdout.splitlines()[-1].split())
