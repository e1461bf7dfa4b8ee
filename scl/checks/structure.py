"""Errors that the SCL schema would find. It may not be shipped, so its main rules stand here."""

import re
from collections.abc import Callable, Iterable, Iterator

from scl.errors import SclError
from scl.reading.document import Document
from scl.reading.elements import (
    SCL_NAMESPACE,
    Element,
    attribute,
    child,
    children,
    descend,
    error_at,
    line,
    local_name,
    namespace,
    text,
)
from scl.reading.streams import address_parameters
from scl.reading.templates import undefined_type

_SECTIONS = (
    *("Text", "Private", "Header", "Substation", "Communication"),
    *("IED", "DataTypeTemplates", "Line", "Process"),
)
_REQUIRED = {
    "IED": ("name",),
    "LDevice": ("inst",),
    "LN0": ("lnClass", "lnType"),
    "LN": ("lnClass", "inst", "lnType"),
    "DataSet": ("name",),
    "FCDA": ("fc",),
    "GSEControl": ("name", "appID"),
    "SampledValueControl": ("name", "smvID", "smpRate", "nofASDU"),
    "ConnectedAP": ("iedName", "apName"),
    "GSE": ("ldInst", "cbName"),
    "SMV": ("ldInst", "cbName"),
    "DA": ("name", "bType", "fc"),
    "BDA": ("name", "bType"),
}
_LONGEST_NAMES = {"IED": 64, "DataSet": 32, "GSEControl": 32, "SampledValueControl": 32}
_NAME = re.compile(r"[A-Za-z][0-9A-Za-z_]*")
_NOTATIONS = {
    "MAC-ADDRESS": ("([0-9A-F]{2}-){5}[0-9A-F]{2}", "six pairs of capitals, with hyphens"),
    "APPID": ("[0-9A-F]{4}", "four hexadecimal digits, in capitals"),
    "VLAN-ID": ("[0-9A-F]{3}", "three hexadecimal digits, in capitals"),
}


def structure_errors(document: Document) -> Iterator[SclError]:
    yield from _sections(document.root)
    for stray in document.strays[:1]:
        yield error_at(
            stray,
            "schema",
            f"{len(document.strays)} elements from here on have no namespace, so other tools may "
            'pass them over. Remove each xmlns="".',
        )
    yield from _attributes(document.root)
    yield from _duplicate_names(document)
    yield from _types(document)
    yield from _notation(document)


def _sections(root: Element) -> Iterator[SclError]:
    if (given := namespace(root).strip("{}")) != SCL_NAMESPACE:
        yield error_at(
            root,
            "schema",
            f"the namespace is {given!r}, which other tools may refuse. Use {SCL_NAMESPACE}.",
        )
    if child(root, "Header") is None:
        yield error_at(root, "schema", 'there is no Header. Add <Header id="..."/>.')
    reached = 0
    for each in children(root):
        if (name := local_name(each)) not in _SECTIONS:
            yield error_at(each, "schema", f"{name} is no section of SCL, and is ignored. Mend it.")
        elif _SECTIONS.index(name) < reached:
            yield error_at(
                each, "schema", f"{name} is out of order. Put it before {_SECTIONS[reached]}."
            )
        else:
            reached = _SECTIONS.index(name)


def _attributes(root: Element) -> Iterator[SclError]:
    for each in root.iter(*(namespace(root) + name for name in _REQUIRED)):
        kind = local_name(each)
        for name in _REQUIRED[kind]:
            if each.get(name) is None:
                yield error_at(each, "schema", f"{kind} lacks the attribute {name}. Add it.")
        longest, name = _LONGEST_NAMES.get(kind), each.get("name") or ""
        if longest and name and (len(name) > longest or not _NAME.fullmatch(name)):
            yield error_at(
                each,
                "schema",
                f"the name is not allowed. Use up to {longest} letters, digits and _, "
                "beginning with a letter.",
            )


def _duplicate_names(document: Document) -> Iterator[SclError]:
    def name(element: Element) -> str:
        return attribute(element, "name")

    yield from _repeated(children(document.root, "IED"), name)
    for section in children(document.root, "DataTypeTemplates"):
        yield from _repeated(children(section), lambda e: (e.tag, attribute(e, "id")))
    for ied in document.all_ieds:
        keys = {node.element: (node.ld_inst, node.name) for node in ied.all_nodes}
        yield from _repeated(keys, keys.get)
        for node in ied.all_nodes:
            named = children(node.element, "DataSet", "GSEControl", "SampledValueControl", "DOI")
            yield from _repeated(named, lambda e: (e.tag, name(e)))


def _repeated(elements: Iterable[Element], key: Callable[[Element], object]) -> Iterator[SclError]:
    seen: dict[object, Element] = {}
    for each in elements:
        if (first := seen.setdefault(key(each), each)) is not each:
            yield error_at(
                each,
                "duplicate_name",
                f"line {line(first)} has the same name. Rename or remove one.",
            )


def _types(document: Document) -> Iterator[SclError]:
    defined = document.templates.definitions
    for node in (node for ied in document.all_ieds for node in ied.all_nodes):
        try:
            node.data_objects  # noqa: B018  (resolving them is the check)
        except SclError as error:
            yield error
    for definition in defined.values():
        for part in children(definition, "DO", "SDO", "DA", "BDA"):
            b_type = attribute(part, "bType")
            kind = {"": "DOType", "Struct": "DAType", "Enum": "EnumType"}.get(b_type)
            if kind and (kind, attribute(part, "type")) not in defined:
                yield error_at(part, "bad_type", undefined_type(kind, attribute(part, "type")))
    for ied in document.all_ieds:
        if next(descend(ied.element, "AccessPoint"), None) is None:
            yield error_at(ied.element, "schema", "it has no AccessPoint. Add one.")


def _notation(document: Document) -> Iterator[SclError]:
    for holder in (each for holders in document.addresses.values() for each in holders):
        for kind, given in address_parameters(holder).items():
            # What cannot be read at all is reported with its control block.
            is_readable = re.fullmatch("(0[xX])?[0-9A-Fa-f:-]+", text(given))
            if (
                is_readable
                and kind in _NOTATIONS
                and not re.fullmatch(_NOTATIONS[kind][0], text(given))
            ):
                yield error_at(
                    given,
                    "address_notation",
                    f"{attribute(given, 'type')} is {text(given)[:40]!r}. The schema asks for "
                    f"{_NOTATIONS[kind][1]}: write it so, or other tools may misread it.",
                )
