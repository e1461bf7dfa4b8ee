from dataclasses import replace

import numpy as np
import pytest

from processbus.frames import STAMP, Frames
from tests.support.streams import EPOCH, MS, OTHER_SOURCE, SV, sv_frames, waves
from tests.support.wire import pcap_of
from twinline.files.capture_record import read_capture_record


def converted(folder, *batches):
    (folder / "bus.pcap").write_bytes(pcap_of(*batches))
    record = read_capture_record(folder / "bus.pcap")
    return record, {finding.code: finding.message for finding in record.findings}


@pytest.mark.parametrize("first", [0, 30])
def test_a_counter_that_wraps_each_cycle_leaves_no_gap(tmp_path, first):
    cycles = [sv_frames(first=n, count=80, jump=-n) for n in range(0, 400, 80)]
    cycles[0] = Frames(cycles[0].buffer, cycles[0].table[first:])
    record, findings = converted(tmp_path, *cycles)
    np.testing.assert_allclose(record.analog[0].values, waves(SV, 0, 400)[first:, 0] / 1000)
    assert "missing_samples" not in findings


def test_a_guessed_rate_is_said_to_be_one(tmp_path):
    slow = sv_frames(replace(SV, rate_hz=4800), count=3000)
    slow.table[:, STAMP] = EPOCH + np.arange(3000) * MS
    assert "4000 samples a second is a guess" in converted(tmp_path, slow)[1]["rate_assumed"]
    assert not converted(tmp_path, sv_frames(count=3000))[1]


def test_streams_that_came_together_stay_together_though_the_captures_clock_is_off(tmp_path):
    free = replace(SV, sv_id="Free")
    batches = sv_frames(delay_ns=300 * MS), sv_frames(free, delay_ns=300 * MS, synch=0, jump=77)
    record, _ = converted(tmp_path, *batches)
    np.testing.assert_array_equal(record.analog[0].values, record.analog[8].values)
    assert len(record.time_s) == 100


def test_a_change_of_data_set_and_a_second_publisher_are_reported(tmp_path):
    wider = sv_frames(replace(SV, channels=9, conf_rev=2), first=100)
    assert "stream_reconfigured" in converted(tmp_path, sv_frames(), wider)[1]
    simulated = sv_frames(source=OTHER_SOURCE, simulate=True, delay_ns=1000)
    assert "real, simulated" in converted(tmp_path, sv_frames(), simulated)[1]["two_publishers"]
