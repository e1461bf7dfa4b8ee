"""From the kernels' counts, and a stream's first frame, to its description."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from processbus.codec.goose import GooseFrame
from processbus.codec.quality import OUT_OF_RANGE, OVERFLOW, detail_names
from processbus.codec.sv import CHANNEL_OCTETS, Asdu, SvFrame
from processbus.ranges import RATES_HZ
from processbus.streams import Stream, SvChannel, SvStream
from processbus.survey import tally as t
from processbus.survey.count_samples import FREE_RUNNING, steady_rate
from processbus.survey.layout import LE_CHANNELS, Layout, may_be_9_2le, unnamed
from processbus.survey.phasors import fit_phasors
from processbus.survey.streams import SeenChannel, SeenGoose, SeenSv

_PER_SECOND = 1  # smpMod
# Read as an INT32, a FLOAT32 is about 1e9. This many counts would be 268 kA or 2.7 MV.
_MOST_COUNTS = 2**28


def _common(row: list[int]) -> dict[str, Any]:
    # Losses across smpCnt's wrap were counted with a guessed one, until the true one was seen.
    correction = row[t.GUESSES] * row[t.WRAP] - row[t.GUESSED_WRAPS] if row[t.WRAP] else 0
    return {
        "frames": row[t.FRAMES],
        "first_ns": row[t.FIRST_NS],
        "last_ns": row[t.LAST_NS],
        "conf_rev": row[t.CONF_REV],
        "conf_rev_changes": row[t.CONF_REV_CHANGES],
        "size": row[t.SIZE],
        "size_changes": row[t.SIZE_CHANGES],
        "lost": row[t.LOST] + correction,
        "duplicates": row[t.DUPLICATES],
        "redundant": row[t.REDUNDANT],
        "out_of_order": row[t.OUT_OF_ORDER],
        "jumps": row[t.JUMPS],
        "wrong_lengths": row[t.WRONG_LENGTHS],
    }


def describe_goose(row: list[int], first: GooseFrame) -> SeenGoose:
    return SeenGoose(
        id=first.gocb_ref,
        link=first.link._replace(simulate=first.link.simulate or first.simulation),
        first=first,
        last_st_num=row[t.ST_NUM],
        states=row[t.STATES] - row[t.SILENT_CHANGES],
        expiries=row[t.EXPIRIES],
        silent_changes=row[t.SILENT_CHANGES],
        nds_com_frames=row[t.NDS_COM],
        **_common(row),
    )


def describe_sv(
    row: list[int], frame: SvFrame, tally: t.Tally, expected: Sequence[Stream]
) -> SeenSv:
    first = frame.asdus[row[t.FIRST_ASDU]]
    asdus_per_frame = sum(asdu.sv_id == first.sv_id for asdu in frame.asdus)
    interval_ns = jitter_ns = arrival_rate_hz = None
    if row[t.STEADY_NS]:
        mean_ns = row[t.STEADY_NS] / row[t.INTERVALS]
        mean_square = tally.squares[row[t.SV_NUMBER], t.MAX_CHANNELS] / row[t.INTERVALS]
        interval_ns = (row[t.MIN_INTERVAL], mean_ns, row[t.MAX_INTERVAL])
        jitter_ns = math.sqrt(max(mean_square - mean_ns**2, 0))
        arrival_rate_hz = asdus_per_frame * 1e9 / mean_ns
    rate_hz = _nominal_rate(row, first, asdus_per_frame)
    frequency_hz, phasors = _phasors(row, tally, rate_hz)
    declared = _declared(first, frame, expected)
    if declared:
        layout, channels = Layout.SCD, declared[: t.MAX_CHANNELS]
    elif not _holds_int32_and_quality(row, first, tally):
        layout, channels, frequency_hz = Layout.UNKNOWN, (), None
    elif may_be_9_2le(f"{first.sv_id} {first.dat_set}", phasors):
        layout, channels = Layout.ASSUMED, LE_CHANNELS
    else:
        layout, channels = Layout.UNKNOWN, unnamed(len(phasors))
    return SeenSv(
        id=first.sv_id,
        link=frame.link,
        first=first,
        asdus=row[t.ASDUS],
        asdus_per_frame=asdus_per_frame,
        last_smp_cnt=row[t.COUNT],
        rate_hz=rate_hz,
        wrap=row[t.WRAP] or None,
        arrival_rate_hz=arrival_rate_hz,
        interval_ns=interval_ns,
        jitter_ns=jitter_ns,
        smp_synch=row[t.SYNCH],
        unsynchronised=row[t.UNSYNCHRONISED],
        frequency_hz=frequency_hz,
        layout=layout,
        channels=tuple(_channel(row, tally, n, c, phasors[n]) for n, c in enumerate(channels)),
        **_common(row),
    )


def _declared(first: Asdu, frame: SvFrame, expected: Sequence[Stream]) -> tuple[SvChannel, ...]:
    """The SCD's channels, if it has this stream and they fit its samples."""
    streams = [each for each in expected if isinstance(each, SvStream)]
    named = [each for each in streams if each.sv_id == first.sv_id]
    here = [each for each in named or streams if each.address.mac == frame.link.address.mac]
    stream = next(iter(here or named), None)
    if stream is None or (not named and stream.address.appid != frame.link.address.appid):
        return ()
    return stream.layout if len(first.sample) == CHANNEL_OCTETS * len(stream.layout) else ()


def _holds_int32_and_quality(row: list[int], first: Asdu, tally: t.Tally) -> bool:
    """Other data sets show in quality words with reserved bits set, or in impossible values."""
    number, channels, measured = row[t.SV_NUMBER], row[t.CHANNELS], row[t.MEASURED]
    counts = tally.qualities[number, :channels]
    saturated = counts[:, t.QUALITY_BITS] & (OVERFLOW | OUT_OF_RANGE) != 0
    huge = tally.squares[number, :channels] > measured * float(_MOST_COUNTS) ** 2
    odd = (counts[:, t.NOT_QUALITIES] > 0.1 * measured) | (huge & ~saturated)
    return not (len(first.sample) % CHANNEL_OCTETS or odd.any())


def _nominal_rate(row: list[int], first: Asdu, asdus_per_frame: int) -> int | None:
    """The counter's wrap is the best evidence, since a software publisher may send at any pace."""
    if row[t.WRAP] in RATES_HZ:
        return row[t.WRAP]
    if first.smp_mod == _PER_SECOND and first.smp_rate:
        return first.smp_rate
    if arriving := steady_rate(row[t.INTERVALS] * asdus_per_frame, row[t.STEADY_NS]):
        return int(arriving)
    if row[t.MAX_COUNT] + 1 in RATES_HZ:
        return row[t.MAX_COUNT] + 1
    return row[t.WRAP] if t.WINDOW_SAMPLES < row[t.WRAP] < FREE_RUNNING else None


def _phasors(
    row: list[int], tally: t.Tally, rate_hz: int | None
) -> tuple[float | None, list[complex | None]]:
    number, channels, newest = row[t.SV_NUMBER], row[t.CHANNELS], row[t.POSITION]
    if rate_hz is None:
        return None, [None] * channels
    positions = np.arange(max(newest - t.WINDOW_SAMPLES + 1, row[t.RUN_START]), newest + 1)
    # Keep those that arrived: the top half of a `fingerprint` is its position, with bit 30 set.
    marks = tally.recent[number, positions % t.RECENT_SAMPLES] >> 32
    positions = positions[marks == positions & 0x3FFF_FFFF | 0x4000_0000]
    window = tally.window[number, : t.WINDOW_SAMPLES * channels].reshape(t.WINDOW_SAMPLES, channels)
    time_s = (positions - newest + row[t.COUNT]) / rate_hz
    return fit_phasors(time_s, window[positions % t.WINDOW_SAMPLES].astype(float), rate_hz)


def _channel(
    row: list[int], tally: t.Tally, channel: int, about: SvChannel, phasor: complex | None
) -> SeenChannel:
    name, unit, scale = about
    bits, invalid, questionable, _ = tally.qualities[row[t.SV_NUMBER], channel].tolist()
    valid = row[t.MEASURED] - invalid
    squares = tally.squares[row[t.SV_NUMBER], channel]
    return SeenChannel(
        name=name,
        unit=unit,
        scale=scale,
        rms=abs(scale) * math.sqrt(squares / valid) if valid else None,
        phasor=None if phasor is None else scale * phasor,
        invalid=invalid,
        questionable=questionable,
        flags=tuple(detail_names(bits)),
    )
