"""Checks that hold for any bytes at all. Property tests and the fuzzers share them."""

import io
import json
import struct
import subprocess
from dataclasses import replace
from pathlib import Path

from faultrecords.errors import RecordError
from faultrecords.pcap.reader import CaptureReader
from faultrecords.pcap.writer import PcapWriter
from processbus.codec.goose import decode_goose
from processbus.codec.link import SV_TYPE, split_frame
from processbus.codec.sv import decode_sv
from processbus.errors import ProcessBusError
from processbus.frames import LENGTH, OFFSET, pack
from processbus.publish.goose import Publisher
from processbus.publish.prp import PrpSender
from processbus.subscribe.subscriber import INDEX, Subscriber
from processbus.survey.survey import Survey
from processbus.wiring import Signal
from tests.support.streams import BINDINGS, EPOCH, GOOSE, MS, PUBLICATION, SOURCE, SV, sv_frames

ALL_OPTIONS = frozenset({"dataSet", "refreshTime", "sampleRate", "synchSourceId"})


def sound_frames():
    publisher = Publisher([PUBLICATION], SOURCE, simulate=False)
    publisher.set(EPOCH, {"PTRC1.Tr": Signal(True), "MMXU1.A.neut": Signal(3 + 4j)})
    goose = publisher.poll(EPOCH)
    optioned = replace(
        SV, asdus=2, channels=2, options=ALL_OPTIONS, dat_set="MU/LLN0$Set", smp_mod=1
    )
    plain = sv_frames(count=1).frame(0)
    return [
        plain,
        sv_frames(optioned, count=2).frame(0),
        goose.frame(0),
        PrpSender().tag(goose)[0].frame(0),
        plain[:16] + bytes.fromhex("892f006c0001") + plain[16:],
    ]


def plainly(frame):
    """What the plain decoders make of a frame: the frame, or the code of their refusal."""
    try:
        return decode_sv(frame) if split_frame(frame)[1] == SV_TYPE else decode_goose(frame)
    except ProcessBusError as error:
        return error.code


def check_frames(frames):
    """The kernels judge each frame as the plain decoders do, and nothing raises."""
    verdicts = [plainly(frame) for frame in frames]
    survey, subscriber = Survey([SV, GOOSE]), Subscriber([SV], BINDINGS, accept_simulated=True)
    indices = []
    for number, frame in enumerate(frames):
        # Alone in its buffer, so that without the JIT a read past its end is an IndexError.
        batch = pack([(EPOCH + number**3 * MS, frame)])
        survey.add(batch)
        indices += subscriber.receive(EPOCH + number**3 * MS, batch).samples[:, INDEX].tolist()
    summary = survey.result()
    assert summary.undecodable == verdicts.count("malformed_frame")
    assert summary.other_frames == verdicts.count("other_protocol")
    assert all(seen.lost >= 0 for seen in summary.streams)
    assert indices == sorted(set(indices))
    json.dumps(summary.to_json(), allow_nan=False)
    summary.lines(), summary.tables()


def read_capture(content):
    """The stamped frames and the findings' codes. Every frame must lie within its buffer."""
    reader, frames = CaptureReader(Path("memory")), []
    for buffer, table in reader.chunks(io.BytesIO(content)):
        assert (table[:, OFFSET] >= 0).all() and (table[:, LENGTH] >= 0).all()
        assert (table[:, OFFSET] + table[:, LENGTH] <= min(len(buffer), len(content))).all()
        frames += [(ns, buffer[at : at + size].tobytes()) for at, size, ns, _ in table.tolist()]
    return frames, [code for code, _ in reader.findings]


def check_capture(content):
    try:
        frames, _ = read_capture(content)
    except RecordError as error:
        assert error.code == "not_a_capture"
    else:
        assert all(stamp_ns >= 0 for stamp_ns, _ in frames)


def pcap_of(*batches):
    stream = io.BytesIO()
    writer = PcapWriter(stream)
    for batch in batches:
        writer.write(*batch)
    return stream.getvalue()


def block(kind, body, order="<"):
    body += bytes(-len(body) % 4)
    size = struct.pack(order + "I", len(body) + 12)
    return struct.pack(order + "I", kind) + size + body + size


def pcapng_of(ticked, order="<", link_type=1, options=b""):
    """A section with one interface, and a packet block for each (ticks, frame)."""
    content = block(0x0A0D0D0A, struct.pack(order + "IHHq", 0x1A2B3C4D, 1, 0, -1), order)
    content += block(1, struct.pack(order + "HHI", link_type, 0, 0) + options, order)
    for ticks, frame in ticked:
        header = struct.pack(order + "5I", 0, *divmod(ticks, 2**32), len(frame), len(frame))
        content += block(6, header + frame, order)
    return content


def dissected(folder, batches, *fields):
    """tshark's values of these fields in each frame. It must find nothing wrong."""
    path = folder / "dissected.pcap"
    path.write_bytes(pcap_of(*batches))
    fields = (*fields, "_ws.malformed", "_ws.expert")
    command = ["tshark", "-r", path, "-o", "sv.decode_data_as_phsmeas:TRUE", "-T", "json"]
    command += ["--enable-protocol", "prp", *(f"-e{field}" for field in fields)]
    packets = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    rows = [{key: each["_source"]["layers"].get(key, []) for key in fields} for each in packets]
    assert not [row for row in rows if row["_ws.malformed"] or row["_ws.expert"]]
    return rows
