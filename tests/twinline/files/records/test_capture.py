from dataclasses import replace

import numpy as np
import pytest

from processbus.frames import STAMP, Frames
from tests.support.streams import EPOCH, MS, OTHER_SOURCE, SV, sv_frames, waves
from tests.support.wire import pcap_of
from twinline.files.records.capture import read_capture_record
from twinline.files.records.storage import open_record, write_record


def converted(folder, *batches):
    (folder / "bus.pcap").write_bytes(pcap_of(*batches))
    record = read_capture_record(folder / "bus.pcap")
    return record, dict(record.findings)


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


def runs(lengths, pause_ms, first=0):
    """A publisher that starts afresh, and sends the very same samples, for each run."""
    start_ns, batches = 0, []
    for length in lengths:
        batches.append(sv_frames(count=length, jump=first, delay_ns=start_ns, synch=0))
        start_ns += length * 250_000 + pause_ms * MS
    return batches


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize(
    ("lengths", "pause_ms"),
    [
        ((1500, 800, 2600, 400), 0),
        ((1500, 800, 2600, 400), 2300),
        ((1000, 1000, 1000, 1000), 50),
        ((3900, 5000, 100, 700), 700),
        ((200, 100, 150, 100), 20),
    ],
)
def test_a_publisher_that_restarts_loses_nothing(tmp_path, lengths, pause_ms, first):
    record, findings = converted(tmp_path, *runs(lengths, pause_ms, first))
    assert list(findings) == ["counter_jump"]
    assert "restarts, or its smpCnt jumps, 3 time(s)" in findings["counter_jump"]
    values = record.analog[0].values
    sent = np.concatenate([waves(SV, 0, length)[:, 0] for length in lengths])
    np.testing.assert_allclose(values[~np.isnan(values)], sent / 1000)
    assert len(values) - len(sent) == 3 * max(4 * pause_ms, 1)


def test_loss_up_to_the_top_of_the_second_is_no_restart(tmp_path):
    _, findings = converted(tmp_path, sv_frames(count=3000), sv_frames(first=4000))
    assert findings == {"missing_samples": "1000 samples of LABMU0101 are lost or invalid."}


def test_questionable_samples_stay_flagged_in_the_converted_record(tmp_path):
    flagged = sv_frames(first=100, count=50, quality=[0, 0x203, 0, 0, 0, 0, 0, 0], synch=2)
    record, findings = converted(tmp_path, sv_frames(synch=2), flagged)
    assert "50 of IB" in findings["questionable_quality"]
    again = open_record(write_record(tmp_path / "out", record))
    assert [code for code, _ in again.findings] == ["questionable_quality"]
    for each in (record, again):
        assert [channel.questionable is None for channel in each.analog] == [1, 0, *[1] * 6]
        assert np.flatnonzero(each.analog[1].questionable).tolist() == [*range(100, 150)]


@pytest.mark.parametrize(("synchs", "right"), [((2, 2, 2), 2), ((1, 1, 1), 1), ((2, 0, 2), 0)])
def test_a_channel_is_synchronised_only_if_all_its_samples_were(tmp_path, synchs, right):
    batches = (sv_frames(first=100 * n, synch=synch) for n, synch in enumerate(synchs))
    assert converted(tmp_path, *batches)[0].analog[0].smp_synch == right
