import pytest

from processbus.codec.link import SV_TYPE, LinkHeader, join_frame
from processbus.streams import Address
from tests.support.lan import private_lan, send_raw
from tests.support.toys import ECHOES, TICKS, toy_frame
from twinline.errors import TwinlineError
from twinline.runtime.wire.safety import Access, AddressCheck, Claim

STRANGER = bytes.fromhex("0030a7000042")


@pytest.fixture(autouse=True)
def lan():
    with private_lan():
        yield


def samples(simulate, address=TICKS.address):
    return join_frame(LinkHeader(address, STRANGER, simulate), SV_TYPE, b"")


def notices(frames, *, simulate, streams=(TICKS,), sent_on="a1"):
    with AddressCheck(
        Access(["a0"], armed=True, simulate=simulate), map(Claim.of, streams)
    ) as address_check:
        send_raw(sent_on, *frames)
        return [notice.code for notice in address_check.clear_to_send()]


@pytest.mark.parametrize("sent_on", ["a1", "a0"], ids=["another host", "this host"])
@pytest.mark.parametrize("simulate", [True, False])
def test_an_address_in_use_in_the_same_mode_is_refused(simulate, sent_on):
    with pytest.raises(TwinlineError, match="00-30-A7-00-00-42 is already sending") as refusal:
        notices([samples(simulate)], simulate=simulate, sent_on=sent_on)
    assert refusal.value.code == "address_in_use"


def test_displacing_a_real_stream_or_being_displaced_gives_one_warning():
    assert notices([samples(False)] * 3, simulate=True) == ["displaces_real_stream"]
    assert notices([samples(True)] * 3, simulate=False) == ["displaced_by_simulation"]


def test_other_addresses_and_broken_frames_are_no_obstacle():
    neighbour = Address(TICKS.address.mac, TICKS.address.appid + 1)
    assert notices([samples(True, neighbour), samples(True)[:20]], simulate=True) == []


def test_a_flood_of_samples_does_not_hide_a_goose_publisher():
    with pytest.raises(TwinlineError, match="echoes"):
        frames = [samples(True)] * 5000 + [toy_frame(ECHOES, 1)]
        notices(frames, simulate=False, streams=(TICKS, ECHOES))
