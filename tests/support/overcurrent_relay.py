"""A definite-time overcurrent relay that shares no code with twinline, on libiec61850.

    python -m tests.support.overcurrent_relay INTERFACE [--pickup-a A] [--delay-ms MS] [--latched]

It is the IED `Feeder` of examples/plans/overcurrent.scd.
"""

import argparse
import cmath
import os
import sys
import time

import pyiec61850.pyiec61850 as iec

PER_CYCLE, RATE_HZ, RESET_RATIO = 80, 4000, 0.95
FIRST_GAP_S, HEARTBEAT_S = 0.004, 0.25
TURNS = [cmath.rect(2**0.5 / PER_CYCLE, -cmath.tau * n / PER_CYCLE) for n in range(PER_CYCLE)]


class Overcurrent(iec.SVHandler):
    """A sliding one-cycle Fourier filter for each phase, and a timer that counts samples."""

    def __init__(self, settings):
        super().__init__()
        self.settings = settings
        self.cycles, self.phasors = [[0.0] * PER_CYCLE for _ in "ABC"], [0j] * 3
        self.started_for, self.trip = 0, settings.latched

    def trigger(self):
        asdu, settings = self._libiec61850_sv_asdu, self.settings
        slot = iec.SVSubscriber_ASDU_getSmpCnt(asdu) % PER_CYCLE
        for phase, cycle in enumerate(self.cycles):
            amperes = iec.SVSubscriber_ASDU_getINT32(asdu, 8 * phase) / 1000
            self.phasors[phase] += (amperes - cycle[slot]) * TURNS[slot]
            cycle[slot] = amperes
        threshold_a = settings.pickup_a * (RESET_RATIO if self.started_for else 1)
        self.started_for = self.started_for + 1 if max(map(abs, self.phasors)) > threshold_a else 0
        self.trip = settings.latched or self.started_for > settings.delay_ms * RATE_HZ / 1000


def goose_publisher(interface):
    address = iec.CommParameters()
    address.appId, address.vlanId, address.vlanPriority = 0x8021, 0, 4
    iec.CommParameters_setDstAddress(address, 0x01, 0x0C, 0xCD, 1, 0, 0x21)
    publisher = iec.GoosePublisher_createEx(address, interface, True)
    iec.GoosePublisher_setGoCbRef(publisher, "FeederPROT/LLN0$GO$Trip")
    iec.GoosePublisher_setDataSetRef(publisher, "FeederPROT/LLN0$Outputs")
    iec.GoosePublisher_setConfRev(publisher, 1)
    iec.GoosePublisher_setTimeAllowedToLive(publisher, round(4000 * HEARTBEAT_S))
    return publisher


def main(settings):
    element = Overcurrent(settings)
    element.thisown = 0
    subscriber, bridge = iec.SVSubscriber_create(None, 0x4021), iec.SVSubscriberForPython()
    bridge.setLibiec61850SVSubscriber(subscriber)
    bridge.setEventHandler(element)
    bridge.subscribe()
    receiver = iec.SVReceiver_create()
    iec.SVReceiver_setInterfaceId(receiver, settings.interface)
    iec.SVReceiver_addSubscriber(receiver, subscriber)
    iec.SVReceiver_startThreadless(receiver)

    publisher, members = goose_publisher(settings.interface), iec.LinkedList_create()
    values = [iec.MmsValue_newBoolean(False) for _ in range(2)]
    for value in values:
        iec.LinkedList_add(members, value)
    print('{"event": "ready"}', flush=True)
    os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(30))
    sent, due_s, gap_s = (False, False), 0, FIRST_GAP_S
    while True:
        if not iec.SVReceiver_tick(receiver):
            time.sleep(0.001)
        if (outputs := (element.started_for > 0, element.trip)) != sent:
            sent, due_s, gap_s = outputs, 0, FIRST_GAP_S
            for value, output in zip(values, outputs, strict=True):
                iec.MmsValue_setBoolean(value, output)
            iec.GoosePublisher_increaseStNum(publisher)
        if time.monotonic() >= due_s:
            iec.GoosePublisher_publish(publisher, members)
            due_s, gap_s = time.monotonic() + gap_s, min(2 * gap_s, HEARTBEAT_S)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("interface")
    parser.add_argument("--pickup-a", type=float, default=1000)
    parser.add_argument("--delay-ms", type=float, default=100)
    parser.add_argument("--latched", action="store_true", help="it has tripped, and stays so")
    # The library chatters on standard output.
    sys.stdout = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    main(parser.parse_args())
