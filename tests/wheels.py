"""Checks that every Python that the project allows finds wheels on each system. It installs nothing.

python -m tests.wheels    resolves the dependencies with uv, and compares the outcome with docs/contributing.md
"""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
NEWEST_PYTHON = 15
"""The minor version of the newest release, since `requires-python` has no upper bound."""
SYSTEMS = {
    "Linux, x86-64": "x86_64-manylinux_2_28",
    "Linux, ARM": "aarch64-manylinux_2_28",
    "Windows, x86-64": "x86_64-pc-windows-msvc",
    "Windows, ARM": "aarch64-pc-windows-msvc",
    "macOS, Apple silicon": "aarch64-apple-darwin",
    "macOS, Intel": "x86_64-apple-darwin",
}
MACOS = "15.0"


def list_pythons():
    allowed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["requires-python"]
    return [f"3.{minor}" for minor in range(int(allowed.removeprefix(">=3.")), NEWEST_PYTHON + 1)]


def has_wheels(python, platform):
    """Say whether the dependencies resolve to wheels alone. If they do not, print uv's reason."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--quiet", "--only-binary", ":all:"]
    command += ["--python", sys.executable, "--python-version", python, "--python-platform", platform]
    run = subprocess.run(
        command,
        cwd=ROOT,
        env=os.environ | {"MACOSX_DEPLOYMENT_TARGET": MACOS},
        capture_output=True,
        text=True,
        check=False,
    )
    if run.returncode and "No solution found" not in run.stderr:
        sys.exit(f"uv could not ask the package index:\n{run.stderr}")
    if run.returncode:
        print(f"Python {python} on {platform}: {' '.join(run.stderr.split())[:400]}\n", file=sys.stderr)
    return not run.returncode


def main():
    pythons, manual = list_pythons(), (ROOT / "docs/contributing.md").read_text(encoding="utf-8")
    rows = [["System", *pythons], ["---"] * (len(pythons) + 1)]
    for system, platform in SYSTEMS.items():
        rows.append([system, *("yes" if has_wheels(python, platform) else "no" for python in pythons)])
    table = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    print(table)
    if table not in manual:
        sys.exit("docs/contributing.md has another table. Mend the dependencies, or correct it and the README.")


if __name__ == "__main__":
    main()
