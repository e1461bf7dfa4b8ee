"""The survey's kernel: find each frame's stream, or begin a new one, and count it."""

import numpy as np
from numpy.typing import NDArray

from processbus.codec import parser as p
from processbus.codec.link import SV_TYPE
from processbus.codec.parser import Ints, Octets, kernel, part
from processbus.codec.sv import CHANNEL_OCTETS
from processbus.frames import LENGTH, OFFSET, STAMP
from processbus.subscribe.sampled import fingerprint
from processbus.survey import count_samples as sampled
from processbus.survey import tally as t
from processbus.survey.count_states import count_goose, digest


@kernel
def count_frames(
    buffer: Octets,
    table: Ints,
    events: Ints,
    placed: Ints,
    totals: Ints,
    slots: Ints,
    streams: Ints,
    names: Octets,
    states: Ints,
    recent: Ints,
    qualities: Ints,
    squares: NDArray[np.float64],
    window: NDArray[np.float32],
    spans: Ints,
) -> int:
    """Gives the number of new GOOSE states, whose rows go into `events`.

    As far as it has room, `placed` gets each sample's stream, position, offset in `buffer`,
    smpCnt and stamp.
    """
    event_count = totals[t.PLACED] = 0
    for frame in range(len(table)):
        start, stamp = table[frame, OFFSET], table[frame, STAMP]
        end = start + table[frame, LENGTH]
        ether_type, at, _, hsr = p.parse_link(buffer, start, end)
        if ether_type == 0:
            totals[t.OTHER] += 1
            continue
        rows = p.parse_pdu(buffer, at, end, ether_type, spans)
        if rows == p.MALFORMED:
            if totals[t.UNDECODABLE] == 0:
                totals[t.FIRST_UNDECODABLE] = frame
            totals[t.UNDECODABLE] += 1
            continue
        redundant = hsr or p.has_prp_trailer(buffer, at, end)
        wrong_length = p.u16(buffer, at + 2) != p.true_length(buffer, at, end)
        is_sv, previous = ether_type == SV_TYPE, -1
        kind = p.u16(buffer, at) << 2 | p.is_simulated(buffer, at, ether_type, spans) << 1 | is_sv
        for row in range(rows):
            stream = _find(buffer, start, kind, spans, row, totals, slots, streams, names)
            if stream < 0:
                totals[t.UNTRACKED] += row == 0
                continue
            _note_data_set(buffer, spans, frame, row, stamp, is_sv, streams, stream)
            opens_frame, previous = stream != previous, stream
            streams[stream, t.FRAMES] += opens_frame
            streams[stream, t.WRONG_LENGTHS] += opens_frame and wrong_length

            if is_sv:
                position = _count_asdu(
                    buffer,
                    spans,
                    row,
                    stamp,
                    opens_frame,
                    redundant,
                    streams,
                    stream,
                    recent,
                    squares,
                )
                channels, sample = streams[stream, t.CHANNELS], spans[row, p.SAMPLE, p.START]
                if position != sampled.COPY and streams[stream, t.SIZE] >= channels:
                    number = streams[stream, t.SV_NUMBER]
                    sampled.measure(
                        buffer, sample, channels, position, number, qualities, squares, window
                    )
                    streams[stream, t.MEASURED] += 1
                    out = totals[t.PLACED]
                    if out < len(placed):
                        placed[out, 0], placed[out, 1], placed[out, 2] = stream, position, sample
                        placed[out, 3] = p.number(buffer, spans, row, p.SMP_CNT)
                        placed[out, 4] = stamp
                        totals[t.PLACED] += 1
            elif count_goose(buffer, spans, stamp, redundant, streams, stream, states):
                events[event_count] = frame
                event_count += 1
            streams[stream, t.LAST_NS] = stamp
    return event_count


@part
def _find(
    buffer: Octets,
    start: int,
    kind: int,
    spans: Ints,
    row: int,
    totals: Ints,
    slots: Ints,
    streams: Ints,
    names: Octets,
) -> int:
    """The stream's number, or -1 if it is new and there is no room."""
    destination, source = p.mac(buffer, start), p.mac(buffer, start + 6)
    name, size = spans[row, p.NAME, p.START], spans[row, p.NAME, p.SIZE]
    rest = size << 18 | kind
    size = min(size, t.NAME_OCTETS)
    slot = digest(buffer, name, size, destination * 7 + source * 131 + rest) % (t.SLOTS - 1)
    while slots[slot]:
        stream = slots[slot] - 1
        if (
            streams[stream, t.KEY_DESTINATION] == destination
            and streams[stream, t.KEY_SOURCE] == source
            and streams[stream, t.KEY_REST] == rest
            and p.same(buffer, name, names, stream * t.NAME_OCTETS, size)
        ):
            return int(stream)
        slot = (slot + 1) % t.SLOTS
    stream, is_sv = totals[t.STREAM_COUNT], kind & 1
    if stream == t.MAX_STREAMS or (is_sv and totals[t.SV_COUNT] == t.MAX_SV_STREAMS):
        return -1
    slots[slot] = totals[t.STREAM_COUNT] = stream + 1
    streams[stream, t.KEY_DESTINATION] = destination
    streams[stream, t.KEY_SOURCE] = source
    streams[stream, t.KEY_REST] = rest
    streams[stream, t.SV_NUMBER] = totals[t.SV_COUNT]
    totals[t.SV_COUNT] += is_sv
    for octet in range(size):
        names[stream * t.NAME_OCTETS + octet] = buffer[name + octet]
    return int(stream)


@part
def _note_data_set(
    buffer: Octets,
    spans: Ints,
    frame: int,
    row: int,
    stamp: int,
    is_sv: bool,
    streams: Ints,
    stream: int,
) -> None:
    """Count changes of confRev and of the data set's size, from those of the first frame on."""
    if is_sv:
        conf_rev = p.number(buffer, spans, row, p.SV_CONF_REV)
        size = spans[row, p.SAMPLE, p.SIZE] // CHANNEL_OCTETS
    else:
        conf_rev = p.number(buffer, spans, 0, p.CONF_REV)
        size = p.number(buffer, spans, 0, p.ENTRIES)
    if streams[stream, t.FRAMES] == 0:
        streams[stream, t.FIRST_FRAME] = frame
        streams[stream, t.FIRST_ASDU] = row
        streams[stream, t.FIRST_NS] = stamp
        streams[stream, t.CHANNELS] = min(size, t.MAX_CHANNELS)
    else:
        streams[stream, t.CONF_REV_CHANGES] += conf_rev != streams[stream, t.CONF_REV]
        streams[stream, t.SIZE_CHANGES] += size != streams[stream, t.SIZE]
    streams[stream, t.CONF_REV], streams[stream, t.SIZE] = conf_rev, size


@part
def _count_asdu(
    buffer: Octets,
    spans: Ints,
    row: int,
    stamp: int,
    opens_frame: bool,
    redundant: bool,
    streams: Ints,
    stream: int,
    recent: Ints,
    squares: NDArray[np.float64],
) -> int:
    """The sample's position, or COPY."""
    count = p.number(buffer, spans, row, p.SMP_CNT)
    check = sampled.checksum(buffer, spans[row, p.SAMPLE, p.START], streams[stream, t.SIZE])
    if streams[stream, t.ASDUS] == 0:
        position = sampled.move(0, count, stamp, streams, stream)
    elif sampled.is_next(count, stamp, streams, stream):
        position = sampled.advance(count, stamp, opens_frame, streams, stream, squares)
    else:
        position = sampled.place_other(count, check, stamp, redundant, streams, stream, recent)
    streams[stream, t.ASDUS] += 1
    if position != sampled.COPY:
        number = streams[stream, t.SV_NUMBER]
        recent[number, position % t.RECENT_SAMPLES] = fingerprint(position, check)
        streams[stream, t.SYNCH] = p.number(buffer, spans, row, p.SMP_SYNCH)
        streams[stream, t.UNSYNCHRONISED] += streams[stream, t.SYNCH] == 0
    return position
