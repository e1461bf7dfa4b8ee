"""A small SV stream and GOOSE data set, and their traffic, for tests of the process bus."""

import numpy as np

from processbus.publish.sv import SvPublisher
from processbus.streams import Address, GooseStream, SvStream
from processbus.wiring import Binding, Leaf, Publication

SECOND = 1_000_000_000
MS = 1_000_000
EPOCH_S = 1_700_000_000
EPOCH = EPOCH_S * SECOND
SOURCE = bytes.fromhex("020000000001")
OTHER_SOURCE = bytes.fromhex("020000000002")

SV = SvStream("LABMU0101", Address(bytes.fromhex("010ccd040001"), 0x4001), 4000)
GOOSE = GooseStream(
    "S1LD0/LLN0$GO$Trip", Address(bytes.fromhex("010ccd010001"), 0x0001), "S1LD0/LLN0$Trip", "S1", 5
)
_CMV = (
    (
        (Leaf("MMXU1.A.neut", "cVal.mag.f", "FLOAT32"),),
        (Leaf("MMXU1.A.neut", "cVal.ang.f", "FLOAT32"),),
    ),
    Leaf("MMXU1.A.neut", "q", "Quality"),
    Leaf("MMXU1.A.neut", "t", "Timestamp"),
)
PUBLICATION = Publication(
    GOOSE,
    (
        Leaf("PTRC1.Tr", "general", "BOOLEAN"),
        Leaf("PTRC1.Tr", "q", "Quality"),
        Leaf("XCBR1.Pos", "stVal", "Dbpos"),
        Leaf("GGIO1.IntIn1", "stVal", "INT32"),
        _CMV,
    ),
)
BINDINGS = (
    Binding("Trip", GOOSE, (0,), quality=(1,), b_type="BOOLEAN"),
    Binding("Position", GOOSE, (2,)),
    Binding("Counter", GOOSE, (3,)),
    Binding("3I0", GOOSE, (4, 0, 0, 0), (4, 0, 1, 0), (4, 1), (4, 2)),
)


def waves(stream, first, count, frequency_hz=50.0):
    """Counts of sine waves: channel c has a peak of 1000 (c + 1) and lags by 30 c degrees."""
    channel = np.arange(stream.channels)
    angle = 2 * np.pi * frequency_hz * np.arange(first, first + count)[:, None] / stream.rate_hz
    return np.rint(1000 * (channel + 1) * np.cos(angle - np.radians(30 * channel))).astype(np.int32)


def sv_frames(stream=SV, first=0, count=100, *, source=SOURCE, simulate=False, **changes):
    """Samples counted from EPOCH, each sent as it is taken; `jump` is added to smpCnt."""
    counts = waves(stream, first, count, changes.get("frequency_hz", 50.0))
    quality = np.zeros(counts.shape, np.uint32) + np.uint32(changes.get("quality", 0))
    stamps = EPOCH + np.arange(first, first + count) * SECOND // stream.rate_hz
    return SvPublisher(stream, source, simulate).encode(
        first + changes.get("jump", 0),
        counts,
        quality,
        stamps + changes.get("delay_ns", 0),
        changes.get("synch", 1),
    )
