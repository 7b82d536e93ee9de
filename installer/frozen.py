"""Where both frozen programs begin."""

import multiprocessing
import os
import sys
from functools import partial
from importlib import import_module, metadata
from pkgutil import walk_packages

import stormdesk
from stormdesk.system import machine


def settle() -> None:
    """Set up the environment of a frozen program, before it does anything else."""
    multiprocessing.freeze_support()  # a helper process does its work here, and goes no further
    home = machine.portable_home()
    if home:
        os.environ["STORMDESK_HOME"] = os.environ.get("STORMDESK_HOME") or str(home)
        # A hub's password must not stay behind in a borrowed computer.
        os.environ.setdefault("PYTHON_KEYRING_BACKEND", "keyring.backends.fail.Keyring")
    if sys.platform == "linux":
        # The loader has read the path to the bundled libraries already. The system's own programs, such as the
        # chime's player, must not inherit it.
        os.environ.pop("LD_LIBRARY_PATH", None)
        earlier = os.environ.pop("LD_LIBRARY_PATH_ORIG", None)
        if earlier:
            os.environ["LD_LIBRARY_PATH"] = earlier
        os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"  # so a helper process finds the bundled libraries afresh


def self_check() -> int:
    """Load what is otherwise loaded only when wanted, and the libraries whose failures the program passes over."""
    from stormdesk.app.jobs.process import in_another_process
    from stormdesk.app.jobs.rereading import without_progress
    from stormdesk.importers.roads.counties import counties

    for module in walk_packages(stormdesk.__path__, "stormdesk."):
        if module.name != "stormdesk.__main__":
            print(import_module(module.name).__name__)
    for backend in metadata.entry_points(group="keyring.backends"):
        backend.load()
        print(f"keyring {backend.name}")
    print(f"helper process {in_another_process(partial(without_progress, os.getpid))}")
    print(import_module("wakepy").__name__)
    print(f"{len(counties())} counties")
    print(import_module("httpcore").__name__)
    bridges = {"win32": "win32ctypes.pywin32.win32cred", "darwin": "keyring.backends.macOS.api"}
    print(import_module(bridges.get(sys.platform, "secretstorage")).__name__)
    return 0
