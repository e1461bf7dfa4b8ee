import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from processbus.codec import ber, data, quality
from processbus.codec.data import AllData, Data, UtcTime, decode_data, encode_data
from processbus.codec.goose import GooseFrame, decode_goose, encode_goose
from processbus.codec.link import GOOSE_TYPE, SV_TYPE, LinkHeader, join_frame, split_frame
from processbus.codec.sv import Asdu, SvFrame, decode_sv, encode_sv
from processbus.errors import ProcessBusError
from processbus.streams import Address
from tests.support.streams import SOURCE, SV
from tests.support.wire import check_frames, plainly, sound_frames

LINK = LinkHeader(SV.address, SOURCE)
NAMES = st.text(st.characters(min_codepoint=32, max_codepoint=126), max_size=129)
U16, U32 = st.integers(0, 2**16 - 1), st.integers(0, 2**32 - 1)
MACS = st.binary(min_size=6, max_size=6)
TIMES = st.binary(min_size=8, max_size=8).map(UtcTime.decode)
LINKS = st.builds(
    LinkHeader,
    st.builds(Address, MACS, U16, st.integers(0, 4095), st.integers(0, 7))
    | st.builds(Address, MACS, U16, st.none(), st.just(0)),
    MACS,
    st.booleans(),
    st.none(),
)
LEAVES = st.one_of(
    st.builds(Data, st.just(tag), values)
    for tag, values in (
        (data.BOOLEAN, st.booleans()),
        (data.BIT_STRING, st.text("01", max_size=40)),
        (data.INTEGER, st.integers(-(2**63), 2**63 - 1)),
        (data.UNSIGNED, st.integers(0, 2**64 - 1)),
        (data.FLOAT, st.floats(width=32, allow_nan=False)),
        (data.FLOAT, st.floats(allow_nan=False).map(data.Float64)),
        (data.OCTET_STRING, st.binary(max_size=20)),
        (data.UTF8_STRING, st.text(max_size=10)),
        (data.UTC_TIME, TIMES),
    )
)
MEMBERS = st.recursive(
    LEAVES,
    lambda inner: st.builds(
        Data, st.sampled_from([data.ARRAY, data.STRUCTURE]), st.lists(inner, max_size=3).map(tuple)
    ),
    max_leaves=6,
)
GOOSE_FRAMES = st.builds(
    GooseFrame,
    *(LINKS, NAMES, U32, NAMES, NAMES, TIMES, U32, U32, st.booleans(), U32, st.booleans(), U16),
    st.lists(MEMBERS, max_size=4).map(tuple),
)
ASDUS = st.builds(
    Asdu,
    *(NAMES, U16, U32, st.binary(max_size=96), st.none() | st.integers(0, 255)),
    *(st.none() | each for each in (NAMES, TIMES, U16, U16, st.binary(min_size=8, max_size=8))),
)
SV_FRAMES = st.builds(SvFrame, LINKS, st.lists(ASDUS, min_size=1, max_size=3).map(tuple))


def test_the_layout_of_9_2le():
    frame = encode_sv(SvFrame(LINK, (Asdu("0123456789", 0, 1, bytes(64), smp_synch=2),)))
    expected = "8100 8000 88BA 4001 006C 0000 0000 6062 800101 A25D 305B 800A 30313233343536373839"
    assert frame[12:] == bytes.fromhex(expected + "82020000 830400000001 850102 8740") + bytes(64)


@pytest.mark.parametrize(
    ("value", "octets"),
    [
        (Data(data.UNSIGNED, 200), "8602 00C8"),
        (Data(data.INTEGER, -128), "8501 80"),
        (Data(data.INTEGER, -129), "8502 FF7F"),
        (Data(data.FLOAT, 1000.0), "8705 08447A0000"),
        (Data(data.FLOAT, data.Float64(-2.0)), "8709 0BC000000000000000"),
        (Data(data.BIT_STRING, "10"), "8402 0680"),
        (Data(data.BIT_STRING, quality.quality_bits(quality.INVALID)), "8403 034000"),
        (Data(data.BIT_STRING, quality.quality_bits(quality.TEST)), "8403 030010"),
        (Data(data.BIT_STRING, quality.quality_bits(quality.OVERFLOW | 3)), "8403 03E000"),
        (Data(data.UTC_TIME, UtcTime(1_500_000_000, 0x0A)), "9108 00000001 800000 0A"),
    ],
)
def test_values_have_the_octets_of_the_standard(value, octets):
    assert encode_data(value) == bytes.fromhex(octets)
    assert decode_data(bytes.fromhex(octets)) == (value,)


@pytest.mark.parametrize("octet", [0x01, 0x80, 0xFF])
def test_any_octet_but_zero_is_true(octet):
    assert decode_data(bytes([0x83, 1, octet, 0x83, 1, 0])) == ((0x83, True), (0x83, False))


def test_a_float_too_large_for_32_bits_is_sent_as_infinite():
    assert decode_data(encode_data(Data(data.FLOAT, -1e40)))[0].value == -math.inf


@given(st.integers(0, 0x1FFF))
def test_quality_round_trip(word):
    of_9_2le = word & quality.VALIDITY == 1  # its code for invalid
    assert quality.quality_word(quality.quality_bits(word)) == word + of_9_2le


@given(GOOSE_FRAMES)
def test_goose_round_trip(frame):
    assert decode_goose(encode_goose(frame)) == frame
    check_frames([encode_goose(frame)])


@given(SV_FRAMES)
def test_sv_round_trip(frame):
    assert decode_sv(encode_sv(frame)) == frame
    check_frames([encode_sv(frame)])


@pytest.mark.parametrize("frame", sound_frames()[:3], ids=["le", "options", "goose"])
def test_every_truncation_is_refused(frame):
    cuts = [frame[:size] for size in range(len(frame))]
    assert {plainly(cut) for cut in cuts} == {"malformed_frame", "other_protocol"}
    check_frames(cuts)


@pytest.mark.parametrize("frame", sound_frames(), ids=["le", "options", "goose", "prp", "hsr"])
def test_the_kernels_judge_every_damaged_octet_as_the_plain_decoders_do(frame):
    for damage in (lambda o: o ^ 1, lambda o: o ^ 0x80, lambda o: 0, lambda o: o ^ 0x22):
        check_frames(
            [frame[:at] + bytes([damage(o)]) + frame[at + 1 :] for at, o in enumerate(frame)]
        )


def test_long_lengths_padded_counters_and_a_security_field_are_read():
    asdu = bytes.fromhex("80 81 02 4d55  82 02 0007  83 05 0000000001  87 82 0008 ffffffff00002000")
    body = bytes.fromhex("800101 8102abcd") + ber.element(0xA2, ber.element(0x30, asdu))
    frame = join_frame(LINK, SV_TYPE, ber.element(0x60, body)) + b"tail"
    (read,) = decode_sv(frame).asdus
    assert (read.sv_id, read.smp_cnt, read.conf_rev, read.smp_synch) == ("MU", 7, 1, None)
    assert (read.values, read.qualities) == ([-1], [quality.DERIVED])
    check_frames([frame])


@pytest.mark.parametrize(("depth", "sound"), [(16, True), (17, False), (300, False)])
def test_nesting_is_limited(depth, sound):
    nested = b""
    for _ in range(depth):
        nested = ber.element(data.STRUCTURE, nested)
    fields = ber.fields_of(split_frame(sound_frames()[2])[2], 0x61) | {0xAB: nested}
    pdu = ber.element(0x61, b"".join(ber.element(*field) for field in fields.items()))
    frame = join_frame(LINK, GOOSE_TYPE, pdu)
    assert (plainly(frame) != "malformed_frame") == sound
    check_frames([frame])


def test_a_frame_that_ethernet_cannot_carry_is_refused():
    with pytest.raises(ProcessBusError, match="fewer ASDUs"):
        encode_sv(SvFrame(LINK, (Asdu("MU", 0, 1, bytes(256)),) * 8))


@given(st.lists(MEMBERS, max_size=6), st.data())
def test_a_data_set_read_by_its_changes_is_the_whole_one(members, draw):
    kept = [draw.draw(st.just(each) | MEMBERS) for each in members]
    later = draw.draw(st.just(kept) | st.permutations(members))
    all_data = AllData()
    for state in (members, later, members):
        all_data = all_data.followed_by(b"".join(map(encode_data, state)))
        assert all_data.values == tuple(state)
