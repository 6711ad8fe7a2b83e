"""A tile server on the loopback interface."""

import io
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from PIL import Image


def tile_color(x, y):
    return (40 + 50 * (x % 4), 40 + 50 * (y % 4), 200)


def tile(x, y, kind="png", side=256):
    file = io.BytesIO()
    Image.new("RGB", (side, side), tile_color(x, y)).save(file, kind)
    return file.getvalue()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append((self.path, self.headers["User-Agent"]))
        _, x, y = map(int, self.path.partition("?")[0].strip("/").split("/"))
        status, headers, body = self.server.answer(x, y)
        with suppress(ConnectionError):
            self.send_response(status)
            for header in headers.items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def serving_tiles():
    """The server's `answer(x, y)` gives a status, headers and a body. `requests` lists what was asked."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.requests, server.answer = [], lambda x, y: (200, {}, tile(x, y))
        server.template = f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}?key=secret"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
