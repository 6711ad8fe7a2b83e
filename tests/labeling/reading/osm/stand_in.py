"""A loopback server that answers as Nominatim and Overpass do, for a made-up town."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import shapely

BOX = (10.0, 50.0, 10.04, 50.02)


def match(shape):
    west, south, east, north = shape.bounds
    return {
        "display_name": "Testheim, Bavaria",
        "importance": 0.5,
        "lat": str(shape.centroid.y),
        "lon": str(shape.centroid.x),
        "boundingbox": [str(south), str(north), str(west), str(east)],
        "geojson": shape.__geo_interface__,
    }


def node(number, lon, lat, **tags):
    return {"type": "node", "id": number, "lon": lon, "lat": lat, "tags": tags}


def geometry(*points):
    return [{"lon": lon, "lat": lat} for lon, lat in points]


def ring(*box):
    return geometry(*shapely.box(*box).exterior.coords)


PARK = {"type": "way", "id": 3, "tags": {"leisure": "park", "name": "Stadtpark"}}
ELEMENTS = [
    node(1, 10.02, 50.01, amenity="cafe", name="Café  Süß"),
    node(2, 10.021, 50.012, tourism="museum", name="Stadtmuseum", wikipedia="de:Stadtmuseum"),
    node(7, 10.022, 50.012, amenity="bench", name="A bench"),
    PARK | {"center": {"lon": 10.015, "lat": 50.007}},
    {"type": "relation", "id": 8, "center": {"lon": 12, "lat": 50}, "tags": {"natural": "wood", "name": "Far off"}},
    PARK | {"geometry": ring(10.01, 50.005, 10.02, 50.009)},
    {"type": "way", "id": 4, "tags": {"highway": "primary"}, "geometry": geometry((10, 50.01), (10.04, 50.011))},
    {
        "type": "relation",
        "id": 5,
        "tags": {"type": "multipolygon", "natural": "water"},
        "members": [
            {"type": "way", "ref": 50, "role": "outer", "geometry": ring(10.025, 50.003, 10.035, 50.009)},
            {"type": "way", "ref": 51, "role": "inner", "geometry": ring(10.028, 50.005, 10.03, 50.007)},
            {"type": "node", "ref": 52, "role": "label", "lon": 10.026, "lat": 50.004},
        ],
    },
]


class StandIn(ThreadingHTTPServer):
    """`answers` holds the status and body for each path, a list of them, or None for silence.

    `asked` lists the requests.
    """

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.answers = {"/search": (200, [match(shapely.box(*BOX))]), "/interpreter": (200, {"elements": ELEMENTS})}
        self.asked = []
        self._stopped = threading.Event()
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def stop(self):
        self._stopped.set()
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self._answer(urlsplit(self.path).query)

    def do_POST(self):
        self._answer(self.rfile.read(int(self.headers["Content-Length"])).decode())

    def _answer(self, form):
        path = urlsplit(self.path).path
        self.server.asked.append((path, {key: values[0] for key, values in parse_qs(form).items()}))
        if (answer := self.server.answers[path]) is None:
            self.server._stopped.wait(10)
            return
        status, body = answer.pop(0) if isinstance(answer, list) else answer
        self.send_response(status)
        self.end_headers()
        self.wfile.write(body if isinstance(body, bytes) else json.dumps(body).encode())

    def log_message(self, *_):
        pass
