"""`solve`: run a method on colored intervals from a CSV file."""

import codecs
import csv
import io
import json
import math
from argparse import Namespace
from pathlib import Path

from labeling.cli.console import make_printable, say
from labeling.errors import InputError
from solvers import Intervals, solve

_COLUMNS = ("start", "end", "color")
_FAILURES = {
    "infeasible": "No solution exists. The method fair gives the nearest counts.",
    "unknown": "No solution was found in time, though one may exist. Raise --time-limit.",
}


def run(arguments: Namespace) -> bool:
    method = arguments.method or "fair"
    start, end, color, weight = _read_columns(Path(arguments.intervals))
    f = arguments.f
    if arguments.mix:
        f = arguments.mix if f is None else dict.fromkeys(color, f) | arguments.mix
    try:
        limit = 10.0 if arguments.time_limit is None else arguments.time_limit
        total = None if arguments.labels == "all" else arguments.labels
        solution = solve(Intervals(start, end, color, weight), method, f=f, total=total, time_limit=limit)
    except ValueError as error:
        raise InputError(str(error)) from None

    bound = solution.bound if solution.bound is not None and math.isfinite(solution.bound) else None
    result = {
        "method": method,
        "status": solution.status,
        "weight": solution.weight,
        "bound": bound,
        "seconds": round(solution.seconds, 6),
        "counts": dict(solution.counts),
        "chosen": list(solution.chosen),
    }
    if arguments.json:
        print(json.dumps(result))
    else:
        result["counts"] = ", ".join(f"{name}={count}" for name, count in solution.counts.items())
        result["chosen"] = " ".join(map(str, solution.chosen))
        for key, value in result.items():
            print(make_printable(f"{key:8}{'–' if value is None else value}"))
    if solution.status in _FAILURES:
        say(_FAILURES[solution.status])
    return solution.status not in _FAILURES


def _read_columns(path: Path) -> tuple[list[float], list[float], list[str], list[float]]:
    text = _read_text(path).lstrip()
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
    start, end, color, weight = [], [], [], []
    try:
        header = [name.strip().lower() for name in next(rows, [])]
        if missing := [name for name in _COLUMNS if name not in header]:
            raise InputError(f"{path} has no column {missing[0]!r}. Its first line must be start,end,color[,weight].")
        for row in rows:
            if not "".join(row).strip():
                continue
            where = f"Line {rows.line_num} of {path}"
            if len(row) != len(header):
                raise InputError(f"{where} has {len(row)} values, and the header {len(header)}. Make them agree.")
            cells = dict(zip(header, row, strict=True))
            start.append(_parse_number(cells["start"], where))
            end.append(_parse_number(cells["end"], where))
            weight.append(_parse_number(cells.get("weight", "1"), where))
            color.append(cells["color"].strip())
            if start[-1] > end[-1]:
                raise InputError(f"{where} has an interval that ends before it starts. Swap its ends.")
    except csv.Error as error:
        raise InputError(f"{path} is not CSV ({error}). Save it with the columns start,end,color.") from None
    return start, end, color, weight


def _read_text(path: Path) -> str:
    try:
        content = path.read_bytes()
        return content.decode("utf-16" if content[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig")
    except OSError as error:
        raise InputError(f"{path} could not be read: {error.strerror}. Check the path.") from None
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text. Save it as CSV in UTF-8.") from None


def _parse_number(text: str, where: str) -> float:
    try:
        if math.isfinite(number := float(text)):
            return number
    except ValueError:
        pass
    raise InputError(f"{where} has {text!r} where a number belongs. Write a finite one, with a decimal point.")
