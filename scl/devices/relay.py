"""Configure one of our relays from a document."""

from collections.abc import Sequence
from dataclasses import replace

from processbus.streams import SvStream
from processbus.wiring import Binding
from scl import signals, wave_blocks
from scl.config import IedConfig, SampleInput
from scl.declarations import AnalogueInput, BinaryInput, Peer, ProtectionElement
from scl.devices.connections import (
    Expected,
    binding,
    bound_inputs,
    publication,
    samples_at,
    unknown_input,
)
from scl.devices.groups import unsupervised_groups, with_safe_reaches
from scl.devices.identity import not_our_relay, only_ied, private_of, source_mac, terminal_of
from scl.reading.channels import Channel, channels_of
from scl.reading.document import ControlBlock, Document, Ied
from scl.reading.elements import error_at, text
from scl.reading.inputs import Origin, origin_of
from scl.settings.relay import RelaySettings, own_node, read_settings
from scl.settings.standard import MODE, SIMULATION

# The logical node that supervises each kind of subscription, and its reference to the block.
SUPERVISORS = {"goose": ("LGOS", "GoCBRef"), "sv": ("LSVS", "SvCBRef")}


def read_relay(
    document: Document,
    name: str,
    elements: Sequence[ProtectionElement],
    plugins: Sequence[ProtectionElement] = (),
) -> IedConfig:
    """Of `plugins`, the relay takes those that its Private names."""
    ied = only_ied(document, name) if name in document.ieds else None
    if ied is None or (private := private_of(ied, "relay")) is None:
        raise not_our_relay(document, name)
    terminal = terminal_of(private)
    for node in ied.all_nodes:
        node.check_values()
    settings = read_settings(ied, private, terminal, elements, plugins)
    _ = ied.rated_frequency_hz  # refuses a nomFreq that disagrees with HzRtg
    inputs = _Inputs(ied, settings)
    unsupervised = unsupervised_groups(
        settings.network, terminal, [each.signal for each in inputs.bindings]
    )
    return IedConfig(
        name=name,
        terminal=terminal,
        network=settings.network,
        protection=with_safe_reaches(settings.protection, unsupervised),
        exchange=settings.exchange,
        reclose=settings.reclose,
        samples=inputs.samples,
        bindings=tuple(inputs.bindings),
        publications=tuple(publication(block) for block in ied.blocks if block.kind == "goose"),
        supervision=_supervision(ied, inputs.subscribed),
        source_mac=source_mac(name),
        accept_simulated=SIMULATION.read(own_node(ied, "LPHD1")),
        mode=MODE.read(own_node(ied, "LLN0")),
    )


def _declared_inputs(settings: RelaySettings) -> dict[str, BinaryInput]:
    return {
        int_addr: element.inputs[name]
        for element in settings.elements
        for int_addr, name, *_ in element.int_addrs(settings.network, settings.terminal)
    }


def _relay_inputs(
    settings: RelaySettings, declared: dict[str, BinaryInput]
) -> dict[str, Expected | str]:
    """Every intAddr, with what it takes: of Sampled Values, `I` or `V`."""
    inputs: dict[str, Expected | str] = {
        name: name[0] for name in (*signals.CHANNELS, signals.SYNC_VOLTAGE)
    }
    network, terminal = settings.network, settings.terminal
    for int_addr, each in declared.items():
        binary = Expected.POSITION if each.source.endswith(".Pos") else Expected.FLAG
        inputs[int_addr] = Expected.ANALOGUE if isinstance(each, AnalogueInput) else binary
    for far_end in Peer.FAR_ENDS.of(network, terminal):
        timings = (*signals.remote_arrival(far_end), *signals.remote_phasors(far_end))
        inputs |= dict.fromkeys((*timings, *wave_blocks.INPUTS), Expected.ANALOGUE)
        inputs |= dict(zip(signals.far_channels(far_end), "VVVIII", strict=True))
    for circuit in network.coupled_to(terminal.circuit):
        other = signals.from_parallel(circuit)
        positions = (other.position, other.remote_position, other.earth_position)
        inputs |= dict.fromkeys(other.currents, "I") | dict.fromkeys(positions, Expected.POSITION)
        inputs |= {other.trip: Expected.FLAG, other.residual: Expected.ANALOGUE}
        outputs = (*signals.REQUEST, *signals.reply_to(circuit))
        for name, output in zip((*other.request, *other.reply), outputs, strict=True):
            inputs[name] = Expected.INTEGER if ".IntIn" in output else Expected.ANALOGUE
    return inputs


class _Inputs:
    def __init__(self, ied: Ied, settings: RelaySettings) -> None:
        self.samples: dict[str, SampleInput] = {}
        self.bindings: list[Binding] = []
        self.subscribed: dict[ControlBlock, str] = {}  # each with its svID or gocbRef
        self._frequency_hz = settings.network.frequency_hz
        self._streams: dict[ControlBlock, tuple[SvStream, list[Channel]]] = {}
        declared = _declared_inputs(settings)
        known = _relay_inputs(settings, declared)
        unread = set(settings.protection.plugins) - {each.name for each in settings.elements}
        for name, ext_ref in bound_inputs(ied).items():
            if name not in known and unread.intersection(name.split(".")):
                continue
            if name not in known:
                raise unknown_input(ext_ref, known)
            origin, expected = origin_of(ied, ext_ref), known[name]
            if isinstance(expected, str):
                self.samples[name] = self._sample_input(origin, expected)
                self.subscribed[origin.block] = self.samples[name].stream.sv_id
            else:
                supervised = name not in declared or declared[name].supervised
                self.bindings.append(
                    replace(binding(name, origin, expected), supervised=supervised)
                )
                self.subscribed[origin.block] = self.bindings[-1].stream.gocb_ref
        # Inputs change in this order, so a wave block's number comes after all its samples.
        self.bindings.sort(key=lambda each: each.signal == wave_blocks.INPUTS[-1])
        self._check(ied)

    def _sample_input(self, origin: Origin, letter: str) -> SampleInput:
        block, value = origin.block, origin.value
        if block.kind == "sv":
            if block not in self._streams:
                self._streams[block] = samples_at(block, self._frequency_hz), channels_of(block)
            stream, channels = self._streams[block]
            for index, channel in enumerate(channels):
                if channel.entry == value and (channel.quantity or letter)[0] == letter:
                    return SampleInput(stream, index, channel.scale)
        wanted = "current (TCTR)" if letter == "I" else "voltage (TVTR)"
        raise error_at(
            origin.ext_ref,
            "mismatched_input",
            f"{value.reference} in {block.label} is not a sampled {wanted}. Bind it to one.",
        )

    def _check(self, ied: Ied) -> None:
        if absent := [name for name in signals.CHANNELS if name not in self.samples]:
            raise error_at(
                ied.element,
                "unbound_input",
                f"a relay cannot work without {', '.join(absent)}. "
                "Bind the ExtRef with that intAddr to a merging unit's Sampled Values.",
            )
        seen: dict[str, ControlBlock] = {}
        for block, stream_id in self.subscribed.items():
            if seen.setdefault(stream_id, block) is not block:
                raise error_at(
                    block.element,
                    "duplicate_stream",
                    f"{seen[stream_id].label} is also named {stream_id!r} on the wire, and "
                    f"{ied.name} subscribes to both. Give each its own smvID or ldName.",
                )


def _supervision(ied: Ied, subscribed: dict[ControlBlock, str]) -> dict[str, str]:
    """A subscription that was rebound by hand takes over a node that has nothing left to watch."""
    shown: dict[str, str] = {}
    for kind, (ln_class, pointer) in SUPERVISORS.items():
        waiting = {
            f"{block.node.ld_name}/LLN0.{block.name}": stream_id
            for block, stream_id in subscribed.items()
            if block.kind == kind
        }
        idle = []
        for node in (each for each in ied.all_nodes if each.ln_class == ln_class):
            given = node.value(f"{pointer}.setSrcRef")
            if given is not None and text(given) in waiting:
                shown[waiting.pop(text(given))] = node.name
            else:
                idle.append(node.name)
        shown |= dict(zip(waiting.values(), idle, strict=False))
    return shown
