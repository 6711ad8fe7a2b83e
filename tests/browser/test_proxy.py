"""The app behind a real nginx, under host names of its own that lead to loopback."""

import os
import shutil
from http.client import HTTPConnection

import pytest
from playwright.sync_api import expect

from tests.browser.app import Tab, free_port, new_profile, running, serving
from tests.builders import in_a_ring, write_csv
from tests.chromium import SHORT_LIVED, find_chromium

_RESOLVING = "--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND"
_CONFIGURATION = """
daemon off;
master_process off;
pid nginx.pid;
events {{}}
http {{
  access_log off;
  client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi; uwsgi_temp_path uwsgi;
  scgi_temp_path scgi;
  proxy_http_version 1.1;
  server {{
    listen 127.0.0.1:{port};
    server_name maps.test other.test;
    location / {{
      proxy_pass {app};
      proxy_set_header Host $http_host;
      proxy_set_header Upgrade $http_upgrade;
      proxy_set_header Connection upgrade;
    }}
  }}
  server {{
    listen 127.0.0.1:{port};
    server_name bare.test;
    location /labels/ {{
      proxy_pass {app}/;
      proxy_set_header Upgrade $http_upgrade;
      proxy_set_header Connection upgrade;
    }}
  }}
}}
"""


@pytest.fixture(scope="module")
def port(browser, tmp_path_factory):
    nginx = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if nginx is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("nginx is not installed")
    folder, port = tmp_path_factory.mktemp("nginx"), free_port()
    with serving("sample:small", "--allow-host", "maps.test", "--allow-host", "http://bare.test/labels/") as app:
        (folder / "nginx.conf").write_text(_CONFIGURATION.format(port=port, app=app))
        with running([nginx, "-p", folder, "-c", "nginx.conf", "-e", "stderr"], port):
            yield port


@pytest.fixture(scope="module")
def visitor(browser):
    flags = ["--disable-gpu", "--disable-quic", "--no-proxy-server", _RESOLVING, SHORT_LIVED]
    with browser.browser_type.launch(executable_path=find_chromium(), args=flags) as launched:
        yield launched


@pytest.mark.parametrize("address", ["maps.test:{}/", "bare.test:{}/labels/"], ids=["its host", "no header, a path"])
def test_a_visitor_can_upload_and_pan_but_is_not_taken_for_the_owner(visitor, port, address, tmp_path):
    url = f"http://{address.format(port)}"
    tab = Tab(new_profile(visitor).new_page(), url)
    tab.go_to("Data")
    with tab.redrawn():
        tab.upload(write_csv(tmp_path / "inns.csv", in_a_ring(["One", "Two", "Three"], "aaa")))
    tab.drag(5, 0)
    assert tab.names() == {"One", "Two", "Three"}
    tab.go_to("Style")
    tab.choose("basemap", "Online: another provider or address")
    expect(tab.page.get_by_text("it takes no typed address or path")).to_be_visible()
    assert tab.errors + [each for each in tab.requests if not each.startswith((url, "blob:", "data:"))] == []
    tab.page.close()


@pytest.mark.parametrize(
    ("host", "origin", "status"),
    [("maps.test", "maps.test", 101), ("other.test", "other.test", 403), ("maps.test", "other.test", 403)],
)
def test_only_the_named_hosts_get_a_connection(port, host, origin, status):
    headers = {"Host": host, "Origin": f"http://{origin}", "Upgrade": "websocket", "Connection": "upgrade"}
    headers |= {"Sec-WebSocket-Version": "13", "Sec-WebSocket-Key": "A" * 22 + "=="}
    connection = HTTPConnection("127.0.0.1", port, timeout=30)
    connection.request("GET", "/_stcore/stream", headers=headers)
    assert connection.getresponse().status == status
    connection.close()
