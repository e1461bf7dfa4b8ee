"""What is built must be valid SCL, and must read back as what it was built from."""

import math
from dataclasses import asdict, replace
from types import SimpleNamespace

import numpy as np
import pytest
from lxml import etree

import twinline
from ied.config import ied_config
from ied.protection.catalogue import ELEMENTS
from ied.protection.elements.current.earth_fault import Polarising
from ied.protection.elements.impedance.distance import Shape
from ied.protection.elements.schemes.pilot import Pilot
from linemath.network import Area, Bus, Circuit, CircuitState, Network, Terminal
from scl import signals
from scl.building.station import build_scd
from scl.building.unit import BayInstruments
from scl.config import (
    AngleReference,
    ExchangeMode,
    ExchangeSettings,
    RecloseSettings,
    SampleProfile,
)
from scl.devices.identity import ied_names, unit_names
from scl.devices.unit import unit_config
from scl.errors import SclError
from scl.reading.data_model import data_model
from scl.reading.document import parse_scl
from scl.reading.streams import all_streams
from tests.support.stations import (
    corridor,
    edited,
    findings_in,
    scd_of,
    schema_errors,
    section,
    settings_of,
)
from twinline.files.scenario import demo_scenario, load_scenario
from twinline.lab.station_file import scd_for


def untransposed():
    network = corridor()
    random = np.random.default_rng(1)
    z, c = (random.normal(size=(6, 6)) for _ in range(2))
    [plain] = network.sections
    uneven = replace(
        plain,
        z_ohm_per_m=plain.z_ohm_per_m + (z + z.T) * (1e-6 + 2e-5j),
        c_f_per_m=plain.c_f_per_m + (c + c.T) * 1e-13,
        velocity_m_per_s=2.97e8,
    )
    return replace(network, sections=(uneven,))


def three_buses():
    """The circuits share 25 km from bus S, then part for buses of different voltages."""
    return Network(
        50.0,
        (Bus("S", 400e3), Bus("R", 400e3), Bus("T", 380e3)),
        (Circuit(1, "S", "R"), Circuit(2, "S", "T", CircuitState.EARTHED)),
        (section((1, 2), 25, name='<"&é>'), section((1,), 15), section((2,), 60)),
        areas=(Area("Forest <b>", 1e3, 2e3, fault_prone=True), Area("Cable", 0, 500, 2)),
        z1_tolerance=0.03,
        z0_tolerance=0.1,
    )


CORRIDORS = {
    "single": corridor(1),
    "double": corridor(2),
    "four": corridor(4, 50.0),
    "untransposed": untransposed(),
    "three buses": three_buses(),
}


def assert_alike(got, given):
    for name, value in given.items():
        if isinstance(value, SimpleNamespace):
            assert_alike(vars(got[name]), vars(value))
        elif isinstance(value, dict):
            assert_alike(got[name], value)
        elif isinstance(value, float | complex):
            assert got[name] == pytest.approx(value, rel=1e-8), name
        else:
            assert got[name] == value, name


@pytest.mark.parametrize("name", CORRIDORS)
def test_every_corridor_is_valid_against_the_schema(name):
    assert schema_errors(scd_of(CORRIDORS[name], tell_sources=True)) == []


@pytest.mark.parametrize("way", ExchangeMode)
def test_every_way_is_valid_against_the_schema(way):
    assert schema_errors(scd_of(corridor(), ExchangeSettings(way))) == []


@pytest.mark.parametrize("name", CORRIDORS)
def test_every_relay_reads_back_its_line_and_settings(name):
    network = CORRIDORS[name]
    document = parse_scl(scd_of(network))
    assert findings_in(document) == ()
    for terminal, settings in settings_of(network).items():
        config = ied_config(document, terminal.name)
        read = config.network
        assert config.terminal == unit_config(document, f"MU_{terminal.name}").terminal == terminal
        assert (read.buses, read.circuits) == (network.buses, network.circuits)
        for name in ("areas", "z1_tolerance", "z0_tolerance"):
            assert getattr(read, name) == getattr(network, name)
        assert (read.frequency_hz, read.sources) == (network.frequency_hz, ())
        for got, given in zip(read.sections, network.sections, strict=True):
            assert (got.circuits, got.name) == (given.circuits, given.name)
            assert (got.length_m, got.velocity_m_per_s) == (given.length_m, given.velocity_m_per_s)
            np.testing.assert_allclose(got.z_ohm_per_m, given.z_ohm_per_m, rtol=1e-8)
            np.testing.assert_allclose(got.c_f_per_m, given.c_f_per_m, rtol=0, atol=1e-20)
        assert_alike(asdict(config.protection), asdict(settings))


def test_settings_that_differ_from_the_defaults_come_back():
    network = corridor()
    special = replace(settings_of(network)[Terminal("S", 1)], initial_group=CircuitState.OPEN)
    vars(special.initial.zone2).update(shape=Shape.QUADRILATERAL, delay_ms=350, k0=0.5 - 0.2j)
    vars(special.initial.earth_fault).update(polarising=Polarising.ZERO, enabled=False)
    for group in special.groups.values():
        vars(group.scheme).update(pilot=Pilot.BLOCKING, channel_delay_s=0.0085, echo=False)
        group.switch_onto_fault.enabled = False
    exchange = ExchangeSettings(ExchangeMode.FREEZE, 0.1, 0.03, AngleReference.PHASE_A, -3.0)
    reclose = RecloseSettings(True, 0.7, 12.0)
    content = build_scd(
        network, ELEMENTS, dict.fromkeys(network.terminals, special), exchange, reclose
    )
    config = ied_config(parse_scl(content), "S1")
    assert_alike(asdict(config.protection), asdict(special))
    assert (config.exchange, config.reclose) == (exchange, reclose)


def test_sources_are_told_without_the_load_flow():
    network = corridor()
    told = ied_config(parse_scl(scd_of(network, tell_sources=True)), "R2").network
    assert told.sources == tuple(replace(each, angle_rad=0.0) for each in network.sources)


def test_an_unknown_mutual_impedance_stays_unknown():
    content = scd_of(replace(corridor(), z0m_known=False))
    network = ied_config(parse_scl(content), "S1").network
    assert (network.z0m_known, network.z0m_ohm(1, 2)) == (False, 0)


def test_a_single_circuit_has_two_relays_and_no_exchange():
    document = parse_scl(scd_of(corridor(1)))
    assert (ied_names(document), unit_names(document)) == (("S1", "R1"), ("MU_S1", "MU_R1"))
    sent = [each.stream.go_id for each in ied_config(document, "S1").publications]
    assert sent == ["S1_Trip", "S1_Pilot", "S1_Protection"]


def test_the_same_corridor_gives_the_same_bytes_and_distinct_addresses():
    content = scd_of(corridor(4))
    assert content == scd_of(corridor(4))
    addresses = [each.address for each in all_streams(parse_scl(content))]
    # Each of 8 bays: trip, pilot, protection, request, three replies, position and samples.
    assert len({a.mac for a in addresses}) == len({a.appid for a in addresses}) == 72


@pytest.mark.parametrize(
    ("profile", "frequency_hz", "rate_hz", "asdus"),
    [
        (SampleProfile.LE_80, 50.0, 4000, 1),
        (SampleProfile.LE_80, 60.0, 4800, 1),
        (SampleProfile.LE_256, 50.0, 12800, 8),
        (SampleProfile.F4800S2, 50.0, 4800, 2),
        (SampleProfile.F14400S6, 60.0, 14400, 6),
    ],
)
def test_sample_profiles(profile, frequency_hz, rate_hz, asdus):
    document = parse_scl(scd_of(corridor(1, frequency_hz), profile=profile))
    [output] = unit_config(document, "MU_S1").samples
    assert (output.stream.rate_hz, output.stream.asdus) == (rate_hz, asdus)
    assert output.quantities == ("IA", "IB", "IC", "IN", "VA", "VB", "VC", "VN")
    assert output.stream in all_streams(document)
    heard = ied_config(document, "S1").samples
    assert (heard["IB"].stream, heard["IB"].channel, heard["IB"].scale) == (output.stream, 1, 0.001)
    assert (heard["VA"].channel, heard["VA"].scale) == (4, 0.01)


def leaf_at(publication, path):
    member = publication.members
    for index in path:
        member = member[index]
    return f"{member.data_object}.{member.attribute}"


def test_a_relay_hears_its_bay_its_neighbour_and_the_far_end():
    document = parse_scl(scd_of(corridor()))
    devices = [ied_config(document, name) for name in ied_names(document)]
    devices += [unit_config(document, name) for name in unit_names(document)]
    sent = {each.stream: (d.name, each) for d in devices for each in d.publications}
    config = ied_config(document, "R1")
    heard = {
        b.signal: (sent[b.stream][0], leaf_at(sent[b.stream][1], b.value)) for b in config.bindings
    }
    assert heard.items() >= {
        ("Breaker.Pos", ("MU_R1", "XCBR1.Pos.stVal")),
        ("Parallel2.Pos", ("MU_R2", "XCBR1.Pos.stVal")),
        ("Parallel2.RemotePos", ("MU_S2", "XCBR1.Pos.stVal")),
        ("Parallel2.EarthPos", ("MU_R2", "XSWI1.Pos.stVal")),
        ("Remote.Prm", ("S1", "PSCH1.TxPrm.general")),
        ("Parallel2.Request.Hz", ("R2", "ReqGGIO1.AnIn1.mag.f")),
        ("Parallel2.Reply.3I0", ("R2", "RepMMXU1.A.neut.cVal.mag.f")),
    }
    [residual] = [each for each in config.bindings if each.signal == "Parallel2.Reply.3I0"]
    companions = (residual.angle, residual.quality, residual.time)
    assert [leaf_at(sent[residual.stream][1], path) for path in companions] == [
        f"RepMMXU1.A.neut.{name}" for name in ("cVal.ang.f", "q", "t")
    ]
    assert config.samples["Parallel2.IA"].stream.sv_id == "MU_R2MU0101"
    assert len(set(config.supervision.values())) == 9
    trip = config.publications[0]
    assert [leaf_at(trip, (n,)) for n in (0, 1)] == ["PTRC1.Tr.general", "PTRC1.Tr.q"]


def test_the_freeze_way_hears_the_trip_and_the_frozen_value():
    document = parse_scl(scd_of(corridor(), ExchangeSettings(ExchangeMode.FREEZE)))
    heard = {each.signal: each.stream.go_id for each in ied_config(document, "S1").bindings}
    inputs = signals.from_parallel(2)
    assert (heard[inputs.trip], heard[inputs.residual]) == ("S2_Trip", "S2_Frozen3I0")
    assert inputs.reply.residual not in heard


def test_a_bus_name_that_cannot_name_an_ied_is_refused():
    network = corridor(1)
    named = replace(
        network, buses=(Bus("St Ives", 1e5), Bus("R", 1e5)), circuits=(Circuit(1, "St Ives", "R"),)
    )
    with pytest.raises(SclError, match="'St Ives1' cannot name an IED"):
        scd_of(replace(named, sources=()))


def test_the_data_model_holds_values_data_sets_and_the_report():
    network = corridor().with_states({2: CircuitState.EARTHED})
    [device] = data_model(parse_scl(scd_of(network)), "S1").devices
    assert (device.name, device.setting_groups, device.active_group) == ("S1LD0", 3, 3)
    nodes = {node.name: node for node in device.nodes}

    def find(reference):
        node, *steps = reference.split(".")
        level = nodes[node].data_objects
        for step in steps:
            found = next(each for each in level if each.name == step)
            level = found.children
        return found

    reach = find("PDIS1.PoRch.setMag.f")
    expected = settings_of(network)[Terminal("S", 1)].groups["earthed"].zone1.reach_ohm
    assert (reach.fc, reach.b_type) == ("SG", "FLOAT32")
    assert math.isclose(reach.value, expected, rel_tol=1e-8)
    assert (find("LLN0.Mod.stVal").value, find("LPHD1.Sim.stVal").value) == (1, True)
    assert (find("RFLO1.FltDiskm").cdc, find("MMXU1.A.neut").cdc) == ("MV", "CMV")
    assert "dchg" in find("RFLO1.FltDiskm.mag.f").triggers
    report, buffered = nodes["LLN0"].reports
    assert (buffered.name, buffered.instances, buffered.buffered) == ("brcb", 2, True)
    assert (report.name, report.indexed, report.buffered) == ("urcb01", False, False)
    reported = [each.reference for each in nodes["LLN0"].data_sets[report.data_set]]
    assert reported[:2] == ["PTRC1.Tr", "RFLO1.FltDiskm"]


def test_a_vt_is_drawn_on_its_side_of_the_breaker():
    root = etree.fromstring(
        scd_of(corridor(1), instruments={Terminal("R", 1): BayInstruments(line_side_vts=True)})
    )
    vts = root.iterfind(".//{*}ConductingEquipment[@type='VTR']/{*}Terminal")
    assert [vt.get("connectivityNode") for vt in vts] == ["S/HV/Busbar/Bus", "R/HV/Circuit1/Line"]


def values_of(content, ied):
    """Each attribute's value in the file, by its reference."""

    def walk(path, part):
        yield path, getattr(part, "value", None)
        for each in part.children:
            yield from walk(f"{path}.{each.name}", each)

    (device,) = data_model(parse_scl(content), ied).devices
    objects = ((f"{n.name}.{each.name}", each) for n in device.nodes for each in n.data_objects)
    return {path: value for each in objects for path, value in walk(*each)}


def test_settings_have_their_units_and_the_limits_that_the_relay_enforces():
    content = scd_of(corridor())
    values = values_of(content, "S1")
    ohm, metre, second, degree = 30, 2, 4, 9  # SIUnitKind
    assert values["PDIS1.PoRch.units.SIUnit"] == values["ZLIN1.XmZer.units.SIUnit"] == ohm
    assert values["PDIS1.K0FactAng.units.SIUnit"] == degree
    for name, unit in (("ZLIN1.LinLenkm", [metre, 3]), ("PDIS2.OpDlTmms", [second, -3])):
        assert [values[f"{name}.units.{each}"] for each in ("SIUnit", "multiplier")] == unit
    assert [values[f"PDIS1.LinAng.{each}.f"] for each in ("minVal", "maxVal")] == [5, 90]
    numbers = [path for path in values if path.endswith((".minVal", ".minVal.f"))]
    assert all(values[path] is not None or f"{path}.f" in values for path in numbers)
    beyond, _ = edited(content, 'name="LinAng"', r">[\d.]+</Val>", ">90.1</Val>")
    with pytest.raises(SclError, match="90"):
        ied_config(parse_scl(beyond), "S1")


@pytest.mark.parametrize(
    ("keys", "ratings"),
    [
        ({}, [2000, 400, 2000]),
        ({"line.ct_ratio": "600/1", "line.vt_ratio": "230000/100"}, [600, 600, 2300]),
        ({"line.ct_ratio": "600/1", "instruments.ct_ratio": "3000:5"}, [3000, 600, 2000]),
        ({"bay.S1.instruments.ct_ratio": 2000}, [2000, 2000, 2000]),
    ],
)
def test_a_unit_states_the_ratings_of_its_cts_and_vts(keys, ratings):
    values = values_of(scd_for(load_scenario(demo_scenario()).varied(keys)), "MU_S1")
    names = ("TCTR2.ARtg", "TCTR3.Rat", "TVTR2.Rat", "TVTR3.VRtg")
    assert [values[f"{each}.setMag.f"] for each in names] == [*ratings, 230e3]


def test_each_device_has_an_ip_address_of_the_subnet(tmp_path):
    def addresses(subnet):
        path = twinline.build_scd(demo_scenario(), tmp_path / "a.scd", subnet=subnet).path
        return [each.text for each in etree.parse(path).iterfind(".//{*}P[@type='IP']")]

    assert addresses(None) == [f"192.0.2.{n}" for n in range(11, 19)]
    assert addresses("10.0.5.3/28") == [f"10.0.5.{n}" for n in (11, 12, 13, 14, 1, 2, 3, 4)]
    for subnet, said in (("10.0.5.0/29", "too few"), ("10.0.5", "no IPv4 subnet")):
        with pytest.raises(twinline.TwinlineError, match=said):
            addresses(subnet)
