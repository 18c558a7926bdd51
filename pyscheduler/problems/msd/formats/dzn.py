"""The benchmark's dzn files. Their horizons are cycles, and their times are slots from 0."""

from typing import Any

from pyscheduler.core.document import Document
from pyscheduler.core.errors import FieldPath
from pyscheduler.formats.clock import MINUTES_A_DAY
from pyscheduler.formats.dzn import Dzn
from pyscheduler.problems.msd.formats.shared import by_day, shift_type

_WINDOWS = ("minStart", "maxStart", "minLength", "maxLength")
_WEIGHTS = {
    "shortage": "weightUnderCover",
    "excess": "weightOverCover",
    "average_length": "weightDutiesPerWeek",
    "shifts": "weightShiftInstances",
}
_FIELDS = {
    "slot_minutes": "interval",
    "demand": "demand",
    "shift_types": "minStart",
    "fewest_duties": "minDuties",
    "most_duties": "maxDuties",
    "weekly_hours": "avgMinutes",
}
_PARAMETERS = ("days", "shiftTypes", *_WINDOWS[1:], *_FIELDS.values(), *_WEIGHTS.values())


def likeness(dzn: Dzn) -> int:
    return dzn.likeness(_PARAMETERS)


def read(dzn: Dzn) -> Document:
    dzn.expect_only(_PARAMETERS)
    slot, days, count = (dzn.whole(name, 1) for name in ("interval", "days", "shiftTypes"))
    if MINUTES_A_DAY % slot:
        raise dzn.error("interval", "a day must be a whole number of slots")
    windows = zip(*(dzn.wholes(name, count) for name in _WINDOWS), strict=True)
    data: dict[str, Any] = {
        "slot_minutes": slot,
        "demand": by_day(dzn.array("demand", days * MINUTES_A_DAY // slot), days),
        "shift_types": [
            shift_type(f"Type{number}", *(slots * slot for slots in window))
            for number, window in enumerate(windows, start=1)
        ],
        "weights": {field: dzn.get(name) for field, name in _WEIGHTS.items()},
        "fewest_duties": dzn.get("minDuties"),
        "most_duties": dzn.get("maxDuties"),
        "weekly_hours": dzn.whole("avgMinutes", 1) / 60,
    }
    origins: dict[FieldPath, str] = {(field,): name for field, name in _FIELDS.items()}
    origins |= {("weights", field): name for field, name in _WEIGHTS.items()}
    return dzn.document(data, origins)
