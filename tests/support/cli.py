"""Run the command line as a user does."""

import json
import subprocess
import sys

TWINLINE = [sys.executable, "-m", "twinline"]


def twinline(*arguments, timeout=300, **options):
    command = [*TWINLINE, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=timeout, **options)


def twinline_json(*arguments, **options):
    done = twinline(*arguments, "--json", **options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def refusal(*arguments, **options):
    """The one message of a command that must refuse its input."""
    done = twinline(*arguments, **options)
    assert done.returncode == 2, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done.stderr
