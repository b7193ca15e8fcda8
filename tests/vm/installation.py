"""The lcdd that is installed in the guest: its file, its address and its journal."""

import json

CONFIG = "/etc/lcdd/lcdd.conf"
API = "127.0.0.1:4478/v1"
CURL = "curl -sS --fail-with-body"

WIRING = """
display = {
  size = "16x2"; bus = "gpio"; heal_interval = 1; farewell = "Stopped";
  gpio = { chip = "lcdd-rig"; rs = 25; rw = 12; e = 24; data = [23, 17, 18, 22]; backlight = 26; };
};
buttons = ( { line = 27; action = "dismiss"; } );
state = { save_interval = 0; };
"""


def configure(guest, *rows, more=""):
    """The file's one page has a low priority, so it shows only while the API has none."""
    page = f'{{ name = "file"; priority = "low"; lines = {json.dumps(rows)}; }}'
    guest.write(CONFIG, f"{WIRING}{more}\npages = ( {page} );\n")


def journal(guest, options=""):
    return guest.run(f"journalctl --sync; journalctl --no-pager -o cat -u lcdd {options}")
