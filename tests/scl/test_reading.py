"""Other makers' files, files as editors save them, and files that must be refused."""

import re

import pytest

from ied.config import ied_config
from linemath.network import Terminal
from processbus.streams import Address
from processbus.wiring import Leaf
from scl.devices.unit import unit_config
from scl.errors import SclError
from scl.reading.data_model import data_model
from scl.reading.document import parse_scl, read_scl
from scl.reading.elements import MAX_BYTES
from scl.reading.streams import all_streams
from tests.support.data import need_data, public_files
from tests.support.stations import FOREIGN, corridor, edited, findings_in, scd_of

S1 = Terminal("S", 1)
TEXT = FOREIGN.read_text()


def test_streams_take_their_names_and_addresses_from_the_file():
    status, samples, other, relay = all_streams(read_scl(FOREIGN), 60.0)
    assert status.address == Address(bytes.fromhex("010CCD010001"), 1, 0x1A, 5)
    assert (status.gocb_ref, status.conf_rev) == ("UnitAMU/LLN0$GO$Status", 3)
    assert (relay.gocb_ref, relay.dat_set) == ("BayB/LLN0$GO$Out", "BayB/LLN0$Signals")
    assert (samples.rate_hz, samples.asdus, samples.channels) == (4800, 2, 6)
    assert samples.options == {"synchSourceId"}
    assert (other.rate_hz, other.channels) == (4800, 4)


def test_a_whole_data_object_keeps_only_its_functional_constraint():
    [position] = read_scl(FOREIGN).ieds["UnitA"].blocks[0].data_set.members
    assert position == (Leaf("Q0XCBR7.Pos", "stVal", "Dbpos"), Leaf("Q0XCBR7.Pos", "q", "Quality"))


def test_an_array_is_a_member_for_each_element():
    content, _ = edited(TEXT.encode(), '<DOType id="ACT"', 'bType="BOOLEAN"', r'\g<0> count="2"')
    trip = parse_scl(content).ieds["RelayB"].blocks[0].data_set.members[0]
    assert [leaf.attribute for leaf in trip] == ["general(0)", "general(1)"]


def test_a_unit_stands_in_for_another_maker_s():
    trip = 'iedName="RelayB" ldInst="Prot" lnClass="PTRC" lnInst="1" doName="Tr"'
    content, _ = edited(TEXT.encode(), "<Inputs>", 'intAddr="In2/stVal"', rf"\g<0> {trip}")
    config = unit_config(parse_scl(content), "UnitA", S1)
    [output] = config.samples
    assert output.quantities == ("VA", "VB", "VC", "IC", "IB", "IA")
    assert output.scales == (0.01,) * 3 + (0.002,) * 3
    assert [(each.signal, each.stream.go_id) for each in config.bindings] == [("Trip", "B")]
    assert config.publications[0].members[0][0] == Leaf("XCBR1.Pos", "stVal", "Dbpos")


def test_a_stand_in_needs_its_place_and_a_frequency():
    document = read_scl(FOREIGN)
    with pytest.raises(SclError, match="which end of which circuit"):
        unit_config(document, "UnitB")
    with pytest.raises(SclError, match="gives no frequency"):
        unit_config(document, "UnitB", S1)
    assert unit_config(document, "UnitB", S1, 50.0).samples[0].stream.rate_hz == 4000


@pytest.mark.parametrize(
    ("path", "name", "quantities"),
    [
        ("siemens_sv_goose.scd", "SIEMENS_6MU85_001", "IA IB IC IN - - - - VA VB VC -"),
        ("sel_nr_sv_goose.scd", "NRR_PCS221S_001", "IA IB IC IN VA VB VC VN"),
        ("sv_12i8v.scd", "MU07_12I_8V_2", "IA IB IC IN - - - - - - - - VA VB VC VN - - - -"),
        ("openscd_later_binding_sv.scd", "SMV_Publisher", "IC IB IA VC VB VA"),
    ],
)
def test_stand_ins_for_real_merging_units(path, name, quantities):
    output = unit_config(read_scl(need_data("public/scl") / path), name, S1, 50.0).samples[0]
    assert " ".join(each or "-" for each in output.quantities) == quantities
    assert (output.stream.rate_hz, output.scales[0]) == (4000, 0.001)


@pytest.mark.parametrize("entry", public_files("scl"))
def test_real_files_give_their_streams_and_data_models(entry):
    document = read_scl(need_data("public") / entry["path"])
    expected = [b for b in entry["expected"]["control_blocks"] if b["appid"] and b["mac"]]
    streams = all_streams(document)
    assert [each.address.appid for each in streams] == [int(b["appid"], 16) for b in expected]
    for stream, block in zip(streams, expected, strict=True):
        assert (stream.address.vlan_id or 0) == int(block["vlan_id"] or "0", 16)
        if block["kind"] == "GSEControl":
            device = block["ldName"] or block["ied"] + block["ldInst"]
            assert stream.gocb_ref == f"{device}/LLN0$GO${block['name']}"
            assert stream.entries == block["dataset_size"]
        else:
            assert (stream.sv_id, stream.asdus) == (block["smvID"], int(block["nofASDU"]))
    assert all(data_model(document, name).devices for name in document.ieds)


OURS = scd_of(corridor(1)).decode().replace("Line protection of", "Protección São Luís,")
SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "utf-16 with a stale declaration": lambda text: text.encode("utf-16"),
    "utf-16 without a bom": lambda text: text.encode("utf-16-be"),
    "code page with a stale declaration": lambda text: text.encode("cp1252"),
    "declared code page": lambda text: text.replace("UTF-8", "cp850").encode("cp850"),
    "blank lines first": lambda text: b"\n\n " + text.encode() + b"\x1a",
    "no namespace": lambda text: re.sub(' xmlns="http[^"]*"', "", text).encode(),
    "other namespace": lambda text: text.replace("61850/2003", "61850/2006").encode(),
    "prefixed": lambda text: (
        re.sub(r"<(/?)(?=[A-Z])", r"<\1s:", text).replace('xmlns="http', 'xmlns:s="http').encode()
    ),
    "parts with no namespace": lambda text: re.sub("<(IED|DOI) ", r'<\1 xmlns="" ', text).encode(),
    "LN0 without its class": lambda text: text.replace('<LN0 lnClass="LLN0"', "<LN0").encode(),
    "padded values": lambda text: re.sub(r"(<(Val|P)\b[^>]*>)", r"\1<!-- c -->\n ", text).encode(),
    "no-break spaces": lambda text: text.replace(" Sequence ", "\xa0Sequence\xa0").encode(),
    "doctype": lambda text: text.replace("<SCL ", '<!DOCTYPE SCL SYSTEM "a.dtd"><SCL ').encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_reads_the_same_however_it_was_saved(form):
    document = parse_scl(SAVED[form](OURS))
    got, expected = ied_config(document, "S1"), ied_config(parse_scl(OURS.encode()), "S1")
    assert (got.protection, got.bindings) == (expected.protection, expected.bindings)
    assert document.ieds["S1"].element.get("desc").startswith("Protección São Luís")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_entities_are_never_resolved(tmp_path, encoding):
    private = tmp_path / "private.txt"
    private.write_text("not for SCL")
    for entity in (f'SYSTEM "{private.as_uri()}"', '"not for SCL"'):
        text = f'<!-- a --><!DOCTYPE SCL [<!ENTITY e {entity}>]><SCL><IED name="&e;"/></SCL>'
        with pytest.raises(SclError, match="entities are never resolved"):
            parse_scl(text.encode(encoding))


def test_an_external_dtd_is_never_read(tmp_path):
    dtd = tmp_path / "a.dtd"
    dtd.write_text('<!ATTLIST IED name CDATA "from the DTD">')
    document = parse_scl(f'<!DOCTYPE SCL SYSTEM "{dtd.as_uri()}"><SCL><IED/></SCL>'.encode())
    assert list(document.ieds) == [""]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "not_xml"),
        (b"\x00\x01\x02\xff", "not_xml"),
        (TEXT.encode()[:3000], "not_xml"),
        (b"<SCL>" + b"<a>" * 300 + b"</a>" * 300 + b"</SCL>", "not_xml"),
        (b"<html/>", "not_scl"),
    ],
)
def test_what_is_not_scl_is_refused(content, code):
    with pytest.raises(SclError, match=r"^a\.scd:\d+: ") as refused:
        parse_scl(content, "a.scd")
    assert refused.value.code == code


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"PK\x03\x04", "1: this is not XML"),
        (b'<SCL>\n<IED name="A', "2: the file ends before </SCL>"),
        (b"<SCL>\n<IED/>\n", "2: the file ends before </SCL>"),
        (b'<SCL>\n<IED name="A & B"/></SCL>', "2: not readable as XML"),
    ],
)
def test_a_cut_file_is_told_from_a_miswritten_one(content, words):
    with pytest.raises(SclError, match=words):
        parse_scl(content)


def test_parts_with_no_namespace_are_read_and_reported():
    document = parse_scl(TEXT.replace("<IED ", '<IED xmlns="" ').encode())
    assert list(document.ieds) == ["UnitA", "UnitB", "RelayB"]
    assert any('xmlns=""' in finding.message for finding in findings_in(document))


@pytest.mark.parametrize("above", [0, 100_000])
@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ('confRev="3"', 'confRev="0"', "conf_rev"),
        (">0001<", ">none<", "bad_address"),
        ('cbName="Status"', 'cbName="Other"', "stray_address"),
        ('<DOType id="ACT"', '<DOType><SDO type="Y"/>\n</DOType><DOType id="ACT"', "bad_type"),
    ],
)
def test_findings_give_the_right_line_however_long_the_file(above, old, new, code):
    text = TEXT.replace("<Header", "\n" * above + "<Header")
    line = text[: text.index(old)].count("\n") + 1
    findings = findings_in(parse_scl(text.replace(old, new).encode()))
    assert dict(findings)[code].startswith(f"station.scd:{line}: ")


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    with (tmp_path / "big.scd").open("wb") as stream:
        stream.truncate(MAX_BYTES + 1)
    with pytest.raises(SclError, match="256 MB"):
        read_scl(tmp_path / "big.scd")


def nested_types(levels, width):
    def definition(level):
        parts = (f'<BDA name="p{n}" bType="Struct" type="T{level + 1}"/>' for n in range(width))
        return f'<DAType id="T{level}">{"".join(parts)}</DAType>'

    last = f'<DAType id="T{levels}"><BDA name="f" bType="FLOAT32"/></DAType>'
    return "".join(map(definition, range(levels))) + last


@pytest.mark.parametrize(
    ("new", "types", "code"),
    [
        ('bType="Struct" type="T0"', nested_types(9, 10), "too_large"),
        ('bType="Struct" type="T0"', nested_types(2000, 1), "bad_type"),
        ('bType="FLOAT32" count="2000000000"', "", "too_large"),
        ('bType="Struct" type="Vector"', "", "bad_type"),
    ],
    ids=["wide", "deep", "array", "circular"],
)
def test_types_that_would_never_end_are_findings(new, types, code):
    text = TEXT.replace('name="f" bType="FLOAT32"', f'name="f" {new}')
    document = parse_scl(
        text.replace("</DataTypeTemplates>", types + "</DataTypeTemplates>").encode()
    )
    assert code in {finding.code for finding in findings_in(document)}
    with pytest.raises(SclError):
        data_model(document, "RelayB")
