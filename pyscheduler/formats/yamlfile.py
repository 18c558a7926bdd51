"""YAML in and out.

Scalars are read as text, and the field that receives one decides what it means. So a shift
named `off` and the time `22:00` stay what they are, in any version of YAML.
"""

import copy
import re
from collections.abc import Iterator
from typing import Any

import yaml

from pyscheduler.core.document import Document
from pyscheduler.core.errors import FieldPath, InputError, quoted
from pyscheduler.formats.source import MAX_DEPTH, Source

MAX_YAML_VALUES = 300_000
"""With aliases expanded."""

_NULLS = {"", "~", "null", "Null", "NULL"}
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_INDENT = re.compile(r"^[ \t]+", re.MULTILINE)


def parse_yaml(source: Source) -> Document:
    data, places = parse_yaml_value(source)
    if not isinstance(data, dict):
        raise InputError(f"expected named fields, found {quoted(data)}", source.name)
    return Document(data, places | {(): source.name})


def parse_yaml_value(source: Source) -> tuple[Any, dict[FieldPath, str]]:
    """Any one YAML value, and the place of each of its parts."""
    text = _INDENT.sub(lambda indent: indent[0].expandtabs(2), source.text.replace("\xa0", " "))
    builder = _Builder(source, yaml.parse(text, Loader=_LOADER))
    try:
        return builder.document(), builder.places
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        cause = " ".join(part for part in (error.problem, error.context) if part)
        place = source.place(mark.line + 1) if mark else source.name
        tabs = "; indent with spaces, not tabs" if re.search(r"(?m)^ *\t", source.text) else ""
        raise InputError(f"not valid YAML: {cause}{tabs}", place) from None
    except (yaml.YAMLError, UnicodeError):
        odd = (at for at, c in enumerate(source.text) if not (c.isprintable() or c.isspace()))
        place = source.place_of(next(odd, 0))
        raise InputError("YAML cannot hold a character here; save as UTF-8", place) from None


def format_yaml(data: object) -> str:
    return yaml.safe_dump(
        data, sort_keys=False, default_flow_style=None, allow_unicode=True, width=100
    )


class _Builder:
    def __init__(self, source: Source, events: Iterator[Any]) -> None:
        self.places: dict[FieldPath, str] = {}
        self._source = source
        self._events = events
        self._values = 0
        self._anchors: dict[str, tuple[Any, int]] = {}

    def document(self) -> Any:
        next(self._events)
        if isinstance(next(self._events), yaml.StreamEndEvent):
            return None
        value = self._value(next(self._events), ())
        next(self._events)
        if not isinstance(event := next(self._events), yaml.StreamEndEvent):
            raise self._error(event, "a second document starts here; a file holds one")
        return value

    def _value(self, event: Any, path: FieldPath) -> Any:
        if len(path) > MAX_DEPTH:
            raise self._error(event, f"values are nested deeper than the limit of {MAX_DEPTH}")
        self.places.setdefault(path, self._place(event))
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        before = self._values
        self._count(event, 1)
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in _NULLS else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            items = enumerate(self._until(yaml.SequenceEndEvent))
            value = [self._value(item, (*path, index)) for index, item in items]
        else:
            value = self._mapping(path)
        if event.anchor:
            self._anchors[event.anchor] = value, self._values - before
        return value

    def _mapping(self, path: FieldPath) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        for key in self._until(yaml.MappingEndEvent):
            if not isinstance(key, yaml.ScalarEvent):
                raise self._error(key, "expected a field's name")
            if key.value in fields:
                raise self._error(key, f"the field {quoted(key.value)} is given twice")
            self.places[*path, key.value] = self._place(key)
            fields[key.value] = self._value(next(self._events), (*path, key.value))
        if isinstance(fields.get("<<"), dict):
            return dict(fields.pop("<<")) | fields
        return fields

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self._anchors:
            raise self._error(event, f"the alias {quoted(event.anchor)} is not defined above")
        value, size = self._anchors[event.anchor]
        self._count(event, size)
        try:
            return copy.deepcopy(value)
        except RecursionError:
            raise self._error(event, "aliases are nested too deeply") from None

    def _until(self, end: type) -> Iterator[Any]:
        while not isinstance(event := next(self._events), end):
            yield event

    def _count(self, event: Any, values: int) -> None:
        self._values += values
        if self._values > MAX_YAML_VALUES:
            raise self._error(
                event, f"the file has more than the limit of {MAX_YAML_VALUES:,} values"
            )

    def _error(self, event: Any, cause: str) -> InputError:
        return InputError(cause, self._place(event))

    def _place(self, event: Any) -> str:
        return self._source.place(event.start_mark.line + 1)
