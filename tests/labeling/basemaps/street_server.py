"""A server of the invented town's vector tiles, as a process of its own on the loopback interface.

`/SCHEMA` is a TileJSON, and `/SCHEMA/z/x/y.pbf` a tile. A query of `fault=NAME` makes the tiles go wrong.
"""

import json
import subprocess
import sys
import time
import zlib
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from tests.labeling.basemaps.town import BOUNDS, vector_tile

_log = []


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        path, _, query = self.path.partition("?")
        if path == "/log":
            self._send(200, json.dumps(_log).encode())
            return _log.clear()
        schema, *numbers = path.removesuffix(".pbf").strip("/").split("/")
        if not numbers:
            tiles = [f"/{schema}/{{z}}/{{x}}/{{y}}.pbf?{query}"]
            described = {"tiles": tiles, "maxzoom": 14, "bounds": BOUNDS, "attribution": "<b>&copy; The town</b>"}
            return self._answer(200, json.dumps(described).encode())
        z, x, y = map(int, numbers)
        if "fault=slow" in query:
            time.sleep(3)
        if "fault=refusal" in query or ("fault=half" in query and x == 8647):
            return self._answer(503, b"")
        if "fault=page" in query:
            return self._answer(200, b"<html>Sign in</html>")
        content = vector_tile(schema, z, x, y)
        headers = {"ETag": f'"{zlib.crc32(content)}"', "Cache-Control": f"max-age={0 if 'stale' in query else 600}"}
        if self.headers["If-None-Match"] == headers["ETag"]:
            return self._answer(304, b"", headers)
        return self._answer(200, content, headers | {"Content-Encoding": "gzip"})

    def _answer(self, status, *rest):
        _log.append({"path": self.path, "status": status, "agent": self.headers["User-Agent"]})
        self._send(status, *rest)

    def _send(self, status, body, headers=None):
        with suppress(ConnectionError):
            self.send_response(status)
            for header in (headers or {}).items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body)

    def log_message(self, *_):
        pass


class Streets:
    def __init__(self, port):
        self.url = f"http://127.0.0.1:{port}"

    def asked(self):
        """The requests since the last call."""
        with build_opener(ProxyHandler({})).open(f"{self.url}/log") as answer:
            return json.load(answer)


@contextmanager
def serving_streets():
    command = [sys.executable, "-m", "tests.labeling.basemaps.street_server"]
    with subprocess.Popen(command, cwd=Path(__file__).parents[3], stdout=subprocess.PIPE) as process:
        try:
            yield Streets(int(process.stdout.readline()))
        finally:
            process.kill()


if __name__ == "__main__":
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        print(server.server_port, flush=True)
        server.serve_forever()
