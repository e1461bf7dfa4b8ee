"""The files that a shot leaves in its output folder."""

import json
from pathlib import Path

from faultrecords.pcap.writer import PcapWriter
from processbus.frames import NO_FRAMES
from twinline.files.atomic import replacing, write_whole
from twinline.files.records import write_record
from twinline.jobs.shot.report import shot_report
from twinline.jobs.shot.result import Shot


def write_shot(shot: Shot, folder: Path) -> None:
    report = shot_report(shot)
    write_whole(folder / "station.scd", shot.station.scd)
    with replacing(folder / "bus.pcap") as stream:
        PcapWriter(stream).write(*(shot.frames or NO_FRAMES))
    for name, record in shot.records.items():
        write_record(folder / f"{name}.cfg", record)
    write_whole(folder / "report.html", report)
    write_whole(folder / "result.json", json.dumps(shot.to_json(), indent=2) + "\n")
