"""Closed-loop shots on the shipped line."""

from dataclasses import replace
from unittest.mock import patch

from lxml import etree

from ied.location import jobs
from ied.protection.catalogue import ELEMENTS
from ied.recorder import Recorder
from linemath.finding import Finding
from scl.declarations import derive_settings
from twinline.files.scenario import demo_scenario, load_scenario
from twinline.lab.shot.station import read_station
from twinline.lab.shot.virtual import run_virtual
from twinline.lab.station_file import scd_for


def calero(**overrides):
    """The shipped scenario. `fault__rf_ohm=10` changes its key `fault.rf_ohm`."""
    dotted = {key.replace("__", "."): value for key, value in overrides.items()}
    return load_scenario(demo_scenario()).varied(dotted)


def settings_at(scenario, terminal):
    return derive_settings(ELEMENTS, scenario.basis(terminal))


def shoot(**overrides):
    return run_virtual(calero(**overrides))


def decisions(scenario):
    """A shot whose relays neither locate nor record, which no trip depends on. It is quicker."""

    def unmeasured(counter, *_):
        return jobs.Unmeasurable(counter, Finding("not_located", "Only trips were asked for."))

    with patch.object(jobs, "measure", unmeasured), patch.object(Recorder, "note", lambda *_: None):
        return run_virtual(scenario)


def tripped(shot):
    return {name for name, outcome in shot.ieds.items() if outcome.tripped}


def error_percent(shot, name, method=None):
    """A relay's error of location, in per cent of its line."""
    location = shot.ieds[name].location
    found_km = location["methods"][method] if method else location["distance_km"]
    return abs(found_km - shot.true_km(name)) / shot.scenario.network.length_m(int(name[-1])) * 1e5


def warning_codes(location):
    return {warning["code"] for warning in location["warnings"]}


def shoot_with(scenario, edit=lambda scd: None, without=(), keep_frames=False):
    """A shot on the scenario's SCD as `edit` leaves its lxml root, and with some relays off."""
    root = etree.fromstring(scd_for(scenario))
    edit(root)
    station = read_station(etree.tostring(root), "edited.scd")
    running = tuple(relay for relay in station.relays if relay.name not in without)
    return run_virtual(scenario, keep_frames, replace(station, relays=running))


def find(root, path):
    """The elements at an XPath, in which `s:` is SCL's namespace. There must be some."""
    found = root.xpath(path, namespaces={"s": "http://www.iec.ch/61850/2003/SCL"})
    assert found, path
    return found
