"""libiec61850 at the other end of a cable, in a process of its own.

    python -m tests.support.libiec61850_peer send|receive INTERFACE

It sends, or prints as JSON lines, the streams `SV` and `GOOSE` of `tests.support.streams`.
"""

import json
import os
import sys
import time

import pyiec61850.pyiec61850 as iec

SV_ID, SV_APPID, GOCB_REF, GOOSE_APPID = "LABMU0101", 0x4001, "S1LD0/LLN0$GO$Trip", 1


def address(group, appid):
    parameters = iec.CommParameters()
    parameters.appId, parameters.vlanId, parameters.vlanPriority = appid, 100, 4
    iec.CommParameters_setDstAddress(parameters, 0x01, 0x0C, 0xCD, group, 0, 1)
    return parameters


def structure(*members):
    value = iec.MmsValue_createEmptyStructure(len(members))
    for position, member in enumerate(members):
        iec.MmsValue_setElement(value, position, member)
    return value


def bit_string(bits):
    value = iec.MmsValue_newBitString(len(bits))
    for position, bit in enumerate(bits):
        iec.MmsValue_setBitStringBit(value, position, bit == "1")
    return value


def send(interface):
    unit = iec.SVPublisher_createEx(address(4, SV_APPID), interface, True)
    asdu = iec.SVPublisher_addASDU(unit, SV_ID, None, 1)
    places = [
        (iec.SVPublisher_ASDU_addINT32(asdu), iec.SVPublisher_ASDU_addQuality(asdu))
        for _ in range(8)
    ]
    iec.SVPublisher_setupComplete(unit)
    for sample in range(40):
        for channel, (value, quality) in enumerate(places):
            iec.SVPublisher_ASDU_setINT32(asdu, value, (sample - 20) * 1000 + channel)
            iec.SVPublisher_ASDU_setQuality(asdu, quality, 2 * (channel == 7))
        iec.SVPublisher_ASDU_setSmpCnt(asdu, (3980 + sample) % 4000)
        iec.SVPublisher_publish(unit)

    relay = iec.GoosePublisher_createEx(address(1, GOOSE_APPID), interface, True)
    iec.GoosePublisher_setGoCbRef(relay, GOCB_REF)
    iec.GoosePublisher_setDataSetRef(relay, "S1LD0/LLN0$Trip")
    iec.GoosePublisher_setConfRev(relay, 1)
    iec.GoosePublisher_setTimeAllowedToLive(relay, 40000)
    for trip in (False, True):
        vector = structure(*(structure(iec.MmsValue_newFloat(part)) for part in (1000.0, 270.0)))
        members = iec.LinkedList_create()
        for member in (
            iec.MmsValue_newBoolean(trip),
            bit_string("0" * 13),
            bit_string("10"),
            iec.MmsValue_newIntegerFromInt32(-200),
            structure(vector, bit_string("0" * 13), iec.MmsValue_newUtcTime(1_700_000_000)),
        ):
            iec.LinkedList_add(members, member)
        iec.GoosePublisher_publish(relay, members)
        iec.GoosePublisher_increaseStNum(relay)


def plain(value):
    kind = iec.MmsValue_getType(value)
    if kind in (iec.MMS_STRUCTURE, iec.MMS_ARRAY):
        size = iec.MmsValue_getArraySize(value)
        return [plain(iec.MmsValue_getElement(value, position)) for position in range(size)]
    if kind == iec.MMS_BIT_STRING:
        bits = range(iec.MmsValue_getBitStringSize(value))
        return "".join(str(int(iec.MmsValue_getBitStringBit(value, bit))) for bit in bits)
    return {
        iec.MMS_BOOLEAN: iec.MmsValue_getBoolean,
        iec.MMS_INTEGER: iec.MmsValue_toInt32,
        iec.MMS_FLOAT: iec.MmsValue_toFloat,
        iec.MMS_UTC_TIME: iec.MmsValue_toUnixTimestamp,
    }[kind](value)


def say(event, **fields):
    print(json.dumps({"event": event, **fields}), flush=True)


class Samples(iec.SVHandler):
    def trigger(self):
        asdu = self._libiec61850_sv_asdu
        say(
            "sv",
            id=iec.SVSubscriber_ASDU_getSvId(asdu),
            smp_cnt=iec.SVSubscriber_ASDU_getSmpCnt(asdu),
            values=[iec.SVSubscriber_ASDU_getINT32(asdu, 8 * n) for n in range(8)],
            quality=[iec.SVSubscriber_ASDU_getQuality(asdu, 8 * n + 4) for n in range(8)],
        )


class States(iec.GooseHandler):
    def trigger(self):
        subscriber = self._libiec61850_goose_subscriber
        say(
            "goose",
            valid=iec.GooseSubscriber_isValid(subscriber),
            simulated=iec.GooseSubscriber_isTest(subscriber),
            st_num=iec.GooseSubscriber_getStNum(subscriber),
            values=plain(iec.GooseSubscriber_getDataSetValues(subscriber)),
        )


def receive(interface):
    ticks, kept = [], []
    for kind, subscriber, handler in (
        ("SV", iec.SVSubscriber_create(None, SV_APPID), Samples()),
        ("Goose", iec.GooseSubscriber_create(GOCB_REF, None), States()),
    ):
        handler.thisown = 0
        bridge = getattr(iec, f"{kind}SubscriberForPython")()
        getattr(bridge, f"setLibiec61850{kind}Subscriber")(subscriber)
        bridge.setEventHandler(handler)
        bridge.subscribe()
        receiver = getattr(iec, f"{kind}Receiver_create")()
        getattr(iec, f"{kind}Receiver_setInterfaceId")(receiver, interface)
        getattr(iec, f"{kind}Receiver_addSubscriber")(receiver, subscriber)
        getattr(iec, f"{kind}Receiver_startThreadless")(receiver)
        ticks.append((getattr(iec, f"{kind}Receiver_tick"), receiver))
        kept += [bridge, handler]
    for tick, receiver in ticks:  # the first tick binds the socket, and frames can be lost in that
        tick(receiver)
    say("ready")
    while True:
        if not sum(tick(receiver) for tick, receiver in ticks):
            time.sleep(0.002)


if __name__ == "__main__":
    # The library chatters on standard output.
    sys.stdout = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    {"send": send, "receive": receive}[sys.argv[1]](sys.argv[2])
