import pytest
from hypothesis import given
from hypothesis import strategies as st

from ied.commands import SetMode, SetSimulation
from scl.signals import Mode
from twinline.errors import TwinlineError
from twinline.files.scenario import demo_scenario, load_scenario
from twinline.lab.interpreters import PlantInterpreter, RelayInterpreter
from twinline.lab.shot.station import station_for
from twinline.lab.shot.virtual import virtual_bus
from twinline.runtime.reporting.event_json import event_json

SCENARIO = load_scenario(demo_scenario())
MS = 10**6


def fire(circuits=None, **fault):
    fault = {"type": "AG", "distance_km": 32} | fault
    return {"command": "fire", "fault": fault, "circuits": circuits or {}}


def test_shots_follow_each_other_whatever_the_last_one_left():
    bus, plant = virtual_bus(SCENARIO, station_for(SCENARIO)), PlantInterpreter(SCENARIO.network)
    bus.run(bus.now_ns + 300 * MS, 10 * MS)
    for command, km, group in [
        (fire(), 32, "in_service"),
        (fire(distance_km=12, rf_ohm=10), 12, "in_service"),
        (fire({"2": "earthed"}, distance_km=20), 20, "earthed"),
        (fire({"2": "Open"}, type="bc", distance_km=30), 30, "open"),
    ]:
        bus.events.clear()
        for message in plant.interpret(command, bus.now_ns).messages:
            bus.tell("plant", message)
        bus.run(bus.now_ns + 1600 * MS, 5 * MS)
        for event in bus.events:
            if event.device == "plant":
                plant.observe(event_json(event))
        trips = [each for each in bus.events if each.kind == "trip"]
        assert sorted(each.device for each in trips) == ["R1", "S1"]
        assert "SOTF" not in [each.fields["element"] for each in trips]
        s1 = {each.kind: each.fields for each in bus.events if each.device == "S1"}
        assert s1["location"]["location"]["distance_km"] == pytest.approx(km, abs=0.4)
        assert s1["measurements"]["settings_group"] == group


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ({}, "command is missing"),
        ({"command": "fier"}, "Did you mean fire?"),
        ({"command": "fire"}, "fault is missing"),
        (fire({"2": "earthed"}, distance_km=81), "Give 0 to 40 km"),
        (fire(type="AX"), "fault.type"),
        (fire(rf_ohm=-1), "fault.rf_ohm"),
        (fire(rf=1), "rf is not a known key"),
        (fire({"2": "earthed", "3": "open"}), "circuits has 3"),
        ({"command": "restore", "circuits": {"2": "off"}}, "circuits.2"),
        ({"command": "breaker", "bay": "S9", "close": True}, "bay is 'S9'"),
        ({"command": "set", "ied": "S1", "mode": "off"}, "is for a relay"),
    ],
)
def test_a_bad_command_is_explained_and_changes_nothing(command, words):
    plant = PlantInterpreter(SCENARIO.network)
    before = dict(vars(plant))
    with pytest.raises(TwinlineError) as raised:
        plant.interpret(command, 0)
    assert words in raised.value.message
    assert vars(plant) == before


VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(-1e308, 1e308) | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=4,
)


@given(st.sampled_from(["command", "fault", "circuits", "type", "circuit", "bus", ""]), VALUES)
def test_any_json_is_obeyed_or_refused(key, value):
    for command in (fire() | {key: value}, fire() | {"fault": fire()["fault"] | {key: value}}):
        try:
            assert PlantInterpreter(SCENARIO.network).interpret(command, 0).messages
        except TwinlineError as error:
            assert error.message.startswith("command: ")


def test_a_shot_under_way_and_an_earthed_circuit_are_interlocks():
    plant, close = PlantInterpreter(SCENARIO.network), {"command": "breaker", "close": True}
    plant.interpret(fire({"2": "earthed"}), 0)
    with pytest.raises(TwinlineError, match="under way"):
        plant.interpret({"command": "restore"}, 1000 * MS)
    with pytest.raises(TwinlineError, match="interlocked"):
        plant.interpret(close | {"bay": "S2"}, 2000 * MS)
    assert plant.interpret(close | {"bay": "S1"}, 2000 * MS).summary == "Close breaker S1."


def test_a_relay_takes_only_its_own_settings():
    relay, command = RelayInterpreter("S1"), {"command": "set", "ied": "S1"}
    orders = relay.interpret(command | {"mode": "test", "simulation": False}, 0)
    assert orders.messages == [SetMode(Mode.TEST), SetSimulation(False)]
    for wrong in (command, command | {"ied": "S2", "mode": "on"}, fire()):
        with pytest.raises(TwinlineError):
            relay.interpret(wrong, 0)
