"""The dzn dialect of the twenty real instances. It has no shift names or times."""

from typing import Any

from pyscheduler.core.document import Document
from pyscheduler.core.errors import FieldPath
from pyscheduler.formats.dzn import Dzn
from pyscheduler.problems.rws.formats.shared import STANDARD_SHIFTS, clock_times, numbered_name
from pyscheduler.problems.rws.instance import DAY_OFF

_PARAMETERS = (
    *("groups", "numShifts", "demand", "minShift", "maxShift"),
    *("minOff", "maxOff", "minOn", "maxOn", "forbidden", "forbidden3"),
)


def likeness(dzn: Dzn) -> int:
    return dzn.likeness(_PARAMETERS)


def read(dzn: Dzn) -> Document:
    dzn.expect_only(_PARAMETERS)
    count = dzn.whole("numShifts", 1)
    demand = dzn.rows("demand", count)
    lows, highs = dzn.array("minShift", count), dzn.array("maxShift", count)
    shifts = [
        {**identity, "demand": row, "block": {"min": low, "max": high}}
        for identity, row, low, high in zip(_identities(count), demand, lows, highs, strict=True)
    ]
    names = [DAY_OFF, *(shift["name"] for shift in shifts)]
    pairs = [
        [before, numbered_name(dzn, "forbidden", names, after)]
        for before, banned in zip(names[1:], dzn.rows("forbidden", count), strict=True)
        for after in banned
    ]
    triples = [
        [numbered_name(dzn, "forbidden3", names, number, low=0) for number in row]
        for row in dzn.rows("forbidden3")
    ]
    if any(len(triple) != 3 for triple in triples):
        raise dzn.error("forbidden3", "expected three shifts in each row")
    data = {
        "employees": dzn.whole("groups", 1),
        "week_length": len(demand[0]),
        "shifts": shifts,
        "work_block": {"min": dzn.whole("minOn", 1), "max": dzn.whole("maxOn", 1)},
        "off_block": {"min": dzn.whole("minOff", 1), "max": dzn.whole("maxOff", 1)},
        "forbidden": pairs + triples,
    }
    origins: dict[FieldPath, str] = {
        ("employees",): "groups",
        ("week_length",): "demand",
        ("work_block",): "minOn",
        ("off_block",): "minOff",
    }
    for index in range(count):
        origins["shifts", index, "demand"] = "demand"
        origins["shifts", index, "block"] = "minShift"
        origins["shifts", index, "block", "max"] = "maxShift"
    return dzn.document(data, origins)


def _identities(count: int) -> list[dict[str, Any]]:
    if count > len(STANDARD_SHIFTS):
        return [{"name": f"S{number + 1}"} for number in range(count)]
    return [{"name": name, **clock_times(*times)} for name, *times in STANDARD_SHIFTS[:count]]
