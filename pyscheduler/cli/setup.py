"""`setup`."""

import click


@click.command()
@click.option("--webassembly", is_flag=True, help="Install that build even beside a native one.")
def setup(webassembly: bool) -> None:
    """Get Chuffed and Gecode where they are missing. Needs no root."""
    from pyscheduler.backends.minizinc.programs import provide

    for version in provide(lambda step: click.echo(step, err=True), always=webassembly):
        click.echo(f"Ready: {version}")
