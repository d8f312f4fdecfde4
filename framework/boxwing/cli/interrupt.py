"""Ctrl-C while the command is still importing its modules. This module must import quickly."""

import os
import signal
import sys
from contextlib import suppress

INTERRUPTED = 130
"""The exit status that shells give to a program that Ctrl-C has stopped."""


def guard_imports() -> None:
    """If this process is the `boxwing` command, let Ctrl-C end it with one line.

    A `KeyboardInterrupt` could not be caught instead: the package is imported before any of the
    command's code runs, and some libraries turn it into an `ImportError`.
    """
    # The word before the arguments is the script's path, or the module's name after -m.
    program = "".join(sys.orig_argv[-len(sys.argv) :][:1])
    is_command = os.path.basename(program) in ("boxwing", "boxwing.exe", "-mboxwing")  # noqa: PTH119
    # A program that has trimmed its own arguments may have any word in that place.
    is_command &= sys.argv[0] == "-m" or sys.argv[0].removesuffix(".exe").endswith("boxwing")
    if is_command and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        with suppress(ValueError):  # Only the main thread may set a handler.
            signal.signal(signal.SIGINT, _exit_at_once)


def end_guard() -> None:
    """Let Ctrl-C raise `KeyboardInterrupt` again, so that work in progress can tidy up."""
    if signal.getsignal(signal.SIGINT) is _exit_at_once:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _exit_at_once(*_: object) -> None:
    print("interrupted", file=sys.stderr, flush=True)
    os._exit(INTERRUPTED)
