"""A logical node: its data objects, and the values that the file sets in them."""

from collections.abc import Mapping
from functools import cached_property

from scl.reading.elements import (
    Element,
    attribute,
    children,
    choices,
    error_at,
    namespace,
    node_name,
    not_supported,
    text,
)
from scl.reading.literals import number, word
from scl.reading.templates import DataType, Templates

NodeKey = tuple[str, str]  # the LDevice's inst, and the node's name
# The multipliers of IEC 61850-7-3 that a current or voltage may have, but for M. Some tools write
# the exponent.
_PREFIXES = {"n": -9, "\xb5": -6, "\u03bc": -6, "m": -3, "c": -2, "d": -1, "da": 1, "h": 2, "k": 3}
_EXPONENTS = _PREFIXES | {str(each): each for each in (0, *_PREFIXES.values(), 6)}


def split_name(data_object: str) -> tuple[tuple[str, str, str], str]:
    """`RepMMXU2.A.neut` as its node's prefix, class and inst, and `A.neut`."""
    node, _, rest = data_object.partition(".")
    stem = node if node == "LLN0" else node.rstrip("0123456789")
    return (stem[:-4], stem[-4:], node[len(stem) :]), rest


class LogicalNode:
    def __init__(self, element: Element, ld_inst: str, ld_name: str, templates: Templates) -> None:
        self.element, self.ld_inst, self.ld_name = element, ld_inst, ld_name
        self.ln_class = attribute(element, "lnClass")
        self.name = node_name(element)
        self._templates = templates

    @cached_property
    def data_objects(self) -> Mapping[str, DataType]:
        return self._templates.data_objects(self.element)

    @cached_property
    def data_sets(self) -> dict[str, Element]:
        return {attribute(each, "name"): each for each in children(self.element, "DataSet")}

    @cached_property
    def instance_values(self) -> dict[str, list[Element]]:
        """The Val elements under each path, such as `PoRch.setMag.f`."""
        own = namespace(self.element)
        value, parts = own + "Val", (own + "SDI", own + "DAI")
        found: dict[str, list[Element]] = {}
        pending = [("", each) for each in self.element.iterchildren(own + "DOI")]
        for parent, element in pending:
            path = parent + attribute(element, "name")
            for each in element:
                kind = each.tag
                if kind == value:
                    found.setdefault(path, []).append(each)
                elif kind in parts:
                    pending.append((path + ".", each))
        return found

    def type_of(self, path: str) -> DataType | None:
        found, level = None, self.data_objects
        for name in path.split("."):
            if (found := level.get(name)) is None:
                return None
            level = found.children
        return found

    def values(self, path: str) -> list[Element]:
        """The node's own values for an attribute, or else those of its type."""
        if own := self.instance_values.get(path):
            return own
        data_type = self.type_of(path)
        return [] if data_type is None else list(children(data_type.element, "Val"))

    def value(self, path: str, group: int = 1) -> Element | None:
        """The Val of a settings group. One without sGroup serves every group."""
        values = self.values(path)
        by_group = {attribute(each, "sGroup"): each for each in values}
        if len(by_group) < len(values):
            raise error_at(values[-1], "bad_value", f"{path} is set twice. Remove one Val.")
        return by_group.get(str(group), by_group.get(""))

    def multiplier(self, data_object: str) -> float:
        """The factor that its `units.multiplier` stands for."""
        given = self.value(f"{data_object}.units.multiplier")
        if given is None or not text(given):
            return 1.0
        if text(given) == "M":  # the one that letter case tells from another
            return 1e6
        return 10.0 ** word(text(given), given, "units.multiplier", _EXPONENTS)

    def scaling(self, path: str) -> tuple[float | None, float]:
        """The scaleFactor, if given, and the offset of an sVC, magSVC or angSVC."""
        factor, offset = (
            number(text(given), given, f"{path}.{name}", -1e6, 1e6)
            if (given := self.value(f"{path}.{name}")) is not None and text(given)
            else None
            for name in ("scaleFactor", "offset")
        )
        if factor is not None and abs(factor) < 1e-12:
            where = self.required_value(f"{path}.scaleFactor")
            raise error_at(where, "bad_value", "scaleFactor is 0. Give the value of one count.")
        return factor, offset or 0.0

    def scale(self, path: str) -> float | None:
        """The scaleFactor of a value that must have no offset."""
        factor, offset = self.scaling(path)
        if offset:
            where = self.required_value(f"{path}.offset")
            raise not_supported(where, "currents and voltages with an offset")
        return factor

    def required_value(self, path: str, group: int | None = None) -> Element:
        found = self.value(path, group or 1)
        if found is None:
            which = f' with sGroup="{group}"' if group else ""
            raise error_at(self.element, "no_value", f"{path} has no value. Give it a Val{which}.")
        return found

    def check_values(self) -> None:
        """Refuse a value under a misspelt name, which nothing would ever read."""
        for path, values in self.instance_values.items():
            if self.type_of(path) is None:
                raise error_at(
                    values[0],
                    "unknown_setting",
                    f"the node's type has no {path}. Mend the name; its data objects are: "
                    f"{choices(self.data_objects, path.partition('.')[0])}.",
                )
