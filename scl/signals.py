"""The names that join our devices to their SCD.

An output is a data object of the device's own logical device. An input is the `intAddr` of an
ExtRef, so binding that ExtRef to another source changes what the device listens to.
"""

import functools
from enum import IntEnum
from typing import NamedTuple

IED_LD = "LD0"
UNIT_LD = "MU01"


class Mode(IntEnum):
    """LLN0.Mod. The blocked modes hold back physical outputs: a unit has some, a relay none."""

    ON = 1
    BLOCKED = 2
    TEST = 3
    TEST_BLOCKED = 4
    OFF = 5


class Health(IntEnum):
    OK = 1
    WARNING = 2  # it protects, but an alarm stands
    ALARM = 3  # it cannot protect


class RecloseStatus(IntEnum):
    """RREC.AutoRecSt, as far as our relay uses it."""

    READY = 1
    IN_PROGRESS = 2
    SUCCESSFUL = 3
    WAIT_TO_COMPLETE = 7  # the reclaim time
    UNSUCCESSFUL = 10
    ABORTED = 11
    NOT_READY = 12


# Inputs from Sampled Values.
CHANNELS = ("VA", "VB", "VC", "IA", "IB", "IC")

# Phase A's voltage on the other side of the breaker, for a synchronism check. A unit that has it
# sends it as its fourth voltage, in place of VN.
SYNC_VOLTAGE = "VS"
SYNC_VT_PREFIX = "Syn"

# A merging unit's outputs.
BREAKER_POSITION = "XCBR1.Pos"
POLE_POSITIONS = ("XCBR2.Pos", "XCBR3.Pos", "XCBR4.Pos")
EARTH_SWITCH_POSITION = "XSWI1.Pos"
TRIP_COIL = "SCBR1.ColOpn"  # a trip has reached it

# Its inputs. TripA or CloseB moves one pole, and further ones may be numbered: Trip2, TripA2.
TRIP_INPUT = "Trip"
CLOSE_INPUT = "Close"
BUS_TRIP_INPUT = "BusTrip"  # opens every breaker of the unit's bus, the source's included
UNIT_INPUTS = (
    *(order + pole for order in (TRIP_INPUT, CLOSE_INPUT) for pole in ("", "A", "B", "C")),
    BUS_TRIP_INPUT,
)

# A relay's outputs to other devices.
TRIP = "PTRC1.Tr"
SEND_PERMISSIVE = "PSCH1.TxPrm"
SEND_BLOCK = "PSCH1.TxBlk"
PHASE_PERMISSIVE = "PhsPSCH1.TxPrm"
RETRIP = "RBRF1.OpIn"
BUS_TRIP = "RBRF1.OpEx"
INTERTRIP = "IntPSCH1.TxTr"
TRANSFER_TRIP = "DttPSCH1.TxTr"
RECLOSE = "RREC1.OpCls"
FROZEN_RESIDUAL = "FrzMMXU1.A.neut"
MEASURED_RESIDUAL = "MMXU1.A.neut"

OWN_POSITION = "Breaker.Pos"  # a relay's input; its elements declare the others that they take


# What a relay tells its far ends: the first wave's record number, arrival in ns past the second,
# rise in ns, sampling rate and direction; and the inception, then VA to IC before and in the fault.
ARRIVAL = (*(f"ArrGGIO1.IntIn{n}" for n in (1, 2, 3, 4)), "ArrGGIO1.AnIn1")
FAULT_PHASORS = (
    "ArrGGIO1.IntIn5",
    *(
        f"Far{state}MMXU1.{quantity}.phs{phase}"
        for state in ("Pre", "Flt")
        for quantity in ("PhV", "A")
        for phase in "ABC"
    ),
)


def far_channels(far_end: str) -> tuple[str, ...]:
    """The line differential's Sampled Values from the end called Remote, Remote2 and so on."""
    return tuple(f"{far_end}.{name}" for name in CHANNELS)


def remote_arrival(far_end: str) -> tuple[str, ...]:
    """The inputs from the far end that is called Remote, Remote2 and so on."""
    names = ("Record", "Arrival", "Rise", "Rate", "Direction")
    return tuple(f"{far_end}.Wave.{name}" for name in names)


def remote_phasors(far_end: str) -> tuple[str, ...]:
    names = ("Inception", *(f"Pre{name}" for name in CHANNELS), *CHANNELS)
    return tuple(f"{far_end}.Fault.{name}" for name in names)


class RequestMembers(NamedTuple):
    """The names of a request's members, in wire order."""

    counter: str
    inception_us: str  # past the top of the second, in sample time; -1 when unsynchronised
    start_us: str  # the window, from the inception
    end_us: str
    age_us: str  # from the inception to this request
    frequency_hz: str


class ReplyMembers(NamedTuple):
    """The names of a reply's members, in wire order."""

    counter: str
    start_us: str
    end_us: str
    reference: str
    residual: str  # 3I0
    phase_a: str
    phase_b: str
    phase_c: str
    prefault_a: str
    prefault_b: str
    prefault_c: str


REQUEST = RequestMembers._make([*(f"ReqGGIO1.IntIn{n}" for n in (1, 2, 3, 4, 5)), "ReqGGIO1.AnIn1"])


def reply_to(circuit: int) -> ReplyMembers:
    """The outputs that answer the relay of `circuit`."""
    return ReplyMembers(
        *(f"RepGGIO{circuit}.IntIn{n}" for n in (1, 2, 3, 4)),
        *(f"RepMMXU{circuit}.A.{part}" for part in ("neut", "phsA", "phsB", "phsC")),
        *(f"PreMMXU{circuit}.A.{part}" for part in ("phsA", "phsB", "phsC")),
    )


class ParallelInputs(NamedTuple):
    """The inputs that come from one parallel circuit."""

    currents: tuple[str, ...]  # IA, IB and IC, by Sampled Values
    position: str
    remote_position: str
    earth_position: str
    trip: str
    residual: str  # a frozen or plainly published 3I0
    request: RequestMembers
    reply: ReplyMembers


@functools.cache
def from_parallel(circuit: int) -> ParallelInputs:
    prefix = f"Parallel{circuit}"
    request = ("Counter", "Inception", "Start", "End", "Age", "Hz")
    reply = ("Counter", "Start", "End", "Ref", "3I0", "IA", "IB", "IC", "PreIA", "PreIB", "PreIC")
    return ParallelInputs(
        currents=tuple(f"{prefix}.I{phase}" for phase in "ABC"),
        position=f"{prefix}.Pos",
        remote_position=f"{prefix}.RemotePos",
        earth_position=f"{prefix}.EarthPos",
        trip=f"{prefix}.Trip",
        residual=f"{prefix}.3I0",
        request=RequestMembers(*(f"{prefix}.Request.{name}" for name in request)),
        reply=ReplyMembers(*(f"{prefix}.Reply.{name}" for name in reply)),
    )
