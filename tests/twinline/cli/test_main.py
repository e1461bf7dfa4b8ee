"""What every command promises a script."""

import json
import os
import subprocess
import sys

import pytest
import typer.main

from tests.support.cli import refusal, twinline
from twinline.cli.main import build_app
from twinline.files.scenario import demo_scenario


def leaves(command):
    inner = getattr(command, "commands", {}).values()
    return [leaf for each in inner for leaf in leaves(each)] or [command]


def test_every_command_takes_json():
    commands = leaves(typer.main.get_command(build_app()))
    assert {"run", "merging-unit", "build"} <= {each.name for each in commands}
    assert [c.name for c in commands if not any("--json" in p.opts for p in c.params)] == []


@pytest.mark.parametrize(
    ("words", "code", "named"),
    [
        ("run", "usage", "twinline run --help"),
        ("scl build x.toml --outptu y", "usage", "--outptu"),
        ("study x.toml --jobs many", "usage", "--jobs"),
        ("lacote", "usage", "lacote"),
        ("constants absent.toml", "unreadable", "absent.toml"),
    ],
)
def test_bad_input_is_one_message_and_one_object(words, code, named, tmp_path):
    done = twinline(*words.split(), "--json", cwd=tmp_path)
    printed = json.loads(done.stdout)
    assert (done.returncode, printed["schema"], printed["error"]["code"]) == (2, 1, code)
    assert named in printed["error"]["message"]
    assert done.stderr == f"twinline: {printed['error']['message']}\n"


def test_without_json_a_usage_error_shows_the_usage():
    assert refusal("run").startswith("Usage: twinline run")


def test_a_failed_check_exits_1_with_json(tmp_path):
    scenario = tmp_path / "overreaching.toml"
    scenario.write_text(f"{demo_scenario().read_text()}\n[protection]\nzone1_reach = 1.1\n")
    done = twinline("settings", scenario, "--strict", "--json")
    assert done.returncode == 1, done.stderr
    assert json.loads(done.stdout)["warnings"]


def test_the_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "twinline", "--help"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "numba", "lxml", "matplotlib", "rich"}


def test_compiling_is_announced_once_and_only_when_it_happens(tmp_path):
    (program := tmp_path / "program.py").write_text(
        "import numba\n"
        "from twinline.kernel_cache import compile_notice\n"
        "plug_in = numba.njit(lambda x: x)\n"
        "__name__ = 'twinline'\n"
        "@numba.njit(cache=True)\n"
        "def kernel(x): return x\n"
        "with compile_notice(): plug_in(1), kernel(1), kernel(1.5)"
    )
    options = {"env": os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, "capture_output": True}
    cold, warm = (subprocess.run([sys.executable, program], **options) for _ in range(2))
    assert (cold.stderr.count(b"Compiling kernels"), warm.stderr) == (1, b"")
