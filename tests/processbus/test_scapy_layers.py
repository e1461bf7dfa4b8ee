"""In child processes: scapy must never share one with libiec61850."""

import subprocess
import sys

import pytest

from processbus.codec.goose import decode_goose
from processbus.codec.sv import decode_sv
from processbus.frames import pack
from tests.support.data import ROOT
from tests.support.needs import need_module, need_program
from tests.support.wire import dissected, plainly, read_capture, sound_frames

EDIT = """
import sys
from scapy.layers.l2 import Ether
from scapy.packet import Raw
from processbus.scapy_layers import ASDU, BOOLEAN, SV, Data

le, optioned, goose, prp, cut = (Ether(bytes.fromhex(each)) for each in sys.argv[1:])
assert le[ASDU].sample[0] == (1000, 0) and optioned[SV].asdus[1].smpCnt == 1
assert goose.allData[0] == Data(BOOLEAN, True) and Raw in cut and SV not in cut
for packet in (le, optioned, goose, prp):
    packet.clear_cache()
    print(bytes(packet).hex())
le[ASDU].svID = "M" * 129
goose.stNum = 200
wrong = Ether(dst=le.dst, src=le.src) / SV(noASDU=2, asdus=[ASDU()])
for packet in (le, goose, wrong):
    print(bytes(packet).hex())
"""


@pytest.fixture(autouse=True)
def scapy():
    need_module("scapy")


def python(*arguments):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_frames_are_dissected_rebuilt_and_edited():
    frames = sound_frames()[:4]
    lines = python("-c", EDIT, *(frame.hex() for frame in [*frames, frames[0][:60]])).split()
    *rebuilt, renamed, recounted, wrong = map(bytes.fromhex, lines)
    assert rebuilt == frames
    assert decode_sv(renamed).asdus[0] == decode_sv(frames[0]).asdus[0]._replace(sv_id="M" * 129)
    assert decode_goose(recounted) == decode_goose(frames[2])._replace(st_num=200)
    assert plainly(wrong) == "malformed_frame"


def test_tshark_reads_what_the_example_crafts(tmp_path):
    need_program("tshark")
    shown = python("examples/scapy_frames.py", tmp_path / "crafted.pcap")
    assert "LABMU0101" in shown and "1250.5" in shown
    frames, _ = read_capture((tmp_path / "crafted.pcap").read_bytes())
    samples, trip = dissected(tmp_path, [pack(frames)], "sv.meas_value", "goose.float_value")
    assert (samples["sv.meas_value"][0], trip["goose.float_value"]) == ("400000", ["1250.5"])
