"""`stormdesk open` and `stormdesk demo`: the words that open the window."""

import gc
import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from stormdesk.cli import display
from stormdesk.model.errors import Refusal


def require_libraries() -> None:
    """Refuse, saying what to install, if Qt lacks a system library."""
    on_x11 = os.environ.get("QT_QPA_PLATFORM", "xcb").startswith("xcb")
    command = display.install_command(on_screen=on_x11)
    if command:
        raise Refusal(display.advice(command))


def _launch(path: Path | None, drill: bool) -> int:
    require_libraries()
    gc.disable()  # loading makes little garbage; `run` starts the collector again once the window has loaded
    try:
        from stormdesk.ui.shell.import_hook import remove_import_hook

        remove_import_hook()
        from stormdesk.ui.shell.app import run

        return run(path, drill)
    finally:
        gc.enable()


def require_display() -> None:
    if not display.has_display() and os.environ.get("QT_QPA_PLATFORM", "xcb").startswith(("xcb", "wayland")):
        raise Refusal("There is no display to open the window on. `stormdesk --help` lists what works without one.")


def declare_open(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, nargs="?", metavar="FILE", help="by default, the operation last open")
    parser.set_defaults(run=open_window)


def open_window(args: Namespace) -> int:
    require_display()
    return _launch(args.file, drill=False)


def declare_demo(parser: ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, metavar="DIR", help="run it to its end and write it out here instead")
    parser.add_argument("--clean", action="store_true", help="with --out: the same night, without its planted failures")
    parser.set_defaults(run=demo)


def demo(args: Namespace) -> int:
    if args.out is None and display.has_display():
        return _launch(None, drill=True)
    from stormdesk.app.drill import write_out
    from stormdesk.system import machine

    if args.out is None:
        print("There is no display, so the drill was run to its end and written out.")
    for path in write_out(args.out or machine.home() / "demo", args.clean):
        print(f"Wrote {path}")
    return 0
