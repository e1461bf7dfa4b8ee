"""The DataTypeTemplates section, resolved into trees that share their branches."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from scl.reading.elements import Element, attribute, children, error_at, local_name, text

MAX_DEPTH = 16


@dataclass(slots=True)
class DataType:
    """A data object, or an attribute of one."""

    name: str
    element: Element
    cdc: str = ""
    fc: str = ""
    b_type: str = ""  # empty for a data object
    count: int = 0  # of an array
    children: Mapping[str, "DataType"] = field(default_factory=dict)
    size: int = 1  # objects and attributes in the whole tree
    depth: int = 1
    error: str = ""  # why it could not be resolved; only a use of this very branch fails

    def check(self) -> None:
        if self.error:
            raise error_at(self.element, "bad_type", self.error)


class _Body(NamedTuple):
    children: Mapping[str, DataType]
    size: int
    depth: int


class Templates:
    """Resolves each type once, when it is first asked for."""

    def __init__(self, root: Element) -> None:
        self.definitions: dict[tuple[str, str], Element] = {}
        self._body = cache(self._resolve)
        self.enumeration = cache(self._enumeration)
        self._open: list[Element] = []
        for section in children(root, "DataTypeTemplates"):
            for each in children(section):
                self.definitions.setdefault((local_name(each), attribute(each, "id")), each)

    def data_objects(self, node: Element) -> Mapping[str, DataType]:
        type_id = attribute(node, "lnType")
        definition = self.definitions.get(("LNodeType", type_id))
        if definition is None:
            raise error_at(node, "bad_type", undefined_type("LNodeType", type_id))
        return self._body(definition).children

    def _enumeration(self, type_id: str) -> Mapping[str, int]:
        definition = self.definitions.get(("EnumType", type_id))
        return {
            text(each): ordinal
            for each in (() if definition is None else children(definition, "EnumVal"))
            if (ordinal := _integer(attribute(each, "ord"))) is not None
        }

    def _resolve(self, definition: Element) -> _Body:
        self._open.append(definition)
        parts = [self._part(each) for each in children(definition, "DO", "SDO", "DA", "BDA")]
        self._open.pop()
        return _Body(
            {part.name: part for part in parts},
            sum(part.size for part in parts),
            max((part.depth for part in parts), default=0),
        )

    def _part(self, element: Element) -> DataType:
        part = DataType(attribute(element, "name"), element)
        is_object = element.tag.endswith("DO")
        if not is_object:
            part.fc, part.b_type = attribute(element, "fc"), attribute(element, "bType", "?")
        if count := attribute(element, "count"):
            length = _integer(count) if _integer(count) is not None else _named_length(element)
            part.count = max(length or 0, 0)
            if length is None:
                part.error = (
                    f"count {count!r} is neither a number nor an attribute of this type. "
                    "Give the array's length."
                )
        if is_object or part.b_type == "Struct":
            self._fill(part, "DOType" if is_object else "DAType")
        part.size *= part.count or 1
        return part

    def _fill(self, part: DataType, kind: str) -> None:
        type_id = attribute(part.element, "type")
        definition = self.definitions.get((kind, type_id))
        if definition is None:
            part.error = undefined_type(kind, type_id)
        elif (
            definition in self._open
            or len(self._open) > MAX_DEPTH
            or (body := self._body(definition)).depth >= MAX_DEPTH
        ):
            part.error = (
                f"{kind} {type_id!r} holds itself, or nests more than {MAX_DEPTH} deep. "
                "Mend its definition."
            )
        else:
            part.cdc, part.children = attribute(definition, "cdc"), body.children
            part.size, part.depth = body.size + 1, body.depth + 1


class ExpansionLimit:
    """Bounds how far types may expand, since a few lines of them can describe billions."""

    def __init__(self, file_bytes: int) -> None:
        self._limit = 200_000 + file_bytes
        self._spent = 0

    def spend(self, size: int, where: Element) -> None:
        if self._spent + size > self._limit:
            raise error_at(
                where,
                "too_large",
                f"the types expand to more than the {self._limit:,} attributes that a file of this "
                "size may hold. Check the counts of its arrays and the nesting of its types.",
            )
        self._spent += size


def undefined_type(kind: str, type_id: str) -> str:
    return f"{kind} {type_id!r} is not defined. Add it to DataTypeTemplates, or mend the name."


def _named_length(array: Element) -> int | None:
    """An array's count may name an attribute, such as maxPts, whose value each node may set."""
    for each in children(next(array.iterancestors()), "DA", "BDA"):
        if attribute(each, "name") == attribute(array, "count"):
            return next((_integer(text(value)) for value in children(each, "Val")), 1) or 1
    return None


def _integer(written: str) -> int | None:
    digits = written.removeprefix("-")
    return int(written) if digits.isascii() and digits.isdigit() and len(digits) < 12 else None
