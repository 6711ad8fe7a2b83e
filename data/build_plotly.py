"""Packs Plotly's basic bundle: `python -m data.build_plotly FOLDER`. data/plotly/LICENSES.md has the steps."""

import gzip
import sys
from pathlib import Path

if __name__ == "__main__":
    package, target = Path(sys.argv[1], "node_modules", "plotly.js-basic-dist-min"), Path(__file__).with_name("plotly")
    script = (package / "plotly-basic.min.js").read_bytes()
    (target / "plotly-basic.min.js.gz").write_bytes(gzip.compress(script, mtime=0))
    (target / "LICENSE").write_bytes((package / "LICENSE").read_bytes())
