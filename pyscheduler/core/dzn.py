"""Writes MiniZinc data, for the MiniZinc backend and for benchmark formats alike."""

import json
from collections.abc import Mapping


def format_dzn(values: Mapping[str, object]) -> str:
    return "".join(f"{name} = {_format(value)};\n" for name, value in values.items())


def _format(value: object) -> str:
    match value:
        case set() | frozenset():
            return "{" + ", ".join(map(_format, sorted(value))) + "}"
        case [*rows] if rows and isinstance(rows[0], list | tuple):
            return "[| " + "\n | ".join(_format(row)[1:-1] for row in rows) + " |]"
        case [*items]:
            return "[" + ", ".join(map(_format, items)) + "]"
        case _:
            return json.dumps(value, ensure_ascii=False)
