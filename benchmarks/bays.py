"""How many bays one `twinline ied` process protects on one core.

The SCD holds copies of the shipped double circuit, four bays each. Every bay gets its own stream
across a veth pair: load, and then a fault on circuit 1 of every line at the same instant. The
process and its children are held to one core, and the sender to the other.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np
import rig
from lxml import etree

from merging_unit.open_loop import simulate
from processbus.frames import STAMP, Frames, merge
from processbus.publish.sv import SvPublisher
from twinline.files.scenario import demo_scenario, load_scenario
from twinline.lab.shot.station import read_station
from twinline.lab.station_file import scd_for
from twinline.runtime.clock import Clock
from twinline.runtime.priority import DEVICES, ask_for_real_time, give_up_real_time
from twinline.runtime.process.replay import play
from twinline.runtime.wire.interfaces import raw_socket
from twinline.runtime.wire.ports import FrameFilter, Port, Ports
from twinline.runtime.wire.selection import SOL_PACKET

LOSSES = ("samples_missing", "frames_dropped")
QDISC_BYPASS = 20


def scd_of(scenario, lines):
    """One file with the devices of several lines, each between buses of its own."""
    roots = []
    for line in range(lines):
        near, far = (end + chr(ord("A") + line) for end in "SR")
        source = scenario.document.data["source_s"]
        renamed = {
            "line.circuit": [{"number": n, "from_bus": near, "to_bus": far} for n in (1, 2)],
            "source": [{"bus": bus, **source} for bus in (near, far)],
            **dict.fromkeys(("line.parallel_state", "source_s", "source_r", "load_angle_deg")),
        }
        roots.append(etree.fromstring(scd_for(scenario.varied(renamed))))
    whole = roots[0]
    for root in roots[1:]:
        whole.find("{*}Communication/{*}SubNetwork").extend(root.findall(".//{*}ConnectedAP"))
        for ied in root.findall("{*}IED"):
            whole.find("{*}DataTypeTemplates").addprevious(ied)
    for kind, first_appid in (("GSE", 1), ("SMV", 0x4000)):
        for number, block in enumerate(whole.iterfind(f".//{{*}}{kind}")):
            mac, appid = (block.find(f".//{{*}}P[@type='{t}']") for t in ("MAC-Address", "APPID"))
            mac.text = f"{mac.text[:12]}{number >> 8:02X}-{number & 255:02X}"
            appid.text = f"{first_appid + number:04X}"
    return etree.tostring(whole)


def traffic(scenario, units, seconds, asdus):
    """A second of load, over and over, and then the fault. All is encoded beforehand."""
    faulted = {each: 0.06 for each in scenario.network.terminals if each.circuit == 1}
    shot = simulate(scenario.network, scenario.faults, duration_s=1.2, openings=faulted).samples
    counts = {}
    for terminal, samples in shot.items():
        amperes, volts = 1000 * samples[:, 3:], 100 * samples[:, :3]
        channels = np.column_stack([amperes, amperes.sum(1), volts, volts.sum(1)])
        counts[terminal.name] = np.rint(channels).astype(np.int32)
    index = np.arange(rig.RATE_HZ)
    quality, stamps_ns = np.zeros((len(index), 8), np.uint32), index * 10**9 // rig.RATE_HZ

    def second(rows):
        return merge(
            [
                SvPublisher(
                    replace(unit.samples[0].stream, asdus=asdus), unit.source_mac, True
                ).encode(0, counts[unit.name[3] + unit.name[-1]][rows], quality, stamps_ns, 1)
                for unit in units
            ]
        )

    each_second = [second(index % 80)] * seconds + [second(index)]
    return (
        Frames(buffer, portion + np.eye(4, dtype=int)[STAMP] * number * 10**9)
        for number, (buffer, table) in enumerate(each_second)
        for portion in np.array_split(table, 40)
    )


def cpu_s(pid):
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def measure(bays, seconds, asdus, folder):
    scenario = load_scenario(demo_scenario())
    scd, log = folder / "bays.scd", folder / "events"
    scd.write_bytes(scd_of(scenario, bays // 4))
    station = read_station(scd.read_bytes(), scd.name)
    sending_core, relay_core = min(CORES), max(CORES)
    os.sched_setaffinity(0, {sending_core})
    command = ["taskset", "-c", str(relay_core), sys.executable, "-m", "twinline", "ied", "--json"]
    command += ["--scd", scd, "-i", rig.FAR, "--arm", "--name", *(r.name for r in station.relays)]
    clock, frames = Clock(), traffic(scenario, station.units, seconds, asdus)
    sending = raw_socket()
    sending.setsockopt(SOL_PACKET, QDISC_BYPASS, 1)  # a sixth less work, since no tap is shown them
    with (
        log.open("w") as output,
        subprocess.Popen(command, stdout=output) as relays,
        Ports([Port(rig.NEAR, clock, FrameFilter.of(()), raw_socket(), sending)]) as ports,
    ):
        try:
            while log.read_text().count('"ready"') < bays and relays.poll() is None:
                time.sleep(0.1)
            before_s, started_s = cpu_s(relays.pid), time.monotonic()
            ask_for_real_time(DEVICES)  # the sender's queue holds only 40 ms of 64 streams
            play(frames, ports, clock, stop=lambda: False)
            busy = (cpu_s(relays.pid) - before_s) / (time.monotonic() - started_s)
            give_up_real_time()
            for _ in range(20):  # the worker gets only what the relays leave of their core
                time.sleep(1)
                if log.read_text().count('"event": "location"') >= bays // 2:
                    break
        finally:
            relays.terminate()
        unsent = ports.send_counts().lost
    events = [json.loads(line) for line in log.read_text().splitlines()]
    trips = Counter(e["ied"][-1] for e in events if e["event"] == "trip")
    located = Counter(e["location"]["method"] for e in events if e["event"] == "location")
    losses = sum(e["event"] == "alarm" and e["code"] in LOSSES for e in events)
    tripped = [datetime.fromisoformat(e["time"]) for e in events if e["event"] == "trip"]
    spread_ms = 1e3 * (max(tripped) - min(tripped)).total_seconds() if tripped else 0
    print(
        f"{bays} bays: {busy:.0%} of the core, {losses} alarms of lost samples, {unsent} frames "
        f"unsent; {trips['1']} of {bays // 2} trips within {spread_ms:.0f} ms of the first, "
        f"{trips['2']} false; located by {dict(located)}"
    )


CORES = os.sched_getaffinity(0)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bays", type=int, nargs="+", default=[4, 32, 64])
    parser.add_argument("--seconds", type=int, default=10)
    parser.add_argument("--asdus", type=int, default=1, help="2 halves the work of the sender.")
    options = parser.parse_args()
    rig.enter_private_network()
    with tempfile.TemporaryDirectory() as folder:
        for bays in options.bays:
            measure(bays, options.seconds, options.asdus, Path(folder))


if __name__ == "__main__":
    main()
