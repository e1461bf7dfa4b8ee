"""libiec61850 as UnitA and RelayB of foreign.scd, playing a case's records. No code is twinline's.

    python -m tests.support.foreign_bays INTERFACE UPDATE_MS CASE...

UnitA sends S1's record. RelayB sends S2's 3I0 every UPDATE_MS, from a one-cycle Fourier filter,
with its angle from VA and its own time stamp. Half a second of steady cycles lies either side.
"""

import os
import sys
import time
from pathlib import Path

import numpy as np
import pyiec61850.pyiec61850 as iec

from tests.support.libiec61850_peer import bit_string, structure
from tests.support.record_sender import PER_CYCLE, counts_of

IA, IB, IC, IN, VA, VB, VC = range(7)
ASDUS = 2
TURNS = np.exp(-2j * np.pi * np.arange(PER_CYCLE) / PER_CYCLE) * 2**0.5 / PER_CYCLE


def address(group, last_octet, appid):
    parameters = iec.CommParameters()
    parameters.appId, parameters.vlanId, parameters.vlanPriority = appid, 0x1A, 5
    iec.CommParameters_setDstAddress(parameters, 0x01, 0x0C, 0xCD, group, 0, last_octet)
    return parameters


def unit_a(interface):
    sender = iec.SVPublisher_createEx(address(4, 1, 0x4001), interface, True)
    asdus = [iec.SVPublisher_addASDU(sender, "4001", None, 1) for _ in range(ASDUS)]
    for asdu in asdus:
        pairs = [
            (iec.SVPublisher_ASDU_addINT32(asdu), iec.SVPublisher_ASDU_addQuality(asdu))
            for _ in range(6)
        ]
    iec.SVPublisher_setupComplete(sender)
    for asdu in asdus:
        iec.SVPublisher_ASDU_setSmpSynch(asdu, 1)
        for _, quality in pairs:
            iec.SVPublisher_ASDU_setQuality(asdu, quality, 0)

    def send(smp_cnt, rows):
        for n, (asdu, row) in enumerate(zip(asdus, rows, strict=True)):
            # Its currents run backwards, at 2 mA a count.
            values = (*row[VA : VC + 1], *(round(row[phase] / 2) for phase in (IC, IB, IA)))
            for (place, _), value in zip(pairs, values, strict=True):
                iec.SVPublisher_ASDU_setINT32(asdu, place, value)
            iec.SVPublisher_ASDU_setSmpCnt(asdu, smp_cnt + n)
        iec.SVPublisher_publish(sender)

    return send


def relay_b(interface):
    sender = iec.GoosePublisher_createEx(address(1, 2, 0x8001), interface, True)
    iec.GoosePublisher_setGoCbRef(sender, "BayB/LLN0$GO$Out")
    iec.GoosePublisher_setDataSetRef(sender, "BayB/LLN0$Signals")
    iec.GoosePublisher_setConfRev(sender, 5)
    iec.GoosePublisher_setTimeAllowedToLive(sender, 2000)

    def send(cycle):
        phasors = TURNS @ np.array(cycle)
        size_a = float(abs(phasors[IN]) / 1000)
        angle_deg = float(np.angle(phasors[IN] / phasors[VA], deg=True))
        vectors = [
            structure(*(structure(iec.MmsValue_newFloat(part)) for part in (size_a, angle_deg)))
            for _ in ("cVal", "instCVal")
        ]
        now = iec.MmsValue_newUtcTimeByMsTime(time.time_ns() // 1_000_000)
        members = iec.LinkedList_create()
        iec.LinkedList_add(members, iec.MmsValue_newBoolean(False))
        iec.LinkedList_add(members, structure(*vectors, bit_string("0" * 13), now))
        iec.GoosePublisher_increaseStNum(sender)
        iec.GoosePublisher_publish(sender, members)

    return send


def main(interface, update_ms, *cases):
    send_samples, send_residual = unit_a(interface), relay_b(interface)
    records = [[counts_of(Path(case) / f"{bay}.cfg") for bay in ("S1", "S2")] for case in cases]
    os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(30))
    for (own, rate_hz), (parallel, _) in records:
        every = round(float(update_ms) * rate_hz / 1000)
        start_s = time.monotonic()
        for end in range(ASDUS, len(own) + 1, ASDUS):
            time.sleep(max(start_s + end / rate_hz - time.monotonic(), 0))
            send_samples((end - ASDUS) % rate_hz, own[end - ASDUS : end])
            if end % every == 0 and end >= PER_CYCLE:
                send_residual(parallel[end - PER_CYCLE : end])
        time.sleep(0.5)


if __name__ == "__main__":
    main(*sys.argv[1:])
