import gzip
import struct
import subprocess

import pytest

from faultrecords.errors import RecordError
from faultrecords.pcap.formats import is_capture
from faultrecords.pcap.reader import CaptureReader
from processbus.frames import TCI, Frames, pack
from tests.support.needs import need_program
from tests.support.streams import sv_frames
from tests.support.wire import block, check_capture, dissected, pcap_of, pcapng_of, read_capture

FRAMES = sv_frames(count=5, delay_ns=123)
STAMPED = list(FRAMES.stamped())
FRAME = FRAMES.frame(0)
NANOSECONDS = struct.pack("<HHI", 9, 1, 9)


def read_file(path):
    reader = CaptureReader(path)
    frames = [each for chunk in reader for each in Frames(*chunk).stamped()]
    return frames, [code for code, _ in reader.findings]


def test_the_writer_restores_a_stripped_tag(tmp_path):
    need_program("tshark")
    stripped = pack([(STAMPED[0][0], FRAME[:12] + FRAME[16:])])
    stripped.table[:, TCI] = 0xA064
    fields = ("frame.time_epoch", "vlan.id", "vlan.priority", "sv.svID")
    (row,) = dissected(tmp_path, [stripped], *fields)
    assert [row[field][0] for field in fields] == ["1700000000.000000123", "100", "5", "LABMU0101"]


@pytest.mark.parametrize(
    ("form", "tick_ns"), [("pcap", 1000), ("nsecpcap", 1), ("modpcap", 1000), ("pcapng", 1)]
)
def test_every_form_that_editcap_writes_over_many_chunks(tmp_path, form, tick_ns):
    frames = sv_frames(count=35_000, delay_ns=123)
    (tmp_path / "ours").write_bytes(pcap_of(frames))
    command = [need_program("editcap"), "-F", form, tmp_path / "ours", tmp_path / "theirs"]
    subprocess.run(command, check=True)
    expected = [(ns - ns % tick_ns, frame) for ns, frame in frames.stamped()]
    assert read_file(tmp_path / "theirs") == (expected, [])


def test_big_endian_pcap():
    content = struct.pack(">IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1)
    content += struct.pack(">4I", 7, 5, len(FRAME), len(FRAME)) + FRAME
    assert read_capture(content) == ([(7_000_005_000, FRAME)], [])


def test_pcapng_sections_resolutions_offsets_and_other_blocks():
    binary = struct.pack(">HHB3x", 9, 1, 0x80 | 10) + struct.pack(">HHq", 14, 8, 100)
    content = pcapng_of([(5, FRAME)]) + block(5, bytes(12))
    content += block(3, struct.pack("<I", len(FRAME)) + FRAME)
    content += pcapng_of([(1536, FRAME)], ">", options=binary)
    assert read_capture(content) == ([(5000, FRAME), (0, FRAME), (101_500_000_000, FRAME)], [])


@pytest.mark.parametrize(
    ("link_type", "header"),
    [
        (113, struct.pack(">HHH8sH", 2, 1, 6, FRAME[6:12], 0x8100)),
        (276, struct.pack(">HHIHBB8s", 0x8100, 0, 3, 1, 2, 6, FRAME[6:12])),
    ],
)
def test_cooked_frames_get_an_ethernet_header(link_type, header):
    content = pcapng_of([(0, header + FRAME[14:])], link_type=link_type)
    assert read_capture(content) == ([(0, bytes(6) + FRAME[6:])], [])


def test_other_link_types_are_counted_and_reported():
    assert read_capture(pcapng_of([(0, FRAME)], link_type=105)) == ([(0, b"")], ["link_type"])


@pytest.mark.parametrize(
    "content", [pcap_of(FRAMES), pcapng_of(STAMPED, options=NANOSECONDS)], ids=["pcap", "pcapng"]
)
def test_a_file_cut_anywhere_gives_what_was_whole(content):
    clean_cuts = 0
    for size in range(24, len(content)):
        frames, findings = read_capture(content[:size])
        assert frames == STAMPED[: len(frames)]
        assert len(frames) >= content[: size - 6].count(FRAME[:20]) - 1
        assert findings in ([], ["capture_cut"])
        clean_cuts += not findings
    assert clean_cuts == 5 + content.startswith(b"\x0a")  # between records, and only there


@pytest.mark.parametrize(
    "content", [pcap_of(FRAMES), pcapng_of(STAMPED, options=NANOSECONDS)], ids=["pcap", "pcapng"]
)
def test_damage_ends_the_reading_with_a_finding(content):
    for tail in (b"\xff" * 64, bytes(4096)):
        assert read_capture(content + tail) == (STAMPED, ["capture_damaged"])
    for at in range(220):
        check_capture(content[:at] + b"\xff" + content[at + 1 :])


def test_compressed_captures_whole_and_cut(tmp_path):
    packed = gzip.compress(pcap_of(sv_frames(count=3000, delay_ns=123)))
    assert is_capture(packed[:1024]) and not is_capture(gzip.compress(b"<SCL/>"))
    (tmp_path / "whole").write_bytes(packed)
    (tmp_path / "cut").write_bytes(packed[:-2000])
    frames, findings = read_file(tmp_path / "whole")
    assert (len(frames), findings) == (3000, [])
    frames, findings = read_file(tmp_path / "cut")
    assert (frames[:5], findings) == (STAMPED, ["capture_cut"])


@pytest.mark.parametrize("content", [b"", b"hello", pcap_of()[:10], None])
def test_what_is_no_capture_is_refused_by_name(tmp_path, content):
    if content is not None:
        (tmp_path / "odd.pcap").write_bytes(content)
    with pytest.raises(RecordError, match=r"odd\.pcap"):
        read_file(tmp_path / "odd.pcap")
