"""Shot after shot with real relays: going back to the load must trip none of them."""

import pytest

from linemath.network import CircuitState
from merging_unit.commands import ChangeNetwork, Fire, Restore
from tests.support.plant import calero
from twinline.lab.shot.station import PLANT, station_for
from twinline.runtime.virtual import VirtualBus

MS = 1_000_000
REAL = {"vt": "cvt_active", "ct": "saturating", "ct_remanence_bound": 0.8}


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"load_angle_deg": 25, "instruments": REAL},
        {"load_angle_deg": -20, "instruments.vt_side": "line", "fault.type": "ABC"},
    ],
)
def test_only_faults_trip(changes):
    scenario = calero(changes)
    devices = [make() for make in station_for(scenario).factories(scenario).values()]
    bus = VirtualBus(devices, 1_800_000_000_000 * MS)

    def trips_after(message):
        seen = len(bus.events)
        bus.tell(PLANT, message)
        bus.run(bus.now_ns + 600 * MS, 2 * MS)
        return sorted(event.device for event in bus.events[seen:] if event.kind == "trip")

    assert trips_after(Restore()) == []
    for state in (CircuitState.EARTHED, CircuitState.OPEN, CircuitState.IN_SERVICE):
        assert trips_after(Fire(scenario.faults)) == ["R1", "S1"]
        assert trips_after(Restore()) == []
        assert trips_after(ChangeNetwork(scenario.network.with_states({2: state}))) == []
