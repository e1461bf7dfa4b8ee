"""Fill the kernel cache while the image is built, so that no container has to compile."""

import socket

import twinline  # noqa: F401  (sets up the kernel cache before any kernel is imported)
from processbus.survey.survey import Survey
from twinline.files.scenario import demo_scenario, load_scenario
from twinline.lab.shot.virtual import run_virtual
from twinline.runtime.clock import Clock
from twinline.runtime.frame_log import FrameLog
from twinline.runtime.process.routing import Router
from twinline.runtime.wire.marking import mark_for_sending
from twinline.runtime.wire.ring import compile_ring
from twinline.runtime.wire.sender import Sender

run_virtual(load_scenario(demo_scenario()))
Survey().add(mark_for_sending(FrameLog().rows(), simulate=True))
compile_ring()
Router(())
with socket.socket() as unconnected:
    Sender(unconnected, Clock())
