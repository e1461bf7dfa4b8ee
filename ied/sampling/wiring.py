"""Which streams and channels a relay samples."""

from collections.abc import Iterator
from contextlib import contextmanager

from ied.errors import IedError
from ied.sampling.alignment import Aligner
from ied.sampling.far_ends import FarEnds
from scl import signals
from scl.config import IedConfig
from scl.declarations import Peer


def wire_samples(config: IedConfig) -> tuple[tuple[int, ...], Aligner]:
    """The parallel circuits whose currents are bound, and an aligner for them and our own."""
    network, own = config.network, config.terminal.circuit
    neighbours = network.neighbours(config.terminal)
    inputs = {
        bay.circuit: [config.samples[name] for name in names]
        for bay in neighbours
        if set(names := signals.from_parallel(bay.circuit).currents) <= config.samples.keys()
    }
    # Protection has one K0m, the first neighbour's, so the others count by their coupling.
    first_ohm = abs(network.z0m_ohm(own, neighbours[0].circuit)) if inputs else 0.0
    parallel = [
        (channel, abs(network.z0m_ohm(own, circuit)) / first_ohm if first_ohm else 1.0)
        for circuit, channels in inputs.items()
        for channel in channels
    ]
    with _named(config):
        channels = [config.samples[name] for name in signals.CHANNELS]
        sync = config.samples.get(signals.SYNC_VOLTAGE)
        return tuple(inputs), Aligner(channels, parallel, network.frequency_hz, sync)


def wire_far_ends(config: IedConfig, near: Aligner, added_delay_s: float) -> FarEnds | None:
    """None without a line differential. This end's voltages stand in for any that are not bound."""
    if not config.protection.initial.differential.enabled or config.unbound_far_currents:
        return None
    own = [config.samples[name] for name in signals.CHANNELS]
    far = [
        list(map(config.samples.get, signals.far_channels(end), own))
        for end in Peer.FAR_ENDS.of(config.network, config.terminal)
    ]
    with _named(config):
        return FarEnds([own, *far], near, config.network.frequency_hz, added_delay_s)


@contextmanager
def _named(config: IedConfig) -> Iterator[None]:
    try:
        yield
    except IedError as error:
        raise IedError(error.code, f"IED {config.name} of the SCD: {error}") from error
