"""A LAN of the test's own: a new network namespace with veth pairs, and programs running on it."""

import ctypes
import json
import os
import signal
import socket
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext, suppress
from unittest.mock import patch

import twinline
from tests.support.cli import TWINLINE
from tests.support.needs import need_program, need_root
from tests.support.processes import eventually

_NEW_NETWORK = 0x40000000


def ip(command):
    subprocess.run([need_program("ip"), *command.split()], check=True)


def cable(one, other):
    ip(f"link add {one} type veth peer name {other}")
    plug_in(one, other)


def plug_in(*names):
    for name in names:
        ip(f"link set {name} up")

    def can_send():
        """The kernel starts each link's queue a little after its carrier, a veth's peer's too."""
        links = json.loads(subprocess.check_output(["ip", "-json", "link"]))
        states = {
            each["ifname"]: each["operstate"] for each in links if "LOWER_UP" in each["flags"]
        }
        return names[0] in states and set(states.values()) <= {"UP", "UNKNOWN"}

    eventually(can_send)


@contextmanager
def private_lan():
    """Moves this thread, and what it starts, to where there are only `lo` and the cable a0-a1."""
    need_root()
    libc = ctypes.CDLL(None, use_errno=True)
    with open("/proc/thread-self/ns/net") as home:
        assert libc.unshare(_NEW_NETWORK) == 0, os.strerror(ctypes.get_errno())
        try:
            ip("link set lo up")
            cable("a0", "a1")
            yield
        finally:
            assert libc.setns(home.fileno(), _NEW_NETWORK) == 0


def send_raw(interface, *frames):
    with socket.socket(socket.AF_PACKET, socket.SOCK_RAW, 0) as raw:
        raw.bind((interface, 0))
        for frame in frames:
            raw.send(frame)


class Running:
    """A program in the background, with the lines that it has written so far."""

    def __init__(self, *command, **options):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        self.process = subprocess.Popen(list(map(str, command)), **pipes, **options)
        self.out, self.err = [], []
        self._readers = [
            threading.Thread(target=lines.extend, args=(stream,), daemon=True)
            for lines, stream in ((self.out, self.process.stdout), (self.err, self.process.stderr))
        ]
        for reader in self._readers:
            reader.start()

    def events(self, kind, **fields):
        wanted = {"event": kind, **fields}.items()
        return [event for event in map(json.loads, list(self.out)) if wanted <= event.items()]

    def wait_for(self, kind, count=1, timeout_s=None, **fields):
        """A daemon that is the first to start may compile its kernels before it is ready."""

        def enough():
            assert self.process.poll() is None, self.err
            return self.events(kind, **fields)[count - 1 :]

        return eventually(enough, timeout_s or (600 if kind == "ready" else 120))[0]

    def stop(self, number=signal.SIGTERM):
        self.process.send_signal(number)
        return self.wait()

    def wait(self):
        """Until it and all its children have closed their output."""
        status = self.process.wait(120)
        for reader in self._readers:
            reader.join(20)
            assert not reader.is_alive(), "a child has outlived it"
        return status

    def __enter__(self):
        return self

    def __exit__(self, *_):
        with suppress(subprocess.TimeoutExpired):
            self.process.terminate()
            self.process.wait(10)
        self.stop(signal.SIGKILL)
        self.process.stdout.close()
        self.process.stderr.close()


def daemon(*arguments, **options):
    return Running(*TWINLINE, *arguments, "--json", **options)


@contextmanager
def listening(*interfaces, **options):
    """Gives a function that stops `twinline.listen`, in a thread, and returns what it saw."""
    ready, stop = threading.Event(), threading.Event()
    with (
        patch("twinline.analysis.listening.stop_signals", lambda: nullcontext(stop.is_set)),
        ThreadPoolExecutor() as pool,
    ):
        seen = pool.submit(twinline.listen, interfaces, on_ready=ready.set, **options)
        eventually(lambda: ready.is_set() or (seen.done() and seen.result()), timeout_s=600)
        try:
            yield lambda: stop.set() or seen.result().to_json()
        finally:
            stop.set()


@contextmanager
def mosquitto(folder, *settings, port=1883):
    """Call it within `private_lan`, where every port is free."""
    lines = ["user root", f"listener {port} 127.0.0.1", *(settings or ["allow_anonymous true"])]
    (folder / "mosquitto.conf").write_text("\n".join(lines) + "\n")
    with Running(need_program("mosquitto"), "-c", folder / "mosquitto.conf") as broker:
        eventually(lambda: any("running" in line for line in broker.err))
        yield broker


@contextmanager
def mqtt_messages(port=1883):
    """Gives a list that fills with (topic, text, whether retained), heard by paho's own client."""
    from paho.mqtt.client import CallbackAPIVersion, Client

    messages, subscribed = [], threading.Event()
    client = Client(CallbackAPIVersion.VERSION2)
    client.on_subscribe = lambda *_: subscribed.set()
    client.on_message = lambda _, __, m: messages.append((m.topic, m.payload.decode(), m.retain))
    client.connect("127.0.0.1", port)
    client.subscribe("#", qos=1)
    client.loop_start()
    try:
        assert subscribed.wait(10)
        yield messages
    finally:
        client.disconnect()
        client.loop_stop()
