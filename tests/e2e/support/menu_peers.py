"""Keys to press, on lcdd and on the distribution's LCDd, and its lcdexec to press them for."""

import os
import struct
from contextlib import contextmanager

from harness import wait_for
from lcdproc_peers import lcdproc_port, real_lcdd, running, unpacked

EV_KEY = 1
CODES = {"Escape": 1, "Enter": 28, "Up": 103, "Left": 105, "Right": 106, "Down": 108}
LINES = {"Escape": 2, "Enter": 3, "Up": 4, "Down": 7}


def buttons(**actions):
    """The settings of four buttons on the mockup, with actions by their keys."""
    return "buttons = (%s);\n" % ", ".join(
        f'{{ line = {line}; key = "{key}"; action = "{actions.get(key, "none")}"; '
        'debounce_ms = 0; }' for key, line in LINES.items())


def push(daemon, keys):
    """Works those buttons, each when lcdd has taken the one before."""
    with daemon.events() as events:
        for key in keys.split():
            daemon.panel.press(LINES[key])
            assert events.next("buttons")["key"] == key
            daemon.panel.release(LINES[key])


def press(daemon, keys):
    for key in keys.split():
        daemon.post(f"/v1/keys/{key}")


def wait_for_menu(daemon):
    """Opens the top menu as soon as a client has added an item."""
    wait_for(lambda: press(daemon, "Menu") or daemon.get("/v1/screen")["menu"])


@contextmanager
def real_lcdexec(daemon, folder):
    """Its menu "Tasks" makes the file `first`, and in the submenu "More" the file `second`."""
    settings = folder / "lcdexec.conf"
    settings.write_text("\n".join([
        "[lcdexec]", "DisplayName=Tasks", "Shell=/bin/sh",
        "[MainMenu]", "Entry=First", "Entry=More",
        "[First]", f'Exec="touch {folder}/first"', "Feedback=yes",
        "[More]", "Entry=Second",
        "[Second]", f'Exec="touch {folder}/second"', ""]))
    with running([unpacked() / "usr/bin/lcdexec", "-f", "-c", settings, "-a", "127.0.0.1",
                  "-p", str(lcdproc_port(daemon))], folder / "lcdexec.log") as process:
        yield process


@contextmanager
def real_lcdd_with_keys(panel, keys):
    """Yields its port, and a function that presses a key. Its driver for input devices reads them
    from a FIFO. `keys` are those that its menus have."""
    path = panel.folder / "keys"
    os.mkfifo(path)
    roles = [f"{'Menu' if key == 'Escape' else key}Key={key}" for key in keys]
    with open(path, "r+b", buffering=0) as device, real_lcdd(
            panel, "Driver=linux_input", "Heartbeat=off", "TitleSpeed=0", "FrameInterval=20000",
            "[menu]", *roles, "[linux_input]", f"Device={path}") as port:
        yield port, lambda key: device.write(struct.pack("llHHi", 0, 0, EV_KEY, CODES[key], 1))
