"""`twinline console`."""

from pathlib import Path
from typing import Annotated

import typer

from twinline.cli.output import JsonFlag, note, print_json, say


def console(
    lab: Annotated[bool, typer.Option("--lab", help="Start the plant and the relays too.")] = False,
    scenario: Annotated[
        Path | None,
        typer.Option("--scenario", metavar="SCENARIO", help="The line; else the shipped one."),
    ] = None,
    scd: Annotated[
        Path | None,
        typer.Option("--scd", metavar="SCD", help="The devices' SCD; else the scenario's."),
    ] = None,
    mqtt: Annotated[
        str | None,
        typer.Option(
            "--mqtt",
            metavar="URL",
            envvar="TWINLINE_MQTT",
            help="Use the broker at mqtt[s]://[USER:PASSWORD@]HOST[:PORT], and start none.",
        ),
    ] = None,
    interface: Annotated[
        str | None,
        typer.Option(
            "--interface",
            "-i",
            metavar="IF",
            help="Listen to the process bus here, for captures and the GOOSE timeline.",
        ),
    ] = None,
    listen: Annotated[
        str, typer.Option("--listen", metavar="HOST:PORT", help="Where to serve the page.")
    ] = "127.0.0.1:8061",
    one_interface: Annotated[
        bool,
        typer.Option(
            "--one-interface",
            help="Take connections only on the interface that has HOST's address.",
        ),
    ] = False,
    url: Annotated[
        str | None,
        typer.Option("--url", metavar="URL", help="The link to print, where a port is forwarded."),
    ] = None,
    out: Annotated[
        Path, typer.Option("--out", metavar="DIR", help="Keep the history here.")
    ] = Path("twinline-station"),
    token_file: Annotated[
        Path | None,
        typer.Option(
            "--token-file",
            metavar="FILE",
            envvar="TWINLINE_TOKEN_FILE",
            help="The token that changes need; made if missing. Else DIR/token. The variable "
            "TWINLINE_TOKEN overrides both.",
        ),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Serve a web page that shows and drives the lab.

    `twinline console --lab` needs nothing else: open the link that it prints.
    """
    import asyncio

    from twinline.console.opening import open_console
    from twinline.console.viewer.library import open_library
    from twinline.console.web.server import build_server, listen_on, page_url, serve, token_fragment
    from twinline.runtime.process.stopping import stop_signals

    listener, host = listen_on(listen, one_interface)
    with (
        listener,
        open_library() as library,
        open_console(
            out,
            lab=lab,
            scenario=scenario,
            scd=scd,
            mqtt=mqtt,
            interface=interface,
            token_file=token_file,
            warn=note,
        ) as (service, token),
    ):
        fragment = token_fragment(token)
        ready = {"schema": 1, "event": "ready", "url": (url or page_url(listener)) + fragment}
        ready |= {key: service.layout[key] for key in ("mode", "why_virtual", "broker")}

        def announce() -> None:
            if ready["why_virtual"]:
                note(f"The lab runs in virtual time, paced by the clock: {ready['why_virtual']}")
            if as_json:
                print_json(ready)
            else:
                say(f"MQTT broker: {ready['broker']}\nHistory: {service.history.path}")
                say(f"Open {ready['url']}")

        # uvicorn raises its signal again once it has stopped, and that is to end nothing early.
        with stop_signals():
            server = build_server(service, library, token, host)
            asyncio.run(serve(service, server, listener, announce))
