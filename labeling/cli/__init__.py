"""The command line. Results go to standard output; messages and progress go to standard error."""

import gc
import sys
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from labeling.cli.console import discard, say
from labeling.cli.parser import build_parser
from labeling.errors import InputError, NoLayoutError

DONE, NO_SOLUTION, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    arguments = build_parser().parse_args(argv)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # A console's code page may lack a name's letters.
            stream.reconfigure(errors="backslashreplace")

    from solvers import LimitError  # Imported late to keep --help quick.

    try:
        solved: bool = _import_command(arguments.command).run(arguments)
        sys.stdout.flush()
    except NoLayoutError as error:
        offer = " For the nearest result, use --method fair." if "method" in error.nearest else ""
        say(f"{error}{offer}")
        return NO_SOLUTION
    except (InputError, LimitError) as error:
        say(f"Error: {error}")
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except MemoryError:
        say("Error: There is not enough memory. Use fewer places or labels, a smaller page, or a lower --dpi.")
        return BAD_INPUT
    except BrokenPipeError:  # The reader, such as head, has seen enough. Commands print results after their files.
        discard(sys.stdout)
        return DONE
    return DONE if solved else NO_SOLUTION


def _import_command(name: str) -> ModuleType:
    """Import a command only when it runs, which keeps --help quick."""
    gc.disable()  # Importing leaves next to no garbage, and searching for it would take a sixth of the time.
    try:
        return import_module(f"labeling.cli.{name}")
    finally:
        gc.enable()
