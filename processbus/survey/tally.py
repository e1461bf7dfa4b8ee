"""The tables in which the survey's kernels count."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from processbus.codec.parser import Ints, Octets, new_spans

MAX_STREAMS = 4096
MAX_SV_STREAMS = 512
MAX_CHANNELS = 64  # those after it have no statistics
NAME_OCTETS = 160
SLOTS = 2 * MAX_STREAMS
RECENT_SAMPLES = 2048  # how far back a duplicate is recognised
WINDOW_SAMPLES = 512  # the last samples, kept for phasors
RECENT_STATES = 8

(
    # What tells streams apart, with the name.
    KEY_DESTINATION,
    KEY_SOURCE,
    KEY_REST,
    # Of either protocol.
    FIRST_FRAME,  # its row in the batch that brought it
    FIRST_ASDU,
    FRAMES,
    FIRST_NS,
    LAST_NS,
    CONF_REV,
    CONF_REV_CHANGES,
    SIZE,  # channels or members
    SIZE_CHANGES,
    LOST,
    DUPLICATES,
    REDUNDANT,
    OUT_OF_ORDER,
    JUMPS,
    WRONG_LENGTHS,
    # Of SV.
    SV_NUMBER,
    CHANNELS,  # those with statistics
    ASDUS,
    MEASURED,  # the ASDUs that are in the sums
    POSITION,  # of the newest sample, counted from the first
    RUN_START,  # the position after the last jump
    COUNT,
    MAX_COUNT,
    COUNT_NS,  # when the newest sample came
    PAUSE_NS,  # the last pauses, after which a publisher may be catching up
    PAUSE_END_NS,
    WRAP,  # where smpCnt was seen to wrap
    GUESSES,  # losses across the wrap before it was seen
    GUESSED_WRAPS,  # the sum of the wraps that were taken for them
    ODD_WRAP,  # one more than the smpCnt from which it last went back to 0
    STEADY_SAMPLES,  # those that followed the one before
    STEADY_NS,
    INTERVALS,  # between the frames of such samples
    MIN_INTERVAL,
    MAX_INTERVAL,
    SYNCH,
    UNSYNCHRONISED,
    # Of GOOSE.
    ST_NUM,  # of the last frame
    STATES,
    CURRENT,  # the newest state's place in the ring
    TAL_MS,
    EXPIRIES,
    SILENT_CHANGES,
    NDS_COM,
    COLUMNS,
) = range(48)

# `totals`
STREAM_COUNT, SV_COUNT, OTHER, UNDECODABLE, FIRST_UNDECODABLE, UNTRACKED, PLACED = range(7)
# The last axis of `qualities`
QUALITY_BITS, INVALID_SAMPLES, QUESTIONABLE_SAMPLES, NOT_QUALITIES = range(4)
# The last axis of `states`
FINGERPRINT, STATE_NUM, STATE_T, HIGHEST_SQ, SEEN_SQ, STATE_NS = range(6)


class Tally(NamedTuple):
    """Sized for the limits. Memory that no stream uses is never touched."""

    totals: Ints
    slots: Ints  # a hash table of stream numbers, plus 1
    streams: Ints
    names: Octets
    states: Ints
    recent: Ints
    qualities: Ints
    squares: NDArray[np.float64]  # each channel's sum of squares, then that of the intervals
    window: NDArray[np.float32]
    spans: Ints


def new_tally() -> Tally:
    return Tally(
        totals=np.zeros(PLACED + 1, np.int64),
        slots=np.zeros(SLOTS, np.int64),
        streams=np.zeros((MAX_STREAMS, COLUMNS), np.int64),
        names=np.zeros(MAX_STREAMS * NAME_OCTETS, np.uint8),
        states=np.zeros((MAX_STREAMS, RECENT_STATES, STATE_NS + 1), np.int64),
        recent=np.zeros((MAX_SV_STREAMS, RECENT_SAMPLES), np.int64),
        qualities=np.zeros((MAX_SV_STREAMS, MAX_CHANNELS, NOT_QUALITIES + 1), np.int64),
        squares=np.zeros((MAX_SV_STREAMS, MAX_CHANNELS + 1)),
        window=np.zeros((MAX_SV_STREAMS, WINDOW_SAMPLES * MAX_CHANNELS), np.float32),
        spans=new_spans(),
    )
