"""`check`."""

from pathlib import Path
from typing import Any

import click

from pyscheduler.cli.exits import Exit
from pyscheduler.cli.options import PATH, echo_json, json_option, reads_instance


@click.command()
@reads_instance()
@click.argument("solution", type=PATH)
@json_option
def check(inputs: list[Path], instance: Any, solution: Path, as_json: bool) -> Exit:
    """List the rules of FILE that SOLUTION breaks, and give its objective."""
    from pyscheduler.problems.reading import check_file
    from pyscheduler.reports.terminal import describe_evaluation

    evaluation = check_file(instance, solution)
    if as_json:
        echo_json(evaluation.to_dict())
    else:
        click.echo(describe_evaluation(instance, evaluation))
    return Exit.OK if evaluation.valid else Exit.INFEASIBLE
