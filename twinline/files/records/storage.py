"""Records on disk: open whatever a user names, and write COMTRADE."""

import os
from contextlib import suppress
from pathlib import Path

from faultrecords.comtrade.writer import encode_comtrade
from faultrecords.reading import is_record, read_record
from faultrecords.record import Record
from faultrecords.sel.cev import is_cev
from twinline.errors import TwinlineError
from twinline.files.output.atomic import replacing

RecordSource = str | Path | Record


def open_record(path: RecordSource) -> Record:
    """COMTRADE by any of its files or their stem, CEV, a zip archive, or a capture."""
    if isinstance(path, Record):
        return path
    path = Path(path)
    if is_record(path) or not os.path.isfile(path):
        return read_record(path)
    from faultrecords.pcap.formats import HEAD_OCTETS, is_capture
    from twinline.files.records.capture import read_capture_record

    with suppress(OSError), path.open("rb") as stream:  # the reader says why it cannot be read
        if is_cev(head := stream.read(HEAD_OCTETS)):
            return read_record(path)
        if not is_capture(head):
            raise TwinlineError(
                "not_a_record",
                f"{path}: is neither a record nor a capture. "
                "Give a .cfg, .cff, .cev, .zic, .zip, .pcap or .pcapng file.",
            )
    return read_capture_record(path)


def open_waveforms(path: RecordSource) -> Record:
    """Open a record to play to a relay, refusing one of filtered values."""
    record = open_record(path)
    if record.filtered:
        raise TwinlineError(
            "filtered_record",
            f"{record.name}: holds the output of the relay's one-cycle filter, and not the "
            "waveforms, so a relay that was fed it would act late. Give the event's COMTRADE "
            "record, or its raw report (CEV R).",
        )
    return record


def record_paths(path: str | Path) -> tuple[Path, Path]:
    path = Path(path)
    if path.name in ("", "..") or path.suffix.lower() == ".cff":
        raise TwinlineError(
            "unwritable",
            f"{path}: a record is written as .cfg and .dat files. Give a name such as fault.cfg.",
        )
    stem = path.with_suffix("") if path.suffix.lower() in (".cfg", ".dat") else path
    return Path(f"{stem}.cfg"), Path(f"{stem}.dat")


def write_record(path: str | Path, record: Record) -> Path:
    """Write the .cfg and .dat files of a stem or either file's name, and return the first."""
    cfg_path, dat_path = record_paths(path)
    cfg, dat = encode_comtrade(record)
    # Both are written before either takes its name, and the .cfg appears last.
    with replacing(cfg_path) as cfg_stream:
        cfg_stream.write(cfg)
        cfg_stream.flush()
        with replacing(dat_path) as dat_stream:
            dat_stream.write(dat)
    return cfg_path
