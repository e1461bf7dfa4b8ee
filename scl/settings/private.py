"""The Private element, which holds what standard logical nodes cannot.

A dataclass is an element and its fields are attributes, so a new field needs no code here, and
a file from before it takes the field's default.
"""

import cmath
import dataclasses
import re
import typing
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import EnumType
from functools import cache, partial
from typing import Annotated, Any, TypeVar

from lxml.builder import ElementMaker
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, create_model

from scl.markup import Maker, decimal
from scl.reading.elements import Element, children, choices, error_at, local_name

T = TypeVar("T")

PRIVATE_TYPE = "twinline"
NAMESPACE = "urn:twinline:scl"
VERSION = 1
PRIVATE: Maker = ElementMaker(namespace=NAMESPACE, nsmap={None: NAMESPACE})

_NEVER_NEGATIVE = re.compile(r".*(_s|_a|_v|_m|_ohm|_guard|_tolerance)")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class ExternalValues:
    """Values that come from outside the Private, by dotted path: `reclose.dead_time_s`."""

    fixed: Mapping[str, object] = field(default_factory=dict)  # never written
    usual: Mapping[str, object] = field(default_factory=dict)  # written only where they differ


@cache
def _fields(record: Any) -> dict[str, tuple[Any, Any, object]]:
    """Each field's type, the dataclass that it holds one or many of (or None), and its default."""
    hints, found = typing.get_type_hints(record), {}
    for each in dataclasses.fields(record):
        kind = hints[each.name]
        inner = next(filter(dataclasses.is_dataclass, (kind, *typing.get_args(kind))), None)
        if kind in (float, float | None) and _NEVER_NEGATIVE.fullmatch(each.name):
            kind = Annotated[kind, Field(ge=0)]
        default = each.default_factory() if callable(each.default_factory) else each.default
        found[each.name] = kind, inner, default
    return found


def write_record(path: str, record: object, external: ExternalValues) -> Element:
    element = PRIVATE(path.rpartition(".")[2])
    for name, (_, inner, default) in _fields(typing.cast(type, type(record))).items():
        key, value = f"{path}.{name}", getattr(record, name)
        if key in external.fixed or _is_usual(value, key, external.usual):
            continue
        if inner:
            for each in value if isinstance(value, tuple) else [value]:
                element.append(write_record(key, each, external))
        elif value != default or not isinstance(value, tuple | frozenset | None):
            element.set(name, written(value))
    return element


def _is_usual(value: object, key: str, usual: Mapping[str, object]) -> bool:
    other = usual.get(key)
    if isinstance(value, int | float | complex) and isinstance(other, int | float | complex):
        return cmath.isclose(value, other, rel_tol=1e-9)
    return key in usual and value == other


def written(value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "true" if value else "false"
        case int() | float():
            return decimal(value)
        case complex():
            return f"{decimal(value.real)} {decimal(value.imag)}"
        case tuple():
            return " ".join(map(written, value))
        case frozenset():
            return " ".join(sorted(map(written, value)))
    return _NOT_XML.sub("\ufffd", str(value))


def read_record(
    record: type[T], path: str, element: Element | None, parent: Element, external: ExternalValues
) -> T:
    """The dataclass that `element` holds. Without the element, its fields take their defaults."""
    fields, where = _fields(typing.cast(type, record)), parent if element is None else element
    values: dict[str, object] = {}
    parts: dict[str, list[Element]] = {}
    if element is not None:
        kinds = {
            name: None if f"{path}.{name}" in external.fixed else kind
            for name, (kind, inner, _) in fields.items()
            if not inner
        }
        values = read_attributes(element, kinds)
        parts = elements_by_name(element, [name for name in fields if name not in kinds])
    for name, (kind, inner, default) in fields.items():
        key = f"{path}.{name}"
        if key in external.fixed:
            values[name] = external.fixed[key]
        elif inner is kind:
            values[name] = read_record(inner, key, only(parts, name), where, external)
        elif inner:
            items = parts.get(name, [])
            values[name] = tuple(read_record(inner, key, each, where, external) for each in items)
        elif key in external.usual:
            values.setdefault(name, external.usual[key])
        elif name not in values and default is dataclasses.MISSING:
            raise error_at(where, "no_value", f'{key} has no value. Add {name}="...".')
    return record(**values)


def elements_by_name(element: Element, known: list[str]) -> dict[str, list[Element]]:
    found: dict[str, list[Element]] = {}
    for each in children(element) if len(element) else ():
        if (name := local_name(each)) not in known:
            raise error_at(
                each,
                "unknown_setting",
                f"<{local_name(element)}> holds no <{name}>. Use one of: {choices(known, name)}.",
            )
        found.setdefault(name, []).append(each)
    return found


def only(parts: Mapping[str, list[Element]], name: str) -> Element | None:
    found = parts.get(name, [])
    if len(found) > 1:
        raise error_at(found[1], "bad_value", f"<{name}> is given twice. Remove one.")
    return found[0] if found else None


@cache
def within(kind: Any, low: float, high: float) -> Any:
    return Annotated[float, Field(ge=low, le=high)] if kind is float else kind


def read_attributes(element: Element, kinds: Mapping[str, Any]) -> dict[str, Any]:
    """Those that are given, each as its type. A type of None: a logical node holds that value."""
    known = {name: kind for name, kind in kinds.items() if kind is not None}
    try:
        given = _model(tuple(known.items())).model_validate(dict(element.items()))
        return {name: getattr(given, name) for name in given.model_fields_set}
    except ValidationError as error:
        found = error.errors()[0]
    name = str(found["loc"][0])
    if name in known:
        remedy = found["msg"].replace("Input should be", "Give").removeprefix("Value error, ")
        raise error_at(element, "bad_value", f"{name} is {element.get(name, '')[:40]!r}. {remedy}.")
    remedy = f"Use one of: {choices(known, name)}"
    if name in kinds:
        remedy = "A standard logical node holds it: set it there"
    message = f"<{local_name(element)}> has no setting {name!r}. {remedy}."
    raise error_at(element, "unknown_setting", message)


@cache
def _model(kinds: tuple[tuple[str, Any], ...]) -> type[BaseModel]:
    fields: dict[str, Any] = {
        name: (Annotated[kind, BeforeValidator(partial(_from_text, kind))], None)
        for name, kind in kinds
    }
    config = ConfigDict(extra="forbid", allow_inf_nan=False)
    return create_model("Attributes", __config__=config, **fields)


def _from_text(kind: Any, text: str) -> object:
    """Undo `written`, as far as pydantic does not."""
    words, kinds = text.split(), (kind, *typing.get_args(kind))
    if kind is str:
        return text
    if typing.get_origin(kind) in (tuple, frozenset):
        return words
    if complex in kinds and words:
        if len(words) != 2 or not cmath.isfinite(value := complex(*map(float, words))):
            raise ValueError('Give two numbers: "real imaginary"')
        return value
    spelt = {each.lower(): each for each in kind} if isinstance(kind, EnumType) else {}  # type: ignore[var-annotated]
    return spelt.get(text.strip().lower(), text.strip() or None)
