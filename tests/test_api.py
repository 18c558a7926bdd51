import asyncio
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import pyscheduler
from pyscheduler.problems.rws import Block, Instance, Shift


def test_from_code_to_a_checked_file(tmp_path):
    """Two of three people work each weekend, so one weekend is free."""
    instance = Instance(3, [Shift("Desk", [2] * 7, Block(2, 6))], objective="free-weekends")
    seen = []
    result = pyscheduler.solve(instance, time_limit=60, on_progress=seen.append)
    evaluation = pyscheduler.check(instance, result.solution)
    assert (result.status, result.objective, evaluation.objective) == ("optimal", 1, 1)
    assert seen[0].bound == 1

    result.write(tmp_path / "result.json")
    assert json.loads((tmp_path / "result.json").read_text()) == result.to_dict()


def test_a_script_needs_no_main_guard_and_its_neighbours_do_not_shadow_ours(tmp_path):
    (tmp_path / "script.py").write_text(
        "import pyscheduler\nprint(pyscheduler.solve(pyscheduler.example('four-crews')).status)"
    )
    (tmp_path / "work").mkdir()
    (tmp_path / "work" / "numpy.py").write_text("raise SystemExit")
    done = subprocess.run(
        [sys.executable, "../script.py"], cwd=tmp_path / "work", capture_output=True, text=True
    )
    assert (done.stdout, done.stderr) == ("feasible\n", "")


def test_solving_in_threads_and_inside_an_event_loop():
    def solve():
        return pyscheduler.solve(pyscheduler.example("four-crews"), jobs=1).status

    async def as_in_jupyter():
        return solve()

    with ThreadPoolExecutor() as pool:
        futures = [pool.submit(solve), pool.submit(solve)]
    assert {future.result() for future in futures} == {asyncio.run(as_in_jupyter())} == {"feasible"}


def test_ctrl_c_still_interrupts_and_carries_the_best_so_far():
    def interrupt(result):
        if result.solution:
            raise KeyboardInterrupt

    instance = pyscheduler.example("factory")
    with pytest.raises(KeyboardInterrupt) as raised:
        pyscheduler.solve(instance, finish_all=True, jobs=1, on_progress=interrupt)
    assert raised.value.result.stopped == "interrupted"
    assert pyscheduler.check(instance, raised.value.result).valid


def test_a_path_is_no_instance():
    with pytest.raises(pyscheduler.InputError, match="expected an instance, as `read` returns"):
        pyscheduler.solve("ward.yaml")


def test_every_public_name_exists():
    assert all(getattr(pyscheduler, name) for name in pyscheduler.__all__)
