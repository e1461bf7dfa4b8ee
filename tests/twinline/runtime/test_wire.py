import ctypes
import os
import socket
import time

import numpy as np
import pytest

from processbus.frames import NO_TCI, STAMP, TCI, pack
from processbus.streams import Address, GooseStream
from tests.support.lan import cable, ip, plug_in, private_lan, send_raw
from tests.support.processes import eventually
from tests.support.toys import ECHOES, MS, TICKS, Echo, Ticker, heard, toy_frame
from twinline.errors import TwinlineError
from twinline.runtime import clock as clock_module
from twinline.runtime.clock import Clock
from twinline.runtime.frame_log import FrameLog
from twinline.runtime.priority import real_time_is_granted
from twinline.runtime.process.health import HostHealth
from twinline.runtime.process.host import Host
from twinline.runtime.process.link import Link
from twinline.runtime.process.outlet import Outlet
from twinline.runtime.process.replay import play
from twinline.runtime.process.worker import Worker
from twinline.runtime.wire.interfaces import find_interfaces
from twinline.runtime.wire.ports import FrameFilter, Ports


@pytest.fixture(autouse=True)
def lan():
    with private_lan():
        yield


def attach(*names, streams=(TICKS, ECHOES), armed=False, clock=None):
    interest = FrameFilter.of(streams) if streams else FrameFilter.of_everything()
    return Ports.open(names, clock or Clock(), interest, armed=armed)


def arrivals(ports):
    time.sleep(0.05)  # a veth delivers within the send, unless the kernel is busy with other frames
    return ports.read()


def numbers(stream, frames):
    return [number for _, number in heard(stream, frames)]


@pytest.mark.parametrize("streams", [(ECHOES,), ()], ids=["subscriber", "listener"])
def test_a_port_that_filters_multicast_lets_our_groups_in(streams):
    ip("link add m0 link a1 type macvlan mode bridge")
    plug_in("m0")
    with socket.socket(socket.AF_PACKET, socket.SOCK_RAW, 0) as unjoined:
        unjoined.bind(("m0", 3))
        unjoined.settimeout(0.05)
        send_raw("a0", toy_frame(ECHOES, 1, vlan_id=None))
        with pytest.raises(TimeoutError):
            while unjoined.recv(2048)[:6] != ECHOES.address.mac:
                pass
    with attach("m0", streams=streams) as ports:

        def repeated_and_heard():  # the kernel opens the filter, and delivers, from work queues
            send_raw("a0", toy_frame(ECHOES, 2, vlan_id=None))
            return 2 in numbers(ECHOES, ports.read())

        assert eventually(repeated_and_heard)


def test_the_vlan_that_the_kernel_strips_is_read_from_the_ring():
    with attach("a1") as ports:
        send_raw("a0", *(toy_frame(TICKS, 1, vlan_id) for vlan_id in (100, 0, None)))
        frames = arrivals(ports)
        assert frames.table[:, TCI].tolist() == [0x8064, 0x8000, NO_TCI]
        assert frames.frame(0) == toy_frame(TICKS, 1, vlan_id=None)


@pytest.mark.parametrize("streams", [(ECHOES,), ()], ids=["subscriber", "listener"])
@pytest.mark.parametrize("interface", ["lo", "a0"])
def test_everyone_on_one_interface_hears_each_frame_once(interface, streams):
    with (
        attach(interface, streams=streams, armed=True) as sender,
        attach(interface, streams=streams) as neighbour,
    ):
        sender.send(pack([(5, toy_frame(ECHOES, n)) for n in range(100)]), now_ns=5)
        for ports in (sender, neighbour):
            assert numbers(ECHOES, arrivals(ports)) == list(range(100))


def test_nothing_is_sent_unless_armed():
    with attach("a0") as unarmed, attach("a1") as far_end:
        unarmed.send(pack([(5, toy_frame(ECHOES, 1))]), now_ns=5)
        assert arrivals(far_end).size == 0


def test_the_kernel_passes_only_the_subscribed_addresses():
    def stream(number):
        return GooseStream("", Address(bytes([1, 0x0C, 0xCD, 1, 0, number]), 1), "", "", 1)

    with attach("a1", streams=[stream(n) for n in (3, 4, 5, 9)]) as ports:
        send_raw("a0", *(toy_frame(stream(n), n) for n in range(12)))
        assert [frame[5] for _, frame in arrivals(ports).stamped()] == [3, 4, 5, 9]


def test_a_full_ring_counts_its_drops_and_goes_on():
    with attach("a1", streams=[ECHOES]) as ports:
        send_raw("a0", *(toy_frame(ECHOES, n) for n in range(2100)))
        assert numbers(ECHOES, arrivals(ports)) == list(range(2048))
        assert ports.dropped() == 52
        assert ports.read().size == 0
        send_raw("a0", toy_frame(ECHOES, 7))
        assert numbers(ECHOES, arrivals(ports)) == [7]


@pytest.mark.parametrize("order", [("a0", "a1"), ("a1", "a0")])
def test_a_subnet_picks_its_interface_whatever_the_order(order):
    ip(f"address add 172.30.61.7/24 dev {order[0]}")
    ip(f"address add 172.18.0.7/16 dev {order[1]}")
    assert find_interfaces(["172.30.61.0/24"]) == [order[0]]
    with pytest.raises(TwinlineError, match="several interfaces"):
        find_interfaces(["172.16.0.0/12"])


@pytest.mark.parametrize(
    ("wanted", "remedy"),
    [
        (["eth9"], "one of: lo"),
        (["10.1.0.0/16"], "no interface has"),
        (["a1"], "ip link set a1 up"),
        (["lo", "lo"], "two different"),
    ],
)
def test_a_wrong_interface_is_refused_with_the_remedy(wanted, remedy):
    ip("link set a1 down")
    with pytest.raises(TwinlineError, match=remedy):
        find_interfaces(wanted)


@pytest.mark.parametrize("removed", [False, True])
def test_a_link_that_goes_and_returns_is_reported_and_used_again(removed):
    clock = Clock()
    with attach("a0", armed=True) as ports:
        health = HostHealth(ports, clock, [])
        ip("link delete a0" if removed else "link set a0 down")
        ports.send(pack([(5, toy_frame(ECHOES, 1))]), now_ns=5)
        assert [t.code for t in health.check(clock.now_ns())] == ["link_down", "frames_unsent"]
        cable("a0", "a1") if removed else plug_in("a0")
        assert [(t.code, t.kind) for t in health.check(clock.now_ns())] == [
            ("link_down", "recovered")
        ]
        with attach("a1") as far_end:
            ports.send(pack([(5, toy_frame(ECHOES, 2))]), now_ns=5)
            send_raw("a1", toy_frame(TICKS, 3))
            assert numbers(ECHOES, arrivals(far_end)) == [2]
        assert numbers(TICKS, ports.read()) == [3]


@pytest.mark.live
def test_queued_frames_leave_in_the_order_of_their_stamps_and_never_early():
    clock = Clock()
    with attach("a0", armed=True, clock=clock) as ports, attach("a1", clock=clock) as far_end:
        now_ns = clock.now_ns()
        due = {n: now_ns + 200 * MS + n * MS for n in range(50)}
        for batch in (range(49, 0, -2), range(0, 50, 2)):
            ports.send(pack((due[n], toy_frame(TICKS, n)) for n in batch), now_ns)
        ports.send(pack([(now_ns, toy_frame(ECHOES, 1))]), now_ns)
        assert numbers(ECHOES, far_end.read()) == [1]
        ports.send(pack([(now_ns - 1000 * MS, toy_frame(TICKS, 99))]), now_ns)
        eventually(lambda: not ports.waiting)
        sent = heard(TICKS, arrivals(far_end))
        assert [n for _, n in sent] == list(range(50))
        assert all(at > due[n] - 5000 for at, n in sent)
        assert ports.send_counts()[:2] == (51, 1)


@pytest.mark.parametrize("seconds", [2, pytest.param(10, marks=pytest.mark.full)])
@pytest.mark.live
def test_4000_frames_a_second_are_sent_evenly_and_without_drift(seconds):
    clock, log, count = Clock(), FrameLog(), 4000 * seconds
    frames = pack((n * 250_000, toy_frame(TICKS, n)) for n in range(count))
    with attach("a0", armed=True) as ports, attach("a1", streams=()) as far_end:
        play([frames], ports, clock, stop=lambda: log.append(far_end.read()))
        log.append(arrivals(far_end))
    assert numbers(TICKS, log.rows()) == list(range(count))
    stamps = log.rows().table[:, STAMP]
    offsets = stamps - frames.table[:, STAMP]
    assert np.median(np.diff(stamps)) == pytest.approx(250_000, abs=5000)
    assert abs(offsets[-2000:].min() - offsets[:2000].min()) < 50_000


@pytest.mark.parametrize("step_s", [3600, -3600])
@pytest.mark.live
def test_a_step_of_the_wall_clock_neither_hangs_nor_hurries_a_device(step_s, monkeypatch):
    """The devices' clock is set wrong, which to them is the same as the wall clock stepping."""
    with monkeypatch.context() as before:
        offset_ns = clock_module._wall_offset_ns() - step_s * 10**9
        before.setattr(clock_module, "_wall_offset_ns", lambda: offset_ns)
        clock = Clock()
    ours, theirs = socket.socketpair()
    echo = Echo()
    with ours, theirs, attach("lo", armed=True, clock=clock) as ports:
        host = Host([Ticker(), echo], ports, clock, [Outlet(Link(ours))], Worker())
        host.run(stop=lambda: len(echo.ticks) > 2000)
        alarms = [e.fields for e in Link(theirs).receive() if e.kind == "alarm"]
    assert alarms[0]["code"] == "clock_stepped" and f"{step_s:+.3f} s" in alarms[0]["message"]
    stamps, ticks = np.array(echo.ticks).T
    assert set(np.diff(ticks)) == {1}
    assert np.median(np.diff(stamps)) == pytest.approx(250_000, abs=5000)


@pytest.mark.live
@pytest.mark.parametrize(("give_way_s", "last"), [(60, 40), (0, 41)])
def test_a_relay_gives_way_to_others_only_just_after_an_alert(give_way_s, last, monkeypatch):
    monkeypatch.setattr("twinline.runtime.process.host._GIVE_WAY_NS", give_way_s * 10**9)
    priorities = []

    class AlertTwice(Echo):
        def step(self, now_ns, frames, messages=()):
            priorities.append(os.sched_getparam(0).sched_priority)
            return super().step(now_ns, frames)._replace(alert=len(priorities) in (2, 3))

    with attach("lo") as ports:
        Host([AlertTwice()], ports, Clock(), [], Worker()).run(stop=lambda: len(priorities) == 5)
    assert priorities == ([40, 41, 41, 41, last] if real_time_is_granted() else [0] * 5)


@pytest.mark.live
def test_a_busy_python_thread_does_not_hold_up_the_sender():
    clock = Clock()
    with attach("a0", armed=True, clock=clock) as ports, attach("a1", clock=clock) as far_end:
        now_ns = clock.now_ns()
        ports.send(
            pack((now_ns + 100 * MS + n * MS, toy_frame(TICKS, n)) for n in range(50)), now_ns
        )
        time.sleep(0.05)
        ctypes.PyDLL(None).usleep(500_000)  # keeps the GIL
        released_ns = clock.now_ns()
        sent = heard(TICKS, far_end.read())
    assert len(sent) == 50 and sent[-1][0] < released_ns - 50 * MS
