"""A file edited by hand either changes what the device does, or names the mistake."""

from dataclasses import dataclass

import pytest
from lxml import etree

from ied.config import ied_config
from linemath.network import CircuitState
from scl.devices.unit import unit_config
from scl.errors import SclError
from scl.reading.data_model import data_model
from scl.reading.document import parse_scl
from scl.reading.elements import parse_xml
from scl.settings.private import ExternalValues, read_record, write_record
from tests.support.stations import Z0, corridor, edited, scd_of

STATION = scd_of(corridor())
S1 = '<IED name="S1"'
VALUE = r"[^<]*(?=</Val>)"


def setting(name, new, group=""):
    """Replaces the value of a data object, in S1."""
    start = f'<Val sGroup="{group}">' if group else "<Val>"
    return S1, f'(<DOI name="{name}"(?:(?!</DOI>).)*?{start}){VALUE}', rf"\g<1>{new}"


def after(*edit, name="S1"):
    return ied_config(parse_scl(edited(STATION, *edit)[0]), name)


def test_a_reach_changes_in_its_own_group_and_relay_only():
    config, before = after(*setting("PoRch", "7.5", 2)), ied_config(parse_scl(STATION), "S1")
    assert config.protection.groups[CircuitState.OPEN].zone1.reach_ohm == 7.5
    assert config.protection.initial == before.protection.initial
    assert (
        after(*setting("PoRch", "7.5", 2), name="S2").protection.groups[CircuitState.OPEN]
        == before.protection.groups[CircuitState.OPEN]
    )


def test_one_value_without_a_group_serves_all_three():
    protection = after(
        S1, r'(<DOI name="PoRch".*?)<Val .*?(</DAI>)', r"\1<Val>9</Val>\2"
    ).protection
    assert {protection.groups[state].zone1.reach_ohm for state in CircuitState} == {9}


def test_zlin_changes_the_locator_s_line_and_the_protection_s():
    config = after(*setting("XPs", "25"))
    assert config.network.z1_ohm(1) == pytest.approx(2 + 25j)
    assert config.protection.initial.line.z1 == pytest.approx(2 + 25j)
    assert config.network.z0_ohm(1) == pytest.approx(Z0)
    assert config.network.z1_ohm(2) == pytest.approx(2 + 20j)
    coupled = after(*setting("XmZer", "30"))
    assert coupled.network.z0m_ohm(2, 1) == pytest.approx(10 + 30j)
    assert coupled.protection.initial.line.k0m == pytest.approx((10 + 30j) / (3 * (2 + 20j)))
    assert after(*setting("LinLenkm", "50")).network.length_m(1) == 50e3


def test_an_address_changes_for_sender_and_subscriber_alike():
    content, _ = edited(STATION, '<ConnectedAP iedName="S1"', "8001", "8abc")
    document = parse_scl(content)
    assert ied_config(document, "S1").publications[0].stream.address.appid == 0x8ABC
    assert unit_config(document, "MU_S1").bindings[0].stream.address.appid == 0x8ABC


def test_a_subscription_follows_its_ext_ref_and_keeps_a_supervisor():
    content = STATION
    for _ in range(5):  # the breaker, each of its poles, and its coil
        content, _ = edited(content, S1, r'(intAddr="Breaker.\w+" iedName=)"MU_S1"', r'\1"MU_R1"')
    config = ied_config(parse_scl(content), "S1")
    [position] = [each for each in config.bindings if each.signal == "Breaker.Pos"]
    assert position.stream.go_id == "MU_R1_Position"
    assert config.supervision[position.stream.gocb_ref] == "LGOS1"


@pytest.mark.parametrize("left", ["", '<ExtRef intAddr="Remote.Prm"/>'])
def test_an_unbound_or_removed_input_is_simply_absent(left):
    before = {each.signal for each in ied_config(parse_scl(STATION), "S1").bindings}
    config = after(S1, '<ExtRef intAddr="Remote.Prm"[^>]*>', left)
    assert before - {each.signal for each in config.bindings} == {"Remote.Prm"}


def test_inputs_as_other_tools_write_them():
    """With no src attributes, at attribute level, and with a second ExtRef for the quality."""
    source = 'iedName="R1" ldInst="LD0" prefix="" lnClass="PSCH" lnInst="1" doName="TxPrm"'
    pair = "".join(
        f'<ExtRef intAddr="Remote.Prm" {source} daName="{n}"/>' for n in ("q", "general")
    )
    config = after(S1, '<ExtRef intAddr="Remote.Prm"[^>]*>', pair)
    assert set(config.bindings) == set(ied_config(parse_scl(STATION), "S1").bindings)


def test_a_member_put_in_front_moves_the_binding():
    member = '<FCDA ldInst="LD0" lnClass="PDIS" lnInst="1" doName="Str" fc="ST"/>'
    content, _ = edited(STATION, S1, '(<DataSet name="Trip"[^>]*>)', rf"\1{member}")
    trip = unit_config(parse_scl(content), "MU_S1").bindings[0]
    assert (trip.value, trip.quality, trip.stream.entries) == ((1,), (2,), 15)


def test_modes_and_the_active_group():
    assert after(*setting("Mod", "test")).mode == 3
    assert after(*setting("Sim", "false")).accept_simulated is False
    assert after(S1, 'actSG="1"', 'actSG="3"').protection.initial_group is CircuitState.EARTHED


def test_a_file_from_before_a_setting_existed_takes_its_default():
    assert after(S1, ' mutual_guard="[^"]*"', "").protection.initial.distance.mutual_guard == 1.35
    assert after(S1, "<scheme [^>]*>", "").protection.initial.scheme.echo is True


@dataclass(frozen=True)
class Later:
    limits: tuple[float, ...] = (1.0,)
    floor_a: float | None = 2.0
    tags: frozenset[str] = frozenset()


@pytest.mark.parametrize("record", [Later(), Later((), None, frozenset("ab")), Later((3.0, 4.5))])
def test_the_private_carries_fields_that_it_was_never_told_of(record):
    element = parse_xml(etree.tostring(write_record("later", record, ExternalValues())), "a")
    assert read_record(Later, "later", element, element, ExternalValues()) == record


MISTAKES = {
    "negative reach": (setting("PoRch", "-3", 1), "PDIS1, DOI PoRch: its value is -3. Give a"),
    "zone angle": (setting("LinAng", "2", 2), "Give a value from 5 to 90"),
    "private range": ((S1, 'mutual_guard="', 'mutual_guard="99'), "less than or equal to 100"),
    "private pair": ((S1, 'switching="0 0"', 'switching="0"'), "Give two numbers"),
    "text": (setting("PoRch", "12 ohm", 3), "'12 ohm'. Write a plain number, alone"),
    "comma": (setting("XPs", "20,5"), "with a decimal point"),
    "not a number": (setting("XPs", "nan"), "'nan'"),
    "empty": (setting("XPs", ""), "is ''"),
    "no length": (setting("LinLenkm", "0"), "from 0.001 to"),
    "part of a ms": (setting("OpDlTmms", "0.3", 1), "Give a whole number"),
    "polarising": (setting("PolQty", "None", 1), "Use one of: Zero Sequence Voltage"),
    "misspelt setting": ((S1, r'"RmZer"(.*?</Val>)', r'"RmZero"\1'), "data objects are: RmZer."),
    "group twice": ((S1, 'sGroup="2"', 'sGroup="1"'), "is set twice"),
    "active group": ((S1, 'actSG="1"', 'actSG="4"'), "from 1 to 3"),
    "private word": ((S1, 'shape="mho"', 'shape="round"'), "Give 'mho' or 'quadrilateral'"),
    "private name": ((S1, "fast_zone1", "fast_zone_1"), "Use one of: fast_zone1"),
    "private part": ((S1, "<exchange ", "<exchanges "), "Use one of: exchange"),
    "private sign": ((S1, 'reply_timeout_s="', 'reply_timeout_s="-'), "greater than or equal to 0"),
    "private repeats": ((S1, "<zone1 ", '<zone1 reach_ohm="3" '), "standard logical node holds"),
    "private matrix": ((S1, 'c1_nf_per_km="9 9"', 'c1_nf_per_km="9"'), "has 1 numbers. Give 2"),
    "newer private": ((S1, 'version="1"', 'version="2"'), "Upgrade twinline"),
    "terminal": ((S1, 'circuit="1"', 'circuit="3"'), "circuit 3 does not end at bus 'S'"),
    "mac": (("<Communication", "01-0C-CD-01-00-01", "01-0C-CD-01-00"), "Give six octets"),
    "appid": (("<Communication", "8001", "80G1"), "Give hexadecimal digits"),
    "vlan": (("<Communication", ">000<", ">1000<"), "up to FFF"),
    "data set": ((S1, 'datSet="Trip"', 'datSet="Trips"'), "set datSet to one of: Trip."),
    "member": ((S1, 'doName="Tr"', 'doName="Trip"'), "PTRC1 has no 'Trip'"),
    "absent ied": ((S1, 'iedName="MU_S1"', 'iedName="MU_S9"'), "'MU_S9' is not in this file"),
    "control block": ((S1, 'srcCBName="Pilot"', 'srcCBName="POTT"'), "LD0/Trip, LD0/Pilot"),
    "not sent": ((S1, 'doName="TxPrm" s', 'doName="Op" s'), "PSCH1.Op is not in the data set"),
    "input name": ((S1, '"Remote.Prm"', '"Remote.Perm"'), "one of: Remote.Prm."),
    "bound twice": ((S1, '"Remote.Blk"', '"Remote.Prm"'), "bound twice"),
    "current for voltage": (
        (
            S1,
            'lnClass="TVTR" lnInst="1" doName="VolSv"',
            'lnClass="TCTR" lnInst="1" doName="AmpSv"',
        ),
        "not a sampled voltage",
    ),
    "wrong type": (
        (S1, '(intAddr="Breaker.Pos"[^>]*)"Pos"', r'\1"Pos" daName="q"'),
        "Bind this input to a switch's position",
    ),
    "frequency": (("<Substation", 'nomFreq="60"', 'nomFreq="50"'), "HzRtg of 60 Hz"),
    "broken xml": ((S1, "</Val>", "</Value>"), "not readable as XML"),
}


@pytest.mark.parametrize("name", MISTAKES)
def test_a_mistake_is_named_with_its_line(name):
    edit, words = MISTAKES[name]
    content, line = edited(STATION, *edit)
    with pytest.raises(SclError) as refused:
        ied_config(parse_scl(content, "bay.scd"), "S1")
    assert str(refused.value).startswith(f"bay.scd:{line}: ")
    assert words in str(refused.value)


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        ((S1, '<ExtRef intAddr="IB"[^>]*>', ""), "cannot work without IB"),
        ((S1, '<LN lnClass="PTOC".*?</LN>', ""), "no logical node LD0/PTOC1"),
        ((S1, '<Val sGroup="3">[^<]*</Val>', ""), 'Give it a Val with sGroup="3"'),
        (("<Communication", "<SMV .*?</SMV>", ""), 'add <SMV ldInst="MU01" cbName="MSVCB01">'),
        (("<Communication", ">2</MinTime>", ">2000</MinTime>"), "no more than MaxTime"),
        (setting("XmZer", "70"), "XmZer exceeds XZer"),
        (('<IED name="MU_S2"', "MU_S2MU0101", "MU_S1MU0101"), "Give each its own smvID"),
        (('<IED name="MU_S2"', "MU_S2", "S1"), "the name is taken"),
    ],
)
def test_what_is_missing_or_at_odds_is_named(edit, words):
    with pytest.raises(SclError, match=r"station.scd:\d+: ") as refused:
        after(*edit)
    assert words in str(refused.value)


@pytest.mark.parametrize("name", ["S9", "MU_S1"])
def test_only_a_relay_s_name_gives_a_relay(name):
    with pytest.raises(SclError, match="Use one of: S1, S2, R1, R2"):
        ied_config(parse_scl(STATION), name)


def test_more_report_instances_than_two_digits_can_number_are_refused():
    content, _ = edited(STATION, S1, 'RptEnabled max="2"', 'RptEnabled max="4000000000"')
    with pytest.raises(SclError, match=r"ReportControl brcb.* from 0 to 99"):
        data_model(parse_scl(content), "S1")
