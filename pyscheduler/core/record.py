"""Frozen, validated dataclasses whose fields are also the fields of a native file format."""

import dataclasses
import functools
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Annotated, Any, Self, TypeVar, dataclass_transform

import pydantic
from pydantic import AfterValidator, BeforeValidator, ConfigDict, ValidationError

from pyscheduler.core.errors import FieldError, quoted, unknown

MAX_NAME_LENGTH = 100

FROM_FILE = "from-file"
"""The validation context of values that were read, as opposed to built in code."""

_CONFIG = ConfigDict(
    extra="forbid", defer_build=True, allow_inf_nan=False, coerce_numbers_to_str=True
)

_EXPECTED = {
    "int": "a whole number",
    "float": "a number",
    "finite": "a finite number",
    "bool": "true or false",
    "string": "text",
    "tuple": "a list",
    "list": "a list",
    "dict": "named fields",
    "dataclass": "named fields",
}


class Record:
    """Base of the classes that `@record` decorates."""

    @classmethod
    def from_data(cls, data: object) -> Self:
        """Validate the plain data of a file."""
        try:
            built: Self = _adapter(cls).validate_python(data, context=FROM_FILE)
        except ValidationError as error:
            raise _first_problem(error) from None
        return built

    def to_data(self) -> dict[str, Any]:
        """The plain data that `from_data` turns back into an equal record."""
        data: dict[str, Any] = _adapter(type(self)).dump_python(
            self, mode="json", exclude_none=True
        )
        return data

    @pydantic.model_validator(mode="before")
    @classmethod
    def _match_field_names(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        names = [field.name for field in dataclasses.fields(cls)]  # type: ignore[arg-type]
        matched = {}
        for key, value in data.items():
            name = field_name(key)
            if name not in names:
                raise FieldError(unknown("field", key, names), (key,))
            if name in matched:
                raise FieldError("this field is given twice", (key,))
            matched[name] = value
        return matched


R = TypeVar("R", bound=Record)


@dataclass_transform(frozen_default=True, field_specifiers=(dataclasses.field,))
def record(cls: type[R]) -> type[R]:
    """Make `cls` a frozen dataclass that raises `InputError` when it is built from bad values."""
    made: Any = pydantic.dataclasses.dataclass(cls, frozen=True, config=_CONFIG)
    validate = made.__init__
    names = [field.name for field in dataclasses.fields(made)]

    @functools.wraps(validate)
    def initialise(self: R, *args: Any, **kwargs: Any) -> None:
        if len(args) > len(names):
            raise TypeError(f"{cls.__name__} takes at most {len(names)} arguments")
        try:
            validate(self, **dict(zip(names, args, strict=False)), **kwargs)
        except ValidationError as error:
            raise _first_problem(error) from None

    made.__init__ = initialise
    return made  # type: ignore[no-any-return]


def field_name(key: object) -> str:
    """The field that a key stands for: `Work Block` and `work-block` are `work_block`."""
    return re.sub(r"[\s-]+", "_", str(key).strip().lower())


def one_of(kind: str, choices: Iterable[str]) -> BeforeValidator:
    """A validator that matches a word to one of `choices`, whatever its case and separators."""
    known = {field_name(choice): choice for choice in choices}

    def match(value: object) -> str:
        if (choice := known.get(field_name(value))) is None:
            raise FieldError(unknown(kind, value, known.values()))
        return choice

    return BeforeValidator(match)


def _not_boolean(value: object) -> object:
    if isinstance(value, bool):
        raise FieldError(f"expected a number, found {quoted(str(value).lower())}")
    return value


def _clean_name(text: str) -> str:
    name = text.strip()
    if not name or len(name) > MAX_NAME_LENGTH or not name.isprintable():
        raise FieldError(
            f"expected a name of 1 to {MAX_NAME_LENGTH} printable characters, found {quoted(text)}"
        )
    return name


Whole = Annotated[int, BeforeValidator(_not_boolean)]
Number = Annotated[float, BeforeValidator(_not_boolean)]
Name = Annotated[str, AfterValidator(_clean_name)]

_adapter: Callable[[type], pydantic.TypeAdapter[Any]] = functools.cache(pydantic.TypeAdapter)


def _first_problem(error: ValidationError) -> FieldError:
    problem = error.errors(include_url=False)[0]
    kind, path, context = problem["type"], problem["loc"], problem.get("ctx", {})
    if isinstance(inner := context.get("error"), FieldError):
        return FieldError(inner.cause, path + inner.path)
    found = quoted(problem["input"])
    match kind:
        case "missing":
            cause = "this field is required"
        case "unexpected_keyword_argument":
            cause = "unknown field"
        case "greater_than_equal":
            cause = f"expected at least {context['ge']:,}, found {found}"
        case "greater_than":
            cause = f"expected more than {context['gt']:,}, found {found}"
        case "less_than_equal":
            cause = f"expected at most {context['le']:,}, found {found}"
        case "too_short":
            cause = f"expected {context['min_length']:,} or more entries"
        case "too_long":
            cause = f"expected at most {context['max_length']:,} entries"
        case _ if expected := _EXPECTED.get(kind.partition("_")[0]):
            cause = f"expected {expected}, found {found}"
        case _:
            cause = f"{problem['msg']}; found {found}"
    return FieldError(cause, path)
