"""Which streams and channels a relay samples."""

from ied.errors import IedError
from ied.sampling.alignment import Aligner
from scl import signals
from scl.config import IedConfig


def wire_samples(config: IedConfig) -> tuple[tuple[int, ...], Aligner]:
    """The parallel circuits whose currents are bound, and an aligner for them and our own."""
    network, own = config.network, config.terminal.circuit
    inputs = {
        bay.circuit: [config.samples[name] for name in names]
        for bay in network.neighbours(config.terminal)
        if set(names := signals.from_parallel(bay.circuit).currents) <= config.samples.keys()
    }
    # Protection has one K0m, the first neighbour's, so the others count by their coupling.
    first_ohm = inputs and network.z0m_ohm(own, network.neighbours(config.terminal)[0].circuit)
    parallel = [
        (channel, abs(network.z0m_ohm(own, circuit)) / abs(first_ohm) if first_ohm else 1.0)
        for circuit, channels in inputs.items()
        for channel in channels
    ]
    try:
        channels = [config.samples[name] for name in signals.CHANNELS]
        sync = config.samples.get(signals.SYNC_VOLTAGE)
        return tuple(inputs), Aligner(channels, parallel, network.frequency_hz, sync)
    except IedError as error:
        raise IedError(error.code, f"IED {config.name} of the SCD: {error}") from error
