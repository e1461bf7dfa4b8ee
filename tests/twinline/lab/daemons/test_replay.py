import json
import subprocess

import numpy as np
import pytest

from faultrecords.pcap.reader import CaptureReader
from faultrecords.pcap.writer import PcapWriter
from faultrecords.record import Record
from processbus.frames import Frames, pack
from tests.support.cli import refusal, twinline_json
from tests.support.data import need_data
from tests.support.lan import daemon, listening, private_lan
from tests.support.needs import need_program
from tests.support.processes import eventually
from twinline.files.records.storage import write_record


@pytest.fixture(autouse=True)
def lan():
    with private_lan():
        yield


def dissected(path, *fields, only="frame"):
    command = [need_program("tshark"), "-r", path, "-o", "sv.decode_data_as_phsmeas:TRUE"]
    command += ["-Y", only, "-Tfields", *(f"-e{field}" for field in fields)]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    return [line.split("\t") for line in lines]


def frames_of(path):
    return [pair for chunk in CaptureReader(path) for pair in Frames(*chunk).stamped()]


@pytest.fixture
def record(tmp_path):
    """50 Hz at 3000 samples a second: 100 A peak, and 1000 A in phase A from 0.1 s to 0.2 s."""
    time_s = np.arange(600) / 3000
    waves = [np.sin(2 * np.pi * (50 * time_s - phase / 3)) for phase in range(3)]
    peaks_ka = [np.where(time_s < 0.1, 0.1, 1.0), 0.1, 0.1]
    analog = {f"U{n + 1}": ("kV", 90 * waves[n]) for n in range(3)}
    analog |= {f"X{n + 1}": ("kA", peaks_ka[n] * waves[n]) for n in range(3)}
    return write_record(tmp_path / "event", Record.uniform("", "", 50, 3000, 0, 0, analog, {}))


@pytest.mark.live
def test_a_record_is_mapped_resampled_and_led_in_by_steady_cycles(record, tmp_path):
    with listening("a1", save=tmp_path / "seen.pcap") as seen:
        options = ("--channels", "i=X1,X2,X3; v=U1,U2,U3", "--lead-s", 0.5)
        result = twinline_json("replay", record, "-i", "a0", "--arm", *options)
        assert seen()["frames"] == result["frames"] and result["finished"]
    rows = dissected(tmp_path / "seen.pcap", "sv.svID", "sv.reserve1.s_bit", "sv.meas_value")
    assert {(row[0], row[1]) for row in rows} == {("MU_S1MU0101", "1")}
    counts = np.array([row[2].split(",") for row in rows], float)
    amperes, volts = counts[:, 0] / 1000, counts[:, 4] / 100
    fault = np.argmax(np.abs(amperes) > 150)
    assert 0.6 * 4000 <= fault < 0.63 * 4000
    # With 80 samples a cycle, and in phase with a voltage that never breaks step.
    assert np.abs(volts[80:] - volts[:-80]).max() < 200
    assert amperes[: fault - 5] == pytest.approx(volts[: fault - 5] / 900, abs=0.5)
    assert amperes[fault + 5 :] == pytest.approx(volts[fault + 5 :] / 90, abs=5)
    assert len(amperes) - fault > 390


@pytest.mark.live
def test_a_capture_keeps_its_timing_and_changes_only_in_its_marking(tmp_path):
    samples = frames_of(need_data("public/captures/sv_le80_60hz_vlan.cap"))[:2400]
    goose = frames_of(need_data("public/captures/goose_ge_f650.pcap"))[0][1]
    end_ns, ip_frame = samples[-1][0], goose[:12] + b"\x08\x00" + bytes(46)
    sent = [*samples, (end_ns + 10**8, goose)]
    with (tmp_path / "given.pcap").open("wb") as stream:
        PcapWriter(stream).write(*pack([*sent, (end_ns, ip_frame), (end_ns, goose[:40])]))

    for options, flag in ((["--no-simulate"], "0"), ([], "1")):
        with listening("a1", save=tmp_path / "seen.pcap") as seen:
            result = twinline_json("replay", tmp_path / "given.pcap", "-i", "a0", "--arm", *options)
            seen()
        got = frames_of(tmp_path / "seen.pcap")
        assert result["frames"] == len(got) == len(sent)
        assert [notice["code"] for notice in result["notices"]] == ["frames_left_out"]
        assert ([frame for _, frame in got] == [frame for _, frame in sent]) == (flag == "0")
        fields = ("sv.reserve1.s_bit", "goose.reserve1.s_bit", "goose.simulation")
        flags = set(map(tuple, dissected(tmp_path / "seen.pcap", *fields)))
        assert flags == {(flag, "", ""), ("", flag, flag)}
        delays_ns = np.array([now - then for (now, _), (then, _) in zip(got, sent, strict=True)])
        assert (
            np.median(delays_ns) % 10**9 < 1_000_000
            and delays_ns.min() > np.median(delays_ns) - 1e6
        )


def test_nothing_is_replayed_unless_armed(record):
    with daemon("listen", "-i", "a1") as listener:
        assert eventually(lambda: listener.err, timeout_s=600) == ["ready\n"]
        assert "add --arm" in refusal("replay", record, "-i", "a0", "--channels", "i=X1,X2,X3")
        assert listener.stop() == 0
    assert json.loads("".join(listener.out))["frames"] == 0
