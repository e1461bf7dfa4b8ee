"""All that a device learns from its SCD."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from linemath.network import Network, Terminal
from linemath.settings.model import ProtectionSettings
from processbus.streams import Stream, SvStream
from processbus.wiring import Binding, Publication
from scl.declarations import Peer
from scl.signals import far_channels


class ExchangeMode(StrEnum):
    """How a relay learns a parallel circuit's current."""

    REQUEST = "request"
    FREEZE = "freeze"
    PUBLISHED = "published"
    SAMPLES = "samples"
    NONE = "none"


class AngleReference(StrEnum):
    """What the angle of a frozen or published 3I0 is measured from."""

    POSITIVE_SEQUENCE = "V1"
    PHASE_A = "VA"


class SampleProfile(StrEnum):
    """The kind of Sampled Values stream that the merging units send."""

    LE_80 = "9-2LE-80"
    LE_256 = "9-2LE-256"
    F4800S2 = "F4800S2"
    F14400S6 = "F14400S6"


@dataclass(frozen=True)
class ExchangeSettings:
    way: ExchangeMode = ExchangeMode.REQUEST
    reply_timeout_s: float = 0.5
    freeze_delay_s: float = 0.02  # from hearing the neighbour's trip
    # For a 3I0 that another maker's relay sends.
    reference: AngleReference = AngleReference.POSITIVE_SEQUENCE
    scale: float = 1.0  # to primary amperes of 3I0 into the line; negative for reversed polarity


@dataclass(frozen=True)
class RecloseSettings:
    enabled: bool = False
    dead_time_s: float = 0.5
    reclaim_time_s: float = 5.0


@dataclass(frozen=True)
class SampleInput:
    """Where one voltage or current lies in a Sampled Values stream."""

    stream: SvStream
    channel: int
    scale: float  # primary volts or amperes per count


@dataclass(frozen=True, eq=False)
class IedConfig:
    name: str
    terminal: Terminal
    network: Network
    protection: ProtectionSettings
    exchange: ExchangeSettings
    reclose: RecloseSettings
    samples: Mapping[str, SampleInput]  # by intAddr; always holds all of signals.CHANNELS
    bindings: tuple[Binding, ...]
    publications: tuple[Publication, ...]
    # The LGOS or LSVS that shows each subscription, by gocbRef or svID: "LGOS3".
    supervision: Mapping[str, str]
    source_mac: bytes
    accept_simulated: bool = True  # LPHD.Sim
    mode: int = 1  # LLN0.Mod: 1 on, 2 blocked, 3 test, 4 test/blocked, 5 off

    @property
    def unbound_far_currents(self) -> list[str]:
        """The inputs that its line differential lacks, if that is on."""
        if not self.protection.initial.differential.enabled:
            return []
        ends = Peer.FAR_ENDS.of(self.network, self.terminal)
        return [name for end in ends for name in far_channels(end)[3:] if name not in self.samples]


@dataclass(frozen=True)
class SampleOutput:
    """A stream of a merging unit's, and what goes in each of its channels."""

    stream: SvStream
    quantities: tuple[str | None, ...]  # IA IB IC IN VA VB VC VN VS, or None for a spare channel
    scales: tuple[float, ...]  # primary volts or amperes per count


@dataclass(frozen=True, eq=False)
class UnitConfig:
    name: str
    terminal: Terminal
    samples: tuple[SampleOutput, ...]
    bindings: tuple[Binding, ...]
    publications: tuple[Publication, ...]
    source_mac: bytes
    mode: int = 1
    accept_simulated: bool = False  # LPHD.Sim

    @property
    def streams(self) -> tuple[Stream, ...]:
        return *(s.stream for s in self.samples), *(p.stream for p in self.publications)
