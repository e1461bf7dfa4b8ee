"""The manual against the product: its commands, its Python, its links and its list of the API."""

import importlib
import pkgutil
import re
import shlex
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest
import typer.main
from typer.testing import CliRunner

import twinline
import twinline.files
from docs.generate import regenerated
from tests.support.data import ROOT
from twinline.cli.main import build_app
from twinline.files.syntax.documents import Table
from twinline.runtime.process.lab import LiveLab

PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/**/*.md"))]
# These need a network or never end, and have tests of their own.
NOT_RUN = {"--interface", "--mqtt", "--scheduler", "console", "view"}


def blocks(page, *languages):
    return re.findall(rf"^```(?:{'|'.join(languages)})\n(.*?)^```", page.read_text(), re.M | re.S)


def commands(page):
    text = "".join(blocks(page, "sh", "console")).replace("\\\n", " ")
    lines = re.findall(r"^(?:\$ )?(?:sudo )?twinline (.*)", text, re.M)
    return [tuple(shlex.split(line, comments=True)) for line in lines]


def needs_the_readers_files(words):
    read = [
        w for before, w in zip(("", *words), words, strict=False) if before not in ("-o", "--out")
    ]
    named = [Path(word) for word in read if re.fullmatch(r"[\w/.-]+\.[a-z]{3,6}", word)]
    return any(not path.exists() and len(path.parts) == 1 for path in named)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_and_options_exist(page):
    for words in commands(page):
        command, rest = typer.main.get_command(build_app()), list(words)
        while hasattr(command, "commands"):
            command = command.commands[rest.pop(0)]
        known = {name for each in command.params for name in (*each.opts, *each.secondary_opts)}
        assert {word for word in rest if re.match(r"--?[a-z]", word)} <= known, words


def test_the_examples_run(tmp_path, monkeypatch):
    """Away from the clone, and in virtual time."""
    barred = twinline.TwinlineError("cannot_run_live", "The test has barred it.")
    monkeypatch.setattr(LiveLab, "__enter__", Mock(side_effect=barred))
    monkeypatch.chdir(tmp_path)
    CliRunner().invoke(build_app(), ["examples"])
    done = {}
    for page in PAGES:
        for block in blocks(page, "toml"):
            if named := re.match(r"# ([\w-]+\.toml)", block):  # the reader is told to save it
                with open(named[1], "a") as file:
                    file.write(block)
        for words in commands(page):
            is_paper = words[0] == "study" and not words[1].endswith(".toml")
            if words in done or is_paper or NOT_RUN & {*words} or needs_the_readers_files(words):
                continue
            done[words] = result = CliRunner().invoke(build_app(), words, catch_exceptions=False)
            assert result.exit_code == 0, (page.name, words, result.output)
    assert len(done) >= 20
    CliRunner().invoke(build_app(), ["demo", "--out", "shot"])
    for program in (block for page in PAGES for block in blocks(page, "python")):
        subprocess.run([sys.executable, "-P", "-c", program], check=True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in {re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_generated_tables_are_current(page):
    assert page.read_text() == regenerated(page.read_text()), "Run `make docs`."


def test_every_key_is_in_a_table():
    for each in pkgutil.walk_packages(twinline.files.__path__, "twinline.files."):
        importlib.import_module(each.name)
    manual, tables = "".join(page.read_text() for page in PAGES), [Table]
    for table in tables:
        tables += table.__subclasses__()
        # A plug-in that another test has loaded has a table too, which no module holds.
        ours = table in vars(importlib.import_module(table.__module__)).values()
        if ours and table.__module__.startswith("twinline.files."):
            for name, field in table.model_fields.items():
                assert re.search(rf"`\[*{field.alias or name}\]*`", manual), (table, name)


def test_the_index_lists_every_page():
    index = ROOT / "docs/README.md"
    listed = {index.parent / each for each in re.findall(r"\]\(([^)#]*)", index.read_text())}
    assert set(ROOT.glob("docs/**/*.md")) - listed == {index}


@pytest.mark.parametrize("name", twinline.__all__)
def test_each_public_name_imports_and_is_listed(name):
    assert getattr(twinline, name).__name__ == name
    assert re.search(rf"`{name}\b", (ROOT / "docs/reference/api.md").read_text())
