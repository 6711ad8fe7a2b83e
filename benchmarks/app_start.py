"""From starting the app to its first labels, and to its whole first map, in a Chromium that is already open.

    python -m benchmarks.app_start [--beside FOLDER] [--repeats N]

The first start fills the cache of compiled code, and is not counted. With `--beside`, the app of another checkout is
started in turn. The CPU time, of the server and the browser together, depends less on what else the machine does.
"""

import argparse
import resource
import subprocess
import sys
from pathlib import Path
from time import perf_counter

import numpy as np

from tests.browser.app import serving
from tests.chromium import chromium, find_chromium

_LABELED = "#bl-main[aria-busy=false] svg text"
_WHOLE = "body[data-bl-waiting=false] #bl-main[aria-busy=false] .bl-base path"


def measure_cpu():
    """Return the CPU seconds of all child processes that have ended."""
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def time_start(browser, checkout):
    """Return the seconds to the labels and to the whole map, and the CPU seconds until then."""
    page, tools = browser.new_page(viewport={"width": 1440, "height": 900}), browser.new_browser_cdp_session()

    def measure_browser():
        return {each["id"]: each["cpuTime"] for each in tools.send("SystemInfo.getProcessInfo")["processInfo"]}

    browser_before, server_before, began, laps = measure_browser(), measure_cpu(), perf_counter(), []
    with serving(cwd=checkout, env={"PYTHONPATH": checkout}) as url:
        page.goto(url, wait_until="commit")
        for selector in (_LABELED, _WHOLE):
            page.wait_for_function("(selector) => document.querySelector(selector)", arg=selector, timeout=120_000)
            laps.append(perf_counter() - began)
        in_browser = sum(seconds - browser_before.get(process, 0) for process, seconds in measure_browser().items())
    page.close()
    return *laps, measure_cpu() - server_before, in_browser


def main(command_line=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", help="another checkout, to compare with")
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args(command_line)
    checkouts = [str(Path.cwd()), *filter(None, [arguments.beside])]
    for checkout in checkouts:
        subprocess.run([sys.executable, "-m", "labeling.cli.precompile"], cwd=checkout, check=True)
    with chromium(find_chromium()) as browser:
        runs = [[time_start(browser, checkout) for checkout in checkouts] for _ in range(arguments.repeats)]
    for name, (labels, whole, server, in_browser) in zip(("this", "beside"), np.median(runs, axis=0), strict=False):
        print(
            f"{name:6} labels: {labels:.2f} s; whole map: {whole:.2f} s; "
            f"CPU: {server:.2f} s in the server, {in_browser:.2f} s in the browser"
        )


if __name__ == "__main__":
    main()
