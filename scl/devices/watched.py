"""What a test set needs of any maker's relay: whose samples it takes, and what it sends and hears.

A reference is written `[IED/][LD/]LN.DO[.DA]`.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from processbus.wiring import BAD_STATE, CLOSED, INTERMEDIATE, OPEN, Leaf
from scl.devices.connections import Expected
from scl.devices.identity import unit_names
from scl.errors import SclError
from scl.reading.document import ControlBlock, Ied
from scl.reading.elements import attribute, choices
from scl.reading.inputs import NATURAL_VALUES, Origin, is_bound, natural_value, origin_of
from scl.reading.nodes import LogicalNode

_VALUE_TYPES = Expected.VALUE.b_types
_POSITIONS = {"intermediate": INTERMEDIATE, "open": OPEN, "closed": CLOSED, "bad": BAD_STATE}


class Served(NamedTuple):
    """An attribute as an MMS client asks for it."""

    ld_name: str
    leaf: Leaf
    fc: str
    has_quality: bool
    has_time: bool

    @property
    def reference(self) -> str:
        return f"{self.ld_name}/{self.leaf.data_object}.{self.leaf.attribute}"


def feeding_units(relay: Ied) -> list[str]:
    """The senders of its samples, and those of our units from which it takes anything."""
    ieds, ours = relay.document.ieds, unit_names(relay.document)
    names = (
        name
        for each in relay.ext_refs
        if (name := attribute(each, "iedName")) in ours
        or attribute(each, "serviceType") == "SMV"
        or attribute(each, "lnClass") in ("TCTR", "TVTR")
    )
    return [name for name in dict.fromkeys(names) if name in ieds and name != relay.name]


def sent_flag(relay: Ied, wanted: str) -> Origin:
    """The IED is `relay` unless named."""
    ied, holders, reference = _split(relay, wanted)
    sent = list(_sent((ied or relay).blocks, Expected.FLAG.b_types))
    problem = f"is no boolean that {(ied or relay).name} sends by GOOSE"
    return _only(sent, holders, reference, wanted, problem)


def phases_of(flag: Origin) -> list[Origin]:
    """Those of an ACT or ACD whose `general` this is, if all three are sent."""
    value, ied = flag.value, flag.block.ied
    keys = [(value.ld_inst, f"{value.leaf.data_object}.phs{phase}") for phase in "ABC"]
    blocks = [
        flag.block if key in flag.block.data_set.within else ied.carriers.get(key, {}).get("goose")
        for key in keys
    ]
    found = [
        Origin(block.element, block, block.data_set.within[key])
        for key, block in zip(keys, blocks, strict=True)
        if block and block.addresses
    ]
    return found if value.leaf.attribute == "general" and len(found) == 3 else []


def sent_value(relay: Ied, wanted: str) -> Origin | None:
    """None if no GOOSE carries it."""
    ied, holders, reference = _split(relay, wanted)
    sent = list(_sent((ied or relay).blocks, _VALUE_TYPES))
    if not any(name == reference and _is_in(each, holders) for name, each in sent):
        return None
    return _only(sent, holders, reference, wanted, "")


def subscribed_value(relay: Ied, wanted: str) -> Origin:
    """A member of another IED's GOOSE. With no IED named, of one that `relay` subscribes to."""
    ied, holders, reference = _split(relay, wanted)
    if ied is relay:
        raise _unknown(wanted, f"is sent by {relay.name} itself. Name what it subscribes to.")
    subscribed: dict[ControlBlock, None] = {}
    for ext_ref in filter(is_bound, relay.ext_refs):
        with suppress(SclError):  # a file cut from a larger one names senders that it does not hold
            subscribed[origin_of(relay, ext_ref).block] = None
    blocks = [each for each in subscribed if each.ied is not relay and ied in (None, each.ied)]
    sent = list(_sent(dict.fromkeys([*blocks, *(ied.blocks if ied else ())]), _VALUE_TYPES))
    problem = f"is in no GOOSE that {f'{ied.name} sends' if ied else f'{relay.name} subscribes to'}"
    return _only(sent, holders, reference, wanted, problem)


def served_value(relay: Ied, wanted: str) -> Served:
    """An attribute of the relay's own data model."""
    ied, holders, reference = _split(relay, wanted)
    if ied not in (None, relay):
        raise _unknown(wanted, f"is in no GOOSE, and MMS reads only {relay.name}. Name another.")
    name, _, path = reference.partition(".")
    nodes = [n for n in relay.all_nodes if n.ld_inst and holders in ([], [n.ld_inst], [n.ld_name])]
    named = [node for node in nodes if node.name == name]
    if not named:
        names = choices((node.name for node in nodes), name)
        raise _unknown(wanted, f"is in no logical node of {relay.name}. Use one of: {names}.")
    found = [served for node in named if (served := _served(node, path))]
    if len(found) > 1:
        names = choices(f"{each.ld_name}/{reference}" for each in found)
        raise _unknown(wanted, f"is in more than one logical device. Use one of: {names}.")
    if not found:
        holder = named[0].type_of(path)
        known = [f"{path}.{each}" for each in holder.children] if holder else named[0].data_objects
        names = choices((f"{name}.{each}" for each in known), "" if holder else reference)
        raise _unknown(wanted, f"is not one number, flag or position. Use one of: {names}.")
    return found[0]


def words_of(ied: Ied, ld: str, leaf: Leaf) -> Mapping[str, int]:
    """The names of the values of a flag, position or enumeration. `ld` is an inst or a name."""
    if leaf.b_type != "Enum":
        return {"Dbpos": _POSITIONS, "BOOLEAN": {"false": 0, "true": 1}}.get(leaf.b_type, {})
    name, _, path = leaf.data_object.partition(".")
    node = next(n for n in ied.all_nodes if n.name == name and ld in (n.ld_inst, n.ld_name))
    data_type = node.type_of(f"{path}.{leaf.attribute}")
    type_id = attribute(data_type.element, "type") if data_type else ""
    return ied.document.templates.enumeration(type_id)


def _served(node: LogicalNode, path: str) -> Served | None:
    for whole in (path, *(f"{path}.{each}" for each in (*NATURAL_VALUES, "setMag.f", "setVal"))):
        if (found := node.type_of(whole)) and found.b_type in _VALUE_TYPES:
            steps = whole.split(".")
            above = (node.type_of(".".join(steps[: n + 1])) for n in range(len(steps)))
            depth, fc = next((n, each.fc) for n, each in enumerate(above) if each and each.b_type)
            owner = ".".join(steps[:depth])
            leaf = Leaf(f"{node.name}.{owner}", ".".join(steps[depth:]), found.b_type)
            beside = (node.type_of(f"{owner}.{name}") for name in "qt")
            return Served(node.ld_name, leaf, fc, *(bool(e and e.fc == fc) for e in beside))
    return None


def _split(relay: Ied, wanted: str) -> tuple[Ied | None, list[str], str]:
    *holders, reference = (part.strip() for part in wanted.split("/"))
    named = holders and holders[0] in relay.document.ieds
    return relay.document.ieds[holders.pop(0)] if named else None, holders, reference


def _sent(blocks: Collection[ControlBlock], b_types: Sequence[str]) -> Iterator[tuple[str, Origin]]:
    """Each reference that stands for one such value, in the first block that carries it."""
    seen = set()
    for block in blocks:
        if block.kind == "goose" and block.addresses and block.has_data_set:
            for key, entries in block.data_set.within.items():
                value = natural_value(entries)
                if value and value.leaf.b_type in b_types and (block.ied, key) not in seen:
                    seen.add((block.ied, key))
                    yield key[1], Origin(block.element, block, entries)


def _is_in(origin: Origin, holders: list[str]) -> bool:
    inst = origin.value.ld_inst
    names = {node.ld_name for node in origin.block.ied.all_nodes if node.ld_inst == inst}
    return not holders or (len(holders) == 1 and holders[0] in (inst, *names))


def _only(
    sent: list[tuple[str, Origin]], holders: list[str], reference: str, wanted: str, problem: str
) -> Origin:
    found = [each for name, each in sent if name == reference and _is_in(each, holders)]
    if len(found) == 1:
        return found[0]
    if found:
        problem = "is in more than one logical device"
        names = choices(f"{e.block.ied.name}/{e.value.ld_inst}/{reference}" for e in found)
    else:
        names = choices(dict.fromkeys(each.value.reference for _, each in sent), reference)
    raise _unknown(wanted, f"{problem}. Use one of: {names}.")


def _unknown(wanted: str, problem: str) -> SclError:
    return SclError("unknown_signal", f"{wanted[:130]!r} {problem}")
