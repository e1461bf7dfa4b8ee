import json
import os
import subprocess
import sys

import pytest

from tests.support.data import ROOT
from tests.support.needs import need_module
from tests.support.processes import eventually


@pytest.fixture
def dask(tmp_path):
    """Starts programs of a real cluster, on loopback."""
    need_module("distributed")
    processes = []

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1"]
        dashboard = ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        environment = os.environ | {
            "PYTHONPATH": str(ROOT),
            "DASK_TEMPORARY_DIRECTORY": str(tmp_path),
        }
        processes.append(
            subprocess.Popen(command + dashboard, env=environment, stderr=subprocess.DEVNULL)
        )
        return processes[-1]

    contact = tmp_path / "scheduler.json"
    try:
        scheduler = start("scheduler", "--port", "0", "--scheduler-file", contact)
        eventually(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        yield address, lambda: start("worker", address, "--nthreads", "1", "--no-nanny"), scheduler
    finally:
        for process in processes:
            process.kill()
            process.wait()
