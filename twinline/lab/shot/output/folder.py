"""The files that a shot leaves in its output folder."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import partial
from pathlib import Path

from faultrecords.pcap.writer import PcapWriter
from processbus.frames import NO_FRAMES
from twinline.files.output.atomic import replacing, write_whole
from twinline.files.output.results import RESULT_FILE, write_result
from twinline.files.output.staging import Inputs, file_stem, output_folder
from twinline.files.records.storage import write_record
from twinline.lab.shot.result import Shot
from twinline.lab.shot.station import Station
from twinline.runtime.process.helper import standing_by

_SCD, _CAPTURE, _REPORT = "station.scd", "bus.pcap", "report.html"
_DRAWING = "twinline.lab.shot.output.report"  # which takes a while to import


@contextmanager
def shot_folder(
    out: str | Path | None,
    station: Station,
    inputs: Inputs = (),
    command: str = "run",
    live: bool = False,
) -> Iterator[Callable[[Shot], Shot]]:
    """Hold `out` for one shot, and give the function that writes it there.

    While a `live` lab starts, another process gets ready to draw the report.
    """
    if out is None:
        yield lambda shot: shot
        return
    stems = [file_stem(relay.name) for relay in station.relays]
    names = [_SCD, _CAPTURE, _REPORT, RESULT_FILE]
    names += [f"{stem}.{suffix}" for stem in stems for suffix in ("cfg", "dat")]
    with suppress(OSError):
        if (Path(out) / _SCD).read_bytes() == station.scd:  # as with --scd DIR/station.scd
            names.remove(_SCD)
    with (
        output_folder(out, command, names, inputs) as staging,
        standing_by(_DRAWING) if live else nullcontext(lambda job: job) as begin,
    ):
        yield lambda shot: _write(shot, staging, begin(partial(_report, shot)))


def _report(shot: Shot) -> str:
    from twinline.lab.shot.output.report import shot_report

    return shot_report(shot)


def _write(shot: Shot, folder: Path, report: Callable[[], str]) -> Shot:
    write_whole(folder / _SCD, shot.station.scd)
    with replacing(folder / _CAPTURE) as stream:
        PcapWriter(stream).write(*(shot.frames or NO_FRAMES))
    for name, record in shot.records.items():
        write_record(folder / f"{file_stem(name)}.cfg", record)
    for name, record in shot.wave_records.items():
        write_record(folder / f"{file_stem(name)}_TW.cfg", record)
    write_whole(folder / _REPORT, report())
    write_result(folder, shot.to_json())
    return shot
