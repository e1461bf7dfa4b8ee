"""scapy layers for Sampled Values and GOOSE, for crafting and dissecting frames by hand.

Importing this module binds them to `Ether`, `Dot1Q` and `CookedLinux`. Fields are named as in
IEC 61850. Lengths and counts that are left as None are worked out, and may be set wrong on
purpose. Do not import it in a process that loads libiec61850: their licences do not mix.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from scapy.fields import BitField, Field, ShortField, XShortField
from scapy.layers.l2 import CookedLinux, Dot1Q, Ether
from scapy.packet import Packet, Padding, bind_layers

from processbus.codec import ber, data, goose, link, sv
from processbus.codec.data import (
    ARRAY,
    BIT_STRING,
    BOOLEAN,
    FLOAT,
    INTEGER,
    OCTET_STRING,
    STRUCTURE,
    UNSIGNED,
    UTC_TIME,
    UTF8_STRING,
    VISIBLE_STRING,
    Data,
    UtcTime,
)

__all__ = [
    "ARRAY",
    "ASDU",
    "BIT_STRING",
    "BOOLEAN",
    "FLOAT",
    "GOOSE",
    "INTEGER",
    "OCTET_STRING",
    "STRUCTURE",
    "SV",
    "UNSIGNED",
    "UTC_TIME",
    "UTF8_STRING",
    "VISIBLE_STRING",
    "Data",
    "UtcTime",
]


class _Form(NamedTuple):
    encode: Callable[[Any], bytes]
    decode: Callable[[bytes], Any]


def _fixed(octets: int) -> _Form:
    return _Form(lambda value: value.to_bytes(octets), int.from_bytes)


_TEXT = _Form(str.encode, ber.text)
_OCTETS = _Form(bytes, bytes)
_COUNTER = _Form(ber.integer, int.from_bytes)
_FLAG = _Form(lambda value: bytes([bool(value)]), any)
_TIME = _Form(UtcTime.encode, UtcTime.decode)
_SAMPLE = _Form(
    lambda pairs: sv.pack_sample([pair[0] for pair in pairs], [pair[1] for pair in pairs]),
    sv.unpack_sample,
)
_DATA = _Form(
    lambda members: b"".join(map(data.encode_data, members)),
    lambda content: list(data.decode_data(content)),
)
_ASDUS = _Form(
    lambda asdus: b"".join(ber.element(sv.ASDU, bytes(asdu)) for asdu in asdus),
    lambda content: [ASDU(inner) for _, inner in ber.elements(content)],
)


class _Element(Field[Any, Any]):
    """A BER element, which is left out when its value is None. `count_of` names a list to count."""

    __slots__ = ("count_of", "form", "tag")
    islist = 1  # else scapy takes a list or a tuple for a sweep, and makes a packet of each item

    def __init__(self, name: str, default: Any, tag: int, form: _Form, count_of: str = "") -> None:
        self.tag, self.form, self.count_of = tag, form, count_of
        super().__init__(name, default)

    def addfield(self, pkt: Packet, s: bytes, val: Any) -> bytes:
        if val is None and self.count_of:
            val = len(pkt.getfieldval(self.count_of) or ())
        return s if val is None else s + ber.element(self.tag, self.form.encode(val))

    def do_copy(self, x: Any) -> Any:
        return super().do_copy(x) if isinstance(x, list) else x


class _AsduList(_Element):
    holds_packets = 1


class _Pdu(Packet):
    def _read_elements(self, contents: dict[int, bytes]) -> None:
        for field in self.fields_desc:
            if isinstance(field, _Element):
                content = contents.get(field.tag)
                self.fields[field.name] = None if content is None else field.form.decode(content)
        self.explicit = 1


class ASDU(_Pdu):
    """`sample` is a list of (value, quality word), one for each channel."""

    name = "SV ASDU"
    fields_desc = [  # noqa: RUF012 (scapy wants a list)
        _Element("svID", "MU01", sv.SV_ID, _TEXT),
        _Element("datSet", None, sv.DAT_SET, _TEXT),
        _Element("smpCnt", 0, sv.SMP_CNT, _fixed(2)),
        _Element("confRev", 1, sv.CONF_REV, _fixed(4)),
        _Element("refrTm", None, sv.REFR_TM, _TIME),
        _Element("smpSynch", 0, sv.SMP_SYNCH, _fixed(1)),
        _Element("smpRate", None, sv.SMP_RATE, _fixed(2)),
        _Element("sample", [(0, 0)] * 8, sv.SAMPLE, _SAMPLE),
        _Element("smpMod", None, sv.SMP_MOD, _fixed(2)),
        _Element("gmIdentity", None, sv.GM_IDENTITY, _OCTETS),
    ]

    def do_dissect(self, s: bytes) -> bytes:
        self._read_elements(dict(ber.elements(s)))
        return b""


def _header(appid: int) -> list[Any]:
    return [
        XShortField("appid", appid),
        ShortField("length", None),
        BitField("simulate", 0, 1),
        BitField("reserved1", 0, 15),
        XShortField("reserved2", 0),
    ]


class _Message(_Pdu):
    """The APPID header, and then the fields inside one element."""

    pdu_tag = 0

    def post_build(self, pkt: bytes, pay: bytes) -> bytes:
        pdu = ber.element(self.pdu_tag, pkt[link.APPID_HEADER :])
        length = link.APPID_HEADER + len(pdu) if self.length is None else self.length
        return pkt[:2] + length.to_bytes(2) + pkt[4 : link.APPID_HEADER] + pdu + pay

    def do_dissect(self, s: bytes) -> bytes:
        rest: Any = s
        for field in self.fields_desc:
            if not isinstance(field, _Element):
                rest, self.fields[field.name] = field.getfield(self, rest)
        # Length is not kept, so that a dissected frame can be edited and built again.
        length = self.fields.pop("length")
        self._read_elements(ber.fields_of(s[link.APPID_HEADER : length], self.pdu_tag))
        return s[length:]

    def guess_payload_class(self, payload: bytes) -> type[Packet]:
        return Padding


class SV(_Message):
    name = "Sampled Values"
    pdu_tag = sv.SAV_PDU
    fields_desc = [  # noqa: RUF012
        *_header(0x4000),
        _Element("noASDU", None, sv.NO_ASDU, _COUNTER, count_of="asdus"),
        _AsduList("asdus", [], sv.SEQ_ASDU, _ASDUS),
    ]


class GOOSE(_Message):
    """`allData` is a list of `Data(tag, value)`, with tags such as BOOLEAN and FLOAT."""

    name = "GOOSE"
    pdu_tag = goose.GOOSE_PDU
    fields_desc = [  # noqa: RUF012
        *_header(0x0001),
        _Element("gocbRef", "", goose.GOCB_REF, _TEXT),
        _Element("timeAllowedToLive", 2000, goose.TIME_ALLOWED_TO_LIVE, _COUNTER),
        _Element("datSet", "", goose.DAT_SET, _TEXT),
        _Element("goID", "", goose.GO_ID, _TEXT),
        _Element("t", UtcTime(0), goose.T, _TIME),
        _Element("stNum", 1, goose.ST_NUM, _COUNTER),
        _Element("sqNum", 0, goose.SQ_NUM, _COUNTER),
        _Element("simulation", False, goose.SIMULATION, _FLAG),
        _Element("confRev", 1, goose.CONF_REV, _COUNTER),
        _Element("ndsCom", False, goose.NDS_COM, _FLAG),
        _Element("numDatSetEntries", None, goose.NUM_ENTRIES, _COUNTER, count_of="allData"),
        _Element("allData", [], goose.ALL_DATA, _DATA),
    ]


for _layer, _ether_type in ((SV, link.SV_TYPE), (GOOSE, link.GOOSE_TYPE)):
    bind_layers(Ether, _layer, type=_ether_type)
    bind_layers(Dot1Q, _layer, type=_ether_type)
    bind_layers(CookedLinux, _layer, proto=_ether_type)
