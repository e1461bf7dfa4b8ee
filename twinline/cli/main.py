"""The entry point: gathers the commands, and turns errors into one message and an exit status."""

import gc
import io
import os
import signal
import sys
from typing import Annotated, Any

import typer

import twinline
from twinline.cli import examples
from twinline.cli.analysis import convert, estimate, events, inspect, line, locate, velocity, view
from twinline.cli.engineering import constants, scl, settings
from twinline.cli.lab import console, run, study
from twinline.cli.lan import ied, listen, merging_unit, plan, replay
from twinline.cli.output import EXIT_BAD_INPUT, print_json, printable
from twinline.errors import TwinlineError, user_errors
from twinline.kernel_cache import compile_notice

# The interactive commands that may compile kernels, and so say when they do.
_INTERACTIVE = {"demo", "run", "study", "console", "station", "test", "playback", "locate", "view"}

# Typer exports only a subclass of it, and its home differs between Typer's versions.
_UsageError: Any = typer.BadParameter.__base__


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
        context: typer.Context,
        _: Annotated[
            bool,
            typer.Option(
                "--version", callback=_show_version, is_eager=True, help="Show the version."
            ),
        ] = False,
    ) -> None:
        if context.invoked_subcommand in _INTERACTIVE:
            context.with_resource(compile_notice())

    # Each command imports its job only when it runs, so that the help is instant.
    app.command()(run.demo)
    app.command()(examples.examples)
    app.command()(run.run)
    app.command()(run.playback)
    app.command(epilog=study.EPILOG)(study.study)
    app.command()(console.console)
    app.command("station", help="Another name for `console`.")(console.console)
    app.command("test")(plan.run_test)
    app.command(context_settings={"allow_extra_args": True})(ied.ied)  # --name S1 S2
    app.command()(merging_unit.merging_unit)
    app.command()(replay.replay)
    app.command()(listen.listen)
    app.command()(inspect.inspect)
    app.command()(convert.convert)
    app.command()(line.line)
    app.command()(locate.locate)
    app.command()(events.events)
    app.command()(view.view)
    app.command()(estimate.estimate)
    app.command()(velocity.velocity)
    app.command()(constants.constants)
    app.command()(settings.settings)

    group = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
    for command in (scl.build, scl.bind, scl.wireshark):
        group.command()(command)
    app.add_typer(group, name="scl", help="Build and extend SCL files.")
    return app


def main() -> None:
    # Our matrices are small: BLAS threads only slow them, and would compete with the sample path.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(10_000)  # at 700, a fifth of the start-up goes on searching what was imported
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name must print in any locale
        sys.stdout.reconfigure(errors="backslashreplace")
    # SIGTERM unwinds like Ctrl-C, so that children are ended and partial files removed.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        with user_errors():
            # Standing alone, Typer reports a usage error itself, and not as JSON.
            sys.exit(build_app()(prog_name="twinline", standalone_mode=not _wants_json()))
    except _UsageError as error:
        command = error.ctx.command_path if error.ctx else "twinline"
        problem = error.format_message()
        stop = "" if problem.endswith((".", "?")) else "."
        _fail("usage", f"{problem}{stop} See `{command} --help`.")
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
        gc.freeze()  # nor to collect: Python would search all those objects several times on exit


def _wants_json() -> bool:
    return "--json" in sys.argv


def _fail(code: str, message: str) -> None:
    print(f"twinline: {printable(message)}", file=sys.stderr)
    if _wants_json():
        print_json({"schema": 1, "error": {"code": code, "message": message}})
    sys.exit(EXIT_BAD_INPUT)
