"""Options and arguments that several commands share."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

Command = Callable[..., Any]

PATH = click.Path(path_type=Path, readable=False)

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
set_option = click.option(
    "--set",
    "assignments",
    multiple=True,
    metavar="KEY=VALUE",
    help="Change a field of the native format, with dots for nesting.",
)


def reads_instance(*, required: bool = True) -> Callable[[Command], Command]:
    """Adds FILE and the options that change it. The command gets `instance` and `inputs`."""

    def decorate(command: Command) -> Command:
        @click.argument("file", type=PATH, required=required)
        @click.option("--objective", metavar="NAME", help="What to optimise, instead of FILE's.")
        @set_option
        @click.option("--problem", metavar="FAMILY", help="The family, if FILE does not show it.")
        @functools.wraps(command)
        def wrapper(
            file: Path | None,
            objective: str | None,
            assignments: tuple[str, ...],
            problem: str | None,
            **others: Any,
        ) -> Any:
            from pyscheduler.formats.overrides import parse_overrides
            from pyscheduler.problems.reading import read_with_inputs

            overrides = parse_overrides(assignments)
            if objective is not None:
                overrides["objective"] = objective
            instance, inputs = read_with_inputs(file, problem, overrides) if file else (None, [])
            return command(inputs=inputs, instance=instance, **others)

        return wrapper

    return decorate


def echo_json(data: object) -> None:
    from pyscheduler.formats.jsonfile import format_json

    click.echo(format_json(data).encode(), nl=False)
