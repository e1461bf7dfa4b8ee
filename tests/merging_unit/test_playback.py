import numpy as np
import pytest

from linemath.network import Terminal
from merging_unit.commands import Fire, Restore
from merging_unit.errors import PlantError
from merging_unit.playback import Cut, Play, SignalPlayer
from merging_unit.waveforms import RecordedSignals, State, band_limited

S1 = Terminal("S", 1)
MS = 1_000_000
TIME = np.arange(1600) / 4000


def state(amperes, **keys):
    return State({S1: [100, 0, 0, amperes, 0, 0]}, **keys)


def started(source):
    source.start(0, 4000, 0)
    return source


def read(source, block=1600):
    return np.concatenate([source.read(block) for _ in range(1600 // block)])[:, 0]


def told(source):
    return [(each.kind, each.time_ns // MS) for each in source.events() if each.announced]


@pytest.mark.parametrize("block", [1600, 8])
def test_states_end_by_time_or_by_a_cut_and_the_last_holds_until_restored(block):
    source = started(SignalPlayer(50, state(1)))
    items = state(5, duration_s=0.04), state(9, duration_s=5), state(0)
    source.execute(Play(items), 30 * MS)
    source.operate(S1, False, 100 * MS)
    source.execute(Restore(), 300 * MS)
    before = source.read(400)[:, 0]
    source.execute(Cut(1), 110 * MS)  # which has ended
    source.execute(Cut(2, not_before_ns=160 * MS), 110 * MS)
    samples = np.concatenate([before, read(source, block)])[:1600]
    size = np.select([TIME < 0.04, TIME < 0.08, TIME < 0.16, TIME < 0.3], [1, 5, 9, 0], 1)
    expected = size * np.sqrt(2) * np.cos(100 * np.pi * TIME)
    np.testing.assert_allclose(samples[:, 3], expected, atol=1e-9)
    assert told(source) == [
        ("fault", 40), ("state", 40), ("state", 80), ("breaker", 160), ("state", 160),
        ("breaker", 300), ("restored", 300),
    ]  # fmt: skip


def test_a_dc_offset_keeps_the_current_continuous():
    source = started(SignalPlayer(50, state(0)))
    source.execute(Play((state(10, dc_time_constant_s=0.05),)), 90 * MS)
    since = TIME[400:] - 0.1
    expected = 10 * np.sqrt(2) * (np.cos(100 * np.pi * since) - np.exp(-since / 0.05))
    np.testing.assert_allclose(read(source)[400:, 3], expected, atol=1e-9)


@pytest.mark.parametrize(("rate_hz", "tolerance"), [(4000, 1e-9), (1000, 5e-4), (10_000, 1e-6)])
def test_a_recording_is_resampled_between_steady_cycles(rate_hz, tolerance):
    def wave(time_s):
        return np.outer(np.sin(100 * np.pi * time_s + 1), np.ones(6))

    recording = RecordedSignals({S1: wave(np.arange(rate_hz // 10) / rate_hz)}, rate_hz, 0.05)
    source = started(SignalPlayer.of_recording(50, recording))
    source.execute(Fire(not_before_ns=95 * MS), 0)
    np.testing.assert_allclose(read(source), wave(TIME), atol=tolerance)
    assert told(source) == [("fault", 150), ("state", 100), ("played", 200)]


def test_at_the_same_rate_every_sample_is_sent_as_it_is_and_a_missing_one_stays_alone():
    samples = np.random.default_rng(1).normal(size=(400, 6))
    samples[30, 2] = np.nan
    source = started(SignalPlayer.of_recording(50, RecordedSignals({S1: samples}, 4000)))
    source.execute(Fire(), 90 * MS)
    np.testing.assert_allclose(read(source)[400:800], samples, atol=1e-9)


@pytest.mark.parametrize("rate_hz", [10_000, 1_000_000])
def test_ringing_in_a_fast_recording_does_not_alias_onto_the_fundamental(rate_hz):
    time_s = np.arange(rate_hz // 10) / rate_hz
    ringing = np.sin(2 * np.pi * 3950 * time_s)  # 50 Hz, to a stream of 4000 samples a second
    samples = np.outer(np.sin(100 * np.pi * time_s) + ringing, np.ones(6))
    samples[rate_hz // 20, 5] = np.nan
    recording = band_limited(RecordedSignals({S1: samples}, rate_hz), 4000)
    source = started(SignalPlayer.of_recording(50, recording))
    source.execute(Fire(), 90 * MS)
    sent = read(source)[415:785]
    np.testing.assert_allclose(sent[:, 0], np.sin(100 * np.pi * TIME[415:785]), atol=5e-4)
    assert np.argwhere(np.isnan(sent)).tolist() == [[185, 5]]


def test_a_state_for_another_bay_is_refused():
    with pytest.raises(PlantError, match="S1"):
        started(SignalPlayer(50, state(1))).execute(Play((State({Terminal("R", 1): [0] * 6}),)), 0)
