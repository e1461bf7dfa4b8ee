"""A sender that shares no code with twinline: libiec61850 playing COMTRADE records as 9-2LE.

    python -m tests.support.record_sender SCD INTERFACE CASE SMP_SYNCH

Each of the case's records goes out as its bay's merging unit, with its first and last cycles
repeated for half a second before and after it.
"""

import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import comtrade
import numpy as np
import pyiec61850.pyiec61850 as iec

SCL = {"s": "http://www.iec.ch/61850/2003/SCL"}
PER_CYCLE, STEADY_CYCLES = 80, 30


def counts_of(path):
    record = comtrade.load(str(path), str(path.with_suffix(".dat")))
    volts, amperes = np.split(np.array(record.analog, float), 2)
    channels = [*(1000 * amperes), 1000 * amperes.sum(0), *(100 * volts), 100 * volts.sum(0)]
    counts = np.rint(channels).astype(int).T.tolist()
    before, after = counts[:PER_CYCLE] * STEADY_CYCLES, counts[-PER_CYCLE:] * STEADY_CYCLES
    return before + counts + after, round(PER_CYCLE * record.frequency)


def publisher(station, unit, interface, smp_synch):
    control = station.find(f"s:IED[@name='{unit}']//s:SampledValueControl", SCL)
    given = station.iterfind(f".//s:ConnectedAP[@iedName='{unit}']/s:SMV//s:P", SCL)
    address = {each.get("type"): each.text for each in given}
    parameters = iec.CommParameters()
    parameters.appId, parameters.vlanId, parameters.vlanPriority = int(address["APPID"], 16), 0, 4
    iec.CommParameters_setDstAddress(
        parameters, *bytes.fromhex(address["MAC-Address"].replace("-", ""))
    )
    sender = iec.SVPublisher_createEx(parameters, interface, True)
    asdu = iec.SVPublisher_addASDU(sender, control.get("smvID"), None, int(control.get("confRev")))
    pairs = [
        (iec.SVPublisher_ASDU_addINT32(asdu), iec.SVPublisher_ASDU_addQuality(asdu))
        for _ in range(8)
    ]
    places, qualities = zip(*pairs, strict=True)
    iec.SVPublisher_setupComplete(sender)
    iec.SVPublisher_ASDU_setSmpSynch(asdu, smp_synch)
    for place in qualities:  # the library leaves them as it found the memory
        iec.SVPublisher_ASDU_setQuality(asdu, place, 0)

    def send(smp_cnt, values):
        for place, value in zip(places, values, strict=True):
            iec.SVPublisher_ASDU_setINT32(asdu, place, value)
        iec.SVPublisher_ASDU_setSmpCnt(asdu, smp_cnt)
        iec.SVPublisher_publish(sender)

    return send


def main(scd, interface, case, smp_synch):
    station, units = ElementTree.parse(scd).getroot(), []
    for path in sorted(Path(case).glob("*.cfg")):
        counts, rate_hz = counts_of(path)
        units.append((publisher(station, f"MU_{path.stem}", interface, int(smp_synch)), counts))
    start_s = time.monotonic()
    for sample in range(len(counts)):
        if sample % 4 == 0:
            time.sleep(max(start_s + sample / rate_hz - time.monotonic(), 0))
        for send, counts in units:
            send(sample % rate_hz, counts[sample])


if __name__ == "__main__":
    main(*sys.argv[1:])
