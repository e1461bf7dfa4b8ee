"""Things that a machine may lack. A test that needs one skips locally, and fails in CI."""

import importlib.util
import os
import shutil

import pytest


def lacking(reason):
    if os.environ.get("CI"):
        pytest.fail(f"CI must provide this: {reason}")
    pytest.skip(reason)


def need_program(name):
    return shutil.which(name) or lacking(f"{name} is not installed")


def need_module(name):
    """Checks without importing: scapy and libiec61850 must never share a process."""
    if importlib.util.find_spec(name) is None:
        lacking(f"the Python package {name} is not installed")


def need_root():
    if os.geteuid() != 0:
        lacking("needs root, for network namespaces and real-time priority")
