"""Configure a merging unit from a document: one of ours, or a stand-in for another maker's."""

import re
from contextlib import suppress
from dataclasses import replace
from string import digits

from linemath.network import Terminal
from processbus.wiring import Binding, Leaf, Member, Publication
from scl import signals
from scl.config import SampleOutput, UnitConfig
from scl.devices.connections import (
    Expected,
    binding,
    bound_inputs,
    publication,
    samples_at,
    unknown_input,
)
from scl.devices.identity import only_ied, private_of, source_mac, terminal_of
from scl.errors import SclError
from scl.reading.channels import channels_of
from scl.reading.document import ControlBlock, Document, Ied
from scl.reading.elements import attribute, error_at, text
from scl.reading.inputs import is_bound, origin_of
from scl.reading.streams import counts_per_cycle
from scl.settings.relay import own_node
from scl.settings.standard import MODE, SIMULATION

_POLES = {"": "", "general": "", "phsA": "A", "phsB": "B", "phsC": "C"}  # by daName
# What a stand-in obeys, of all that the real unit subscribes to.
_FOREIGN_COMMANDS = {
    ("PTRC", "Tr"): signals.TRIP_INPUT,
    ("PTRC", "Op"): signals.TRIP_INPUT,
    ("RREC", "OpCls"): signals.CLOSE_INPUT,
}


def unit_config(
    document: Document,
    name: str,
    terminal: Terminal | None = None,
    frequency_hz: float | None = None,
) -> UnitConfig:
    """Another maker's unit needs `terminal`, and `frequency_hz` if its file gives none."""
    ied = only_ied(document, name)
    blocks = [block for block in ied.blocks if block.kind == "sv"]
    if not blocks:
        raise error_at(
            ied.element, "not_a_unit", "it sends no Sampled Values. Name a merging unit instead."
        )
    private = private_of(ied, "unit")
    if private is not None:
        for node in ied.all_nodes:
            node.check_values()
        for error in (error for block in blocks for error in block.data_set.errors):
            raise error
        return UnitConfig(
            name=name,
            terminal=terminal or terminal_of(private),
            samples=tuple(_output(block, frequency_hz) for block in blocks),
            bindings=_commands(ied),
            publications=tuple(publication(b) for b in ied.blocks if b.kind == "goose"),
            source_mac=source_mac(name),
            mode=MODE.read(own_node(ied, "LLN0", signals.UNIT_LD)),
            accept_simulated=_accepts_simulated(ied),
        )
    if terminal is None:
        raise error_at(
            ied.element,
            "no_terminal",
            "it is another maker's unit. Say which end of which circuit it measures, such as S1.",
        )
    samples = tuple(_output(block, frequency_hz) for block in ied.sending("sv") or blocks)
    return UnitConfig(
        name,
        terminal,
        samples,
        _foreign_commands(ied),
        _foreign_positions(ied),
        source_mac(name),
        accept_simulated=_accepts_simulated(ied),
    )


def _accepts_simulated(unit: Ied) -> bool:
    """Its LPHD.Sim. Where the file gives none, that of our relays which it obeys, or else off."""
    ieds = unit.document.ieds
    senders = (ieds.get(attribute(each, "iedName")) for each in unit.ext_refs)
    ours = (each for each in senders if each and private_of(each, "relay") is not None)
    for ied in (unit, *ours):
        for node in (each for each in ied.all_nodes if each.ln_class == "LPHD"):
            if any(map(text, node.instance_values.get(SIMULATION.path, ()))):
                return bool(SIMULATION.read(node))
    return False


def _output(block: ControlBlock, frequency_hz: float | None) -> SampleOutput:
    frequency_hz = frequency_hz or block.ied.rated_frequency_hz
    if not frequency_hz and counts_per_cycle(block):
        raise error_at(
            block.element,
            "no_frequency",
            "smpRate counts samples a cycle, and the file gives no frequency. Set HzRtg in a TVTR.",
        )
    channels = channels_of(block)
    return SampleOutput(
        samples_at(block, frequency_hz or 0),
        tuple(channel.quantity if channel.group == 1 else None for channel in channels),
        tuple(channel.scale for channel in channels),
    )


def _commands(ied: Ied) -> tuple[Binding, ...]:
    found = []
    for name, ext_ref in bound_inputs(ied).items():
        if name.rstrip(digits) not in signals.UNIT_INPUTS:
            raise unknown_input(ext_ref, signals.UNIT_INPUTS)
        found.append(binding(name, origin_of(ied, ext_ref), Expected.FLAG))
    return tuple(found)


def _foreign_commands(ied: Ied) -> tuple[Binding, ...]:
    found: list[Binding] = []
    for ext_ref in filter(is_bound, ied.ext_refs):
        command = _FOREIGN_COMMANDS.get(
            (attribute(ext_ref, "lnClass"), attribute(ext_ref, "doName"))
        )
        if command and attribute(ext_ref, "daName") in _POLES:
            command += _POLES[attribute(ext_ref, "daName")]
            earlier = sum(each.signal.rstrip(digits) == command for each in found)
            name = f"{command}{earlier + 1}" if earlier else command
            # A file cut from a larger one names senders that it does not hold.
            with suppress(SclError):
                found.append(binding(name, origin_of(ied, ext_ref), Expected.FLAG))
    return tuple(found)


def _foreign_positions(ied: Ied) -> tuple[Publication, ...]:
    """The control blocks that carry the position of the unit's first published breaker."""
    blocks = [block for block in ied.sending("goose") if not block.data_set.errors]
    positions = (key for block in blocks for key in block.data_set.within)
    breaker = next((key for key in positions if re.search(r"XCBR\d*\.Pos$", key[1])), None)
    found = []
    for block in (each for each in blocks if breaker in each.data_set.within):
        devices = {entry.path[0]: entry.ld_inst for entry in block.data_set.entries}
        sent = publication(block)
        members = (_renamed(each, devices[i], breaker) for i, each in enumerate(sent.members))
        found.append(replace(sent, members=tuple(members)))
    return tuple(found)


def _renamed(member: Member, ld_inst: str, breaker: tuple[str, str] | None) -> Member:
    """The breaker takes our name for it, and all else a name that the plant never sets."""
    if not isinstance(member, Leaf):
        return tuple(_renamed(part, ld_inst, breaker) for part in member)
    if (ld_inst, member.data_object) == breaker:
        return replace(member, data_object=signals.BREAKER_POSITION)
    return replace(member, data_object=f"{ld_inst}/{member.data_object}")
