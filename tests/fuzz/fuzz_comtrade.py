"""Fuzz the COMTRADE reader, and all that is done with a record before it is measured.

    pip install atheris
    python -m tests.fuzz.fuzz_comtrade CORPUS_FOLDER -max_total_time=600

An input is a .cff file, which holds both the configuration and the data.
"""

import json
import sys
import warnings
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["faultrecords"]):
    from faultrecords.channels.bay import select_bay
    from faultrecords.comtrade.reader import decode_cff
    from faultrecords.errors import RecordError

from tests.support.records import CFG, DAT, binary, record_of, three_phase


def read(content):
    with warnings.catch_warnings(action="error"), suppress(RecordError):
        record = decode_cff(content, "fuzz.cff")
        assert {len(c.values) for c in (*record.analog, *record.status)} <= {len(record.time_s)}
        json.dumps(record.duration_s, allow_nan=False)
        bay = select_bay(record, nominal_v=400e3, circuit=1, residual_will_do=True)
        assert bay.rate_hz > 0


def seeds():
    from faultrecords.comtrade.writer import encode_comtrade

    yield CFG.encode(), DAT.encode()
    yield CFG.replace(",", ";").encode(), DAT.replace(",", ";").encode()
    for name, code in (("BINARY", "h"), ("BINARY32", "i"), ("FLOAT32", "f")):
        yield (
            CFG.replace("ASCII", name).replace("1999", "2013").encode() + b"+1,x\n0,0",
            binary(code),
        )
    time_s = record_of().time_s[:12]
    sets = (("VA,VB,VC", "kV", 326), ("IAW,IBW,ICW", "A", 900), ("IL1,IL2,IL3", "A", 900))
    record = record_of(*(three_phase(*each, time_s=time_s) for each in sets), time_s=time_s)
    cfg, dat = encode_comtrade(record)
    yield cfg, dat
    yield cfg.replace(b"1\r\n1000,12", b"0\r\n0,12"), dat
    yield cfg.replace(b"1\r\n1000,12", b"2\r\n1000,6\r\n500,12"), dat


if __name__ == "__main__":
    corpus = Path(sys.argv[1])
    corpus.mkdir(exist_ok=True)
    for number, (cfg, dat) in enumerate(seeds()):
        sections = b"--- file type: CFG ---\n%b\n--- file type: DAT ---\n%b" % (cfg, dat)
        (corpus / f"seed-{number}").write_bytes(sections)
    atheris.Setup(sys.argv, read)
    atheris.Fuzz()
