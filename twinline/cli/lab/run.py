"""`twinline run`, `demo` and `playback`."""

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from twinline.cli.output import JsonFlag, OutFolder, Plugins, note, print_json, print_table, say
from twinline.errors import TwinlineError

if TYPE_CHECKING:
    from twinline.lab.shot.output.table import TripRow
    from twinline.lab.shot.result import Shot

_MODES = {
    "live": "Ran live, on Ethernet frames.",
    "virtual": "Ran in virtual time.",
    "playback": "Played back in open loop.",
}


def demo(out: OutFolder = None, as_json: JsonFlag = False) -> None:
    """Trip and locate a fault on the shipped double-circuit line.

    It runs live, on Ethernet frames in a private network, where the machine allows. Else it says
    why, and runs in virtual time.
    """
    from twinline.lab.shot import run as job

    _show(job.demo(out, progress=note), out, as_json)


def run(
    scenario: Annotated[Path, typer.Argument(help="A scenario's file, or an example's name.")],
    live: Annotated[
        bool, typer.Option("--live", help="Use real frames and a process for each device.")
    ] = False,
    out: OutFolder = None,
    mqtt: Annotated[
        str | None, typer.Option(metavar="URL", help="Publish the events to this broker.")
    ] = None,
    scd: Annotated[
        Path | None, typer.Option(help="Configure the devices from this SCD, not a derived one.")
    ] = None,
    plugin: Plugins = None,
    as_json: JsonFlag = False,
) -> None:
    """Run one shot through plant, merging units and IEDs."""
    from twinline.lab.shot import run as job

    _show(
        job.run(scenario, live=live, out=out, mqtt=mqtt, scd=scd, plugins=plugin or ()),
        out,
        as_json,
    )


def playback(
    records: Annotated[
        list[str], typer.Argument(metavar="BAY=RECORD...", help="Such as S1=near.cfg R1=far.cfg.")
    ],
    line: Annotated[
        Path, typer.Option("--line", metavar="LINE", help="The line file, or a scenario.")
    ],
    channels: Annotated[
        list[str] | None,
        typer.Option(
            metavar="[BAY:]MAP",
            help="A channel map, as for locate: for one bay, or else for all. May be repeated.",
        ),
    ] = None,
    vt: Annotated[
        str | None,
        typer.Option("--vt", metavar="KIND", help="cvt, unless the VTs are magnetic: ideal."),
    ] = None,
    pilot_delay_ms: Annotated[
        float | None, typer.Option(metavar="MS", help="The pilot channel's delay; else none.")
    ] = None,
    scd: Annotated[
        Path | None, typer.Option(help="Set the relays from this SCD, not from the line.")
    ] = None,
    out: OutFolder = None,
    plugin: Plugins = None,
    as_json: JsonFlag = False,
) -> None:
    """Play records through the relays of their bays, to see what those would have done.

    It runs in virtual time and open loop: a trip does not change the record.
    """
    paths: dict[str, str] = {}
    for bay, _, path in (each.partition("=") for each in records):
        if not path or bay in paths:
            problem = "is given twice" if path else "names no bay and record"
            raise TwinlineError("usage", f"{bay}: {problem}. Give each as in S1=near.cfg.")
        paths[bay] = os.path.expanduser(path)  # the shell leaves a ~ after the = alone
    maps: dict[str, str] = {}
    for text in channels or ():
        named = re.fullmatch(r"\s*(\w+)\s*:(.*)", text)
        maps = maps | {named[1]: named[2]} if named else dict.fromkeys(paths, text) | maps
    keys = {"instruments.vt": vt, "links.pilot_delay_ms": pilot_delay_ms}
    overrides = {key: value for key, value in keys.items() if value is not None}
    from twinline.lab.playback import job

    shot = job.playback(
        line, paths, channels=maps, overrides=overrides, scd=scd, out=out, plugins=plugin or ()
    )
    _show(shot, out, as_json)


def _show(shot: "Shot", out: Path | None, as_json: bool) -> None:
    from twinline.lab.shot.output.table import origins, remarks, trip_rows
    from twinline.reports.fault import describe_fault

    for remark in shot.notes:
        note(remark)
    if as_json:
        print_json(shot.to_json())
        return
    say(_MODES[shot.mode])
    for sentence in origins(shot):
        say(sentence)
    for fault in shot.scenario.faults:
        say(f"{describe_fault(fault, shot.scenario.network)}.")
    say("")
    rows = list(trip_rows(shot))
    print_table(
        ("IED", "Trip", "Element", "Poles", "Fault", "Uncompensated", "Located", "Range", "Method"),
        [(row.ied, *_cells(row)) for row in rows],
    )
    say("")
    for source, remark in remarks(shot):
        say(f"{source}: {remark}")
    if any(row.location for row in rows):
        say("Each IED measures from its own bus.")
    if shot.error:
        say(f"This shot is invalid. {shot.error}")
    if out is not None:
        say(f"Report: {out / 'report.html'}   Capture: {out / 'bus.pcap'}")


def _cells(row: "TripRow") -> tuple[str | None, ...]:
    trip, location = row.trip, row.location
    span = location.get("range_km")
    return (
        f"{trip['time_ms']:.1f} ms" if trip else "no trip",
        trip.get("element"),
        trip.get("poles"),
        location.get("fault_type") or trip.get("fault_type"),
        _km(location.get("methods", {}).get("takagi")),
        _km(location.get("distance_km")),
        span and f"{span[0]:.1f} to {span[1]:.1f} km",
        location.get("method"),
    )


def _km(distance_km: float | None) -> str | None:
    return None if distance_km is None else f"{distance_km:.2f} km"
