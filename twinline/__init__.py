"""An IEC 61850 process-bus lab for protecting double-circuit lines and locating their faults."""

import lazy_loader

from twinline import kernel_cache

__version__ = "0.2.0"
_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

kernel_cache.install()


def __getattr__(name: str) -> object:
    found = _load(name)
    if not isinstance(found, type):
        from twinline.arguments import checked

        found = checked(found)
        found.__module__ = __name__  # where pickle looks for it
    globals()[name] = found
    return found
