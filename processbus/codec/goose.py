"""One GOOSE frame (IEC 61850-8-1), to and from bytes."""

import functools
from typing import NamedTuple

from processbus.codec import ber
from processbus.codec.data import Data, UtcTime, decode_data, encode_data
from processbus.codec.link import GOOSE_TYPE, LinkHeader, join_frame, split_frame

GOOSE_PDU = 0x61
GOCB_REF, TIME_ALLOWED_TO_LIVE, DAT_SET, GO_ID, T, ST_NUM = range(0x80, 0x86)
SQ_NUM, SIMULATION, CONF_REV, NDS_COM, NUM_ENTRIES = range(0x86, 0x8B)
ALL_DATA = 0xAB

MAX_COUNTER = 0xFFFF_FFFF


class GooseFrame(NamedTuple):
    link: LinkHeader
    gocb_ref: str
    time_allowed_to_live_ms: int
    dat_set: str
    go_id: str
    t: UtcTime
    st_num: int
    sq_num: int
    simulation: bool
    conf_rev: int
    nds_com: bool
    entries: int  # numDatSetEntries
    data: tuple[Data, ...]


def next_count(count: int) -> int:
    """stNum and sqNum both roll over to 1."""
    return count % MAX_COUNTER + 1


class GooseEncoder:
    """Encodes what a control block fixes only once, and what a state fixes once for each."""

    def __init__(self, frame: GooseFrame) -> None:
        element = ber.element
        self._link = frame.link
        self._headers: dict[int, bytes] = {}  # all that precedes the fields, by their length
        self._name = element(GOCB_REF, frame.gocb_ref.encode())
        self._ids = element(DAT_SET, frame.dat_set.encode()) + element(GO_ID, frame.go_id.encode())
        self._settings = (
            bytes((SIMULATION, 1, frame.simulation))
            + _counter(CONF_REV, frame.conf_rev)
            + bytes((NDS_COM, 1, frame.nds_com))
            + _counter(NUM_ENTRIES, frame.entries)
        )
        self.set_state(frame.t, frame.st_num, b"".join(map(encode_data, frame.data)))

    def set_state(self, t: UtcTime, st_num: int, all_data: bytes) -> None:
        self._middle = self._ids + ber.element(T, t.encode()) + _counter(ST_NUM, st_num)
        self._end = self._settings + ber.element(ALL_DATA, all_data)

    def encode(self, time_allowed_to_live_ms: int, sq_num: int) -> bytes:
        to_live = _counter(TIME_ALLOWED_TO_LIVE, time_allowed_to_live_ms)
        fields = b"".join((self._name, to_live, self._middle, _counter(SQ_NUM, sq_num), self._end))
        if (size := len(fields)) not in self._headers:  # the shortest GOOSE needs no padding
            frame = join_frame(self._link, GOOSE_TYPE, ber.element(GOOSE_PDU, fields))
            self._headers[size] = frame[:-size]
        return self._headers[size] + fields


@functools.lru_cache(256)
def _counter(tag: int, value: int) -> bytes:
    return ber.element(tag, ber.integer(value))


def encode_goose(frame: GooseFrame) -> bytes:
    return GooseEncoder(frame).encode(frame.time_allowed_to_live_ms, frame.sq_num)


def decode_goose(frame: bytes) -> GooseFrame:
    link, ether_type, pdu = split_frame(frame)
    if ether_type != GOOSE_TYPE:
        raise ber.malformed("the EtherType is not that of GOOSE")
    fields = ber.fields_of(pdu, GOOSE_PDU)
    return GooseFrame(
        link=link,
        gocb_ref=ber.text(ber.required(fields, GOCB_REF, "gocbRef")),
        time_allowed_to_live_ms=ber.counter(fields, TIME_ALLOWED_TO_LIVE, "timeAllowedToLive"),
        dat_set=ber.text(ber.required(fields, DAT_SET, "datSet")),
        go_id=ber.text(fields.get(GO_ID, b"")),
        t=UtcTime.decode(ber.required(fields, T, "t")),
        st_num=ber.counter(fields, ST_NUM, "stNum"),
        sq_num=ber.counter(fields, SQ_NUM, "sqNum"),
        simulation=bool(ber.optional_counter(fields, SIMULATION, "simulation")),
        conf_rev=ber.counter(fields, CONF_REV, "confRev"),
        nds_com=bool(ber.optional_counter(fields, NDS_COM, "ndsCom")),
        entries=ber.counter(fields, NUM_ENTRIES, "numDatSetEntries"),
        data=decode_data(ber.required(fields, ALL_DATA, "allData")),
    )
