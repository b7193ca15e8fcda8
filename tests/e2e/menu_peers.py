"""The distribution's LCDd with keys to press."""

import os
import struct
from contextlib import contextmanager

from lcdproc_peers import real_lcdd

EV_KEY = 1
CODES = {"Escape": 1, "Enter": 28, "Up": 103, "Left": 105, "Right": 106, "Down": 108}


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
