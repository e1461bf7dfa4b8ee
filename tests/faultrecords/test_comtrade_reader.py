import re
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from faultrecords.comtrade.reader import decode_cff, is_comtrade, read_comtrade
from faultrecords.errors import RecordError
from tests.support.records import CFG, DAT, ROWS, assert_is_the_sample, binary, decoded

CFG_1991 = """\
Station,Relay
4,2A,2D
1,IA,A,Line,A,0.5,1.5,0,0,999998
2,VA,A,Line,kV,0.25,0,0,0,999998
3,TRIP,0
4,52A,1
50
1
1000,3
02/13/24,10:20:30.250000
02/13/24,10:20:30.251000
ASCII
"""


def codes(record):
    return [code for code, _ in record.findings]


def refusal(cfg=CFG, dat=DAT):
    with pytest.raises(RecordError) as caught:
        decoded(cfg, dat)
    return str(caught.value)


def test_every_field_of_a_channel_is_read():
    record = decoded()
    assert_is_the_sample(record)
    current, voltage = record.analog
    assert (current.id, current.phase, current.circuit, current.unit) == ("IA", "A", "Line", "A")
    assert (current.primary, current.secondary, current.is_primary) == (1200, 5, False)
    assert voltage.is_primary
    assert voltage.skew_s == pytest.approx(12.5e-6)
    assert not record.findings


@pytest.mark.parametrize(("name", "code"), [("BINARY", "h"), ("binary32", "i"), ("Float32", "f")])
def test_binary_types(name, code):
    assert_is_the_sample(decoded(CFG.replace("ASCII", name), binary(code)))


def test_1991_is_month_first_and_does_not_say_primary_or_secondary():
    record = decoded(CFG_1991)
    assert_is_the_sample(record)
    assert record.analog[0].is_primary is None
    second_of_january = decoded(CFG_1991.replace("02/13/24", "01/02/24"))
    assert second_of_january.start_ns // 10**9 == 1_704_190_830


def test_2013_has_a_zone_and_nanoseconds():
    cfg = CFG.replace("1999", "2013").replace(".250000", ".250000123") + "-5h30,x\nF,0\n"
    record = decoded(cfg)
    assert record.start_ns == decoded().start_ns + 123 + 19_800 * 10**9
    assert codes(record) == ["clock_failed"]


def with_decimal_commas(text):
    return re.sub(r"(\d)\.(\d)", r"\1,\2", text.replace(",", ";"))


def padded_by_a_spreadsheet(text):
    return "".join(line + "," * (12 - line.count(",")) + "\n" for line in text.splitlines())


SAVED_AS = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: text.replace("\n", "\r\r\n"),
    "no last line end": str.rstrip,
    "last commas and no last line end": lambda text: text.replace("\n", ",\n").rstrip(),
    "lower case": str.lower,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a bom": lambda text: text.encode("utf-16-be"),
    "spaces": lambda text: text.replace(",", " , "),
    "tabs": lambda text: text.replace(",", "\t"),
    "semicolons and decimal commas": with_decimal_commas,
    "quoted": lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text),
    "padded rows": padded_by_a_spreadsheet,
    "separator hint": lambda text: "sep=,\n" + text,
    "end-of-file marks": lambda text: text.rstrip() + " " + "\x1a" * 70,
}


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_files_as_people_save_them(save):
    record = decoded(save(CFG), save(DAT))
    assert_is_the_sample(record)
    assert not record.findings


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *((name, "cp1252") for name in ("SUBESTAÇÃO", "São Luís", "AÇU", "A CORUÑA", "Nº 1")),
        *((name, "cp1252") for name in ("Süd", "Größe", "Créé", "Châlons", "Tromsø")),
        *((name, "cp1251") for name in ("Омск", "ПОДСТАНЦИЯ", "ПС Южная")),
        *((name, "gbk") for name in ("北京", "甲线", "故障录波器")),
        ("Subestação Norte", "cp1252"),
        ("Подстанция", "cp1251"),
        ("Подстанция Северная", "cp866"),
        ("220kV线路保护", "gbk"),
        ("東京変電所のリレー", "cp932"),
        ("Łódź", "utf-8"),
    ],
)
def test_code_pages(name, encoding):
    assert decoded(CFG.replace("Station", name).encode(encoding)).station == name


def test_a_comma_in_a_name_is_harmless_and_one_in_a_number_is_refused():
    assert decoded(CFG.replace("1,IA,", "1,IA, bay 2,")).analog[0].id == "IA,bay 2"
    assert "line 3" in (message := refusal(CFG.replace("0.5,1.5", "0,5,1,5")))
    assert "decimal commas" in message
    assert decoded(CFG.replace("1,IA,A,Line,A", "1,IA,2,A,Line,")).analog[0].id == "IA,2"


@pytest.mark.parametrize("numbers", ["0,5,1,0", "0,5,1,5,0", "0,5,1,5,0,0"])
def test_decimal_commas_in_1991_do_not_pass_for_the_fields_of_1999(numbers):
    assert "decimal commas" in refusal(CFG_1991.replace("0.5,1.5,0", numbers))


@pytest.mark.parametrize(
    "fields",
    ["2,0,0,-99,99,1200,5,", "2e0,0,0,-99,99,1200,,", "2,,,,,,,", "2,0,0,-inf,1.#INF,1,1,P"],
)
def test_a_channel_needs_only_its_multiplier(fields):
    record = decoded(CFG.replace("0.5,1.5,0,-32767,32767,1200,5,S", fields))
    assert record.analog[0].values.tolist() == [20, 60, -100]


def test_a_device_s_number_is_no_revision():
    record = decoded(CFG_1991.replace("Relay", "Bay 1,7512").replace("02/13/24", "01/02/24"))
    assert (record.device, record.start_ns // 10**9) == ("Bay 1,7512", 1_704_190_830)


@pytest.mark.parametrize(
    ("cfg", "dat"),
    [
        (CFG_1991, DAT.replace(",30,", ",999999,")),
        (CFG, DAT.replace(",30,", ",99999,")),
        (CFG.replace("1999", "2013"), DAT.replace(",30,", ",,")),
        (CFG.replace("ASCII", "BINARY"), binary("h", [ROWS[0], (-(2**15), 0, 0, 0), ROWS[2]])),
        (CFG.replace("ASCII", "BINARY32"), binary("i", [ROWS[0], (-(2**31), 0, 0, 0), ROWS[2]])),
    ],
    ids=["1991", "1999", "2013", "binary", "binary32"],
)
def test_a_missing_sample_is_never_scaled(cfg, dat):
    record = decoded(cfg, dat)
    np.testing.assert_array_equal(record.analog[0].values, [6.5, np.nan, -23.5])
    assert codes(record) == ["missing_samples"]


def test_a_heading_above_the_rows_is_passed_over():
    assert_is_the_sample(decoded(dat="n,time,IA,VA,TRIP,52A\n" + DAT))


def test_99999_is_a_value_in_1991():
    assert decoded(CFG_1991, DAT.replace(",30,", ",99999,")).analog[0].values[1] == 50001


def rows(stamps):
    return "".join(f"{n},{stamp},5,7,0,0\n" for n, stamp in enumerate(stamps, start=1))


def test_time_accumulates_block_by_block_and_the_second_time_is_the_trigger():
    record = decoded(CFG.replace("1\n1000,3", "2\n1000,100\n100,110"), rows([""] * 110))
    assert record.time_s[[99, 100, 109]] == pytest.approx([0.099, 0.109, 0.199])
    assert record.trigger_ns - record.start_ns == 1_000_000
    assert not record.findings


def test_without_a_rate_time_is_stamps_times_multiplier():
    cfg = CFG.replace("1\n1000,3", "0\n0,3").replace("ASCII\n1", "ASCII\n2.5")
    assert decoded(cfg, rows([100, 200, 500])).time_s == pytest.approx([0, 250e-6, 1e-3])
    assert "no sample rate" in refusal(cfg, rows([""] * 3))


def test_nanosecond_stamps_are_unwrapped():
    cfg = CFG.replace("1999", "2013").replace(".250000", ".250000000")
    stamps = [n * 10**9 % 2**32 for n in range(7)]
    assert decoded(cfg.replace("1\n1000,3", "0\n0,7"), rows(stamps)).duration_s == pytest.approx(6)


def test_stamps_are_checked_against_the_rate():
    cfg = CFG.replace("1000,3", "1000,60")
    paused = decoded(cfg, rows([1000 * n + 2_000_000 * (n >= 30) for n in range(60)]))
    assert paused.gaps == ((30, pytest.approx(2.0)),)
    assert codes(paused) == ["gaps"]
    assert codes(decoded(cfg, rows(range(0, 72_000, 1200)))) == ["stamps_disagree"]
    assert codes(decoded(cfg, rows([0] * 60))) == ["stamps_unusable"]


@pytest.mark.parametrize(
    ("cfg", "dat"),
    [
        (CFG, DAT[:-5]),
        (CFG, DAT[:-2]),
        (CFG, DAT[:-5] + "\r\n"),
        (CFG.replace("ASCII", "BINARY"), binary("h")[:-3]),
    ],
    ids=["ascii", "before the last status", "then saved by an editor", "binary"],
)
def test_a_cut_data_file_gives_its_whole_rows_and_says_so(cfg, dat):
    record = decoded(cfg, dat)
    assert record.analog[0].values.tolist() == [6.5, 16.5]
    assert record.findings == (
        ("dat_cut", "The data file was cut short: it holds 2 of the 3 samples."),
    )
    assert "cut short" in refusal(cfg, dat[:3])


def test_the_last_number_of_a_cut_file_is_not_trusted():
    cfg = CFG.replace("4,2A,2D", "2,2A,0D").replace("1,TRIP,,,0\n2,52A,,,1\n", "")
    dat = "1,0,10,400\n2,1000,30,800\n3,2000,-50,"
    assert decoded(cfg, dat[: dat.index("800") + 1]).analog[1].values.tolist() == [100]
    assert decoded(cfg, dat + "1200").analog[1].values.tolist() == [100, 200, 300]
    np.testing.assert_array_equal(decoded(cfg, dat).analog[1].values, [100, 200, np.nan])


def test_a_run_of_empty_fields_keeps_the_columns():
    record = decoded(dat=DAT.replace("1000,30,40", ",,"))
    np.testing.assert_array_equal(record.analog[1].values, [-5, np.nan, 15])
    assert record.status[0].values.tolist() == [0, 1, 1]


def test_padding_is_no_sample_and_rows_past_the_count_are_left():
    cfg = CFG.replace("ASCII", "BINARY")
    assert not decoded(cfg, binary("h") + b"\x1a" * 28).findings
    longer = decoded(cfg, binary("h", ROWS * 2))
    assert_is_the_sample(longer)
    assert codes(longer) == ["extra_samples"]


@pytest.mark.parametrize(
    ("cfg", "dat", "words"),
    [
        ("a shopping list", DAT, "not a COMTRADE configuration"),
        (CFG[: CFG.index("50\n")], DAT, "ends after line 6, before the line frequency"),
        (CFG.replace("4,2A", "5,3A"), DAT, "line 5: analog channel 3"),
        (CFG.replace("4,2A,2D", "3,2A,1D"), DAT, "line 6: the line frequency belongs here"),
        (CFG.replace("4,2A", "4,99999999A"), DAT, "0 to 20000"),
        (CFG.replace("0.5", "half"), DAT, "line 3: the multiplier of IA must be a number"),
        (CFG.replace("ASCII", "TEXT"), DAT, "line 12: the data type"),
        (CFG, DAT.replace("30", "3O"), "r.dat, line 2"),
        (CFG, "#" + DAT, "r.dat, line 1"),
        (CFG, DAT.replace(",30", ""), "r.dat, line 2: there are 5 fields"),
        (CFG.replace("ASCII", "BINARY"), binary("i", ROWS * 9), "belongs to another .cfg"),
    ],
)
def test_refusals_name_the_place_and_the_cause(cfg, dat, words):
    assert words in refusal(cfg, dat)


def test_a_huge_declared_count_costs_nothing():
    assert len(decoded(CFG.replace("1000,3", "1000,9999999999")).time_s) == 3


@pytest.mark.parametrize("name", ["Fault 1.2.CFG", "Fault 1.2.dat", "Fault 1.2", "fault 1.2.cfg"])
def test_a_record_is_named_by_either_file_or_the_stem_in_any_case(tmp_path, name):
    (tmp_path / "Fault 1.2.CFG").write_text(CFG)
    (tmp_path / "FAULT 1.2.dat").write_text(DAT)
    assert is_comtrade(tmp_path / name)
    assert_is_the_sample(read_comtrade(tmp_path / name))


@pytest.mark.parametrize(("present", "absent"), [("r.cfg", "r.dat"), ("r.dat", "r.cfg")])
def test_a_missing_companion_is_named(tmp_path, present, absent):
    (tmp_path / present).write_text(CFG)
    with pytest.raises(RecordError, match=f"companion {absent} is missing"):
        read_comtrade(tmp_path / present)


@pytest.mark.parametrize(("analogs", "statuses"), [(32, 16), (2, 752)])
def test_memory_is_a_small_multiple_of_the_file(analogs, statuses):
    lines, count = CFG.replace("ASCII", "BINARY").splitlines(keepends=True), 20_000
    counts = f"{analogs + statuses},{analogs}A,{statuses}D\n"
    cfg = "".join([lines[0], counts, lines[2] * analogs, lines[4] * statuses, *lines[6:]])
    dat = b"\x01" * count * (8 + 2 * analogs + statuses // 8)
    tracemalloc.start()
    record = decoded(cfg.replace("1000,3", f"1000,{count}"), dat)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(record.time_s) == count
    assert peak < 6 * len(dat)


def cff(cfg, header, dat):
    sections = f"--- file type: CFG ---\r\n{cfg}--- file type: HDR ---\r\nnotes\r\n"
    return f"{sections}--- file type: DAT {header} ---\r\n".encode() + dat


def test_single_files():
    assert_is_the_sample(decode_cff(cff(CFG, "ASCII", DAT.encode()), "r.cff"))
    content = cff(CFG.replace("ASCII", "BINARY"), "BINARY: 42", binary("h") + b"\r\n" * 9)
    assert not decode_cff(content, "r.cff").findings
    with pytest.raises(RecordError, match="file type: DAT"):
        decode_cff(content[:200], "r.cff")


def test_a_single_file_s_headers_may_be_spaced_out():
    content = cff(CFG, "ASCII", DAT.encode()).replace(b" file type:", b"  File Type : ")
    assert_is_the_sample(decode_cff(content, "r.cff"))


def test_a_single_file_s_lines_are_numbered_as_an_editor_shows_them():
    with pytest.raises(RecordError, match="cff, line 4: the multiplier"):
        decode_cff(cff(CFG.replace("0.5", "half"), "ASCII", DAT.encode()), "r.cff")
    with pytest.raises(RecordError, match="cff, DAT section, line 2"):
        decode_cff(cff(CFG, "ASCII", DAT.replace("30", "3O").encode()), "r.cff")


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.integers(0, 400), st.integers(0, 6), st.text(",;\n.-e019AD", max_size=4))
def test_damage_is_read_or_refused_and_nothing_else(at, length, inserted):
    content = cff(CFG, "ASCII", DAT.encode())
    try:
        record = decode_cff(content[:at] + inserted.encode() + content[at + length :], "r.cff")
    except RecordError as error:
        assert str(error).startswith("r.cff")
    else:
        assert np.isfinite(record.time_s).all()
