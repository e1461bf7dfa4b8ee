"""Samples to SV frames, by patching a template."""

import functools

import numpy as np
from numpy.typing import NDArray

from processbus.codec import ber, sv
from processbus.codec.data import ACCURACY_UNSPECIFIED, CLOCK_NOT_SYNCHRONISED, UtcTime
from processbus.codec.link import LinkHeader
from processbus.codec.parser import kernel, part
from processbus.errors import ProcessBusError
from processbus.frames import LENGTH, NO_TCI, OFFSET, STAMP, TCI, Frames
from processbus.streams import SvStream

MAX_RATE_HZ = 65536  # smpCnt has two octets
_PATCHED = (sv.SMP_CNT, sv.SMP_SYNCH, sv.SAMPLE, sv.REFR_TM)


class SvPublisher:
    def __init__(self, stream: SvStream, source_mac: bytes, simulate: bool) -> None:
        if not (1 <= stream.rate_hz <= MAX_RATE_HZ and 1 <= stream.asdus <= sv.MAX_ASDUS):
            raise ProcessBusError(
                "unsupported_stream",
                f"{stream.sv_id}: {stream.rate_hz} samples a second with {stream.asdus} ASDUs "
                f"cannot be sent. Use at most {MAX_RATE_HZ} and {sv.MAX_ASDUS}.",
            )
        self.stream = stream
        frame, self._places = _blank_frame(stream, source_mac, simulate)
        self._template = np.frombuffer(bytearray(frame), np.uint8)
        self._filled = 0  # ASDUs that wait in the template for the rest of their frame
        self._next_index = 0

    def encode(
        self,
        first_index: int,
        counts: NDArray[np.int32],
        quality: NDArray[np.uint32],
        stamps_ns: NDArray[np.int64],
        smp_synch: int,
    ) -> Frames:
        """The frames that these samples complete, each due at its last sample's stamp."""
        if not counts.shape == quality.shape == (len(stamps_ns), self.stream.channels):
            raise ValueError(f"{self.stream.sv_id}: one row of each channel is needed per stamp")
        filled = self._filled if first_index == self._next_index else 0  # no frame spans a gap
        self._next_index = first_index + len(counts)
        frames, self._filled = divmod(filled + len(counts), self.stream.asdus)
        buffer = np.empty(frames * len(self._template), np.uint8)
        table = np.empty((frames, 4), np.int64)
        _patch(
            self._template,
            self._places,
            filled,
            first_index,
            self.stream.rate_hz,
            smp_synch,
            np.ascontiguousarray(counts, np.int32),
            np.ascontiguousarray(quality, np.uint32),
            np.ascontiguousarray(stamps_ns, np.int64),
            buffer,
            table,
        )
        return Frames(buffer, table)


@functools.lru_cache(64)  # each shot of a study builds its devices anew
def _blank_frame(
    stream: SvStream, source_mac: bytes, simulate: bool
) -> tuple[bytes, NDArray[np.int64]]:
    asdu, link = _blank_asdu(stream), LinkHeader(stream.address, source_mac, simulate)
    frame = sv.encode_sv(sv.SvFrame(link, (asdu,) * stream.asdus))
    return frame, _places(frame, asdu, stream.asdus)


def _blank_asdu(stream: SvStream) -> sv.Asdu:
    options = stream.options
    return sv.Asdu(
        sv_id=stream.sv_id,
        smp_cnt=0,
        conf_rev=stream.conf_rev,
        sample=bytes(sv.CHANNEL_OCTETS * stream.channels),
        dat_set=stream.dat_set if "dataSet" in options else None,
        refr_tm=UtcTime(0) if "refreshTime" in options else None,
        smp_rate=stream.smp_rate if "sampleRate" in options else None,
        smp_mod=stream.smp_mod if "sampleRate" in options and stream.smp_mod else None,
        gm_identity=bytes(8) if "synchSourceId" in options else None,
    )


def _places(frame: bytes, asdu: sv.Asdu, asdus: int) -> NDArray[np.int64]:
    """Where each ASDU's patched fields lie in the frame; -1 for one that is absent."""
    encoded = sv.encode_asdu(asdu)
    end = frame.rindex(encoded) + len(encoded)
    in_last = {}
    for tag, content in reversed(sv.asdu_fields(asdu)):
        in_last[tag] = end - len(content)
        end -= len(ber.element(tag, content))
    rows = [
        [in_last[tag] - later * len(encoded) if tag in in_last else -1 for tag in _PATCHED]
        for later in reversed(range(asdus))
    ]
    return np.array(rows, np.int64)


@part
def _put(frame: NDArray[np.uint8], at: int, octets: int, value: int | np.int64) -> None:
    for octet in range(octets):
        frame[np.uint64(at + octet)] = value >> 8 * (octets - 1 - octet) & 0xFF


@kernel
def _patch(
    template: NDArray[np.uint8],
    places: NDArray[np.int64],
    filled: int,
    first_index: int,
    rate_hz: int,
    smp_synch: int,
    counts: NDArray[np.int32],
    quality: NDArray[np.uint32],
    stamps_ns: NDArray[np.int64],
    buffer: NDArray[np.uint8],
    table: NDArray[np.int64],
) -> None:
    size, row = len(template), 0
    for sample in range(len(counts)):
        _put(template, places[filled, 0], 2, (first_index + sample) % rate_hz)
        template[places[filled, 1]] = smp_synch
        for channel in range(counts.shape[1]):
            at = places[filled, 2] + sv.CHANNEL_OCTETS * channel
            _put(template, at, 4, np.int64(counts[sample, channel]))
            _put(template, at + 4, 4, np.int64(quality[sample, channel]))
        at = places[filled, 3]
        if at >= 0:
            seconds, ns = divmod(stamps_ns[sample], 1_000_000_000)
            _put(template, at, 7, (seconds << 24) + (ns << 24) // 1_000_000_000)
            unsynchronised = 0 if smp_synch == 2 else CLOCK_NOT_SYNCHRONISED
            template[at + 7] = ACCURACY_UNSPECIFIED | unsynchronised
        filled += 1
        if filled == len(places):
            for octet in range(size):
                buffer[np.uint64(row * size + octet)] = template[octet]
            table[row, OFFSET] = row * size
            table[row, LENGTH] = size
            table[row, STAMP] = stamps_ns[sample]
            table[row, TCI] = NO_TCI
            filled, row = 0, row + 1
