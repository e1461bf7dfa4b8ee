"""Use a console as its users do: by HTTP, by MQTT and in a browser."""

import asyncio
import hashlib
import hmac
import json
import time
import urllib.error
import urllib.request
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime
from unittest.mock import patch

from tests.support.cli import TWINLINE
from tests.support.lan import Running
from tests.support.needs import need_module, need_program
from tests.support.processes import eventually
from twinline.console.embedded_broker import embedded_broker
from twinline.console.opening import open_console
from twinline.console.viewer.library import open_library
from twinline.console.web.server import build_server, listen_on, page_url, serve
from twinline.errors import TwinlineError
from twinline.runtime.process.lab import LiveLab

BROKER = "mqtt://127.0.0.1"
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class ConsoleUser:
    def __init__(self, link, broker_port=1883):
        self.link, self.broker_port = link, broker_port
        self.url, _, self.token = link.partition("#token=")

    def fetch(self, path, body=None, headers=None):
        request = urllib.request.Request(self.url + path, body, headers or {})
        try:
            response = _DIRECT.open(request, timeout=60)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            return response.status, response.headers, response.read()

    def get(self, path):
        status, _, content = self.fetch(f"api/{path}")
        assert status == 200, content
        return json.loads(content)

    def post(self, command, **headers):
        body = command if isinstance(command, bytes) else json.dumps(command).encode()
        headers = {"Authorization": f"Bearer {self.token}"} | headers
        status, _, content = self.fetch("api/commands", body, headers)
        return status, json.loads(content)

    def publish(self, topic, payload):
        from paho.mqtt.publish import single

        content = payload if isinstance(payload, bytes) else json.dumps(payload)
        single(topic, content, qos=1, hostname="127.0.0.1", port=self.broker_port)

    def deliver(self, *events):
        """As the devices would."""
        for each in events:
            self.publish(f"twinline/{each['ied']}/{each['event']}", each)

    def events(self, query=""):
        return self.get(f"events?limit=1000&{query}")["events"]

    def wait_for_devices(self):
        def all_measuring():
            state = self.get("state")
            reports = [each["measurements"] for each in state["ieds"].values()]
            return state["plant"]["online"] and all(each and each["valid"] for each in reports)

        eventually(all_measuring, 120)

    def shoot(self, circuits=None, **fault):
        before = self.get("state")["last_shot"]
        status, answer = self.post({"command": "fire", "fault": fault, "circuits": circuits or {}})
        assert status == 200, answer
        eventually(lambda: self.get("state")["last_shot"] != before, 60)
        return self.get("shots?limit=1")["shots"][0]


@contextmanager
def console_process(folder, *options, within=()):
    """Call it within `private_lan`."""
    with Running(*within, *TWINLINE, "console", "--out", folder, *options, "--json") as running:
        user = ConsoleUser(running.wait_for("ready", timeout_s=600)["url"])
        user.running = running
        yield user


@contextmanager
def console(folder, port=0, **options):
    """In this process, on free ports of loopback. With `lab=True`, that runs in virtual time."""
    barred = TwinlineError("cannot_run_live", "The test has barred it.")
    with ExitStack() as stack:
        broker, warnings = stack.enter_context(embedded_broker(0)), []
        with patch.object(LiveLab, "__enter__", side_effect=barred):
            opened = open_console(folder, mqtt=str(broker), warn=warnings.append, **options)
            service, token = stack.enter_context(opened)
        listener, host = listen_on(str(port))
        stack.enter_context(listener)
        user = ConsoleUser(f"{page_url(listener)}#token={token}", broker.port)
        user.service, user.warnings = service, warnings
        server = build_server(service, stack.enter_context(open_library()), token, host)
        serving = stack.enter_context(ThreadPoolExecutor()).submit(
            asyncio.run, serve(service, server, listener, lambda: None)
        )
        stack.callback(serving.result)
        stack.callback(setattr, server, "should_exit", True)
        eventually(lambda: service._client.connection_error is None)
        yield user


def event(kind, ied="S1", **fields):
    now = f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%S.%fZ}"
    return {"schema": 1, "event": kind, "ied": ied, "time": now, "id": uuid.uuid4().hex} | fields


def signed(token, topic, **command):
    """As the manual describes it."""
    body = json.dumps({"id": uuid.uuid4().hex, "time": time.time()} | command)
    signature = hmac.new(token.encode(), f"{topic}\n{body}".encode(), hashlib.sha256).hexdigest()
    return f"{signature} {body}".encode()


@contextmanager
def browser():
    need_module("playwright")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=need_program("chromium"))
        try:
            yield chromium
        finally:
            chromium.close()


@contextmanager
def open_page(chromium, link, width=1366):
    """Any script error or breach of the page's policy fails the test."""
    with chromium.new_context(viewport={"width": width, "height": 900}) as context:
        page, errors = context.new_page(), []
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: errors.append(error.stack))
        page.on("console", lambda message: errors.append(message.text))
        page.goto(link)
        yield page
        errors = [each for each in errors if "Failed to load resource" not in str(each)]
        assert not errors, errors


def fire_from(page, circuit, share):
    """Click a circuit at a share of its length, fire, and give the relays' distances by name."""
    from playwright.sync_api import expect

    box = page.get_by_role("slider", name=f"Fault on circuit {circuit}").locator("rect")
    size = box.bounding_box()
    box.click(position={"x": share * size["width"], "y": size["height"] / 2})
    aimed_km = float(page.get_by_label("Distance, km").input_value())
    page.get_by_role("button", name="Fire").click()
    expect(page.locator("#places")).to_contain_text(f"true {aimed_km:.2f} km")
    rows = [row.split("\t") for row in page.locator("#outcomes tbody tr").all_inner_texts()]
    return aimed_km, {
        row[0]: float(row[5].lstrip("⚠")) for row in rows if row[1].startswith("Trip")
    }
