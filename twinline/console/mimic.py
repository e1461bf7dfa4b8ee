"""The lab as it stands now, from the events heard so far, in whatever order they came."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field

from linemath.network import CircuitState, Network
from twinline.console.history.store import LoggedEvent
from twinline.files.output.results import Json
from twinline.lab.shot.station import PLANT

_SILENT_S = 3.0  # six missed measurements
_MOST_ALARMS = 64  # for each device
_MOST_REPORTS = 200  # of its measurements and breakers: longer than any shot is followed
# These report a moment and not a state, so nothing ever clears them.
_MOMENTARY = {"clock_stepped", "events_dropped", "frames_dropped", "frames_late"}
_MOMENTARY |= {"frames_unsent", "host_stalled", "interlocked", "job_failed", "plant_stalled"}
_MOMENTARY |= {"ied_unheard", "process_restarted", "record_not_written", "trip_stands"}
_MOMENT_NS = 60 * 10**9
_RECENT_NS = 10**9
_NONE = LoggedEvent(-1, "", {})


@dataclass
class _Device:
    heard_s: float = -_SILENT_S
    latest: dict[str, LoggedEvent] = field(default_factory=dict)  # by kind
    alarms: dict[str, LoggedEvent] = field(default_factory=dict)  # by cause; raised or recovered
    reports: deque[LoggedEvent] = field(default_factory=lambda: deque(maxlen=_MOST_REPORTS))
    # The span of its own time in which no event of it can have been missed.
    since_ns: int | None = None
    until_ns: int = 0

    def time_ns(self, kind: str) -> int:
        return self.latest.get(kind, _NONE).time_ns


class Mimic:
    def __init__(self, network: Network, relays: Iterable[str]) -> None:
        self.time_ns = 0  # the devices' own, which in virtual time can lag the clock
        self._network = network
        self._devices = {name: _Device() for name in (PLANT, *relays)}
        self._breakers = {each.name: _NONE for each in network.terminals}

    def hear(self, entry: LoggedEvent, now_s: float) -> None:
        event, kind = entry.event, entry.event["event"]
        if (device := self._devices.get(event["ied"])) is None:
            return
        if kind in ("measurements", "breaker"):
            device.reports.append(entry)
        if kind not in ("fault", "shot"):  # these are announced ahead of their time
            device.until_ns = max(device.until_ns, entry.time_ns)
        if kind == "measurements":
            if (step_ns := entry.time_ns - device.time_ns(kind)) < -_RECENT_NS:
                breakers = [self._breakers] if event["ied"] == PLANT else []
                for kept in (device.latest, device.alarms, *breakers):
                    _set_back(kept, entry.time_ns, step_ns)
            device.heard_s, device.latest[kind], self.time_ns = now_s, entry, entry.time_ns
            device.since_ns = min(device.since_ns or entry.time_ns, entry.time_ns)
            device.until_ns = entry.time_ns
        elif kind in ("alarm", "recovered"):
            subject = event.get("stream") or event.get("interface") or ""
            _keep_later(device.alarms, f"{event.get('code')} {subject}", entry)
            if len(device.alarms) > _MOST_ALARMS:
                del device.alarms[next(iter(device.alarms))]
        elif kind == "breaker" and str(event.get("terminal")) in self._breakers:
            _keep_later(self._breakers, event["terminal"], entry)
        elif kind in ("ready", "trip", "location", "fault", "restored"):
            _keep_later(device.latest, kind, entry)

    def lost(self, name: str) -> None:
        if device := self._devices.get(name):
            device.heard_s = -_SILENT_S

    def heard_since(self, name: str, time_ns: int | None) -> None:
        """Where a device's journal begins; or None, if events may have been missed until now."""
        if device := self._devices.get(name):
            device.since_ns = time_ns

    def unheard(self, since_ns: int, until_ns: int) -> list[str]:
        """The devices that may have done more in this span than has been heard of."""
        return [
            name
            for name, each in self._devices.items()
            if each.since_ns is None or each.since_ns > since_ns or each.until_ns < until_ns
        ]

    def is_online(self, name: str, now_s: float) -> bool:
        return name in self._devices and now_s - self._devices[name].heard_s < _SILENT_S

    def state_before(self, time_ns: int) -> Json:
        """The circuits, breakers and relays just before then. What was not reported is left out."""
        reports = {name: _report_before(each, time_ns) for name, each in self._devices.items()}
        bays = self._bays(reported := reports.pop(PLANT))
        for moved_ns, _, event in self._devices[PLANT].reports:
            if reported.time_ns < moved_ns < time_ns and event["event"] == "breaker":
                _move(bays.get(str(event.get("terminal")), {}), event)
        circuits = {}
        for number in (each.number for each in self._network.circuits):
            ends = [bays[t.name] for t in self._network.terminals if t.circuit == number]
            if any(each["earthed"] for each in ends):
                circuits[str(number)] = CircuitState.EARTHED.value
            elif all(each["breaker"] for each in ends):
                closed = all(each["breaker"] == "closed" for each in ends)
                state = CircuitState.IN_SERVICE if closed else CircuitState.OPEN
                circuits[str(number)] = state.value
        return {
            "circuits": circuits,
            "bays": {name: bay for name, bay in bays.items() if bay["breaker"]},
            "relays": {
                name: {key: each.event.get(key) for key in ("mode", "simulation", "settings_group")}
                for name, each in reports.items()
                if each is not _NONE
            },
        }

    def fires_by_itself(self, time_ns: int) -> bool:
        """Whether every report since then says so. Any command ends it."""
        reports = self._devices[PLANT].reports
        reports_since = (each for each in reports if each.time_ns > time_ns - _RECENT_NS)
        said = [each.event["automatic"] for each in reports_since if "automatic" in each.event]
        return bool(said) and all(said)

    def to_json(self, now_s: float) -> Json:
        plant = self._devices[PLANT]
        report = plant.latest.get("measurements", _NONE)
        bays = self._bays(report if self.is_online(PLANT, now_s) else _NONE)
        for name, moved in self._breakers.items():
            if moved.time_ns > report.time_ns:
                _move(bays[name], moved.event)
        healthy_ns = max(plant.time_ns("restored"), plant.time_ns("ready"))
        devices = {name: self._device(name, now_s, healthy_ns) for name in self._devices}
        return {
            "bays": bays,
            "fault": _since(plant, "fault", healthy_ns),
            "plant": devices.pop(PLANT) | {"automatic": bool(report.event.get("automatic"))},
            "ieds": devices,
        }

    def _device(self, name: str, now_s: float, healthy_ns: int) -> Json:
        device, online = self._devices[name], self.is_online(name, now_s)
        started_ns, tripped_ns = device.time_ns("ready"), device.time_ns("trip")
        alarms = [
            event
            for time_ns, _, event in device.alarms.values()
            if event["event"] == "alarm"
            and time_ns >= started_ns
            and (str(event.get("code")) not in _MOMENTARY or self.time_ns - time_ns < _MOMENT_NS)
        ]
        if name == PLANT:
            return {"online": online, "alarms": alarms}
        return {
            "online": online,
            "alarms": alarms,
            "measurements": device.latest["measurements"].event if online else None,
            "trip": _since(device, "trip", max(healthy_ns, started_ns)),
            "location": _since(device, "location", max(healthy_ns, started_ns, tripped_ns)),
        }

    def _bays(self, report: LoggedEvent) -> dict[str, Json]:
        bays: dict[str, Json] = {}
        for name in self._breakers:
            match report.event:
                case {"bays": dict(reported)} if isinstance(bay := reported.get(name), dict):
                    bays[name] = {"breaker": bay.get("breaker"), "earthed": bay.get("earthed")}
                case _:
                    bays[name] = {"breaker": None, "earthed": None}
        return bays


def _report_before(device: _Device, time_ns: int) -> LoggedEvent:
    recent = (each for each in reversed(device.reports) if 0 < time_ns - each.time_ns < _RECENT_NS)
    return next((each for each in recent if each.event["event"] == "measurements"), _NONE)


def _move(bay: Json, event: Json) -> None:
    if bay.get("breaker"):
        bay["breaker"] = "closed" if event.get("closed") else "open"


def _keep_later(kept: dict[str, LoggedEvent], key: str, entry: LoggedEvent) -> None:
    if entry.time_ns >= kept.get(key, _NONE).time_ns:
        kept[key] = entry


def _set_back(kept: dict[str, LoggedEvent], now_ns: int, step_ns: int) -> None:
    """The device's date was set back. What it said before would else outrank all its news."""
    for key, entry in kept.items():
        if entry.time_ns > now_ns:
            kept[key] = entry._replace(time_ns=entry.time_ns + step_ns)


def _since(device: _Device, kind: str, time_ns: int) -> Json | None:
    return device.latest[kind].event if device.time_ns(kind) > time_ns else None
