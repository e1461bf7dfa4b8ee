"""One Sampled Values frame (IEC 61850-9-2), to and from bytes."""

import struct
from collections.abc import Sequence
from typing import NamedTuple

from processbus.codec import ber
from processbus.codec.data import UtcTime
from processbus.codec.link import SV_TYPE, LinkHeader, join_frame, split_frame

SAV_PDU = 0x60
NO_ASDU = 0x80
SEQ_ASDU = 0xA2
ASDU = 0x30
SV_ID, DAT_SET, SMP_CNT, CONF_REV, REFR_TM = range(0x80, 0x85)
SMP_SYNCH, SMP_RATE, SAMPLE, SMP_MOD, GM_IDENTITY = range(0x85, 0x8A)

MAX_ASDUS = 64
CHANNEL_OCTETS = 8  # an INT32 and its quality word


class Asdu(NamedTuple):
    sv_id: str
    smp_cnt: int
    conf_rev: int
    sample: bytes
    smp_synch: int | None = 0
    dat_set: str | None = None
    refr_tm: UtcTime | None = None
    smp_rate: int | None = None
    smp_mod: int | None = None
    gm_identity: bytes | None = None

    @property
    def values(self) -> list[int]:
        return [value for value, _ in unpack_sample(self.sample)]

    @property
    def qualities(self) -> list[int]:
        return [quality for _, quality in unpack_sample(self.sample)]


class SvFrame(NamedTuple):
    link: LinkHeader
    asdus: tuple[Asdu, ...]


def pack_sample(values: Sequence[int], qualities: Sequence[int]) -> bytes:
    return b"".join(struct.pack(">iI", *pair) for pair in zip(values, qualities, strict=True))


def unpack_sample(sample: bytes) -> list[tuple[int, int]]:
    """Each whole channel's value and quality word."""
    return list(struct.iter_unpack(">iI", sample[: len(sample) - len(sample) % CHANNEL_OCTETS]))


def asdu_fields(asdu: Asdu) -> list[tuple[int, bytes]]:
    """The tag and content of each field that is present. Numbers have a fixed width."""

    def fixed(value: int | None, octets: int) -> bytes | None:
        return None if value is None else value.to_bytes(octets)

    fields = (
        (SV_ID, asdu.sv_id.encode()),
        (DAT_SET, None if asdu.dat_set is None else asdu.dat_set.encode()),
        (SMP_CNT, fixed(asdu.smp_cnt, 2)),
        (CONF_REV, fixed(asdu.conf_rev, 4)),
        (REFR_TM, None if asdu.refr_tm is None else asdu.refr_tm.encode()),
        (SMP_SYNCH, fixed(asdu.smp_synch, 1)),
        (SMP_RATE, fixed(asdu.smp_rate, 2)),
        (SAMPLE, asdu.sample),
        (SMP_MOD, fixed(asdu.smp_mod, 2)),
        (GM_IDENTITY, asdu.gm_identity),
    )
    return [(tag, content) for tag, content in fields if content is not None]


def encode_asdu(asdu: Asdu) -> bytes:
    return ber.element(ASDU, b"".join(ber.element(*field) for field in asdu_fields(asdu)))


def encode_sv(frame: SvFrame) -> bytes:
    count = ber.element(NO_ASDU, ber.integer(len(frame.asdus)))
    asdus = ber.element(SEQ_ASDU, b"".join(map(encode_asdu, frame.asdus)))
    return join_frame(frame.link, SV_TYPE, ber.element(SAV_PDU, count + asdus))


def decode_sv(frame: bytes) -> SvFrame:
    link, ether_type, pdu = split_frame(frame)
    if ether_type != SV_TYPE:
        raise ber.malformed("the EtherType is not that of SV")
    fields = ber.fields_of(pdu, SAV_PDU)
    count = ber.counter(fields, NO_ASDU, "noASDU")
    asdus = list(ber.elements(ber.required(fields, SEQ_ASDU, "the sequence of ASDUs")))
    if count != len(asdus) or not 1 <= count <= MAX_ASDUS:
        raise ber.malformed(f"noASDU is {count}, with {len(asdus)} ASDUs (1 to {MAX_ASDUS} fit)")
    return SvFrame(link, tuple(_decode_asdu(*asdu) for asdu in asdus))


def _decode_asdu(tag: int, content: bytes) -> Asdu:
    if tag != ASDU:
        raise ber.malformed(f"an ASDU has tag {tag:02X}")
    fields = dict(ber.elements(content))
    return Asdu(
        sv_id=ber.text(ber.required(fields, SV_ID, "svID")),
        smp_cnt=ber.counter(fields, SMP_CNT, "smpCnt"),
        conf_rev=ber.counter(fields, CONF_REV, "confRev"),
        sample=ber.required(fields, SAMPLE, "the sample"),
        smp_synch=ber.optional_counter(fields, SMP_SYNCH, "smpSynch"),
        dat_set=ber.text(fields[DAT_SET]) if DAT_SET in fields else None,
        refr_tm=UtcTime.decode(fields[REFR_TM]) if REFR_TM in fields else None,
        smp_rate=ber.optional_counter(fields, SMP_RATE, "smpRate"),
        smp_mod=ber.optional_counter(fields, SMP_MOD, "smpMod"),
        gm_identity=fields.get(GM_IDENTITY),
    )
