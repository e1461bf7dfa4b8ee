"""Each kind of fault is found, and a sound file has none."""

import pytest
from lxml import etree

from scl.checks.dataflow import dataflow_of
from scl.checks.drawing import MAX_ROWS, draw_dataflow
from scl.checks.findings import MOST_OF_A_KIND
from scl.reading.document import parse_scl
from tests.support.stations import FOREIGN, corridor, edited, findings_in, scd_of

THEIRS = FOREIGN.read_bytes()
SOURCE = 'iedName="RelayB" ldInst="Prot" lnClass="PTRC" lnInst="1" doName="Tr"'
BOUND, _ = edited(THEIRS, "<Inputs>", 'intAddr="In2/stVal"', rf"\g<0> {SOURCE}")

FAULTS = [
    ("appid_clash", ">4002<", ">4001<"),
    ("mac_clash", "04-00-02", "04-00-01"),
    ("id_clash", 'smvID="4002"', 'smvID="4001"'),
    ("appid_range", ">4002<", ">0002<"),
    ("appid_range", ">0001<", ">0000<"),
    ("mac_range", "01-0C-CD-04-00-02", "00-0C-CD-04-00-02"),
    ("mac_range", "04-00-02", "04-02-00"),
    ("bad_address", ">4002<", ">forty<"),
    ("address_notation", ">01A<", ">1a<"),
    ("no_address", "<SMV .*?</SMV>", ""),
    ("no_address", '<P type="APPID">4002</P>', ""),
    ("no_data_set", ' datSet="Switches"', ""),
    ("empty_data_set", '<FCDA [^>]*"XCBR"[^>]*>', ""),
    ("unknown_member", 'doName="Pos"', 'doName="Position"'),
    ("conf_rev", 'confRev="3"', 'confRev="0"'),
    ("doubtful_rate", ' smpMod="SmpPerSec"', ""),
    ("doubtful_rate", 'smpRate="80"', 'smpRate="81"'),
    ("sample_layout", '"i" bType="INT32"', '"i" bType="INT16"'),
    ("absent_ied", 'iedName="RelayB" ldInst', 'iedName="Gone" ldInst'),
    ("not_published", 'doName="Tr" pServT', 'doName="Op" pServT'),
    ("mismatched_input", 'doName="Tr" pServT="GOOSE"', 'doName="Tr" pServT="SMV"'),
    (
        "other_subnetwork",
        '<ConnectedAP iedName="RelayB"',
        r'</SubNetwork><SubNetwork name="B">\g<0>',
    ),
    ("stray_address", "</ConnectedAP>", r'<GSE ldInst="MU" cbName="Old"/>\g<0>'),
    ("duplicate_name", '<LN lnClass="MSQI"[^>]*>', r"\g<0>\g<0>"),
    ("bad_type", 'lnType="MSQI"', 'lnType="Gone"'),
    ("bad_type", 'type="SEQ"', 'type="Gone"'),
    ("schema", "<Header [^>]*>", ""),
    ("schema", ' appID="A"', ""),
    ("schema", "61850/2003", "61850/2006"),
]


def codes(content):
    return {finding.code for finding in findings_in(parse_scl(content))}


def test_a_sound_file_has_only_its_spare_inputs():
    assert codes(BOUND) == {"unbound_input"}


@pytest.mark.parametrize(("code", "old", "new"), FAULTS)
def test_a_fault_is_found_and_nothing_else(code, old, new):
    assert codes(edited(BOUND, "<SCL", old, new)[0]) == {"unbound_input", code}


@pytest.mark.parametrize(
    ("code", "old", "new"),
    [
        ("exchange_unbound", 'way="request"', 'way="freeze"'),
        ("no_trip_input", r'<ExtRef intAddr="Trip"[^>]*>\s*<ExtRef intAddr="Trip2"[^>]*>', ""),
        ("bad_value", '<Val sGroup="1">', r"\g<0>-"),
    ],
)
def test_our_own_devices_are_checked_by_loading_them(code, old, new):
    assert codes(edited(scd_of(corridor()), "<SCL", old, new)[0]) == {code}


def test_the_dataflow_lists_subscribers_and_absent_senders():
    [out] = [flow for flow in dataflow_of(parse_scl(BOUND)).flows if flow.subscribers]
    assert (out.ied, out.name, out.appid, out.members) == ("RelayB", "Out", 0x8001, 2)
    assert [(each.ied, each.inputs) for each in out.subscribers] == [("UnitA", ("In2/stVal",))]
    cut = dataflow_of(parse_scl(BOUND.replace(b'<IED name="RelayB"', b'<IED name="Other"')))
    assert [(flow.ied, flow.subscribers[0].ied) for flow in cut.from_absent] == [
        ("RelayB", "UnitA")
    ]


def test_the_drawing_marks_each_subscription_and_keeps_names_as_text():
    content = BOUND.replace(b"UnitA", b"&lt;script&gt;&amp;")
    drawing = etree.fromstring(draw_dataflow(dataflow_of(parse_scl(content))))
    assert len(drawing.findall("{*}circle")) == 1
    assert "<script>&" in [each.text for each in drawing.iter("{*}text")]


def test_a_fault_that_repeats_is_counted_and_a_huge_drawing_cut_short():
    blocks = "".join(
        f'<GSEControl name="B{n}" datSet="Switches" confRev="1" appID="x"/>' for n in range(500)
    )
    document = parse_scl(edited(THEIRS, "<SCL", "<GSEControl", blocks + r"\g<0>")[0])
    found = [each.message for each in findings_in(document) if each.code == "no_address"]
    assert len(found) == MOST_OF_A_KIND + 1
    assert f"and {500 - MOST_OF_A_KIND} more" in found[-1]
    assert f"Only the first {MAX_ROWS}" in draw_dataflow(dataflow_of(document))
