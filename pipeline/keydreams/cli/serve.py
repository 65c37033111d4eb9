"""`keydreams serve`."""

import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from keydreams.cli import options
from keydreams.errors import RequestError
from keydreams.system.commands import command_text


def _install_command() -> str:
    """What adds Flask and waitress to this very environment. One that uv made has no pip."""
    home = Path(sys.prefix)
    if home.parent.name == "venvs" and (home / "pipx_metadata.json").is_file():
        words = ["pipx", "inject", home.name]
    elif find_spec("pip"):
        words = [sys.executable, "-m", "pip", "install"]
    else:
        words = ["uv", "pip", "install", "--python", sys.executable]
    return command_text(*words, "flask", "waitress")


def serve(
    data: options.Data = None,
    host: Annotated[str, typer.Option(metavar="H", help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(metavar="P", min=0, max=65535, help="The port, or 0 for any free one.")
    ] = 8000,
    prefix: Annotated[
        str, typer.Option(metavar="PATH", help="The path under which a proxy shows it: /kd.")
    ] = "",
    compute: Annotated[
        bool,
        typer.Option("--compute", help="Compute the skew pages of any α outside the dataset too."),
    ] = False,
) -> None:
    """Browse a dataset: serve a page for every α and every tiling, until Ctrl-C."""
    if not (find_spec("flask") and find_spec("waitress")):
        raise RequestError(f"serve needs the extra keydreams[web]: run `{_install_command()}`")
    from keydreams.dataset.layout import dataset_folder
    from keydreams.web.server import serve

    folder = dataset_folder(data)

    def announce(address: str) -> None:
        print(f"Serving {folder} at {address}", flush=True)

    serve(folder, host, port, prefix, compute=compute, ready=announce)
