"""Records on disk: open whatever a user names, and write COMTRADE."""

import os
from pathlib import Path

from faultrecords.comtrade.reader import is_comtrade, read_comtrade
from faultrecords.comtrade.writer import encode_comtrade
from faultrecords.record import Record
from twinline.files.atomic import replacing


def open_record(path: str | Path) -> Record:
    """A COMTRADE record, by any of its files or their stem, or a capture of Sampled Values."""
    path = Path(path)
    if is_comtrade(path) or not os.path.isfile(path):
        return read_comtrade(path)
    from twinline.files.capture_record import read_capture_record

    return read_capture_record(path)


def record_paths(path: str | Path) -> tuple[Path, Path]:
    path = Path(path)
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
