"""The lab as it is deployed: five daemons on the ports of a switch, and a broker."""

import json
from contextlib import ExitStack, contextmanager

from scl.stations import calero_scd
from tests.support.cli import TWINLINE
from tests.support.lan import Running, ip, mosquitto, plug_in, private_lan

PLANT = "plant"
RELAYS = ("S1", "S2", "R1", "R2")
SPARE_PORT = "spare"
# The shipped scenario's fault as its circuit's relays should see it, within 0.2% of the line.
TRUE_KM, TOLERANCE_KM = {"S1": 32, "R1": 8}, 0.08
_FIRST_START_S = 600  # kernels may have to be compiled


class DaemonLab:
    """Each device's interface has the device's name, and the switch's end is `to-` and that."""

    def __init__(self, stack, folder, plant_options, prefix, scd):
        self.folder, self.running = folder, {}
        self._stack, self._every_run = stack, []
        self._plant_options, self._prefix, self._scd = plant_options, prefix, scd

    def start_broker(self):
        self.broker = self._stack.enter_context(mosquitto(self.folder))

    def start(self, name):
        relay = ("ied", "--name", name, "--out", self.folder / "records")
        command = ("merging-unit", *self._plant_options) if name == PLANT else relay
        shared = ("--scd", self._scd, "-i", name, "--arm", "--mqtt", "mqtt://127.0.0.1")
        running = Running(*self._prefix, *TWINLINE, *command, *shared, "--json")
        self.running[name] = self._stack.enter_context(running)
        self._every_run.append(running)
        return running

    def events(self, kind, **fields):
        """From the logs of all the daemons, those that have ended included."""
        return [event for each in self._every_run for event in each.events(kind, **fields)]

    def logged(self):
        return [json.loads(line) for each in self._every_run for line in list(each.out)]

    def event_ids(self):
        return {event["id"] for event in self.logged()}

    def errors(self):
        return [line for each in self._every_run for line in each.err if "Traceback" in line]


@contextmanager
def daemon_lab(folder, *plant_options, prefix=(), scd=None):
    """In a private network, once the plant has heard every relay. `prefix` starts each daemon."""
    with private_lan(), ExitStack() as stack:
        ip("link add switch up type bridge")
        for name in (PLANT, *RELAYS, SPARE_PORT):
            ip(f"link add {name} type veth peer name to-{name}")
            ip(f"link set to-{name} master switch")
            plug_in(name, f"to-{name}")
        lab = DaemonLab(stack, folder, plant_options, prefix, scd or calero_scd())
        lab.start_broker()
        for relay in [lab.start(name) for name in RELAYS]:
            relay.wait_for("ready", timeout_s=_FIRST_START_S)
        lab.start(PLANT).wait_for("heard", timeout_s=_FIRST_START_S)
        yield lab


def is_right(location):
    found_km = location["location"]["distance_km"]
    return found_km is not None and abs(found_km - TRUE_KM[location["ied"]]) <= TOLERANCE_KM
