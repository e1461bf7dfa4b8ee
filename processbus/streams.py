"""What a control block says of its stream: all that a publisher or subscriber has to know."""

from dataclasses import dataclass, field
from typing import NamedTuple


@dataclass(frozen=True)
class Address:
    mac: bytes  # the destination
    appid: int
    vlan_id: int | None = 0  # None: sent untagged
    vlan_priority: int = 4


class SvChannel(NamedTuple):
    name: str
    unit: str = "count"  # "A" or "V", where the quantity is known
    scale: float = 1.0  # of the unit, per count


@dataclass(frozen=True)
class SvStream:
    sv_id: str
    address: Address
    rate_hz: int  # samples a second, which is where smpCnt wraps
    conf_rev: int = 1
    channels: int = 8
    asdus: int = 1
    dat_set: str = ""
    smp_rate: int = 80  # smpRate and smpMod as the control block gives them
    smp_mod: int = 0
    # The SmvOpts that are true: dataSet, refreshTime, sampleRate, synchSourceId.
    options: frozenset[str] = frozenset()
    # What its data set says of each channel, for those who report on the stream.
    layout: tuple[SvChannel, ...] = field(default=(), compare=False)


@dataclass(frozen=True)
class GooseStream:
    gocb_ref: str
    address: Address
    dat_set: str
    go_id: str
    entries: int  # numDatSetEntries
    conf_rev: int = 1
    min_time_ns: int = 2_000_000
    max_time_ns: int = 1_000_000_000

    def __hash__(self) -> int:
        return hash(self.gocb_ref)


Stream = SvStream | GooseStream


def stream_id(stream: Stream) -> str:
    return stream.sv_id if isinstance(stream, SvStream) else stream.gocb_ref
