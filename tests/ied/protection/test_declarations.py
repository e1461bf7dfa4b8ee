"""What follows from an element's declaration, in a running relay."""

from numbers import Number

import pytest

from processbus.events import SignalsEvent
from tests.campaign.draws import scenario_of
from tests.support.shots import calero, find, settings_at, shoot, shoot_with, tripped
from twinline.lab.shot.station import read_station
from twinline.lab.station_file import scd_for


def shown(shot, name, data_object):
    updates = (e.changes for e in shot.events if isinstance(e, SignalsEvent) and e.device == name)
    return {each[data_object].value for each in updates if data_object in each} - {0}


@pytest.mark.parametrize("data_object", ["PTRC1.Str", "RDIR1.Dir"])
def test_a_start_reads_forward_or_backward(data_object):
    shot = shoot(fault={"type": "BC", "bus": "S"})
    assert (shown(shot, "R1", data_object), shown(shot, "S1", data_object)) == ({1}, {2})
    assert (shown(shot, "R1", "PDIS2.Str"), shown(shot, "S1", "PDIS3.Str")) == ({1}, {2})


def test_a_relay_whose_scd_lacks_an_element_runs_without_it_and_says_so():
    def remove(root):
        for each in find(root, "s:IED[@name='S1']//*[@lnClass='PSOF']"):
            each.getparent().remove(each)

    closing = {"bay__S1__breaker__closed": False, "bay__R1__breaker__closed": False}
    scenario = calero(
        **closing,
        protection__pilot="none",
        fault__distance_km=39,
        switching=[{"bay": "S1", "action": "close", "delay_ms": 20}],
    )
    assert shoot_with(scenario).ieds["S1"].element == "SOTF"
    shot = shoot_with(scenario, remove)
    assert (tripped(shot), shot.ieds["S1"].element) == ({"S1"}, "Z2")
    (alarm,) = shot.ieds["S1"].alarms
    assert (alarm["code"], "Switch onto fault" in alarm["message"]) == ("element_absent", True)


def numbers(settings):
    return {name: each for name, each in vars(settings).items() if isinstance(each, Number)}


@pytest.mark.parametrize("seed", [923090, 1014130, 7014009], ids=["bank", "transformer", "tap"])
def test_an_scd_gives_back_every_setting_although_it_rounds_the_line(seed):
    scenario = scenario_of(seed)
    for relay in read_station(scd_for(scenario), "x.scd").relays:
        for group, derived in settings_at(scenario, relay.terminal).groups.items():
            for element, read in vars(relay.protection.groups[group]).items():
                assert numbers(read) == pytest.approx(numbers(vars(derived)[element]), rel=1e-3)
