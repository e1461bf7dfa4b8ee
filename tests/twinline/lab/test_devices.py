"""What every runtime gets from the one builder, here with the plant firing by itself."""

import pytest

from merging_unit.cycle import Cycle
from scl.link_delays import read_link_delays
from scl.reading.document import read_scl
from tests.support.data import ROOT
from tests.support.shots import calero
from twinline.lab.devices import build_plant, build_relay
from twinline.lab.shot.station import station_for
from twinline.lab.shot.tracker import MS
from twinline.lab.shot.virtual import START_NS
from twinline.runtime.virtual import VirtualBus


def test_an_impairment_begins_before_each_fault_and_ends_when_the_line_is_restored():
    scenario = calero(
        impairment=[{"kind": "bad_quality", "stream": "MU_S2MU0101", "start_ms": -300}]
    )
    station, cycle = station_for(scenario), Cycle([scenario.faults], period_s=2)
    plant = build_plant(
        scenario.network, scenario.plant, station.units, scenario.impairments, cycle
    )
    bus = VirtualBus([plant, *(build_relay(r, station.links) for r in station.relays)], START_NS)
    bus.run(START_NS + 3800 * MS, 5 * MS)

    def times_ms(kind, device, code=None):
        found = (e for e in bus.events if (e.kind, e.device) == (kind, device))
        found = (e for e in found if e.fields.get("code") == code)
        return [each.time_ns / MS - START_NS / MS for each in found]

    faults_ms, (restored_ms,) = times_ms("fault", "plant"), times_ms("restored", "plant")
    assert len(faults_ms) == 2
    assert times_ms("alarm", "S2", "bad_quality") == pytest.approx(
        [each - 300 for each in faults_ms], abs=10
    )
    (recovered_ms,) = times_ms("recovered", "S2", "bad_quality")
    assert restored_ms < recovered_ms < faults_ms[1] - 300


def test_stored_link_delays_are_read():
    assert read_link_delays(read_scl(ROOT / "tests/formats/links-1/links.scd")) == (0.008, 0.03)
