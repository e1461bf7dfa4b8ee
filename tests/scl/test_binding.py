"""Adding our relays to another maker's SCD."""

import cmath
import math
import re

import pytest
from lxml import etree

from ied.config import ied_config
from ied.protection.catalogue import ELEMENTS
from linemath.network import Terminal
from processbus.publish.goose import Publisher
from processbus.subscribe.subscriber import Subscriber
from processbus.wiring import Signal
from scl.binding.options import RelayBinding
from scl.binding.station import bind_relays
from scl.config import AngleReference, ExchangeMode, ExchangeSettings, RecloseSettings
from scl.devices.connections import publication
from scl.devices.unit import unit_config
from scl.errors import SclError
from scl.reading.document import parse_scl
from scl.settings.relay import RelaySettings
from tests.support.data import need_data
from tests.support.stations import (
    FOREIGN,
    corridor,
    findings_in,
    scd_of,
    schema_errors,
    settings_of,
)

TEXT = FOREIGN.read_text()
FROM_VA = {"samples": "UnitA", "reference": AngleReference.PHASE_A}


def bind(content, *relay_options, frequency_hz=60.0):
    network = corridor(2, frequency_hz)
    settings = [
        RelaySettings(end, network, ELEMENTS, protection, ExchangeSettings(), RecloseSettings())
        for end, protection in settings_of(network).items()
    ]
    content = content.encode() if isinstance(content, str) else content
    bound = bind_relays(parse_scl(content, "theirs.scd"), settings, relay_options)
    return bound, parse_scl(bound.content)


def by_signal(config):
    return {each.signal: each for each in config.bindings}


def without_ours(content):
    """The file in canonical form, once all that binding adds is taken out again."""
    root = etree.fromstring(content)
    added = "//*[@manufacturer='twinline'] | //*[local-name()='ConnectedAP'][@apName='P1']"
    added += "[@iedName='S1' or @iedName='S2'] | /*/*/*[starts-with(@id, 'TL_')][@id!='TL_SPS']"
    for element in root.xpath(added + " | /*/*/*[@id='TL_SPS'][*[@dchg]]"):
        element.getparent().remove(element)
    return etree.canonicalize(root.getroottree(), strip_text=True, with_comments=True)


@pytest.mark.parametrize("mac", ["01-0C-CD-04-00-01", "01-0C-CD-01-00-01", "01-0C-CD-01-00-02"])
def test_a_mistake_in_their_file_is_told_by_its_line_there(mac):
    line = TEXT[: TEXT.index(mac)].count("\n") + 1
    with pytest.raises(SclError, match=rf"^theirs\.scd:{line}: .* MAC-Address is 'none'"):
        bind(TEXT.replace(mac, "none"), RelayBinding(neighbour="RelayB", **FROM_VA))


def test_a_relay_takes_their_samples_breaker_and_3i0():
    bound, document = bind(TEXT, RelayBinding(neighbour="RelayB", **FROM_VA))
    config = ied_config(document, "S1")
    channels = [config.samples[name].channel for name in ("VA", "VB", "VC", "IA", "IB", "IC")]
    assert channels == [0, 1, 2, 5, 4, 3]
    assert config.samples["IA"].scale == 0.002
    inputs = by_signal(config)
    assert (inputs["Breaker.Pos"].value, inputs["Breaker.Pos"].quality) == ((0, 0), (0, 1))
    residual = inputs["Parallel2.3I0"]
    # instCVal, which is second in their CMV, since it is not deadbanded.
    assert (residual.value, residual.angle) == ((1, 1, 0, 0), (1, 1, 1, 0))
    assert (residual.quality, residual.time, residual.stream.conf_rev) == ((1, 2), (1, 3), 5)
    assert config.exchange == ExchangeSettings(
        ExchangeMode.PUBLISHED, reference=AngleReference.PHASE_A
    )
    assert {each.code for each in findings_in(document)} == {"unbound_input"}
    assert config.publications[0].stream.address.vlan_id == 0x1A
    assert without_ours(bound.content) == without_ours(TEXT.encode())
    assert b"<![CDATA[a < b]]>" in bound.content


def test_i0_that_is_not_sent_joins_a_data_set_and_raises_conf_rev():
    options = RelayBinding(neighbour="RelayB/Prot/MSQI1.SeqA.c3", reversed_polarity=True, **FROM_VA)
    bound, document = bind(TEXT, options)
    config = ied_config(document, "S1")
    residual = by_signal(config)["Parallel2.3I0"]
    assert (residual.value, residual.angle, residual.quality) == ((2,), (3,), (4,))
    assert (residual.stream.conf_rev, config.exchange.scale) == (6, -3)
    assert any("raised the confRev of Out to 6" in note for note in bound.notes)
    assert schema_errors(bound.content) == []


def test_a_relay_with_room_gets_a_new_block_and_keeps_its_conf_rev():
    options = RelayBinding(neighbour="RelayB/Prot/MSQI1.SeqA.c3", **FROM_VA)
    bound, document = bind(TEXT.replace('GOOSE max="1"', 'GOOSE max="2"'), options)
    stream = by_signal(ied_config(document, "S1"))["Parallel2.3I0"].stream
    assert stream.gocb_ref == "BayB/LLN0$GO$Residual1"
    assert b'name="Out" datSet="Signals" confRev="5"' in bound.content
    assert {each.code for each in findings_in(document)} == {"unbound_input"}
    assert schema_errors(bound.content) == []


def test_a_magnitude_sent_alone_gains_its_angle():
    text = TEXT.replace('doName="A.neut"', 'doName="A.neut" daName="cVal.mag.f"')
    _, document = bind(text, RelayBinding(neighbour="RelayB", **FROM_VA))
    residual = by_signal(ied_config(document, "S1"))["Parallel2.3I0"]
    assert (residual.value, residual.angle, residual.stream.conf_rev) == ((1,), (2,), 6)


def test_their_inputs_get_our_trip():
    trips = ("UnitA/In1/stVal", "RelayB")
    bound, document = bind(
        TEXT, RelayBinding(neighbour="RelayB", way=ExchangeMode.FREEZE, trips=trips, **FROM_VA)
    )
    refs = {e.get("intAddr"): e.get("daName") for i in document.all_ieds[:3] for e in i.ext_refs}
    assert refs == {"In1/stVal": "general", "In1/q": "q", "In2/stVal": None, "VB001": "general"}
    [trip] = unit_config(document, "UnitA", Terminal("S", 1)).bindings
    config = ied_config(document, "S1")
    assert trip.stream == config.publications[0].stream
    assert by_signal(config)["Parallel2.Trip"].stream.go_id == "B"
    assert schema_errors(bound.content) == []


def test_relays_added_together_work_with_each_other():
    relay_options = [
        RelayBinding("S1", "UnitA"),
        RelayBinding("S2", "UnitB"),
        RelayBinding("R1", "UnitA"),
    ]
    _, document = bind(TEXT, *relay_options)
    config = ied_config(document, "S1")
    assert (config.exchange.way, config.samples["Parallel2.IA"].stream.sv_id) == (
        ExchangeMode.REQUEST,
        "4002",
    )
    senders = {signal: each.stream.go_id for signal, each in by_signal(config).items()}
    assert (senders["Parallel2.Reply.3I0"], senders["Remote.Prm"]) == ("S2_ReplyTo1", "R1_Pilot")
    assert ied_config(document, "S2").samples["VA"].stream.sv_id == "4001"
    assert ied_config(document, "R1").exchange.way is ExchangeMode.NONE
    assert {each.code for each in findings_in(document)} == {"unbound_input"}


def test_the_parallel_circuit_by_its_samples():
    config = ied_config(bind(TEXT, RelayBinding(samples="UnitA", parallel="UnitB"))[1], "S1")
    assert (config.exchange.way, config.samples["Parallel2.IC"].channel) == (
        ExchangeMode.SAMPLES,
        2,
    )


def test_a_name_that_is_taken_is_avoided_and_line_ends_are_kept():
    text = TEXT.replace("RelayB", "S1").replace("\n", "\r\n")
    bound, document = bind(text, RelayBinding(samples="UnitA"))
    assert ied_config(document, "S1_2").terminal == Terminal("S", 1)
    assert bound.content.count(b"\n") == bound.content.count(b"\r\n")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (RelayBinding(), "--relay S1=UnitA/MU/Samples\n  --relay S1=UnitB/MU/Samples"),
        (RelayBinding(samples="Unit"), "'Unit' is no SV stream"),
        (RelayBinding("T1", "UnitA"), "Use one of: S1, S2, R1, R2"),
        (RelayBinding(samples="UnitA", neighbour="RelayB"), "give --reference VA"),
        (RelayBinding(neighbour="UnitB", **FROM_VA), "--neighbour S1=RelayB/Prot/MMXU1.A.neut"),
        (RelayBinding(neighbour="RelayB", scale=0.0, **FROM_VA), "The scale is 0"),
        (RelayBinding(samples="UnitA", trips=("UnitA",)), "--trip S1=UnitA/In2/stVal"),
    ],
)
def test_a_doubt_stops_it_and_the_candidates_are_proposed(options, words):
    with pytest.raises(SclError) as refused:
        bind(TEXT, options)
    assert words in str(refused.value)


def test_binding_twice_is_refused():
    once, _ = bind(TEXT, RelayBinding(samples="UnitA"))
    with pytest.raises(SclError, match="would be there twice"):
        bind(once.content, RelayBinding(samples="UnitA"))


@pytest.mark.parametrize(
    ("path", "samples", "first_current", "rate_hz"),
    [
        ("siemens_sv_goose.scd", "", 0, 4000),
        ("sel_nr_sv_goose.scd", "NRR_PCS221S_001/MUSV/PhsMeas2", 0, 4000),
        ("sv_12i8v.scd", "MU07_12I_8V_2/MU07/MSVCB07:3", 8, 4000),
        ("sv_mixed_asdu.icd", "TEMPLATE/MU01/MSVCB03", 0, 14400),
        ("openscd_later_binding_sv.scd", "SMV_Publisher/CurrentTransformer/fullSmv", 2, 4000),
    ],
)
def test_real_files_gain_a_relay_and_lose_nothing(path, samples, first_current, rate_hz):
    content = (need_data("public/scl") / path).read_bytes()
    bound, document = bind(content, RelayBinding(samples=samples), frequency_hz=50.0)
    current = ied_config(document, "S1").samples["IA"]
    assert (current.channel, current.stream.rate_hz) == (first_current, rate_hz)
    assert without_ours(bound.content) == without_ours(content)
    assert len(schema_errors(bound.content)) == len(schema_errors(content))
    assert len(findings_in(document)) == len(findings_in(parse_scl(content)))


def test_a_real_relay_is_made_to_send_3i0_and_a_real_unit_to_trip():
    content = (need_data("public/scl") / "siemens_sv_goose.scd").read_bytes()
    with pytest.raises(SclError, match="--trip S1='SIEMENS_6MU85_001/OpOpn;/Ind/stVal'"):
        bind(content, RelayBinding(trips=("SIEMENS_6MU85_001",)), frequency_hz=50.0)
    options = RelayBinding(
        neighbour="SIEMENS_7UT85_001/HVCB_Fundamental",
        reference=AngleReference.PHASE_A,
        trips=("SIEMENS_6MU85_001/OpOpn;/Ind/stVal",),
    )
    bound, document = bind(content, options, frequency_hz=50.0)
    assert by_signal(ied_config(document, "S1"))["Parallel2.3I0"].angle is not None
    [trip] = unit_config(document, "SIEMENS_6MU85_001", Terminal("S", 1)).bindings
    assert trip.stream.go_id == "S1_Trip"
    assert {each.code for each in findings_in(document)} == {"unbound_input"}
    assert len(schema_errors(bound.content)) == len(schema_errors(content))


@pytest.mark.parametrize(
    "text",
    [
        TEXT.replace("http://www.iec.ch/61850/2003/SCL", "http://www.iec.ch/61850/2006/SCL"),
        TEXT.replace(' xmlns="http://www.iec.ch/61850/2003/SCL"', ""),
        re.sub(r"<(/?)([A-Z]\w*[ />])", r"<\1scl:\2", TEXT).replace("xmlns=", "xmlns:scl=", 1),
    ],
    ids=["another", "none", "prefixed"],
)
def test_what_is_added_takes_the_namespace_of_their_file(text):
    bound, document = bind(text, RelayBinding(samples="UnitA"))
    root = etree.fromstring(bound.content)
    assert len({each.tag for each in root.iter("{*}LDevice")}) == 1
    assert ied_config(document, "S1").terminal == Terminal("S", 1)


def test_an_integer_3i0_is_scaled_by_its_svcs_and_its_multiplier():
    def configured(name, part, value):
        member = f'<BDA name="{part}" bType="FLOAT32"><Val>{value}</Val></BDA>'
        attribute = f'<DA name="{name}" fc="CF" bType="Struct" type="{name}"/>'
        return attribute, f'<DAType id="{name}">{member}</DAType>'

    attributes, types = zip(
        configured("magSVC", "scaleFactor", 0.01),
        configured("angSVC", "scaleFactor", 0.1),
        configured("units", "multiplier", "k"),
        strict=True,
    )
    text = TEXT.replace('bType="Struct" type="Float"', 'bType="Struct" type="Integer"')
    text = text.replace('<DA name="instCVal"', "".join(attributes) + '<DA name="instCVal"')
    text = text.replace("</DataTypeTemplates>", "".join(types) + "</DataTypeTemplates>")
    _, document = bind(text, RelayBinding(neighbour="RelayB", **FROM_VA))
    config = ied_config(document, "S1")
    residual = by_signal(config)["Parallel2.3I0"]
    sent = next(b for b in document.ieds["RelayB"].blocks if b.kind == "goose")
    publisher = Publisher([publication(sent)], bytes(6), False)
    publisher.set(0, {"MMXU1.A.neut": Signal(cmath.rect(120, math.radians(-150)))})
    subscriber = Subscriber([], [residual], accept_simulated=False)
    subscriber.receive(0, publisher.poll(0))
    heard = subscriber.signal("Parallel2.3I0").value * config.exchange.scale
    assert heard == pytest.approx(cmath.rect(1200, math.radians(-15)))


def only_units():
    """A station whose units send their breakers and earthing switches, and that has no relay."""
    root = etree.fromstring(scd_of(corridor()))
    for each in root.xpath("//*[@type='Line protection' or @type='twinline'] | //*[@intAddr]"):
        each.getparent().remove(each)
    for each in root.xpath("//*[@iedName][not(starts-with(@iedName, 'MU_'))]"):
        each.getparent().remove(each)
    return etree.tostring(root).decode()


UNTYPED = only_units().replace("<Val>Earthing Switch</Val>", "").replace('"grounded"', '"Other"')
DERIVED = settings_of(corridor())[Terminal("S", 1)]


@pytest.mark.parametrize(
    ("text", "options", "told"),
    [
        (only_units(), {"parallel": "MU_S2"}, ["Pos", "EarthPos"]),
        (UNTYPED, {"parallel": "MU_S2"}, ["Pos"]),
        (UNTYPED, {"parallel": "MU_S2", "parallel_earth": "MU_S2"}, ["Pos", "EarthPos"]),
        (UNTYPED, {"parallel_breaker": "MU_S2"}, ["Pos"]),
        (only_units(), {}, []),
    ],
    ids=["found", "perhaps a disconnector", "named", "breaker alone", "none"],
)
def test_it_gets_the_parallel_circuits_positions_or_else_safe_groups(text, options, told):
    bound, document = bind(text, RelayBinding(samples="MU_S1", **options))
    config = ied_config(document, "S1")
    sources = {name[10:]: it for name, it in bound.inputs["S1"].items() if name.endswith("Pos")}
    assert [name for name, it in sources.items() if it.startswith("MU_S2/")] == told
    assert config.accept_simulated is False
    in_service, opened = config.protection.initial, config.protection.groups["open"]
    shortest, longest = DERIVED.groups["earthed"].zone1.k0, DERIVED.groups["in_service"].zone2.k0
    assert (in_service.zone1.k0 == pytest.approx(shortest)) == (not told)
    assert (opened.zone1.k0 == pytest.approx(shortest)) == (len(told) < 2)
    assert in_service.zone2.k0 == pytest.approx(longest)
    assert any("--parallel-earth" in note for note in bound.notes) == (len(told) < 2)


def test_relays_added_together_get_all_of_the_other_circuits_positions():
    relay_options = [RelayBinding(end, f"MU_{end}", simulation=True) for end in ("S1", "S2", "R2")]
    bound, document = bind(only_units(), *relay_options)
    assert [
        bound.inputs["S1"][f"Parallel2.{name}Pos"][:16] for name in ("", "Remote", "Earth")
    ] == [
        "MU_S2/MU01/XCBR1",
        "MU_R2/MU01/XCBR1",
        "MU_S2/MU01/XSWI1",
    ]
    assert ied_config(document, "S1").accept_simulated


def test_a_bound_relay_gets_a_free_address_in_the_stations_own_subnet():
    given = {"IP": "10.1.0.11", "IP-SUBNET": "255.255.0.0", "IP-GATEWAY": "10.1.0.12"}
    address = "".join(f'<P type="{kind}">{value}</P>' for kind, value in given.items())
    text = re.sub("<ConnectedAP [^>]*[^/]>", rf"\g<0><Address>{address}</Address>", TEXT, count=1)
    bound, _ = bind(text, RelayBinding("S1", samples="UnitA"))
    ours = etree.fromstring(bound.content).iterfind(".//{*}ConnectedAP[@iedName='S1']/*/{*}P")
    assert [each.text for each in ours][:2] == ["10.1.0.13", "255.255.0.0"]
