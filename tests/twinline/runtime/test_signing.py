import stat
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.needs import need_program
from twinline.errors import TwinlineError
from twinline.runtime.control.signing import CommandVerifier, read_object, sign
from twinline.runtime.control.token import find_token

TOKEN, TOPIC = "a-token-of-enough-length", "twinline/plant/command"
COMMAND = {"id": "a1", "time": 1000, "command": "restore"}


def refusal(function, *arguments):
    with pytest.raises(TwinlineError) as raised:
        function(*arguments)
    return raised.value.code


def test_the_signature_is_the_one_that_openssl_makes_and_hides_the_token():
    signature, body = sign(TOKEN, TOPIC, COMMAND).split(b" ", 1)
    command = [need_program("openssl"), "dgst", "-sha256", "-r", "-hmac", TOKEN]
    assert subprocess.check_output(command, input=f"{TOPIC}\n".encode() + body)[:64] == signature
    assert TOKEN.encode() not in body


def test_a_signature_holds_only_for_its_token_topic_and_text():
    verifier, payload = CommandVerifier(TOKEN, 0), sign(TOKEN, TOPIC, COMMAND)
    assert verifier.verified(TOPIC, payload + b"\r\n") == COMMAND
    for topic, wrong in [
        ("twinline/S1/command", payload),
        (TOPIC, sign(TOKEN + "x", TOPIC, COMMAND)),
        (TOPIC, payload.replace(b"a1", b"a2")),
        (TOPIC, payload[65:]),
        (TOPIC, b""),
    ]:
        assert refusal(verifier.verified, topic, wrong) == "bad_signature"


def test_a_command_is_admitted_once_and_only_while_fresh():
    verifier = CommandVerifier(TOKEN, 0)
    assert refusal(verifier.admit, COMMAND, 989) == "stale"
    verifier.admit(COMMAND, 991)
    assert refusal(verifier.admit, COMMAND, 1010) == "replayed"
    assert refusal(verifier.admit, COMMAND, 1010.1) == "stale"
    assert refusal(CommandVerifier(TOKEN, started_s=1001).admit, COMMAND, 1002) == "stale"
    assert refusal(verifier.admit, {"time": 1000}, 1000) == "bad_value"
    assert refusal(verifier.admit, {"id": "b", "time": "now"}, 1000) == "stale"


def test_commands_are_admitted_once_after_the_clock_is_set_back():
    verifier = CommandVerifier(TOKEN, started_s=4600)
    verifier.admit(COMMAND, 1001)
    assert refusal(verifier.admit, COMMAND, 1002) == "replayed"


@pytest.mark.parametrize("text", [b"", b"[]", b'{"a": NaN}', b'{"a": 1e999}', b"\xff", b"[" * 4000])
def test_what_is_not_a_json_object_is_refused(text):
    assert refusal(read_object, text) == "bad_json"


def test_those_who_start_together_agree_on_one_private_token(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(find_token, [tmp_path / "new" / "token"] * 8))) == 1
    (path,) = (tmp_path / "new").iterdir()
    assert stat.S_IMODE(path.stat().st_mode) == 0o600


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_token_file_reads_as_editors_save_it(tmp_path, encoding):
    (tmp_path / "token").write_bytes(f" {TOKEN}\r\n".encode(encoding))
    assert find_token(tmp_path / "token") == TOKEN


def test_the_environment_goes_first_and_a_short_token_is_refused(tmp_path, monkeypatch):
    assert find_token(None) is None
    assert refusal(find_token, tmp_path) == "no_token"
    monkeypatch.setenv("TWINLINE_TOKEN", TOKEN)
    assert find_token(tmp_path / "token") == TOKEN
    monkeypatch.setenv("TWINLINE_TOKEN", "secret")
    assert refusal(find_token, None) == "bad_token"
