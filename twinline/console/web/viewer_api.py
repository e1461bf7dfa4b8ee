"""The event viewer's part of the HTTP API. All of it needs the token."""

import json
import threading
from typing import Annotated, Literal

from fastapi import APIRouter, Header, HTTPException, Path, Query, Request
from fastapi.responses import Response

from twinline.console.viewer.case import Choices
from twinline.console.viewer.description import describe
from twinline.console.viewer.library import MAX_FILES, Library, Opened
from twinline.console.viewer.traces import encoded_channel, record_start_s
from twinline.console.web.access import VIEWER_API
from twinline.errors import TwinlineError, user_errors
from twinline.files.output.results import Json

_Index = Annotated[int, Path(ge=0)]
_TYPES = {
    "html": "text/html",
    "geojson": "application/geo+json",
    "kml": "application/vnd.google-earth.kml+xml",
}


def viewer_routes(library: Library) -> APIRouter:
    """Those that read records are plain functions, which run in threads."""
    router, playing = APIRouter(prefix=VIEWER_API, tags=["viewer"]), threading.Lock()

    def answer(content: Json) -> Response:
        text = json.dumps(content, separators=(",", ":"), allow_nan=False)
        return Response(library.without_scratch(text), media_type="application/json")

    def played(opened: Opened) -> None:
        with playing:
            located = opened.analysis.located
            if located and located.result.story.playback is None:
                opened.analysis.located = located.played_back()

    @router.get("/events")
    async def list_events() -> Response:
        """The folder's events and the dropped ones, and the folder's files that were not used."""
        return answer(library.listing())

    @router.post("/events")
    async def create_event() -> Response:
        """An empty event, to send files to."""
        return answer({"schema": 1, "id": library.create()})

    @router.delete("/events/{id}")
    async def remove_event(id: int) -> Response:
        """Forget a dropped event, and delete its files."""
        library.remove(id)
        return answer({"schema": 1})

    @router.put("/events/{id}/files")
    async def upload(
        id: int,
        request: Request,
        name: str,
        content_length: Annotated[int, Header(ge=0)],
        copy: Annotated[int, Query(ge=0, lt=MAX_FILES, description="Parts files of one name.")] = 0,
    ) -> Response:
        """The body is one file: a record or a part of one, a line file, or a tower list."""
        with (
            user_errors(),
            library.receiving(id, name, copy, content_length) as path,
            path.open("wb") as stream,
        ):
            async for chunk in request.stream():
                if stream.tell() + len(chunk) > content_length:
                    raise TwinlineError("too_large", f"{name}: is longer than its Content-Length.")
                stream.write(chunk)
        return answer({"schema": 1})

    @router.get("/events/{id}")
    def event(id: int) -> Response:
        """Its location, story, bays and records, as they were last chosen."""
        return answer(describe(*library.open(id)))

    @router.put("/events/{id}")
    def locate_again(id: int, choices: Choices) -> Response:
        """Take in the files that were sent, and locate with these choices."""
        return answer(describe(*library.open(id, choices)))

    @router.get("/events/{id}/bays/{bay}", response_class=Response)
    def samples(id: int, bay: _Index) -> Response:
        """A bay's six channels and their phasors, as float32."""
        for trace in library.open(id).traces[bay : bay + 1]:
            return Response(trace.encoded(), media_type="application/octet-stream")
        raise HTTPException(404, "The event has no such bay.")

    @router.get("/events/{id}/records/{record}/{channel}", response_class=Response)
    def channel(id: int, record: _Index, channel: _Index) -> Response:
        """An analog channel as it is stored: its times in ms and then its values, as float64."""
        analysis, traces = library.open(id)
        for each in analysis.records[record : record + 1]:
            if each.record and channel < len(each.record.analog):
                content = encoded_channel(each.record, channel, record_start_s(each.record, traces))
                return Response(content, media_type="application/octet-stream")
        raise HTTPException(404, "The event has no such record or channel.")

    @router.get("/events/{id}/story")
    def story(id: int) -> Response:
        """The story with what twinline's relay does, which takes seconds."""
        played(opened := library.open(id))
        if (located := opened.analysis.located) is None:
            raise HTTPException(404, "The event is not located.")
        return answer({"schema": 1, **located.result.story.to_json()})

    @router.get("/events/{id}/report.{kind}", response_class=Response)
    def report(id: int, kind: Literal["html", "geojson", "kml"]) -> Response:
        """The report to file, or the stretch to patrol."""
        analysis = (opened := library.open(id)).analysis
        if kind == "html":
            played(opened)
        files = (
            analysis.located.report_files(analysis.case.choices.miles) if analysis.located else {}
        )
        if f".{kind}" not in files:
            raise HTTPException(404, "The event is not located, or its towers have no coordinates.")
        content = library.without_scratch(files[f".{kind}"]).encode(errors="replace")
        return Response(
            content, headers={"Content-Disposition": "attachment"}, media_type=_TYPES[kind]
        )

    return router
