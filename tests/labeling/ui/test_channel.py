import asyncio
import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from starlette.requests import Request

from labeling.errors import InputError
from labeling.ui.live import channel


def post(verb, message):
    """The status and the content of the channel's answer."""
    body = json.dumps(message).encode()

    async def receive():
        return {"type": "http.request", "body": body}

    scope = {"type": "http", "path_params": {"verb": verb}, "headers": [(b"content-length", b"%d" % len(body))]}
    with ThreadPoolExecutor() as pool:  # Playwright may hold this thread's event loop.
        response = pool.submit(asyncio.run, channel._answer(Request(scope, receive))).result()
    return response.status_code, json.loads(response.body)


@pytest.mark.parametrize(
    ("error", "status", "words", "is_logged"),
    [
        (KeyError("bug"), 500, "failed unexpectedly (KeyError)", True),
        (InputError("Too wide."), 422, "Too wide.", False),
    ],
)
def test_a_failure_is_told_and_a_bug_is_logged_too(error, status, words, is_logged, monkeypatch, caplog):
    def fail(*_):
        raise error

    monkeypatch.setattr(channel.tabs, "find", lambda _: object())
    monkeypatch.setitem(channel._VERBS, "act", fail)
    found, answer = post("act", {})
    assert (found, words in answer["failure"], "Traceback" in caplog.text) == (status, True, is_logged)
