import pickle
from dataclasses import replace
from datetime import datetime

import comtrade
import numpy as np
import pytest

from faultrecords.comtrade.reader import decode_comtrade, read_comtrade
from faultrecords.comtrade.writer import encode_comtrade
from faultrecords.record import Record
from twinline.errors import TwinlineError
from twinline.files.records.storage import write_record

START_NS = 1_707_819_630_250_000_000
WAVE = 187_794.2 * np.sin(np.arange(160) / 12.7)
FLAGS = {f"bit {n}": np.arange(160) > 8 * n for n in range(18)}


def sample(rate_hz=4800, start_ns=START_NS):
    holed = np.where(np.arange(160) == 7, np.nan, WAVE / 100)
    analog = {"VA": ("V", WAVE), "IA": ("A", holed), "I,\r\né": ("A", 0 * WAVE)}
    return Record.uniform("BUS S", "S1", 60, rate_hz, start_ns, start_ns + 10**7, analog, FLAGS)


def test_an_independent_reader_gets_the_record_back(tmp_path):
    theirs = comtrade.load(str(write_record(tmp_path / "S1", sample())), use_double_precision=True)
    assert (theirs.rev_year, theirs.ft, theirs.frequency) == ("1999", "BINARY", 60)
    assert theirs.analog_channel_ids == ["VA", "IA", "I____"]
    assert theirs.cfg.sample_rates == [[4800, 160]]
    assert theirs.start_timestamp == datetime(2024, 2, 13, 10, 20, 30, 250000)
    assert theirs.trigger_time == pytest.approx(0.01)
    np.testing.assert_allclose(theirs.analog[0], WAVE, atol=0.501 * WAVE.max() / 32767)
    assert np.flatnonzero(np.isnan(theirs.analog[1])).tolist() == [7]
    assert not any(theirs.analog[2])
    np.testing.assert_array_equal(theirs.status, list(FLAGS.values()))


def test_a_wave_record_keeps_its_nanoseconds(tmp_path):
    record = read_comtrade(write_record(tmp_path / "w.cfg", sample(1e6, START_NS + 123)))
    assert record.start_ns == START_NS + 123
    assert [code for code, _ in record.findings] == ["missing_samples"]


def test_uneven_samples_and_long_records_keep_their_times(tmp_path):
    time_s = np.arange(160.0) ** 2
    record = read_comtrade(write_record(tmp_path / "r", replace(sample(), time_s=time_s)))
    np.testing.assert_allclose(record.time_s, time_s, atol=1e-5)


def test_a_record_crosses_processes():
    assert pickle.loads(pickle.dumps(sample())).status[3].values.sum() == 135


def test_no_configuration_is_left_without_its_data(tmp_path):
    (tmp_path / "r.dat").mkdir()
    with pytest.raises(TwinlineError, match="is a folder"):
        write_record(tmp_path / "r", sample())
    assert [path.name for path in tmp_path.iterdir()] == ["r.dat"]


@pytest.mark.parametrize(
    ("error_s", "code"), [(1e-9, b"1"), (1e-6, b"4"), (1e-4, b"6"), (10.0, b"B"), (np.inf, b"F")]
)
def test_a_clocks_stated_error_is_written_and_read(error_s, code):
    record = Record.uniform("S", "D", 50, 4000, 0, 0, {"IA": ("A", [1.0, 2.0])})
    assert decode_comtrade(*encode_comtrade(record), "a", "b").clock_error_s is None
    cfg, dat = encode_comtrade(replace(record, clock_error_s=error_s))
    assert cfg.endswith(b"\r\n" + code + b",3\r\n")
    assert decode_comtrade(cfg, dat, "a", "b").clock_error_s == error_s
