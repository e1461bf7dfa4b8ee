"""The entry point: gathers the commands, and turns errors into one message and an exit status."""

import importlib
import io
import os
import pkgutil
import signal
import sys
from typing import Annotated

import typer

import twinline
from twinline.cli import commands
from twinline.cli.output import EXIT_BAD_INPUT, print_json, printable
from twinline.errors import TwinlineError, user_errors


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"twinline {twinline.__version__}")
        raise typer.Exit


def build_app() -> typer.Typer:
    # Plain help: rich's takes longer to import than everything else here together.
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )

    @app.callback(help=twinline.__doc__)
    def root(
        _: Annotated[
            bool,
            typer.Option("--version", callback=_show_version, is_eager=True, help="Show it."),
        ] = False,
    ) -> None: ...

    for module in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{module.name}").register(app)
    return app


def main() -> None:
    # Our matrices are small: BLAS threads only slow them, and would compete with the sample path.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name must print in any locale
        sys.stdout.reconfigure(errors="backslashreplace")
    # SIGTERM unwinds like Ctrl-C, so that children are ended and partial files removed.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        with user_errors():
            build_app()(prog_name="twinline")
    except TwinlineError as error:
        _fail(error.code, error.message)
    except Exception as error:
        if os.environ.get("TWINLINE_TRACEBACK"):
            raise
        _fail(
            "internal_error",
            f"unexpected {type(error).__name__}: {error}. This is a defect in twinline: "
            "run again with TWINLINE_TRACEBACK=1 and report what it prints.",
        )
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)  # nothing is left to unwind


def _fail(code: str, message: str) -> None:
    print(f"twinline: {printable(message)}", file=sys.stderr)
    if "--json" in sys.argv:
        print_json({"schema": 1, "error": {"code": code, "message": message}})
    sys.exit(EXIT_BAD_INPUT)
