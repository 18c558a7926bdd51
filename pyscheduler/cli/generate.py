"""`generate`."""

from pathlib import Path

import click

from pyscheduler.cli.options import PATH, set_option


@click.command()
@click.argument("family")
@click.option("--seed", type=click.IntRange(min=0), default=0, help="Picks the instance.")
@click.option("--out", required=True, type=PATH, help="The file, in the extension's format.")
@set_option
def generate(family: str, seed: int, out: Path, assignments: tuple[str, ...]) -> None:
    """Write a random instance of FAMILY. --set also takes the generator's options."""
    from pyscheduler.formats.overrides import parse_overrides
    from pyscheduler.problems import samples
    from pyscheduler.problems.writing import write_instance

    write_instance(samples.generate(family, seed, parse_overrides(assignments)), out)
