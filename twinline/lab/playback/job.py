"""`twinline playback`."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from linemath.errors import LineMathError
from linemath.events.measuring import measure_faults
from linemath.events.recording import EndRecordings, Recording
from linemath.events.wiring import MISWIRED, check_wiring
from linemath.network import Network, Terminal
from twinline.errors import TwinlineError, user_errors
from twinline.files.line import read_line
from twinline.files.plugins import PluginPaths
from twinline.files.records.bays import recording_of, select_channels
from twinline.files.records.storage import RecordSource, open_record
from twinline.files.register import Register
from twinline.files.scenario import relay_scenario
from twinline.files.syntax.documents import shown, suggest
from twinline.lab.playback.playing import play
from twinline.lab.shot.output.folder import shot_folder
from twinline.lab.shot.result import Shot
from twinline.lab.shot.station import load_station, station_for

T = TypeVar("T")

_FEWEST_CYCLES = 1.5
_LONGEST_S = 60
_OF_WIRING = (MISWIRED, "reversed_ct", "reversed_vt", "phase_order")


@user_errors()
def playback(
    line: str | Path,
    records: Mapping[str, RecordSource],
    *,
    channels: Mapping[str, str] | None = None,
    overrides: Mapping[str, object] | None = None,
    scd: str | Path | None = None,
    out: str | Path | None = None,
    plugins: PluginPaths = (),
) -> Shot:
    """Play each bay's record through that bay's relay, as in `{"S1": "near.cfg", "R1": "far.cfg"}`.

    The relays are set for `line`, with capacitor VTs and no channel delay. `overrides` changes
    dotted keys of a scenario, such as `{"links.pilot_delay_ms": 5}`, and `scd` gives all the
    settings instead. `channels` holds a channel map for any bay. `out` receives a shot's files.
    """
    if not records:
        raise TwinlineError("no_records", "There is no record to play. Give one, as in S1=S1.cfg.")
    opened = {name: open_record(each) for name, each in records.items()}
    line_file = read_line(
        line,
        needs=("nominal_kv", "z1_ohm", "z0_ohm"),
        frequency_hz=next(iter(opened.values())).frequency_hz or None,
        parallel=any(name.strip().endswith("2") for name in records),
    )
    network = line_file.network
    given = _by_bay(line, network, opened)
    maps = _by_bay(line, network, channels or {})
    for bay in maps.keys() - given.keys():
        raise TwinlineError("no_record", f"{bay.name} has a channel map but no record. Add one.")
    for bay, record in given.items():
        for _, recorder in Register([line_file]).matches(record):
            if recorder.terminal == bay and recorder.channels:
                maps.setdefault(bay, recorder.channels)
    recordings = {
        bay: _playable(
            recording_of(each, select_channels(network, bay, each, maps.get(bay))), network
        )
        for bay, each in given.items()
    }
    scenario = relay_scenario(line, network, overrides or {}, plugins)
    station = station_for(scenario) if scd is None else load_station(scd, scenario.plugins)
    for bay in given.keys() - {relay.terminal for relay in station.relays}:
        raise TwinlineError("no_relay", f"{scd}: has no relay in bay {bay.name}. Leave that out.")
    running = replace(station, relays=tuple(r for r in station.relays if r.terminal in given))
    inputs = [line, scd, *(each.source or None for each in opened.values())]
    with shot_folder(out, running, inputs, "playback") as keep:
        shot = play(scenario, running, recordings)
        findings = [each.message for one in recordings.values() for each in one.warnings]
        return keep(shot.noting(*findings, *_wiring_notes(network, recordings)))


def _by_bay(line: str | Path, network: Network, named: Mapping[str, T]) -> dict[Terminal, T]:
    """In the line's own order, so that the order of the arguments changes nothing."""
    bays = {each.name.casefold(): each for each in network.terminals}
    found = {}
    for name, value in named.items():
        if (bay := bays.get(name.strip().casefold())) is None:
            remedy = suggest(name, [each.name for each in network.terminals])
            raise TwinlineError("unknown_bay", f"{line}: has no bay {shown(name)}. {remedy}")
        if bay in found:
            raise TwinlineError("bay_twice", f"{bay.name} is given twice. Give each bay once.")
        found[bay] = value
    return {bay: found[bay] for bay in network.terminals if bay in found}


def _playable(recording: Recording, network: Network) -> Recording:
    duration_s, problem = recording.waveforms.duration_s, None
    if not recording.has_voltages:
        problem = (
            "no three channels are recognisably the phase voltages, which a relay needs. Name "
            'them, as in --channels "S1: v=VA,VB,VC"'
        )
    elif not _FEWEST_CYCLES / network.frequency_hz <= duration_s <= _LONGEST_S:
        problem = (
            f"lasts {duration_s:.4g} s. Give a record of {_FEWEST_CYCLES} cycles to {_LONGEST_S} s"
        )
    if problem:
        raise TwinlineError("unplayable", f"{recording.name}: {problem}.")
    if empty := recording.empty_channels():
        raise TwinlineError(empty.code, empty.message)
    return recording.thinned(network.frequency_hz)


def _wiring_notes(network: Network, recordings: Mapping[Terminal, Recording]) -> list[str]:
    notes = []
    for circuit in network.circuits:
        bays = [bay for bay in recordings if bay.circuit == circuit.number][:2]
        with suppress(LineMathError):  # with no fault to measure, there is no check
            ends = [EndRecordings(bay, recordings[bay]) for bay in bays]
            fault = check_wiring(network, next(measure_faults(network, ends))) if ends else None
            if fault and any(each.code in _OF_WIRING for each in fault.warnings):
                notes.append(
                    f"The channels of {' or '.join(bay.name for bay in bays)} seem reversed or on "
                    "the wrong phases, and are played as they are. `twinline locate` names the "
                    "channel map that corrects them."
                )
    return notes
