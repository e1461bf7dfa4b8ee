"""Fuzz the pcap and pcapng reader.

    python -m tests.fuzz.fuzz_capture CORPUS_FOLDER -max_total_time=600

The kernels run as plain Python, so their indices and their overflows are checked.
"""

import os
import struct
import sys
import warnings
from pathlib import Path

os.environ["NUMBA_DISABLE_JIT"] = "1"

import atheris

with atheris.instrument_imports(include=["faultrecords"]):
    from processbus.frames import pack
    from tests.support.wire import block, check_capture, pcap_of, pcapng_of


def main():
    warnings.simplefilter("error", RuntimeWarning)
    frames = [(10**15, bytes(range(24)))] * 2
    options = struct.pack("<HHI", 9, 1, 9) + struct.pack("<HHq", 14, 8, 5)
    seeds = [
        pcap_of(pack(frames)),
        pcapng_of(frames, options=options) + block(3, struct.pack("<I", 4) + b"abcd"),
        pcapng_of(frames, ">", link_type=113) + pcapng_of(frames, link_type=276),
    ]
    corpus = Path(sys.argv[1])
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (corpus / f"seed{number}").write_bytes(seed)
    atheris.Setup(sys.argv, check_capture)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
