"""Files as other makers' devices and tools write them."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from faultrecords.channels.bay import select_bay
from faultrecords.channels.overrides import Overrides
from faultrecords.comtrade.reader import decode_cff
from faultrecords.errors import RecordError
from processbus.frames import pack
from processbus.publish.prp import PrpSender
from processbus.publish.sv import SvPublisher
from scl.reading.document import read_scl
from scl.reading.streams import all_streams
from tests.support.records import CFG, DAT, decoded, record_of, three_phase
from tests.support.stations import FOREIGN
from tests.support.streams import EPOCH, SOURCE, SV, sv_frames
from tests.support.wire import pcap_of, sound_frames
from twinline import TwinlineError, convert_capture, inspect_file
from twinline.files.records.storage import open_record

UNTIDY = Path(__file__).with_name("untidy")
PLAIN = (UNTIDY / "two-units-on-appid-4000.scd").read_text()
ROUTABLE = (UNTIDY / "routable-goose.scd").read_text()
ARRAYS = (UNTIDY / "array-count-by-name.scd").read_text()


@pytest.fixture
def saved(tmp_path):
    def save(content, name="file"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


def findings(path, scd=None):
    return [(each.code, each.message) for each in inspect_file(path, scd).findings]


@pytest.mark.parametrize("text", [PLAIN, ARRAYS, ARRAYS.replace("<Val>16</Val>", "")], ids="abc")
def test_valid_scl_has_no_finding(saved, text):
    assert findings(saved(text)) == []


def test_their_likes_that_are_mistakes_are_still_found(saved):
    assert findings(saved(PLAIN.replace(">4000<", ">4001<")))[0][0] == "appid_clash"
    assert findings(saved(ARRAYS.replace('count="maxPts"', 'count="pts"')))[0][0] == "bad_type"


GSSE = PLAIN.replace('<GSEControl name="g"', '<GSEControl type="GSSE" name="g"')
OF_GSSE = (
    '<Inputs><ExtRef iedName="R" ldInst="LD" lnClass="GGIO" lnInst="1" doName="Ind1" {}/></Inputs>'
)
NOT_DONE = {
    "routable GOOSE": ROUTABLE,
    "routable GOOSE (R-GOOSE)": ROUTABLE.replace(">R-GOOSE<", "><"),
    "routable SV": PLAIN.replace('"MAC-Address">01-0C-CD-04-00-01', '"IP">239.1.1.2'),
    "GSSE": GSSE,
    "do GSSE": GSSE.replace("<!--I-->", OF_GSSE.format('srcCBName="g"')),
    "GSSE.": GSSE.replace("<!--I-->", OF_GSSE.format("")),
    "96,000 samples": PLAIN.replace('smpRate="80"', 'smpRate="96000" smpMod="SmpPerSec"', 1),
}


@pytest.mark.parametrize("words", NOT_DONE)
def test_what_twinline_does_not_do_is_not_called_a_mistake(saved, words):
    [(code, message)] = findings(saved(NOT_DONE[words]))
    assert code == "not_supported" and words in message and "twinline does not" in message


def capture_of(counts, stream=SV):
    """Each column of `counts` is a pair of words in the sample: a value, then a quality."""
    counts = np.asarray(counts)
    stamps = EPOCH + np.arange(len(counts)) * 10**9 // stream.rate_hz
    publisher = SvPublisher(replace(stream, channels=counts.shape[1] // 2), SOURCE, False)
    values, qualities = counts[:, ::2].copy(), counts[:, 1::2].view(np.uint32).copy()
    return pcap_of(publisher.encode(0, values, qualities, stamps, 1))


def sines(*peaks, lags=(0, 120, 240, 0) * 4):
    angles = np.arange(400)[:, None] * 2 * np.pi / 80 - np.radians(lags[: len(peaks)])
    return np.array(peaks) * np.cos(angles)


def with_quality(values):
    return np.stack([values, np.zeros_like(values)], axis=2).reshape(len(values), -1)


LE = sines(5e5, 5e5, 5e5, 0, 2e7, 2e7, 2e7, 0)
NOT_INT32_AND_QUALITY = {
    "floats and a time": (UNTIDY / "float-samples.pcap").read_bytes(),
    "eight floats with quality": capture_of(with_quality(LE.astype("f4").view("i4"))),
    "sixteen integers": capture_of(np.hstack([LE, LE]).astype("i4")),
}


@pytest.mark.parametrize("name", NOT_INT32_AND_QUALITY)
def test_samples_of_another_layout_are_not_read(saved, tmp_path, name):
    path = saved(NOT_INT32_AND_QUALITY[name])
    result = inspect_file(path).to_json()
    assert [each["code"] for each in result["findings"]] == ["unknown_layout"]
    assert (result["streams"][0]["layout"], result["streams"][0]["rms"]) == ("unknown", [])
    with pytest.raises(TwinlineError, match="unknown layout"):
        convert_capture(path, tmp_path / "out")


@pytest.mark.parametrize(
    ("counts", "sv_id"),
    [
        (sines(*[5e5] * 3, *[2e7] * 3, 0, 0, lags=(0, 120, 240) * 3), "ThreeAndThree"),
        (sines(*[5e5] * 6, 2e7, 2e7, lags=(0, 120, 240) * 3), "SixAndTwo"),
        (LE, "F4000S1I8U0"),
    ],
)
def test_eight_channels_that_are_not_9_2le_are_unknown(saved, counts, sv_id):
    path = saved(capture_of(with_quality(counts.astype("i4")), replace(SV, sv_id=sv_id)))
    assert [code for code, _ in findings(path)] == ["unknown_layout"]
    assert {channel.unit for channel in open_record(path).analog} == {"count"}


def test_eight_currents_are_taken_from_the_scd_and_doubted_without_it(saved, tmp_path):
    text = PLAIN.replace('"TVTR" lnInst="', '"TCTR" prefix="B" lnInst="').replace("VolSv", "AmpSv")
    scd = saved(text.replace('<LN lnClass="TVTR"', '<LN prefix="B" lnClass="TCTR"'), "a.scd")
    counts = with_quality(sines(5e5, 5e5, 5e5, 0, 4e5, 4e5, 4e5, 0).astype("i4"))
    path = saved(capture_of(counts, all_streams(read_scl(scd))[0]))
    [stream] = inspect_file(path, scd).to_json()["streams"]
    assert (stream["layout"], {each["unit"] for each in stream["channels"]}) == ("scd", {"A"})
    assert stream["rms"][4] == pytest.approx(400 / 2**0.5, rel=1e-4)
    named = convert_capture(path, tmp_path / "named", scd=scd)
    assert (named.channels[3:6], named.findings) == (("IN", "IA2", "IB2"), ())
    assert [f.code for f in convert_capture(path, tmp_path / "bare").findings] == ["layout_assumed"]


@pytest.mark.parametrize(("multiplier", "scale"), [("k", 2), ("m", 2e-6), ("M", 2e3), ("", 0.002)])
def test_a_channel_is_scaled_by_its_multiplier(saved, multiplier, scale):
    units = f'<DAType id="U"><BDA name="multiplier" bType="Enum"><Val>{multiplier}</Val></BDA>'
    text = FOREIGN.read_text().replace(
        '<DAType id="Float">', f'{units}</DAType><DAType id="Float">'
    )
    text = text.replace(
        '<DA name="sVC"', '<DA name="units" fc="CF" bType="Struct" type="U"/><DA name="sVC"'
    )
    stream = next(each for each in all_streams(read_scl(saved(text))) if hasattr(each, "layout"))
    assert [each.scale for each in stream.layout if each.unit == "A"] == pytest.approx([scale] * 3)


@pytest.mark.parametrize("error", [2, 40, -8])
@pytest.mark.parametrize("frame", [sound_frames()[2], sv_frames().frame(0)], ids=["goose", "sv"])
def test_a_whole_pdu_is_decoded_whatever_its_length_says(saved, frame, error):
    lans = []
    for lan in PrpSender().tag(pack([(EPOCH, frame)])):
        sent = lan.frame(0)
        length = int.from_bytes(sent[20:22]) + error
        lans.append(pack([(EPOCH, sent[:20] + length.to_bytes(2) + sent[22:])]))
    result = inspect_file(saved(pcap_of(*lans)))
    assert (result.undecodable, result.streams[0].redundant) == (0, 1)
    assert [each.code for each in result.findings] == ["wrong_length"]


def test_a_capture_at_96000_samples_a_second_is_read(saved):
    stream = replace(SV, rate_hz=65536)
    frames = sv_frames(stream, 65000, 2000)
    frames.table[:, 2] = EPOCH + np.arange(2000) * 10**9 // 96000
    [seen] = inspect_file(saved(pcap_of(frames))).streams
    assert (seen.rate_hz, seen.lost, seen.jumps) == (96000, 0, 0)


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251"])
@pytest.mark.parametrize(
    ("unit", "side", "given", "factor"),
    [
        ("\u0412/\u043a\u0412", "S", None, 2200),
        ("\u043a\u0412/\u0412", "S", None, 2200),
        ("V/kV", "S", 2000, 2000),
        ("V/kV", "P", None, 1000),
        ("\u0412", "S", None, 2.2),
    ],
)
def test_a_unit_of_secondary_and_primary(encoding, unit, side, given, factor):
    cfg = CFG.replace(",kV,", f",{unit},").replace("2000,1,P", f"220,100,{side}")
    read = decoded(cfg.encode(encoding)).analog[1]
    fields = {name: getattr(read, name) for name in ("primary", "secondary", "is_primary")}
    voltages = three_phase("UA,UB,UC", read.unit, 1.0, **fields)
    record = record_of(voltages, three_phase("IA,IB,IC", "A", 1.0))
    assert select_bay(record, Overrides(vt_ratio=given)).volts.max() == pytest.approx(factor, 1e-3)


@pytest.mark.parametrize("time", ["01/01/1970,00:00:00.000000", "14/02/2024,10:20:30.251000"])
def test_a_trigger_time_outside_the_record_is_named_and_not_used(time):
    record = decoded(CFG.replace("13/02/2024,10:20:30.251000", time))
    [(_, message)] = record.findings
    assert "trigger time" in message and record.trigger_ns == record.start_ns


@pytest.mark.parametrize(
    ("counts", "field"),
    [("7A,2A,2D", "total"), ("4,2,2D", "analog"), ("4,2D,2A", "analog"), ("4,2A", "status")],
)
def test_a_miswritten_channel_count_is_named(counts, field):
    with pytest.raises(RecordError, match=f"line 2: the {field}"):
        decoded(CFG.replace("4,2A,2D", counts))


@pytest.mark.parametrize(("section", "line"), [("CFG", 1), ("DAT", 15)])
def test_a_cff_mark_with_no_colon_is_named(section, line):
    cff = f"--- file type: CFG ---\n{CFG}--- file type: DAT ASCII ---\n{DAT}"
    with pytest.raises(
        RecordError, match=f"line {line}: the section mark .*type {section}.* colon"
    ):
        decode_cff(cff.replace(f": {section}", f" {section}").encode(), "a.cff")
