"""Records on disk: open whatever a user names, and write COMTRADE."""

from pathlib import Path

from faultrecords.comtrade.reader import read_comtrade
from faultrecords.comtrade.writer import encode_comtrade
from faultrecords.record import Record
from twinline.files.atomic import replacing


def open_record(path: str | Path) -> Record:
    return read_comtrade(path)


def write_record(path: str | Path, record: Record) -> Path:
    """Write the .cfg and .dat files of a stem or either file's name, and return the first."""
    path = Path(path)
    stem = path.with_suffix("") if path.suffix.lower() in (".cfg", ".dat") else path
    cfg_path, dat_path = (Path(f"{stem}{suffix}") for suffix in (".cfg", ".dat"))
    cfg, dat = encode_comtrade(record)
    # Both are written before either takes its name, and the .cfg appears last.
    with replacing(cfg_path) as cfg_stream:
        cfg_stream.write(cfg)
        cfg_stream.flush()
        with replacing(dat_path) as dat_stream:
            dat_stream.write(dat)
    return cfg_path
