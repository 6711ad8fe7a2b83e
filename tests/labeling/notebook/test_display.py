import base64
import io
import os
from pathlib import Path

from jupyter_client.manager import run_kernel
from PIL import Image

CELL = """
import labeling, pandas
table = pandas.DataFrame({"name": ["Pier", "Mill"], "kind": ["<b>", "a"], "lon": [4.9, 4.8], "lat": [52.3, 52.4]})
labeling.label(table, category="kind", size=(500, 300), basemap=None)
"""


def test_a_layout_shows_itself_in_a_real_kernel(tmp_path, monkeypatch):
    for name in ("JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[3]), prepend=os.pathsep)
    messages = []
    with run_kernel(startup_timeout=120) as client:
        reply = client.execute_interactive(CELL, output_hook=messages.append, timeout=120)
    assert reply["content"]["status"] == "ok"
    [shown] = (message["content"]["data"] for message in messages if message["msg_type"] == "execute_result")
    picture = Image.open(io.BytesIO(base64.b64decode(shown["image/png"])))
    assert picture.size == (750, 450)
    assert len(picture.getcolors(2**20)) > 20
    assert shown["image/png"].strip() in shown["text/html"]
    assert "All 2 places are labeled." in shown["text/html"]
    assert "&lt;b&gt; 1" in shown["text/html"]
    assert shown["text/plain"].startswith("<Layout: 2 of 2 places")
