"""What a relay needs to locate by travelling waves: its bay's record, and the far ends' timings."""

from collections.abc import Collection, Iterator

from linemath.network import Network, Terminal
from scl import signals, wave_blocks
from scl.building import links
from scl.building.device import Block, InputBinding, Node, Part
from scl.declarations import Peer

NODES = (
    Node("GGIO", 1, "First wave: record, arrival, rise, rate, inception and direction", "Arr"),
    Node("MMXU", 1, "For the far end: before the fault", "FarPre"),
    Node("MMXU", 1, "For the far end: in the fault", "FarFlt"),
)


def parts(data_objects: Collection[str]) -> list[Part]:
    """The bare value of each integer, analogue value or phasor."""
    return [
        Part(each, "ST", "stVal")
        if ".IntIn" in each
        else Part(each, "MX", "mag.f" if ".AnIn" in each else "cVal")
        for each in data_objects
    ]


def arrival_block() -> Block:
    desc = "To the far ends: the first wave's time, and the fault's phasors"
    return Block(links.ARRIVAL, desc, parts((*signals.ARRIVAL, *signals.FAULT_PHASORS)))


def wave_links(network: Network, terminal: Terminal) -> Iterator[InputBinding]:
    pairs = zip(wave_blocks.INPUTS, wave_blocks.OUTPUTS, strict=True)
    yield from links.from_unit(terminal, links.WAVE_RECORD, pairs)
    for name, remote in Peer.FAR_ENDS.of(network, terminal).items():
        outputs = (*signals.ARRIVAL, *signals.FAULT_PHASORS)
        inputs = (*signals.remote_arrival(name), *signals.remote_phasors(name))
        yield from links.from_relay(remote, links.ARRIVAL, zip(inputs, outputs, strict=True))
