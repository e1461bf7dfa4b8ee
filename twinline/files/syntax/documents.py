"""Read a TOML file into a checked model, or say in one message what is wrong and where."""

import difflib
import functools
import re
import tomllib
import types
import typing
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from twinline.errors import TwinlineError
from twinline.files.examples import file_or_example
from twinline.files.syntax.keys import Key, as_written, line_of, normalised
from twinline.files.syntax.text import read_text

SCHEMA = 1
MAX_DEPTH = 12

Model = TypeVar("Model", bound=BaseModel)


class Refusal(ValueError):
    """A bad value in a user's file.

    `key` is its path from the table being read. `under` adds the outer tables, and
    `TomlDocument.refusing` adds the file and the line.
    """

    def __init__(self, key: Key | str, message: str) -> None:
        super().__init__(message)
        self.key: Key = (key,) if isinstance(key, str) else key


@contextmanager
def under(*key: str | int) -> Iterator[None]:
    """Prefix `key` to the key of any `Refusal` that the block raises."""
    try:
        yield
    except Refusal as refusal:
        refusal.key = (*key, *refusal.key)
        raise


class Table(BaseModel):
    """A table of a user's file. Keys and choices may be in any case; an unknown key is refused."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _normalise(cls, given: object) -> object:
        if not isinstance(given, Mapping):
            return given
        kinds = _kinds(cls)
        spelt = {normalised(key): key for key in kinds}
        tidy: dict[str, object] = {}
        for written, value in given.items():
            key = spelt.get(normalised(written))
            if key is None:
                raise Refusal(written, f"is not a known key. {suggest(written, kinds)}")
            if key in tidy:
                raise Refusal(written, "is given twice, spelt two ways. Remove one.")
            tidy[key] = _normalise_value(key, value, kinds[key])
        return tidy


@dataclass(frozen=True)
class TomlDocument:
    """Parsed TOML, and where it came from."""

    origin: str
    data: Mapping[str, Any]
    text: str = ""
    changed: tuple[str, ...] = ()  # dotted keys whose values are no longer those of the text

    def validate(self, model: type[Model]) -> Model:
        data = {key: value for key, value in self.data.items() if normalised(key) != "schema"}
        with self.refusing():
            return validated(model, data)

    def beside(self, name: str | Path) -> Path:
        """The path of a file that this one names. Windows separators are accepted."""
        return Path(self.origin).parent / str(name).strip().replace("\\", "/")

    def error(self, key: Key, message: str) -> TwinlineError:
        key = as_written(key, self.data)
        name = _printable(".".join(str(n + 1) if isinstance(n, int) else n for n in key))
        changed = normalised(name) in map(normalised, self.changed)
        line = self._line_varying(name) if changed else line_of(self.text, key)
        place = f"{self.origin}:{line}" if line else self.origin
        return TwinlineError(
            "bad_value", f"{place}: {name} {message}" if name else f"{place}: {message}"
        )

    def _line_varying(self, dotted: str) -> int | None:
        """The key's line in [sweep] or [random], or else the heading of one of them."""
        tables = ("sweep", "random")
        lines = [line_of(self.text, (table, *dotted.split("."))) for table in tables]
        headings = [line_of(self.text, (table,)) for table in tables]
        return min(filter(None, lines), key=headings.__contains__, default=None)

    @contextmanager
    def refusing(self) -> Iterator[None]:
        """Turn a `Refusal` of the block into the message that names this file and the line."""
        try:
            yield
        except Refusal as refusal:
            raise self.error(refusal.key, str(refusal)) from None


def validated(model: type[Model], data: object) -> Model:
    """Validate `data`, and raise a `Refusal` for its first mistake."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise Refusal(*explain(error.errors()[0])) from None


def read_document(path: str | Path) -> TomlDocument:
    """Read a TOML file, or an example by its name."""
    path = file_or_example(path)
    text = read_text(path, "TOML")
    if not text.strip():
        raise TwinlineError("bad_value", f"{path}: is empty. Check that it was saved in full.")
    return _checked(TomlDocument(str(path), _parse(str(path), text), text))


def make_document(origin: str, data: Mapping[str, Any]) -> TomlDocument:
    """A document from Python data that is shaped like a file."""
    return _checked(TomlDocument(origin, as_toml(data)))


def as_toml(value: Any, depth: int = MAX_DEPTH) -> Any:
    """Python's and numpy's values as a file would give them. An impedance may be complex."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, complex):
        return [value.real, value.imag]
    if isinstance(value, Mapping) and depth:
        return {str(key): as_toml(each, depth - 1) for key, each in value.items()}
    if isinstance(value, list | tuple | range) and depth:
        return [as_toml(each, depth - 1) for each in value]
    return value


def _checked(document: TomlDocument) -> TomlDocument:
    if _depth_exceeds(document.data, MAX_DEPTH):
        raise _too_deep(document.origin)
    for key, value in document.data.items():
        if normalised(key) == "schema" and (
            isinstance(value, bool) or value not in (SCHEMA, str(SCHEMA))
        ):
            raise document.error(
                (key,),
                f"is {shown(value)}, but this twinline reads schema {SCHEMA}. "
                f"Upgrade twinline, or write the file for schema {SCHEMA}.",
            )
    return document


def suggest(word: object, known: Iterable[str]) -> str:
    """The remedy for a word that is not among `known`."""
    spelt = {normalised(each): each for each in known}
    typed = normalised(word)[:80]
    lacking_unit = [each for each in spelt if each.startswith(f"{typed}_")]
    reordered = [each for each in spelt if sorted(each) == sorted(typed)]  # AC is CA, and not ABC
    close = lacking_unit or reordered or difflib.get_close_matches(typed, spelt, n=1)
    return (
        f"Did you mean {spelt[close[0]]}?" if close else f"Use one of: {', '.join(spelt.values())}."
    )


def shown(value: object) -> str:
    """A user's value for a message: short, quoted and safe to print."""
    text = str(value).lower() if isinstance(value, bool) else repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def _printable(text: str) -> str:
    return "".join(each if each.isprintable() else "?" for each in text[:120])


# What word processors and PDFs put in place of TOML's own characters.
_TYPESET = str.maketrans("\u201c\u201d\u2018\u2019\u2212\u2013\u00a0", "\"\"''-- ")
_SYNTAX_REMEDIES = (
    (r"^```", "Remove the ``` lines that were copied with the text."),
    (r"=\s*-?\d+,\d", "Write numbers with a decimal point and no thousands separator."),
    (r";", "Separate values with commas, and start a comment with #."),
    (r"=\s*-?[\d.]+\s*[^\d\s#.,]", "Write the number alone: the key's name gives its unit."),
    (r"=\s*(?i:true|false)\b", "Write true and false in lower case."),
    (r"=\s*[A-Za-z]", 'Put text in quotes, as in type = "AG".'),
    (r"[=\[,]\s*-?(\.\d|\d+\.(?!\d)|0\d)", "Write numbers as 0.5 and 5.0, with no leading zeros."),
)


# The parser's time grows with the square of a dotted key's length.
_DEEP_KEY = re.compile(r"^[^#=\n.]*(?:\.[^#=\n.,]*){100}", re.M)


def _parse(origin: str, text: str) -> dict[str, Any]:
    if _DEEP_KEY.search(text):
        raise _too_deep(origin)
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            return tomllib.loads(text.translate(_TYPESET))
    except RecursionError:
        raise _too_deep(origin) from None
    except ValueError as error:
        raise _syntax_error(origin, text, str(error)) from None


def _syntax_error(origin: str, text: str, complaint: str) -> TwinlineError:
    cause, _, position = complaint.partition(" (at ")
    lines = text.rstrip().split("\n")
    found = re.match(r"line (\d+)", position)
    number = min(int(found[1]), len(lines)) if found else len(lines)
    line = lines[number - 1].strip()[:200]
    remedies = (remedy for pattern, remedy in _SYNTAX_REMEDIES if re.search(pattern, line))
    remedy = next(remedies, "Write each line as key = value, or as a [table] heading.")
    if "overwrite" in cause or "twice" in cause:
        remedy = "Give each key and table once; a table that repeats is written [[like this]]."
    message = f"{origin}:{number}: {shown(line)} is not valid TOML ({_printable(cause)}). {remedy}"
    return TwinlineError("bad_toml", message)


def _too_deep(origin: str) -> TwinlineError:
    message = f"{origin}: nests more than {MAX_DEPTH} levels deep. Check its brackets."
    return TwinlineError("too_deep", message)


def _depth_exceeds(value: object, limit: int) -> bool:
    if not isinstance(value, dict | list):
        return False
    inner = value.values() if isinstance(value, dict) else value
    return limit == 0 or any(_depth_exceeds(each, limit - 1) for each in inner)


@functools.cache
def _kinds(model: type[BaseModel]) -> dict[str, tuple[object, ...]]:
    """Each key of a table, with the types and literal values that it may take."""
    fields = model.model_fields.items()
    return {field.alias or name: tuple(_alternatives(field.annotation)) for name, field in fields}


def _alternatives(annotation: object) -> Iterator[object]:
    origin, parts = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is Literal:
        yield from parts
    elif origin is typing.Annotated:
        yield from _alternatives(parts[0])
    elif origin in (typing.Union, types.UnionType):
        for part in parts:
            yield from _alternatives(part)
    elif isinstance(annotation, type) and issubclass(annotation, StrEnum):
        yield from (member.value for member in annotation)
    elif annotation is not types.NoneType:
        yield annotation


def _normalise_value(key: str, value: object, kinds: tuple[object, ...]) -> object:
    if isinstance(value, bool) and bool not in kinds and (float in kinds or int in kinds):
        raise Refusal(key, f"is {shown(value)}. Give a number.")
    if isinstance(value, Mapping) and any(map(_holds_tables, kinds)):
        return [value]  # [fault] for one, where [[fault]] may give several
    choices = {normalised(kind): kind for kind in kinds if isinstance(kind, str)}
    if not choices or value is None:
        return value
    if normalised(value) not in choices and len(choices) == len(kinds):
        raise Refusal(key, f"cannot be {shown(value)}. {suggest(value, choices.values())}")
    return choices.get(normalised(value), value)


def _holds_tables(kind: object) -> bool:
    entry = typing.get_args(kind)[0] if typing.get_origin(kind) in (list, tuple) else None
    return isinstance(entry, type) and issubclass(entry, Table)


_REMEDIES = {
    "greater_than": "Give a value above {gt:g}.",
    "greater_than_equal": "Give {ge:g} or more.",
    "less_than": "Give a value below {lt:g}.",
    "less_than_equal": "Give {le:g} or less, in the unit that the key names.",
    "finite_number": "Give a finite number.",
    "float": "Give a number with a decimal point, and no unit or quotes.",
    "int": "Give a whole number.",
    "bool": "Give true or false.",
    "string_type": "Give text in quotes.",
    "model": "It must be a table, with a [heading] of its own.",
    "dict": "It must be a table, with a [heading] of its own.",
    "list": "Give a list in square brackets, or tables under [[double-bracket]] headings.",
    "tuple": "Give a list in square brackets, or tables under [[double-bracket]] headings.",
    "too_long": "Give at most {max_length} entries.",
    "too_short": "Give at least {min_length} entries.",
}


def explain(detail: Mapping[str, Any]) -> tuple[Key, str]:
    """One of pydantic's errors as a key, and a message that gives the remedy."""
    key, kind, context = detail["loc"], detail["type"], detail.get("ctx", {})
    cause = context.get("error")
    if isinstance(cause, Refusal):
        return (*key, *cause.key), str(cause)
    if kind == "missing":
        return key, "is missing. Add it."
    remedy = _REMEDIES.get(kind) or _REMEDIES.get(kind.partition("_")[0])
    remedy = remedy.format(**context) if remedy else f"{str(cause or detail['msg']).rstrip('.')}."
    return key, f"cannot be {shown(detail['input'])}. {remedy}"
