"""Run an SCD's relays on an interface."""

from collections.abc import Callable, Sequence
from pathlib import Path

from ied.config import ied_config
from linemath.finding import Finding
from scl.link_delays import read_link_delays
from scl.reading.document import read_scl
from twinline.errors import TwinlineError, user_errors
from twinline.files.output.atomic import prepare_folder
from twinline.files.plugins import PluginPaths, elements_of, read_plugins
from twinline.lab.daemons.control import remote_control
from twinline.lab.daemons.scada import mms_servers
from twinline.runtime.reporting.broker import parse_broker
from twinline.runtime.reporting.event_json import EventJson
from twinline.runtime.reporting.reporter import Reporting
from twinline.runtime.wire.safety import Access, AddressCheck, Claim


@user_errors()
def run_relays(
    scd: str | Path,
    names: Sequence[str],
    access: Access,
    show: Callable[[EventJson], None],
    out: str | Path | None = None,
    mqtt_url: str | None = None,
    mms: str | None = None,
    token_file: str | Path | None = None,
    plugins: PluginPaths = (),
) -> None:
    """Until SIGTERM or Ctrl-C. `show` must be picklable: another process gives it each event."""
    broker = parse_broker(mqtt_url) if mqtt_url else None
    document = read_scl(scd)
    files = read_plugins(plugins)
    configs = [ied_config(document, name, elements_of(files)) for name in names]
    links = read_link_delays(document)
    message = (
        f"The SCD's links delay the pilot by {1e3 * links.pilot_delay_s:g} ms, and the exchange by "
        f"{1e3 * links.link_delay_s:g} ms. On real channels, remove its <links> element."
    )
    notices = [Finding("links_delayed", message)] if any(links) else []
    claims = [Claim.of(each.stream) for config in configs for each in config.publications]
    folder = None if out is None else Path(out).absolute()
    with (
        mms_servers(mms, document, configs, folder) as servers,
        AddressCheck(access, claims) as address_check,
    ):
        if folder:
            prepare_folder(folder)
        control = remote_control(broker, token_file, [each.name for each in configs])
        # These take about as long to load as the address check has to listen.
        from twinline.files.earlier_faults import read_earlier_faults
        from twinline.lab.devices import build_relay
        from twinline.runtime.process.daemon import run_daemon

        relays = []
        for config in configs:
            try:
                earlier = read_earlier_faults(folder, config.name) if folder else []
            except TwinlineError as error:  # which must not keep a relay from protecting
                earlier = []
                notices.append(Finding(error.code, error.message))
            relays.append(
                build_relay(config, links, (), access.simulate, files, live=True, earlier=earlier)
            )
        run_daemon(
            relays, address_check, Reporting(show, folder, broker, control), notices, servers
        )
