"""`setup`."""

import click


@click.command()
@click.option("--webassembly", is_flag=True, help="Install that build even beside a native one.")
def setup(webassembly: bool) -> None:
    """Compile the search code, and get Chuffed and Gecode where missing. Needs no root."""
    from pyscheduler.backends.minizinc.programs import provide
    from pyscheduler.problems.registry import families

    for engine in (engine for family in families() for engine in family.engines):
        if engine.is_method:
            engine.warm_up()
    for version in provide(lambda step: click.echo(step, err=True), always=webassembly):
        click.echo(f"Ready: {version}")
