"""Which of a document's IEDs are ours, and where in the corridor each one stands."""

from hashlib import sha256
from typing import Literal

from linemath.network import Terminal
from scl.errors import SclError
from scl.markup import E
from scl.reading.document import Document, Ied
from scl.reading.elements import Element, attribute, children, choices, error_at
from scl.reading.literals import whole_number
from scl.settings.private import NAMESPACE, PRIVATE, PRIVATE_TYPE, VERSION

Role = Literal["relay", "unit"]


def ied_names(document: Document) -> tuple[str, ...]:
    return _names(document, "relay")


def unit_names(document: Document) -> tuple[str, ...]:
    return _names(document, "unit")


def _names(document: Document, role: Role) -> tuple[str, ...]:
    return tuple(name for name, ied in document.ieds.items() if private_of(ied, role) is not None)


def write_private(role: Role, terminal: Terminal, content: list[Element]) -> Element:
    place = {"bus": terminal.bus, "circuit": str(terminal.circuit)}
    return E.Private(PRIVATE(role, *content, version=str(VERSION), **place), type=PRIVATE_TYPE)


def private_of(ied: Ied, role: Role) -> Element | None:
    for each in children(ied.element, "Private"):
        if attribute(each, "type") == PRIVATE_TYPE:
            return each.find(f"{{{NAMESPACE}}}{role}")
    return None


def terminal_of(private: Element) -> Terminal:
    version = whole_number(attribute(private, "version"), private, "the Private's version", 1)
    if version > VERSION:
        raise error_at(
            private,
            "newer_format",
            f"the Private has version {version}, and this twinline reads up to {VERSION}. "
            "Upgrade twinline, or build the file again.",
        )
    circuit = whole_number(attribute(private, "circuit"), private, "circuit", 1)
    return Terminal(attribute(private, "bus"), circuit)


def only_ied(document: Document, name: str) -> Ied:
    """The IED of this name, refused if its name or that of one of its nodes is used twice."""
    ied = document.ied(name)
    for other in document.all_ieds:
        if other.name == name and other is not ied:
            raise error_at(other.element, "duplicate_name", "the name is taken. Rename one IED.")
    for node in ied.all_nodes:
        if ied.nodes[node.ld_inst, node.name] is not node:
            raise error_at(node.element, "duplicate_name", "it is given twice. Remove one.")
    return ied


def not_our_relay(document: Document, name: str) -> SclError:
    ours = ied_names(document)
    remedy = f"Use one of: {choices(ours)}" if ours else "Add ours with `twinline scl bind`"
    return SclError(
        "unknown_ied", f"{document.name}: no twinline relay is named {name!r}. {remedy}."
    )


def source_mac(name: str) -> bytes:
    """Locally administered, and the same wherever the device runs."""
    return b"\x02" + sha256(name.encode()).digest()[:5]
