"""Fill a report's template. Every value is escaped unless it is `Markup`."""

import functools

from jinja2 import Environment, PackageLoader, StrictUndefined

from twinline import __version__


def render(template: str, **context: object) -> str:
    return _environment().get_template(template).render(**context)


def _fixed(value: float | None, decimals: int = 2) -> str:
    return "–" if value is None else f"{value:.{decimals}f}"


@functools.cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["version"] = __version__
    environment.filters["fixed"] = _fixed
    return environment
