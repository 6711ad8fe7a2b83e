"""What a file says against itself: that a server sent only a part of it, or that places have closed."""

from collections.abc import Iterable
from typing import Any

from labeling.model.places import Caveat
from labeling.reading.columns.values import tidy
from labeling.reading.columns.vocabulary import spelling
from labeling.reading.table import Table, join_names

_IN_PARTS = "Download it again in smaller parts."
# The size of the whole answer in WFS and OGC API, CKAN, and Opendatasoft.
_TOTALS = ("numberMatched", "totalFeatures", "nhits", "total_count")
_STATUS_HEADERS = ("operatingstatus", "businessstatus")  # Overture's and Google's
_CLOSED = ("permanentlyclosed", "closedpermanently", "closed")
_DEEPEST = 5


def warn_if_cut_short(document: Any, records: int) -> tuple[Caveat, ...]:  # noqa: ANN401
    """Return a warning if the JSON of a server's answer says that there are more than these records."""
    if not isinstance(document, dict):
        return ()
    if "elements" in document and isinstance(document.get("remark"), str):
        return warn_of_overpass_remark(document["remark"])
    if _exceeds_limit(document, 0):
        return (Caveat(f"The server cut this download short at its limit, after {records:,} records. {_IN_PARTS}"),)
    totals = [document.get(key) for key in _TOTALS]
    if isinstance(result := document.get("result"), dict) and "records" in result:
        totals.append(result.get("total"))
    if total := next((each for each in totals if type(each) is int and each > records), None):
        return (Caveat(f"The server cut this download short: it holds {records:,} of {total:,} records. {_IN_PARTS}"),)
    return ()


def warn_of_overpass_remark(remark: str) -> tuple[Caveat, ...]:
    """Return a warning of the remark with which Overpass says that it ran out of time or memory."""
    if not (text := " ".join(remark.split())[:200]):
        return ()
    return (Caveat(f"The server may have cut this download short. It remarked: “{text}” {_IN_PARTS}"),)


def _exceeds_limit(value: object, depth: int) -> bool:
    """Say whether Esri's flag is set: at the top, among GeoJSON's properties, or in a layer of a web map."""
    if isinstance(value, dict):
        if value.get("exceededTransferLimit") in (True, "true"):
            return True
        value = [inner for key, inner in value.items() if key != "features"]
    return isinstance(value, list) and depth < _DEEPEST and any(_exceeds_limit(each, depth + 1) for each in value[:50])


def warn_of_closed_places(table: Table, rows: Iterable[int], names: Iterable[str]) -> tuple[Caveat, ...]:
    """Return a warning that names the places which a column of statuses calls permanently closed."""
    name = next((name for name in table.columns if spelling(name.rpartition(".")[2]) in _STATUS_HEADERS), None)
    if name is None:
        return ()
    cells = table.columns[name]
    closed = {cell for cell in set(cells) if spelling(cell) in _CLOSED}
    names = sorted(tidy(each) for row, each in zip(rows, names, strict=True) if cells[row] in closed)
    if not names:
        return ()
    count = "1 place is" if len(names) == 1 else f"{len(names):,} places are"
    return (Caveat(f"{count} permanently closed, by the column {name}: {join_names(names)}. Exclude or remove them."),)
