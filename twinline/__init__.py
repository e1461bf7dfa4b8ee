"""An IEC 61850 process-bus lab for protecting double-circuit lines and locating their faults."""

from twinline import kernel_cache
from twinline.errors import TwinlineError

__version__ = "0.1.0"
__all__ = ["TwinlineError"]

kernel_cache.install()
