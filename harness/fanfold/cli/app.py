"""The commands, gathered. Each module of `commands/` is one, with a function `command`.

A command imports what it needs inside that function, so that `fanfold --help` is instant.
"""

import importlib
import pkgutil
from typing import Annotated

import typer

from . import commands
from .options import PANELS


def _version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print("fanfold", version("fanfold"))
        raise typer.Exit


def build_app() -> typer.Typer:
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

    @app.callback(context_settings={"help_option_names": ["-h", "--help"]})
    def fanfold(
        version: Annotated[
            bool, typer.Option("--version", callback=_version, help="Show the version.")
        ] = False,
    ) -> None:
        """Run ports of old numeric programs and compare them with the printed runs.

        Exit status: 0 all is as expected, 1 a difference, 2 bad input or usage.
        """

    names = [found.name for found in pkgutil.iter_modules(commands.__path__)]
    modules = {name: importlib.import_module(f"{commands.__name__}.{name}") for name in names}
    for name in sorted(names, key=lambda name: PANELS.index(modules[name].PANEL)):
        app.command(name, rich_help_panel=modules[name].PANEL)(modules[name].command)
    return app
