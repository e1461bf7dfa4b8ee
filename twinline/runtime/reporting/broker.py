"""Where an MQTT broker is, and what our topics on it are called."""

from dataclasses import dataclass, field
from urllib.parse import quote, unquote, urlsplit

from twinline.errors import TwinlineError

_PORTS = {"mqtt": 1883, "mqtts": 8883}


@dataclass(frozen=True)
class Broker:
    host: str
    port: int
    tls: bool = False
    username: str | None = None
    password: str | None = field(default=None, repr=False)

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"


def parse_broker(url: str) -> Broker:
    """`mqtt://` may be left out. A refusal never repeats the URL, which may hold a password."""
    url = url.strip()
    try:
        parts = urlsplit(url if "://" in url else f"mqtt://{url}")
        port = _PORTS[parts.scheme] if parts.port is None else parts.port
        beyond_port = parts.path.strip("/") or parts.query or parts.fragment
        if parts.scheme in _PORTS and parts.hostname and port and not beyond_port:
            parts.hostname.encode("idna")
            username, password = (
                text and unquote(text) for text in (parts.username, parts.password)
            )
            return Broker(parts.hostname, port, parts.scheme == "mqtts", username, password)
    except (ValueError, KeyError):
        pass
    raise TwinlineError(
        "bad_mqtt_url",
        "--mqtt is not a broker's URL. Write mqtt://HOST[:PORT], or mqtts:// for TLS, with "
        "USER:PASSWORD@ before the host if needed, and any / ? # in those as %2F %3F %23.",
    )


def topic(device: str, kind: str) -> str:
    """Percent-encoding keeps a name to one level, and free of wildcards."""
    return f"twinline/{quote(device, safe='')}/{quote(kind, safe='')}"
