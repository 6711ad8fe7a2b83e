import ast
import runpy
import socket
from pathlib import Path
from types import SimpleNamespace

import pytest

from labeling import InputError
from labeling.ui import server
from labeling.ui.gate import Gate
from tests.browser.app import free_port

ROOT = Path(__file__).parents[3]


def test_both_ways_to_start_listen_on_loopback_and_send_no_statistics():
    own, by_streamlit = map(server.read_options, (server.CONFIGURATION, ROOT / ".streamlit/config.toml"))
    assert own | {"server.allowedHosts": ["127.0.0.1", "localhost"]} == by_streamlit | {"server.headless": True}
    assert own["server.address"] == "127.0.0.1"
    assert own["browser.gatherUsageStats"] is False


def test_only_public_modules_of_streamlit_are_imported():
    nodes = [node for path in ROOT.glob("labeling/ui/**/*.py") for node in ast.walk(ast.parse(path.read_bytes()))]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {each.name for node in nodes if isinstance(node, ast.Import) for each in node.names}
    used = {name for name in modules if name.startswith(("streamlit", "uvicorn"))}
    assert used == {"streamlit", "streamlit.components.v2", "uvicorn"}


@pytest.fixture
def started(monkeypatch):
    """The options of each start. Streamlit seems to have read its options too early, and is not really started."""
    started = []

    def run(config):
        started.append(config)

    monkeypatch.setattr(server.session, "opening", [])
    monkeypatch.setattr(server.st, "get_option", lambda _: None)
    monkeypatch.setattr(server.st, "App", lambda *_, **__: SimpleNamespace(run=run))
    return started


def test_a_taken_port_is_passed_over_unless_it_was_asked_for(started, monkeypatch, capsys):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        taken, free = listener.getsockname()[1], free_port()
        monkeypatch.setattr(server, "_USUAL_PORTS", [taken, free])
        server.serve(None, port=None, open_browser=False)
        with pytest.raises(InputError, match=f"Port {taken} is in use"):
            server.serve(None, port=taken, open_browser=False)
    assert [(each["server.port"], each["browser.gatherUsageStats"]) for each in started] == [(free, False)]
    assert f"http://127.0.0.1:{free}" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("hosts", "host", "origin", "admitted"),
    [
        (["localhost"], "localhost:1", "http://localhost:1", True),
        (["localhost"], "localhost:1", None, True),
        (["localhost", "maps.test"], "localhost:1", "https://maps.test", True),
        (["localhost"], "localhost:1", "http://other.test", False),
        (["localhost"], "localhost:1", "null", False),
        (["localhost"], "localhost:1", "http://[oops", False),
        (["localhost"], "other.test", "http://other.test", False),
        ([], "maps.test", "http://maps.test", True),
        ([], "localhost:1", "http://127.0.0.1:2", True),
        ([], "localhost:1", "http://other.test", False),
    ],
)
@pytest.mark.parametrize(("kind", "refusal"), [("websocket", "websocket.close"), ("http", 403)])
def test_streamlit_never_sees_an_origin_and_so_looks_nothing_up(kind, refusal, hosts, host, origin, admitted):
    passed, sent = knock(hosts, kind, host, origin)
    assert (passed, sent[:1]) == (([{b"host": host.encode()}], []) if admitted else ([], [refusal]))


def knock(hosts, kind, host, origin):
    """Return the headers that reach Streamlit, and the gate's own answers."""
    passed, sent = [], []

    async def streamlit(scope, *_):
        passed.append(dict(scope["headers"]))

    async def send(message):
        sent.append(message.get("status", message["type"]))

    headers = [(b"host", host.encode())] + ([(b"origin", origin.encode())] if origin else [])
    with pytest.raises(StopIteration):  # Nothing here waits, so no event loop is needed.
        Gate(streamlit, hosts)({"type": kind, "headers": headers}, None, send).send(None)
    return passed, sent


def test_the_owner_of_a_host_names_it_in_the_environment(monkeypatch):
    def run_app():
        return runpy.run_path(str(ROOT / "app.py"))["app"][0].kwargs["hosts"]

    monkeypatch.setattr(server.session, "proxy_hosts", [])
    monkeypatch.setattr(server.st, "App", lambda *_, middleware, **__: middleware)
    monkeypatch.delenv("BALANCED_LABELING_HOSTS", raising=False)
    assert run_app() == server.session.proxy_hosts == []
    monkeypatch.setenv("BALANCED_LABELING_HOSTS", "https://Maps.test/, atlas.test")
    hosts = run_app()
    assert server.session.proxy_hosts == ["maps.test", "atlas.test"]  # So nobody counts as the local user.
    for host in ("maps.test", "localhost"):
        assert knock(hosts, "websocket", host, "https://maps.test") == ([{b"host": b"localhost"}], [])
        assert knock(hosts, "websocket", host, "https://other.test") == ([], ["websocket.close"])
    assert knock(hosts, "http", "atlas.test", None) == ([{b"host": b"atlas.test"}], [])
    assert knock(hosts, "websocket", "other.test", "https://other.test") == ([], ["websocket.close"])


@pytest.mark.parametrize("host", ["", "*", "*.example.org", "two words", "https://", "[oops", "a..b"])
def test_a_proxy_needs_one_real_host_name(host):
    with pytest.raises(InputError, match="is not a host name"):
        server.serve(None, port=None, open_browser=False, hosts=[host])
