"""The HTTP API."""

import json
import re
from datetime import datetime
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Query, Request
from fastapi.responses import JSONResponse, Response, StreamingResponse

from twinline.console.events import LATEST_NS, export_csv, unix_ns
from twinline.console.history.shot_files import line_from_scd
from twinline.console.history.store import Filter
from twinline.console.service import Service
from twinline.files.output.results import Json
from twinline.runtime.control.signing import MOST_BYTES, read_object

_TYPES = {"zip": "application/zip", "json": "application/json", "scd": "application/xml"}
_TIME = re.compile(r"\d{4}-\d\d-\d\d(?P<minute>.\d\d:\d\d(?P<second>:\d\d)?)?([Zz]|[-+][\d:]+)?")
_MOST_SHOTS = 100_000
_NO_SHOT = "There is no such shot or file. It may have been pruned: see /api/shots."


def _filter(
    request: Request,
    ied: Annotated[str | None, Query(description="A relay's name, or plant.")] = None,
    event: Annotated[str | None, Query(description="Such as trip, location or alarm.")] = None,
    text: Annotated[str | None, Query(max_length=200, description="Within the summary.")] = None,
    since: Annotated[datetime | None, Query(description="UTC unless it has a zone.")] = None,
    until: Annotated[datetime | None, Query(description="Its day or minute counts too.")] = None,
    before: Annotated[str | None, Query(description="The previous page's last id.")] = None,
) -> Filter:
    since_ns, until_ns = (None if each is None else unix_ns(each) for each in (since, until))
    if until_ns is not None and (written := _TIME.fullmatch(request.query_params["until"])):
        unit_s = 1 if written["second"] else 60 if written["minute"] else 86_400
        until_ns = min(until_ns + unit_s * 10**9 - 1, LATEST_NS)
    return Filter(ied or None, event or None, text or None, since_ns, until_ns, before or None)


FilterQuery = Annotated[Filter, Depends(_filter)]


def routes(service: Service) -> APIRouter:
    """Those that read the disk are plain functions, which run in threads."""
    router, history = APIRouter(prefix="/api"), service.history

    @router.get("/station")
    async def station() -> JSONResponse:
        """The line, its bays and the SCD's dataflow. It is fixed while the console runs."""
        return JSONResponse(service.layout)

    @router.get("/state")
    async def state() -> JSONResponse:
        """Breakers, the fault, and each relay's measurements, alarms, trip and location, now."""
        return _AsciiJson(service.state())

    @router.post("/commands")
    async def command(request: Request) -> JSONResponse:
        """Send a command, and wait for its device to accept it."""
        body = b""
        async for chunk in request.stream():
            if len(body := body + chunk) > MOST_BYTES:
                break
        return _AsciiJson(await service.command(read_object(body)))

    @router.get("/events")
    def events(
        wanted: FilterQuery, limit: Annotated[int, Query(ge=1, le=1000)] = 100
    ) -> JSONResponse:
        """A page of the history, the latest first. Each event has a `summary` added."""
        found = [event | {"summary": text} for _, text, event in history.events(wanted, limit)]
        return _AsciiJson({"schema": 1, "events": found})

    @router.get("/events.csv", response_class=Response)
    def export(wanted: FilterQuery) -> Response:
        """Every event that passes the filter, as CSV."""
        rows = export_csv(history, wanted)
        return StreamingResponse(rows, media_type="text/csv", headers=_download("events.csv"))

    @router.get("/shots")
    def shots(
        limit: Annotated[int, Query(ge=1, le=_MOST_SHOTS)] = 20,
        brief: Annotated[bool, Query(description="Leave out what came of each.")] = False,
    ) -> JSONResponse:
        """The latest first."""
        return _AsciiJson({"schema": 1, "shots": history.shots(limit, brief)})

    @router.get("/shots/{id}")
    def shot(id: str) -> JSONResponse:
        """What `twinline run --json` prints, with its `id`, `time`, `files` and prior state."""
        if (found := history.shot(id)) is None:
            raise HTTPException(404, _NO_SHOT)
        if "line" not in found and (scd := history.file(id, "station.scd")):
            found["line"] = line_from_scd(scd)
        return _AsciiJson(found)

    @router.get("/shots/{id}/{file}", response_class=Response)
    def shot_file(id: str, file: str) -> Response:
        """One of a shot's `files`."""
        if (found := history.shot(id)) is None or (content := history.file(id, file)) is None:
            raise HTTPException(404, _NO_SHOT)
        kind = _TYPES.get(file.rpartition(".")[2], "application/octet-stream")
        return Response(content, media_type=kind, headers=_download(f"{_name(found)}_{file}"))

    return router


class _AsciiJson(JSONResponse):
    """An event may hold half a surrogate pair, which UTF-8 cannot carry."""

    def render(self, content: Any) -> bytes:
        return json.dumps(content, separators=(",", ":")).encode()


def _name(shot: Json) -> str:
    """Such as 20260131T140502Z_AG_32km."""
    fault, time = shot["fault"], re.sub("[-:]", "", shot["time"][:19])
    place = f"bus-{fault['bus']}" if fault["bus"] else f"{fault['distance_km']:g}km"
    return re.sub(r"[^\w.-]", "_", f"{time}Z_{fault['type']}_{place}", flags=re.ASCII)


def _download(name: str) -> dict[str, str]:
    return {"Content-Disposition": f'attachment; filename="{name}"'}
