"""Shots on real frames and the real clock, with a process for each device."""

from processbus.events import AlarmEvent
from twinline.files.scenario import Scenario
from twinline.lab.shot.conduct import conduct
from twinline.lab.shot.prefault import voltage_notes
from twinline.lab.shot.result import Shot
from twinline.lab.shot.station import Station
from twinline.lab.shot.tracker import MS
from twinline.lab.validity import lateness_error
from twinline.runtime.process.lab import LiveLab

_START_UP_NS = 300 * MS
_LASTING = ("plugin_stopped", "element_absent")  # alarms of the start-up that never clear


def live_lab(scenario: Scenario, station: Station, mqtt_url: str | None = None) -> LiveLab:
    return LiveLab(list(station.factories(scenario, live=True).values()), mqtt_url)


def run_live(lab: LiveLab, scenario: Scenario, station: Station) -> Shot:
    lab.run(lab.now_ns + _START_UP_NS)
    standing = [e for e in lab.events if isinstance(e, AlarmEvent) and e.code in _LASTING]
    lab.clear()
    tracker = conduct(lab, station, scenario, record=True)
    lateness_ns = lab.lateness_ns(*tracker.timed_span_ns)
    return Shot(
        scenario,
        station,
        "live",
        tracker.inception_ns,
        [*standing, *lab.events],
        lab.captured(),
        lateness_error(lateness_ns, lab.real_time) or tracker.error(),
        voltage_notes(scenario),
        lateness_ms=round(lateness_ns / MS, 3),
    )
