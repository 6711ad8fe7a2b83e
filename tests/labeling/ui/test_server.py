import asyncio
import socket
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest
import uvicorn
from starlette.responses import Response
from streamlit import net_util
from streamlit.web.server.server_util import is_url_from_allowed_origins

from labeling import InputError
from labeling.ui import server
from tests.browser.app import free_port


def flattened(table, prefix=""):
    for key, value in table.items():
        yield from flattened(value, f"{prefix}{key}.") if isinstance(value, dict) else [(prefix + key, value)]


def test_both_ways_to_start_listen_on_loopback_and_send_no_statistics():
    config = tomllib.loads((Path(__file__).parents[3] / ".streamlit/config.toml").read_text())
    assert dict(flattened(config)) == server.OPTIONS
    assert server.OPTIONS["server.address"] == "127.0.0.1"
    assert server.OPTIONS["browser.gatherUsageStats"] is False


def test_a_taken_port_is_passed_over_unless_it_was_asked_for(monkeypatch, capsys):
    started = []
    monkeypatch.setattr(server.session, "opening", [])
    monkeypatch.setattr("sys.argv", [])
    monkeypatch.setattr(server.st, "App", lambda *_, **__: SimpleNamespace(run=lambda **given: started.append(given)))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        taken, free = listener.getsockname()[1], free_port()
        monkeypatch.setattr(server, "_USUAL_PORTS", [taken, free])
        server.serve(None, port=None, open_browser=False)
        with pytest.raises(InputError, match=f"Port {taken} is in use"):
            server.serve(None, port=taken, open_browser=False)
    assert [given["config"]["server.port"] for given in started] == [free]
    assert f"http://127.0.0.1:{free}" in capsys.readouterr().out


def test_a_foreign_origin_causes_no_lookup(monkeypatch):
    asked = []
    for lookup in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, lookup, lambda: asked.append(1))
    server.stop_address_lookups()
    assert not is_url_from_allowed_origins("http://example.invalid")
    assert asked == []


def test_small_answers_are_not_held_back():
    async def no_delay():
        with socket.socket() as listener:  # As Streamlit opens it: without naming the protocol.
            listener.bind(("127.0.0.1", 0))
            listener.listen()
            served = uvicorn.Server(uvicorn.Config(Response(), lifespan="off", ws="none", log_config=None))
            serving = asyncio.create_task(served.serve([listener]))
            with socket.create_connection(listener.getsockname()):
                while not served.server_state.connections:
                    await asyncio.sleep(0.01)
                (connection,) = served.server_state.connections
                found = connection.transport.get_extra_info("socket").getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
            served.should_exit = True
            await serving
            return found

    server.send_without_delay()
    with ThreadPoolExecutor() as pool:  # Playwright may hold this thread's event loop.
        assert pool.submit(asyncio.run, asyncio.wait_for(no_delay(), 30)).result()


@pytest.mark.parametrize("host", ["", "*", "*.example.org", "two words", "https://", "[oops", "a..b"])
def test_a_proxy_needs_one_real_host_name(host):
    with pytest.raises(InputError, match="is not a host name"):
        server.serve(None, port=None, open_browser=False, hosts=[host])
