"""A step of setting up that makes every first map quick: python -m labeling.cli.precompile

It compiles the kernels, and has Python keep the bytecode of the modules that a map needs, whatever the installer did.
"""

import sys
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory


def main() -> None:
    sys.dont_write_bytecode = False  # The project is imported only now, for this to apply to it.
    import labeling
    from labeling.placement.compiling import FAMILIES
    from solvers.compiled import compile_in_background, warm_up

    print("Compiling the solver. This takes some seconds, once.", flush=True)
    compiling = compile_in_background(*FAMILIES)
    for module in ("labeling.cli.label", "labeling.cli.app", "labeling.ui.main", "streamlit.web.server", "uvicorn"):
        import_module(module)
    with TemporaryDirectory() as folder:
        layout = labeling.label(labeling.read_places("sample:helsinki"))
        for suffix in ("pdf", "png"):
            layout.save(Path(folder) / f"map.{suffix}")
    if compiling:
        compiling.join()
    for family in FAMILIES:
        warm_up(family)


if __name__ == "__main__":
    main()
