"""`run` and `demo`."""

from collections.abc import Callable, Mapping
from pathlib import Path

from twinline.errors import TwinlineError, user_errors
from twinline.files.plugins import PluginPaths
from twinline.files.scenario import Scenario, ScenarioSource, demo_scenario, load_scenario
from twinline.lab.shot.output.folder import shot_folder
from twinline.lab.shot.result import Shot
from twinline.lab.shot.station import Station, load_station, station_for
from twinline.lab.shot.virtual import run_virtual

_LIVE_TRIES = 3


@user_errors()
def run(
    scenario: ScenarioSource,
    *,
    live: bool = False,
    out: str | Path | None = None,
    mqtt: str | None = None,
    scd: str | Path | None = None,
    overrides: Mapping[str, object] | None = None,
    plugins: PluginPaths = (),
) -> Shot:
    """One shot through the plant, its merging units and the relays.

    `scenario` is a file, an example's name, or a dict with a file's keys.
    `live` runs it on real frames, in a private network. `out` receives the result, capture, SCD,
    records and report. `scd` configures the devices from that file, and not from the scenario.
    `overrides` changes dotted keys of the scenario, such as `{"fault.distance_km": 12}`.
    `plugins` are Python files with elements or locators of your own, which may then run.
    """
    loaded = load_scenario(scenario, plugins)
    if overrides:
        loaded = loaded.varied(overrides)
    station = station_for(loaded) if scd is None else load_station(scd, loaded.plugins)
    with shot_folder(out, station, [loaded.path, scd], live=live) as keep:
        shot = _live(loaded, station, mqtt) if live else _virtual(loaded, station, mqtt)
        if loaded.cases.keys or loaded.cases.shots:
            table = "random" if loaded.cases.shots else "sweep"
            shot = shot.noting(f"The scenario's [{table}] was not run: `twinline study` runs it.")
        return keep(shot)


@user_errors()
def demo(out: str | Path | None = None, progress: Callable[[str], None] = lambda _: None) -> Shot:
    """The shipped lab: live where the machine allows, and else in virtual time."""
    scenario = load_scenario(demo_scenario())
    station = station_for(scenario)
    with shot_folder(out, station, live=True) as keep:
        progress("Starting the lab.")
        return keep(_live_if_possible(scenario, station, progress))


def _live_if_possible(
    scenario: Scenario, station: Station, progress: Callable[[str], None]
) -> Shot:
    try:
        for _ in range(_LIVE_TRIES):
            shot = _live(scenario, station, None)
            if shot.valid:
                return shot
            progress(f"Invalid live shot: {shot.error}")
        reason = f"{_LIVE_TRIES} live shots were invalid. {shot.error}"
    except TwinlineError as error:
        if error.code != "cannot_run_live":
            raise
        reason = error.message
    return _virtual(scenario, station, None).noting(reason)


def _live(scenario: Scenario, station: Station, mqtt: str | None) -> Shot:
    from twinline.lab.shot.live import live_lab, run_live

    with live_lab(scenario, station, mqtt) as lab:
        shot = run_live(lab, scenario, station)
    return _noting(shot, lab.undelivered)


def _virtual(scenario: Scenario, station: Station, mqtt: str | None) -> Shot:
    if mqtt is None:
        return run_virtual(scenario, True, station)
    from twinline.runtime.reporting.broker import parse_broker
    from twinline.runtime.reporting.mqtt import publish_events

    broker = parse_broker(mqtt)
    shot = run_virtual(scenario, True, station)
    return _noting(shot, publish_events(broker, list(shot.events)))


def _noting(shot: Shot, undelivered: int) -> Shot:
    if undelivered:
        return shot.noting(f"The MQTT broker did not take {undelivered} events.")
    return shot
