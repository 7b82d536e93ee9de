"""Removing PySide's import hook, which makes every later import slower."""

import builtins

import PySide6.QtCore  # noqa: F401  (importing it is what installs the hook)


def remove_import_hook() -> None:
    """The hook serves `from __feature__ import ...`, which is not used here. It reads each imported module's source."""
    original = getattr(builtins, "__orig_import__", None)
    if original:
        builtins.__import__ = original
