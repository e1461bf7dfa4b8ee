"""The plug-in, in the real tshark."""

import cmath
import math
import subprocess
from dataclasses import replace

import pytest

from faultrecords.pcap.writer import PcapWriter
from processbus.publish.goose import Publisher
from processbus.wiring import CLOSED, Signal
from scl import signals
from scl.devices.connections import publication
from scl.reading.document import parse_scl, read_scl
from scl.wireshark.plugin import lua_plugin
from tests.support.data import need_data
from tests.support.needs import need_program
from tests.support.stations import FOREIGN, corridor, scd_of

STATION = parse_scl(scd_of(corridor()))
REPLY = signals.reply_to(1)
NOW_NS = 1_700_000_000_250_000_000


def tshark(folder, document, publications, values, *options):
    publisher = Publisher(publications, bytes.fromhex("020000000001"), False)
    publisher.set(NOW_NS, values)
    with (folder / "bus.pcap").open("wb") as stream:
        PcapWriter(stream).write(*publisher.poll(NOW_NS))
    (folder / "names.lua").write_text(lua_plugin(document))
    command = [need_program("tshark"), "-X", "lua_script:names.lua", "-r", "bus.pcap", *options]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    assert "Lua" not in done.stdout + done.stderr
    return [line.strip() for line in done.stdout.splitlines()]


def sent_by(document, *names):
    blocks = (block for name in names for block in document.ieds[name].blocks)
    return [publication(block) for block in blocks if block.kind == "goose"]


def test_members_are_shown_by_name_and_unit(tmp_path):
    values = {
        REPLY.residual: Signal(cmath.rect(1234.5, math.radians(-75))),
        REPLY.start_us: Signal(-2500),
        REPLY.phase_a: Signal(1 + 0j, good=False),
        signals.TRIP: Signal(True),
        signals.BREAKER_POSITION: Signal(CLOSED),
    }
    lines = tshark(tmp_path, STATION, sent_by(STATION, "S2", "MU_S2"), values, "-O", "twinline")
    assert set(lines) >= {
        "Control block: S2/LD0/ReplyTo1",
        "3I0 magnitude (RepMMXU1.A.neut.cVal.mag.f): 1234.5 A",
        "3I0 angle (RepMMXU1.A.neut.cVal.ang.f): -75 deg",
        "3I0 quality (RepMMXU1.A.neut.q): good",
        "3I0 time (RepMMXU1.A.neut.t): 2023-11-14 22:13:20.250000 UTC",
        "IA quality (RepMMXU1.A.phsA.q): invalid",
        "Window start (RepGGIO1.IntIn2.stVal): -2500 µs",
        "Trip (PTRC1.Tr.general): true",
        "Reclose (RREC1.OpCls.general): false",
        "Breaker (XCBR1.Pos.stVal): closed",
    }


def test_members_can_be_filtered_on(tmp_path):
    field = "twinline.RepMMXU1.A.neut.cVal.mag.f"
    options = ("-Y", f"{field} > 500", "-T", "fields", "-e", "twinline.block", "-e", field)
    values = {REPLY.residual: Signal(800 + 0j)}
    assert tshark(tmp_path, STATION, sent_by(STATION, "S2"), values, *options) == [
        "S2/LD0/ReplyTo1\t800"
    ]


def test_another_revision_is_not_named(tmp_path):
    trip = sent_by(STATION, "S1")[0]
    newer = replace(trip, stream=replace(trip.stream, conf_rev=2))
    lines = tshark(tmp_path, STATION, [newer], {}, "-O", "twinline")
    assert "Not named: the SCL file has confRev 1 and 14 members" in lines
    assert not any("PTRC1" in line for line in lines)


def test_names_stay_text(tmp_path):
    name = b"B&quot;]]\\&#10;print(1)--%s\xc3\xa9"
    document = parse_scl(FOREIGN.read_bytes().replace(b"RelayB", name))
    [sent] = [publication(block) for block in document.all_ieds[2].blocks]
    lines = tshark(tmp_path, document, [sent], {}, "-O", "twinline")
    assert 'Control block: B"]]\\?print(1)--%sé/Prot/Out' in [
        x.replace("\\\\", "\\") for x in lines
    ]


@pytest.mark.parametrize("path", ["rte_157_goose.scl", "helinks_sel_toshiba.sed"])
def test_the_plug_in_of_a_real_file_loads(tmp_path, path):
    document = read_scl(need_data("public/scl") / path)
    whole = (b for b in document.blocks if b.addresses and not b.data_set.errors)
    block = next(each for each in whole if len(each.data_set.entries) < 100)
    lines = tshark(tmp_path, document, [publication(block)], {}, "-O", "twinline")
    assert f"Control block: {block.label}" in lines
    assert not any("not of the type" in line for line in lines)
    assert all(any(each.reference in line for line in lines) for each in block.data_set.entries)
