"""Bring a console up, with a broker and a lab of its own where it needs them."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from twinline.console.client import ConsoleClient
from twinline.console.history.capture import tap
from twinline.console.history.store import History
from twinline.console.hosted_lab import HostedLab
from twinline.console.service import Service
from twinline.errors import TwinlineError, user_errors
from twinline.files.output.atomic import prepare_folder
from twinline.files.scenario import demo_scenario, load_scenario
from twinline.lab.interpreters import interpreters
from twinline.lab.shot.station import load_station, station_for
from twinline.runtime.control.remote import Control
from twinline.runtime.control.token import find_token
from twinline.runtime.reporting.broker import parse_broker


@contextmanager
def open_console(
    out: str | Path,
    *,
    lab: bool = False,
    scenario: str | Path | None = None,
    scd: str | Path | None = None,
    mqtt: str | None = None,
    interface: str | None = None,
    token_file: str | Path | None = None,
    warn: Callable[[str], None] = lambda _: None,
) -> Iterator[tuple[Service, str]]:
    """Gives the service, yet to be run, and the token."""
    with user_errors(), ExitStack() as stack:
        if lab and interface:
            message = "--lab has a private process bus of its own. Leave out --interface."
            raise TwinlineError("lab_has_no_interface", message)
        broker = parse_broker(mqtt) if mqtt else None
        loaded = load_scenario(scenario or demo_scenario())
        station = load_station(scd) if scd else station_for(loaded)
        if scd and not scenario:
            warn("With no --scenario the page shows the shipped line, whatever the SCD is for.")
        prepare_folder(Path(out))
        history = stack.enter_context(closing(History(Path(out) / "history.sqlite")))
        token = find_token(token_file or Path(out) / "token")
        assert token is not None

        cut = stack.enter_context(tap(interface)) if interface else None
        if broker is None:
            from twinline.console.embedded_broker import USUAL_PORT, embedded_broker

            broker = stack.enter_context(embedded_broker())
            if broker.port != USUAL_PORT:
                warn(
                    f"Port {USUAL_PORT} is in use, so the console's broker took {broker.port}. "
                    "To use the broker that is there, give --mqtt mqtt://127.0.0.1."
                )
        hosted = None
        if lab:
            warn("Starting the lab.")
            relays = [each.name for each in station.relays]
            control = Control(token, interpreters(relays, loaded.network))
            factories = list(station.factories(loaded, live=True).values())
            impaired = station.impaired_relays(loaded)
            hosted = stack.enter_context(HostedLab(factories, broker, control, impaired))
            cut = hosted.cut
        client = ConsoleClient(broker, f"twinline{history.identity[:15]}", token)
        yield Service(loaded, station, history, client, hosted, cut, warn), token
