from types import SimpleNamespace

from processbus.frames import pack
from tests.support.toys import ECHOES, TICKS, toy_frame
from twinline.runtime.process.routing import Router

OTHER = bytes.fromhex("010ccd040777") + bytes(60)


def test_each_device_gets_all_that_it_subscribes_to_in_order_and_no_stranger():
    wants = [(TICKS,), (), (ECHOES, TICKS, TICKS)]
    route = Router([SimpleNamespace(subscribed=each) for each in wants])
    for count in (3, 500, 0):
        sent = [(n, toy_frame((TICKS, ECHOES)[n % 3 == 0], n)) for n in range(count)]
        batches = route(pack([(0, OTHER), (0, b"runt"), *sent]))
        for streams, batch in zip(wants, batches, strict=True):
            macs = {each.address.mac for each in streams}
            got = list(batch.stamped())
            assert [e for e in got if e[1][:6] in macs] == [e for e in sent if e[1][:6] in macs]
            assert set(got) <= set(sent) and (streams or not got)
