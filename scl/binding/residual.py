"""A neighbour's 3I0 in another maker's relay: find it, and see that it is sent with its angle."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from scl.binding.choosing import choose, matching
from scl.binding.editing import insert
from scl.binding.sources import Sent
from scl.building.addresses import AddressBook
from scl.building.device import Block, Part, control_element, data_set_element, fcda
from scl.errors import SclError
from scl.reading.document import ControlBlock, Document, Ied
from scl.reading.elements import Element, attribute, children, descend, error_at
from scl.reading.literals import whole_number
from scl.reading.nodes import LogicalNode

# What each is of 3I0. MSQI gives the sequence current I0.
_RESIDUALS = {"MMXU": {"A.neut": 1.0, "A.res": 1.0}, "MSQI": {"SeqA.c3": 3.0}}
_HOLDERS = ("instCVal", "cVal")
_NEW_BLOCK = "Residual"


class Residual(NamedTuple):
    ied: Ied
    node: LogicalNode
    name: str  # "A.neut"

    @property
    def data_object(self) -> str:
        return f"{self.node.name}.{self.name}"

    @property
    def scale(self) -> float:
        """From its value to primary amperes of 3I0."""
        scale = _RESIDUALS[self.node.ln_class][self.name] * self.node.multiplier(self.name)
        if self.parts(self.holders[0])[0].endswith(".i"):
            scale *= self.node.scale(f"{self.name}.magSVC") or 1
        return scale

    def parts(self, holder: str) -> list[str]:
        """The attributes that make a whole phasor, of those that its type has."""
        form = "f" if self.node.type_of(f"{self.name}.{holder}.mag.f") else "i"
        names = (f"{holder}.mag.{form}", f"{holder}.ang.{form}", "q", "t")
        return [each for each in names if self.node.type_of(f"{self.name}.{each}")]

    def is_in(self, block: ControlBlock, part: str) -> bool:
        return (self.node.ld_inst, f"{self.data_object}.{part}") in block.data_set.within

    @property
    def holders(self) -> list[str]:
        return [h for h in _HOLDERS if any(".ang." in each for each in self.parts(h))]

    @property
    def carriers(self) -> list[ControlBlock]:
        return [b for b in self.ied.sending("goose") if any(self.is_in(b, h) for h in _HOLDERS)]


def find_residual(document: Document, wanted: str, option: str) -> Residual:
    """Of several that `wanted` may mean, one that is already sent is preferred."""
    found = {
        f"{ied.name}/{each.node.ld_inst}/{each.data_object}": each
        for ied in document.all_ieds
        for each in _residuals(ied)
    }
    sent = {name: found[name] for name in matching(found, wanted) if found[name].carriers}
    return choose(document, sent or found, wanted, "3I0 or I0 with an angle", option)


def _residuals(ied: Ied) -> Iterator[Residual]:
    for node in ied.all_nodes:
        every = (Residual(ied, node, name) for name in _RESIDUALS.get(node.ln_class, ()))
        with suppress(SclError):  # a node without a type is no candidate
            yield from [each for each in every if each.holders]


def ensure_sent(residual: Residual, book: AddressBook) -> tuple[Sent, str | None]:
    """Where it is sent, and what had to change in its relay for that."""
    carriers = sorted(residual.carriers, key=lambda block: len(_missing(residual, block)))
    if carriers:
        block, missing = carriers[0], _missing(residual, carriers[0])
        # A relay's configuration is not changed for the sake of q or t alone.
        change = _append(residual, block, missing) if set(missing) - {"q", "t"} else None
    elif _has_room(residual.ied) and (home := _home_of_new_block(residual)):
        # On a block of its own, its updates are no events for those who listen for trips.
        block, change = _new_block(residual, *home, book)
    elif senders := residual.ied.sending("goose"):
        block = senders[-1]
        change = _append(residual, block, _missing(residual, block))
    else:
        raise error_at(
            residual.ied.element,
            "no_goose",
            f"it sends no GOOSE. With its maker's tool, publish {residual.data_object} first.",
        )
    return Sent(block, residual.node.ld_inst, residual.data_object), change


def _missing(residual: Residual, block: ControlBlock) -> list[str]:
    holders = residual.holders
    holder = next((each for each in holders if residual.is_in(block, each)), holders[0])
    return [part for part in residual.parts(holder) if not residual.is_in(block, part)]


def _has_room(ied: Ied) -> bool:
    limits = [attribute(each, "max") for each in descend(ied.element, "Services", "GOOSE")]
    used = sum(block.kind == "goose" for block in ied.blocks)
    return any(each.isdecimal() and float(each) > used for each in limits)


def _append(residual: Residual, block: ControlBlock, parts: list[str]) -> str:
    """New members go last, so that those that others subscribe to keep their places."""
    members = (Part(residual.data_object, "MX", part) for part in parts)
    insert(block.data_set.element, *(fcda(residual.node.ld_inst, each) for each in members))
    name, raised = attribute(block.element, "datSet"), []
    for control in children(block.node.element, "GSEControl", "ReportControl"):
        if attribute(control, "datSet") == name:
            revision = whole_number(attribute(control, "confRev", "1"), control, "confRev") + 1
            control.set("confRev", str(revision))
            raised.append(f"{attribute(control, 'name')} to {revision}")
    return (
        f"Added {', '.join(parts)} of {residual.data_object} to data set {name} of "
        f"{residual.ied.name}, and raised the confRev of {', '.join(raised)}. Load the new file "
        "into that IED and into every subscriber of it."
    )


def _home_of_new_block(residual: Residual) -> tuple[LogicalNode, Element] | None:
    """The LLN0 and the ConnectedAP that the IED's GOOSE already uses, or else its first ones."""
    ied = residual.ied
    if senders := ied.sending("goose"):
        return senders[0].node, next(senders[0].addresses[0].iterancestors())
    node = ied.nodes.get((residual.node.ld_inst, "LLN0"))
    points = ied.document.access_points.get(ied.name)
    return (node, points[0]) if node and points else None


def _new_block(
    residual: Residual, node: LogicalNode, point: Element, book: AddressBook
) -> tuple[ControlBlock, str]:
    ied = residual.ied
    taken = {attribute(each, "name") for each in children(node.element)}
    name = next(n for i in range(1, len(taken) + 2) if (n := f"{_NEW_BLOCK}{i}") not in taken)
    members = [Part(residual.data_object, "MX", p) for p in residual.parts(residual.holders[0])]
    new = Block(name, "3I0 for the parallel circuit", members)
    insert(node.element, data_set_element(name, new.desc, residual.node.ld_inst, members))
    insert(node.element, control := control_element(ied.name, new))
    insert(point, book.entry(node.ld_inst, new))
    block = ControlBlock(ied, node, control, "goose", name)
    return block, (
        f"Added control block {block.label}, which sends {residual.data_object}. "
        "Load the new file into that IED."
    )
