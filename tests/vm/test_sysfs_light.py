"""The manual's lines for a dimmer in sysfs, under a real kernel, udev and sandbox."""

import re
from pathlib import Path

from guest import wait_until
from installation import configure, journal

MANUAL = (Path(__file__).parents[2] / "docs/configuration.md").read_text()
OVERRIDE = "/run/systemd/system/lcdd.service.d/light.conf"
RULES = "/run/udev/rules.d/61-lcdd-light.rules"
CHIP, LED = "/sys/class/pwm/pwmchip0", "/sys/class/leds/lcd"


def lines_from_manual(start):
    return "".join(re.findall(rf"^{start}.*\n", MANUAL, re.MULTILINE))


def restart_with(guest, device, override=""):
    configure(guest, "Dim", more=f'backlight = {{ device = "{device}"; brightness = 40; }};')
    guest.write(OVERRIDE, "[Service]\n" + override)
    guest.run("systemctl daemon-reload; systemctl restart lcdd")


def wait_for_values(guest, files, values):
    wait_until(lambda: guest.attempt(f"cat {files}")[1].split(), lambda read: read == values)


def test_the_sandbox_keeps_sysfs_shut_until_the_manuals_lines_open_one_device(guest):
    guest.run("command -v lcdd || dpkg -i /payload/lcdd.deb")
    guest.write(RULES, lines_from_manual("ACTION").replace("NAME", "lcd"))
    guest.run("udevadm control --reload; modprobe lcdd_lights; udevadm settle")
    override = lines_from_manual("ReadWritePaths=")

    restart_with(guest, LED, override)
    wait_until(lambda: journal(guest), lambda log: "needs a ReadWritePaths line" in log)
    restart_with(guest, LED, override.replace(CHIP, LED))
    wait_for_values(guest, f"{LED}/brightness", ["80"])

    restart_with(guest, f"{CHIP}/pwm0", override)
    files = " ".join(f"{CHIP}/pwm0/{name}" for name in ("period", "duty_cycle", "enable"))
    wait_for_values(guest, files, ["1000000", "400000", "1"])
    guest.run("lcdctl backlight off")
    wait_for_values(guest, files, ["1000000", "0", "1"])
    guest.run(f"systemctl stop lcdd; rm {OVERRIDE} {RULES}; systemctl daemon-reload")
