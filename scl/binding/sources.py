"""What another maker's devices send that a relay of ours can use."""

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from scl.building.device import InputBinding, SourceBlock
from scl.errors import SclError
from scl.reading.channels import channels_of
from scl.reading.data_sets import Entry
from scl.reading.document import ControlBlock, Document
from scl.reading.elements import text
from scl.reading.nodes import split_name

_POLES = ("A", "B", "C")


class Phases(NamedTuple):
    """Three currents or three voltages of one stream."""

    block: ControlBlock
    entries: tuple[Entry, ...]

    def links(self, int_addrs: Iterable[str]) -> list[InputBinding]:
        pairs = zip(int_addrs, self.entries, strict=True)
        return [link(name, self.block, e.ld_inst, e.leaf.data_object) for name, e in pairs]


class Sent(NamedTuple):
    """A data object that a GOOSE control block carries."""

    block: ControlBlock
    ld_inst: str
    data_object: str


def is_earthing_switch(sent: Sent) -> bool:
    """An XSWI may as well be a disconnector, unless its SwTyp or the substation section says."""
    ied, name = sent.block.ied, sent.data_object.partition(".")[0]
    kind = ied.nodes[sent.ld_inst, name].value("SwTyp.stVal")
    by_type = kind is not None and (text(kind) in ("3", "4") or "earthing" in text(kind).lower())
    return by_type or (ied.name, sent.ld_inst, name) in ied.document.earthed_nodes


def link(int_addr: str, block: ControlBlock, ld_inst: str, data_object: str) -> InputBinding:
    sender = SourceBlock(
        block.ied.name, block.node.ld_inst, block.node.ld_name, block.name, block.kind
    )
    return InputBinding(int_addr, sender, ld_inst, *split_name(data_object))


def three_phase_sets(document: Document, letter: str) -> dict[str, Phases]:
    """Of currents (`I`) or voltages (`V`). A stream's second set is named `IED/LD/block:2`."""
    found = {}
    for block in (each for ied in document.all_ieds for each in ied.sending("sv")):
        with suppress(SclError):  # not a stream that we can read, as `inspect` explains
            entries = {(each.group, each.quantity): each.entry for each in channels_of(block)}
            for group in sorted({group for group, _ in entries}):
                keys = [(group, letter + phase) for phase in "ABC"]
                if all(key in entries for key in keys):
                    name = block.label + (f":{group}" if group > 1 else "")
                    found[name] = Phases(block, tuple(entries[key] for key in keys))
    return found


def sent_objects(document: Document, ln_class: str, name: str, attribute: str) -> dict[str, Sent]:
    """Such as every XCBR's Pos whose stVal is sent, named `IED/LD/XCBR1.Pos`.

    Single poles are left out where their device also sends the whole switch.
    """
    wanted = ln_class, name, attribute
    found: dict[str, Sent] = {}
    poles: dict[str, Sent] = {}
    for block in (each for ied in document.all_ieds for each in ied.sending("goose")):
        for ld_inst, leaf, _ in block.data_set.entries:
            node, data_object = split_name(leaf.data_object)
            if leaf.b_type and (node[1], data_object, leaf.attribute) == wanted:
                label = f"{block.ied.name}/{ld_inst}/{leaf.data_object}"
                is_pole = document.phases.get((block.ied.name, ld_inst, "".join(node))) in _POLES
                (poles if is_pole else found).setdefault(
                    label, Sent(block, ld_inst, leaf.data_object)
                )
    whole = {each.block.ied for each in found.values()}
    return found | {label: each for label, each in poles.items() if each.block.ied not in whole}
