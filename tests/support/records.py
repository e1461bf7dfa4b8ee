"""COMTRADE files spelt out field by field, so that the reader is not tested on our writer."""

import struct

import numpy as np

from faultrecords.comtrade.reader import decode_comtrade
from faultrecords.record import AnalogChannel, Record

ROWS = [(10, -20, 0, 1), (30, 40, 1, 1), (-50, 60, 1, 0)]  # IA, VA, then two statuses
CFG = """\
Station,Relay,1999
4,2A,2D
1,IA,A,Line,A,0.5,1.5,0,-32767,32767,1200,5,S
2,VA,A,Line,kV,0.25,0,12.5,-32767,32767,2000,1,P
1,TRIP,,,0
2,52A,,,1
50
1
1000,3
13/02/2024,10:20:30.250000
13/02/2024,10:20:30.251000
ASCII
1
"""
DAT = "1,0,10,-20,0,1\n2,1000,30,40,1,1\n3,2000,-50,60,1,0\n"


def decoded(cfg=CFG, dat=DAT):
    cfg, dat = (part.encode() if isinstance(part, str) else part for part in (cfg, dat))
    return decode_comtrade(cfg, dat, "r.cfg", "r.dat")


def binary(code, rows=ROWS):
    return b"".join(
        struct.pack(f"<II2{code}H", n + 1, 1000 * n, ia, va, trip + 2 * closed)
        for n, (ia, va, trip, closed) in enumerate(rows)
    )


def assert_is_the_sample(record):
    current, voltage = record.analog
    assert current.values.tolist() == [6.5, 16.5, -23.5]
    assert voltage.values.tolist() == [-5, 10, 15]
    assert [flag.values.tolist() for flag in record.status] == [[0, 1, 1], [1, 1, 0]]
    assert record.time_s.tolist() == [0, 0.001, 0.002]
    assert record.start_ns == 1_707_819_630_250_000_000  # date -ud '2024-02-13 10:20:30' +%s
    assert record.trigger_ns - record.start_ns == 1_000_000
    assert record.frequency_hz == 50


TIME_S = np.arange(200) / 1000


def three_phase(ids, unit, peak, angle_rad=0.0, time_s=TIME_S, phases=("",) * 3, **fields):
    waves = peak * np.cos(100 * np.pi * time_s + angle_rad - 2 * np.pi / 3 * np.arange(3)[:, None])
    return [
        AnalogChannel(name, unit, wave, phase, **fields)
        for name, wave, phase in zip(ids.split(","), waves, phases, strict=True)
    ]


def record_of(*groups, time_s=TIME_S, frequency_hz=50, **fields):
    channels = tuple(channel for group in groups for channel in group)
    return Record("S", "relay", frequency_hz, 0, 0, time_s, channels, source="r.cfg", **fields)
