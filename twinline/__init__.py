"""An IEC 61850 process-bus lab for protecting double-circuit lines and locating their faults."""

import importlib
from typing import TYPE_CHECKING

from twinline import kernel_cache
from twinline.errors import TwinlineError

if TYPE_CHECKING:
    from faultrecords.record import Record
    from scl.binding.wishes import RelayBinding
    from twinline.jobs.binding import bind_scd
    from twinline.jobs.constants import LineConstants, line_constants
    from twinline.jobs.convert import convert_capture
    from twinline.jobs.devices.listening import listen
    from twinline.jobs.devices.replay import replay
    from twinline.jobs.estimate.job import estimate
    from twinline.jobs.estimate.result import LineEstimate
    from twinline.jobs.inspection.dispatch import inspect_file
    from twinline.jobs.locate.job import locate
    from twinline.jobs.locate.result import LocatedFault
    from twinline.jobs.plans.job import run_plan
    from twinline.jobs.settings import settings_sheet
    from twinline.jobs.shot.result import Shot
    from twinline.jobs.shot.run import demo, run
    from twinline.jobs.station_file import build_scd
    from twinline.jobs.study.run import run_study
    from twinline.jobs.velocity import measure_velocity
    from twinline.jobs.wireshark import write_wireshark_plugin

__version__ = "0.1.0"
__all__ = [
    "LineConstants",
    "LineEstimate",
    "LocatedFault",
    "Record",
    "RelayBinding",
    "Shot",
    "TwinlineError",
    "bind_scd",
    "build_scd",
    "convert_capture",
    "demo",
    "estimate",
    "inspect_file",
    "line_constants",
    "listen",
    "locate",
    "measure_velocity",
    "replay",
    "run",
    "run_plan",
    "run_study",
    "settings_sheet",
    "write_wireshark_plugin",
]

# Each is imported when first used, so that the command line starts at once.
_HOMES = {
    "LineConstants": "twinline.jobs.constants",
    "LineEstimate": "twinline.jobs.estimate.result",
    "LocatedFault": "twinline.jobs.locate.result",
    "Record": "faultrecords.record",
    "RelayBinding": "scl.binding.wishes",
    "Shot": "twinline.jobs.shot.result",
    "bind_scd": "twinline.jobs.binding",
    "build_scd": "twinline.jobs.station_file",
    "convert_capture": "twinline.jobs.convert",
    "demo": "twinline.jobs.shot.run",
    "estimate": "twinline.jobs.estimate.job",
    "inspect_file": "twinline.jobs.inspection.dispatch",
    "line_constants": "twinline.jobs.constants",
    "listen": "twinline.jobs.devices.listening",
    "locate": "twinline.jobs.locate.job",
    "measure_velocity": "twinline.jobs.velocity",
    "replay": "twinline.jobs.devices.replay",
    "run": "twinline.jobs.shot.run",
    "run_plan": "twinline.jobs.plans.job",
    "run_study": "twinline.jobs.study.run",
    "settings_sheet": "twinline.jobs.settings",
    "write_wireshark_plugin": "twinline.jobs.wireshark",
}

kernel_cache.install()

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'twinline' has no attribute {name!r}")
        return getattr(importlib.import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__
