"""Whether a window can open here. Qt aborts the process when it cannot, so this is found out first.

It uses only the standard library, so that run.py can call it before anything is installed.
"""

import ctypes
import os
import shutil
import sys

# Library, Debian package, Fedora package.
_ALWAYS = (
    ("libGL.so.1", "libgl1", "mesa-libGL"),
    ("libEGL.so.1", "libegl1", "mesa-libEGL"),
    ("libglib-2.0.so.0", "libglib2.0-0", "glib2"),
    ("libfontconfig.so.1", "libfontconfig1", "fontconfig"),
    ("libdbus-1.so.3", "libdbus-1-3", "dbus-libs"),
    ("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon"),
    ("libX11.so.6", "libx11-6", "libX11"),
)
_FOR_X11 = (
    ("libX11-xcb.so.1", "libx11-xcb1", "libX11-xcb"),
    ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11"),
    ("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor"),
    ("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm"),
    ("libxcb-image.so.0", "libxcb-image0", "xcb-util-image"),
    ("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms"),
    ("libxcb-render-util.so.0", "libxcb-render-util0", "xcb-util-renderutil"),
    ("libxcb-util.so.1", "libxcb-util1", "xcb-util"),
    *((f"libxcb-{part}.so.0", f"libxcb-{part}0", "libxcb") for part in ("randr", "render", "shape", "shm", "xfixes")),
    *((f"libxcb-{part}.so.1", f"libxcb-{part}1", "libxcb") for part in ("sync", "xkb")),
)


def _linux() -> bool:
    return sys.platform.startswith("linux")


def has_display() -> bool:
    """Whether there is a screen that a person could see a window on."""
    if not _linux() or os.environ.get("WAYLAND_DISPLAY"):
        return True
    return bool(os.environ.get("DISPLAY")) and _x_server_answers()


def _x_server_answers() -> bool:
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return True  # cannot tell; `install_command` will name the library
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    answers = not xcb.xcb_connection_has_error(connection)
    xcb.xcb_disconnect(connection)
    return answers


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_command(on_screen: bool) -> list[str]:
    """The command that installs the system libraries Qt lacks here; empty when it lacks none."""
    if not _linux():
        return []
    needed = _ALWAYS + _FOR_X11 if on_screen else _ALWAYS
    missing = [(debian, fedora) for library, debian, fedora in needed if not _loads(library)]
    if not missing:
        return []
    if shutil.which("dnf") and not shutil.which("apt-get"):
        return ["dnf", "install", "-y", *dict.fromkeys(fedora for _, fedora in missing)]
    return ["apt-get", "install", "-y", *dict.fromkeys(debian for debian, _ in missing)]


def advice(command: list[str]) -> str:
    return f"The window needs system libraries that are missing. Install them with:\n\n    sudo {' '.join(command)}\n"
