"""Writes the manual's tables of keys, settings, options and codes from the source: `make docs`.

A page asks for one with `<!-- generated: FUNCTION ARGUMENTS -->`, and ends it with `<!-- end -->`.
"""

import ast
import inspect
import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fnmatch import fnmatch
from functools import cache
from itertools import pairwise
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import typer.main
from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema

from ied.protection.catalogue import ELEMENTS
from twinline.cli.main import build_app

ROOT = Path(__file__).parents[1]
MARKED = re.compile(r"(<!-- generated: (.*?) -->\n)(.*?)(<!-- end -->)", re.S)
_PACKAGES = ("processbus", "linemath", "faultrecords", "scl", "merging_unit", "ied", "twinline")
# What is given a code and then its message. Errors that end a command are not among them.
_REPORTS = {"Finding", "AlarmEvent", "error_at", "note", "warn", "_finding", "_alarm"}
# Here they are plain pairs.
_PAIRED = r"faultrecords|processbus|records/capture"


class _Schema(GenerateJsonSchema):
    def encode_default(self, dft: Any) -> Any:
        return None if isinstance(dft, BaseModel | dict) else super().encode_default(dft)


def keys(*tables: str) -> str:
    """A docstring gives the meaning of the keys that stand above it, back to the last one."""
    rows = []
    for table in (resolve_name(f"twinline.files.{name}") for name in tables):
        schema, names = table.model_json_schema(schema_generator=_Schema), []
        for node in ast.parse(inspect.getsource(table)).body[0].body:
            match node:
                case ast.AnnAssign(ast.Name(name)):
                    names.append(table.model_fields[name].alias or name)
                case ast.Expr(ast.Constant(str(meaning))) if names:
                    shown, *facts = zip(*(_key(name, schema) for name in names), strict=True)
                    rows.append([", ".join(shown), *map(_joined, facts), meaning])
                    names = []
        assert not names, f"{table.__name__}: put a docstring under {names[-1]}"
    return _table(("Key", "Default", "Allowed", "Meaning"), rows)


def _key(name: str, schema: dict[str, Any]) -> tuple[str, str, str]:
    given = schema["properties"][name]
    facts = given | given.get("anyOf", [{}])[0]
    inner = facts.get("items", facts)
    inner = schema.get("$defs", {}).get(inner.get("$ref", "").rpartition("/")[2], inner)
    if inner.get("type") == "object":
        most = facts.get("maxItems", facts.get("maxProperties"))
        return (
            f"`[[{name}]]`" if "items" in facts else f"`[{name}]`",
            "",
            f"up to {most}" if most else "",
        )
    low, high = inner.get("minimum", inner.get("exclusiveMinimum")), inner.get("maximum")
    allowed = _limits(low, high) or _choices(inner.get("enum", ()))
    default = "required" if name in schema.get("required", ()) else _value(given.get("default"))
    return f"`{name}`", default, allowed


def settings() -> str:
    rows = [
        (
            f"`{key}`",
            "derived" if each.default is None or callable(each.default) else _value(each.default),
            _limits(*each.limits)
            if each.kind is float
            else ""
            if each.kind is bool
            else _choices(each.kind),
            f"{element.description}: {_lower(each.description)}".removesuffix(": on"),
        )
        for element in ELEMENTS
        for key, each in element.scenario_keys.items()
    ]
    return _table(("Key", "Default", "Allowed", "Meaning"), rows)


def elements() -> str:
    rows = [
        (
            element.description,
            _choices(element.nodes),
            _choices(each.data_object for each in element.settings.values() if each.data_object),
            _choices(each.trip.label for each in element.outputs.values() if each.trip),
        )
        for element in ELEMENTS
    ]
    heads = ("Element", "Logical nodes", "Settings in them", "Trips as")
    return _table(heads, [row for row in rows if any(row[1:])])


def commands() -> str:
    """An option that several commands share is explained once."""
    found = dict(_commands(typer.main.get_command(build_app())))
    del found["station"]
    rows = {name: [(f"`{_usage(p)}`", _help(p)) for p in c.params] for name, c in found.items()}
    counts = Counter(row for each in rows.values() for row in each)
    shared = [row for row, count in counts.items() if count > 2 and row[0].startswith("`-")]
    parts = ["## Shared options", _table(("Option", "Meaning"), shared)]
    for name, command in found.items():
        own = [row for row in rows[name] if row not in shared]
        also = ", ".join(row[0] for row in rows[name] if row in shared)
        parts += [
            f"## `{name}`",
            command.help,
            _table(("Argument", "Meaning"), own),
            f"Also {also}.",
        ]
    return "\n\n".join(filter(None, parts))


def _commands(group: Any, start: str = "") -> Iterator[tuple[str, Any]]:
    for name, each in group.commands.items():
        yield from (
            _commands(each, f"{name} ") if hasattr(each, "commands") else [(start + name, each)]
        )


def _usage(parameter: Any) -> str:
    if parameter.param_type_name == "argument":
        return str(parameter.metavar or parameter.name.upper())
    value = "" if parameter.is_flag else parameter.metavar or parameter.name.upper()
    return f"{', '.join(parameter.opts + parameter.secondary_opts)} {value}".strip()


def _help(parameter: Any) -> str:
    default = f" [default: {parameter.default}]" if parameter.default else ""
    needed = " Required." if parameter.required and parameter.param_type_name == "option" else ""
    return f"{parameter.help}{default}{needed}"


def codes(old: str, *folders: str) -> str:
    """A code is raised in many places and words, so its row on the page holds its meaning.

    A new code gets a row with its message, to be reworded. The row of one that has gone goes.
    """
    paths = [p for each in folders for p in sorted(ROOT.glob(f"{each}/**/*.py")) or [ROOT / each]]
    raised = dict(pair for path in paths for pair in _raised(path))
    rows = {}
    for code, meaning in re.findall(r"^\| `(.+?)` \| (.*) \|$", old, re.M):
        if f'"{code}"' in _source() or any(fnmatch(code, each) for each in raised):
            rows[code] = meaning
    rows |= {
        code: text for code, text in raised.items() if not any(fnmatch(each, code) for each in rows)
    }
    return _table(("Code", "Means"), [(f"`{code}`", rows[code]) for code in sorted(rows)])


@cache
def _source() -> str:
    return "".join(path.read_text() for each in _PACKAGES for path in ROOT.glob(f"{each}/**/*.py"))


def _raised(path: Path) -> Iterator[tuple[str, str]]:
    paired = re.search(_PAIRED, path.as_posix())
    for node in ast.walk(ast.parse(path.read_text())):
        match node:
            case ast.Call(ast.Name(name) | ast.Attribute(attr=name)) if name in _REPORTS:
                given = [*node.args, *(each.value for each in node.keywords)]
            case ast.Tuple(given) if paired:
                name = ""
            case _:
                continue
        for code, message in pairwise(map(_text, given)):
            if re.fullmatch(r"\*?[a-z0-9_]{4,}", code) and (name or " " in message):
                yield code, message.replace("*", "…")


def _text(node: ast.AST) -> str:
    """With a star for what is filled in at run time."""
    if isinstance(node, ast.JoinedStr):
        return "".join(map(_text, node.values))
    return str(node.value) if isinstance(node, ast.Constant) else "*"


def _value(value: object) -> str:
    if value in (None, "", []):
        return ""
    if isinstance(value, str | bool | list):
        return f"`{value if isinstance(value, str) else json.dumps(value)}`"
    return f"{value:,.10g}"


def _limits(low: float | None, high: float | None) -> str:
    return "" if low is None else f"{low:,.10g} " + (f"to {high:,.10g}" if high else "or more")


def _choices(words: Iterable[object]) -> str:
    return ", ".join(dict.fromkeys(f"`{each}`" for each in words))


def _joined(cells: Sequence[str]) -> str:
    return cells[0] if len(set(cells)) == 1 else "; ".join(each or "–" for each in cells)


def _lower(text: str) -> str:
    return text[0].lower() + text[1:] if text[1].islower() or text[1] == " " else text


def _table(heads: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Without the columns that are empty."""
    used = [n for n in range(len(heads)) if any(row[n] for row in rows)]
    cells = (
        [" ".join(row[n].split()) for n in used] for row in [heads, ["---"] * len(heads), *rows]
    )
    lines = (
        " | ".join(each.replace("|", r"\|").replace("<", "&lt;") for each in row) for row in cells
    )
    return "\n".join(f"| {line} |" for line in lines) if rows else ""


def regenerated(page: str) -> str:
    def fill(mark: re.Match[str]) -> str:
        function, *arguments = mark[2].split()
        old = [mark[3]] if function == "codes" else []
        return f"{mark[1]}\n{globals()[function](*old, *arguments)}\n\n{mark[4]}"

    return MARKED.sub(fill, page)


if __name__ == "__main__":
    for page in ROOT.glob("docs/**/*.md"):
        page.write_text(regenerated(page.read_text()))
