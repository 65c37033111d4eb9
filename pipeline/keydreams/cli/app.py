"""The list of commands."""

from functools import partial
from typing import Annotated

import typer

from keydreams.cli import expand, pipeline
from keydreams.cli.draw import draw
from keydreams.cli.dreams import dreams
from keydreams.cli.ehrhart import ehrhart
from keydreams.cli.macdonald import macdonald
from keydreams.cli.polynomials import branch, key
from keydreams.cli.publishing import fetch, release, site
from keydreams.cli.query import export, query
from keydreams.cli.serve import serve
from keydreams.cli.tilings import map_tilings, tilings
from keydreams.version import __version__


def _print_version(asked: bool) -> None:
    if asked:
        print(f"keydreams {__version__}")
        raise typer.Exit


def version_option(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Hybrid pipe dreams for key polynomials."""


app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)
app.callback()(version_option)
app.command()(key)
app.command()(tilings)
app.command("map")(map_tilings)
app.command()(branch)
app.command()(ehrhart)
app.command()(draw)
app.command()(dreams)
app.command()(macdonald)
app.command(context_settings=expand.SETTINGS)(expand.expand)

_making = partial(app.command, rich_help_panel="Making a dataset")
_making()(pipeline.build)
_making()(pipeline.plan)
_making("tabulate", help="Write the tables of the core.")(pipeline.writer("tabulate"))
_making("enumerate", help="Write tilings and bijections.")(pipeline.writer("enumerate"))
_making("weigh", help="Write weights, branching, atoms and schubert.")(pipeline.writer("weigh"))
_making()(pipeline.load)
_making()(pipeline.verify)

_using = partial(app.command, rich_help_panel="Using a dataset")
_using()(query)
_using()(export)
_using()(serve)
_using()(release)
_using()(site)
_using()(fetch)
