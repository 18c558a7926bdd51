import csv
import json
import os
import subprocess

import pyscheduler
from tests.support import COMMAND, FOUR_CREWS


def write_suite(path, **fields):
    path.write_text(json.dumps({"format": "pyscheduler-suite", "version": 1, **fields}))
    return path


def four_crews(path, **overrides):
    """With `free-weekends` the optimum is 1, as three of the four crews work on Saturday."""
    pyscheduler.write(pyscheduler.read(FOUR_CREWS, overrides=overrides), path)
    return path


def rows(out, *columns):
    with (out / "results.csv").open() as file:
        return [tuple(row[column] for column in columns) for row in csv.DictReader(file)]


def stored(out):
    return {file.name: file.read_bytes() for file in (out / "runs").glob("*.json")}


def start(*arguments, mark="", **options):
    return subprocess.Popen(
        [*COMMAND, "bench", *map(str, arguments)],
        env=os.environ | {"PYSCHEDULER_TEST_MARK": mark},
        stdout=subprocess.DEVNULL,
        **options,
    )
