"""Run the plant and an SCD's merging units on an interface."""

import itertools
import math
from collections.abc import Callable, Sequence
from pathlib import Path

from linemath.finding import Finding
from linemath.network import Fault, Network
from merging_unit.cycle import Cycle
from merging_unit.events import RestoredEvent
from scl.config import UnitConfig
from scl.devices.identity import unit_names
from scl.devices.unit import unit_config
from scl.link_delays import read_link_delays
from scl.reading.document import Document, read_scl
from twinline.errors import TwinlineError, user_errors
from twinline.files.scenario import Scenario, load_scenario
from twinline.files.syntax.keys import normalised
from twinline.lab.daemons.control import remote_control
from twinline.lab.daemons.synchronism import ClockWatch, on_this_host
from twinline.lab.devices import build_plant, link_notices
from twinline.lab.impairments import stream_names
from twinline.runtime.process.daemon import run_daemon
from twinline.runtime.reporting.broker import parse_broker
from twinline.runtime.reporting.event_json import EventJson
from twinline.runtime.reporting.reporter import Reporting
from twinline.runtime.wire.safety import Access, AddressCheck, Claim, need_arming

_CLEARING_S = 0.2  # for the relays and breakers to answer the last thing in a shot
# All are drawn before the first sample. At the default period they repeat after 11 hours.
_MOST_DRAWN = 2000


@user_errors()
def run_merging_units(
    scd: str | Path,
    scenario_path: str | Path,
    access: Access,
    show: Callable[[EventJson], None],
    *,
    units: Sequence[str] = (),
    period_s: float = 20.0,
    shots: int | None = None,
    smp_synch: int | None = None,
    mqtt_url: str | None = None,
    token_file: str | Path | None = None,
) -> None:
    """Until SIGTERM or Ctrl-C, or until the line is restored after the last of `shots`.

    With 0 shots it carries load for ever. A unit is a name, or NAME=BAY to say where it stands.
    """
    scenario, document = load_scenario(scenario_path, None), read_scl(scd)
    configs, notices = _configure(document, units, scenario.network)
    options, clock_notices = on_this_host(scenario.plant, smp_synch)
    cycle = None if shots == 0 else Cycle(faults_in_turn(scenario), period_s)
    notices += period_notices(scenario, period_s) if cycle else []
    need_arming(access)
    broker = parse_broker(mqtt_url) if mqtt_url else None
    control = remote_control(broker, token_file, network=scenario.network)
    notices += clock_notices + _impairment_notices(scenario, configs)
    notices += link_notices(scenario, read_link_delays(document))
    plant = build_plant(
        scenario.network, options, configs, scenario.impairments, cycle, access.simulate
    )
    restored = itertools.count(1)
    with AddressCheck(access, map(Claim.of, plant.published)) as address_check:
        run_daemon(
            [plant],
            address_check,
            Reporting(show, None, broker, control),
            notices,
            is_last=lambda event: isinstance(event, RestoredEvent) and next(restored) == shots,
            watch=ClockWatch() if smp_synch is None else None,
        )


def _configure(
    document: Document, wanted: Sequence[str], network: Network
) -> tuple[list[UnitConfig], list[Finding]]:
    ours = unit_names(document)
    if not (wanted or ours):
        senders = senders_of_samples(document)
        raise TwinlineError(
            "no_units",
            f"{document.name}: holds none of twinline's merging units. To stand in for another "
            f"maker's, give --unit with one of: {', '.join(senders) or 'none sends samples'}.",
        )
    bays = {terminal.name: terminal for terminal in network.terminals}
    configs: dict[str, UnitConfig] = {}
    notices = []
    for name, _, bay in (text.partition("=") for text in wanted or ours):
        if not bay and name not in ours:
            bay = next(iter(bays))
            message = f"{name} measures bay {bay}. Give --unit {name}=BAY for another."
            notices.append(Finding("bay_assumed", message))
        if bay and bay not in bays:
            raise TwinlineError(
                "unknown_bay",
                f"--unit {name}={bay}: there is no such bay. Use one of: {', '.join(bays)}.",
            )
        configs[name] = unit_config(document, name, bays.get(bay), network.frequency_hz)
    return list(configs.values()), notices


def faults_in_turn(scenario: Scenario) -> list[tuple[Fault, ...]]:
    """The scenario's own, or those of its `[random]`."""
    cases = scenario.cases
    if not cases.shots:
        return [scenario.faults]
    for key in (each for each in cases.keys if normalised(each.partition(".")[0]) != "fault"):
        raise TwinlineError(
            "not_drawn_live",
            f"{scenario.document.origin}: {key} cannot change while the plant runs. Vary only "
            "keys of the fault, or use `twinline study`.",
        )
    return [scenario.varied(case).faults for case in itertools.islice(cases, _MOST_DRAWN)]


def period_notices(scenario: Scenario, period_s: float) -> list[Finding]:
    delays_s = [0.0, *scenario.fault_times_s, *scenario.plant.delays_s(scenario.network.terminals)]
    delays_s += [each.start_s for each in scenario.impairments]
    least_s = 2 * (max(delays_s) - min(delays_s) + _CLEARING_S)
    message = (
        f"The line is restored after {period_s / 2:g} s, before all of the scenario has happened. "
        f"Give --period-s {math.ceil(least_s)} or more."
    )
    return [Finding("shot_cut_short", message)] if period_s < least_s else []


def senders_of_samples(document: Document) -> list[str]:
    return list(dict.fromkeys(block.ied.name for block in document.blocks if block.kind == "sv"))


def _impairment_notices(scenario: Scenario, units: Sequence[UnitConfig]) -> list[Finding]:
    return [
        Finding(
            "impairment_left_out", f"{name} is not sent from here, so its impairment is left out."
        )
        for name in (each.stream for each in scenario.impairments)
        if name not in stream_names(units)
    ]
