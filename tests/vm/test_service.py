"""How the service starts, and what its sandbox lets the commands of sources do."""

import re
from pathlib import Path

import pytest

from guest import wait_until
from installation import CURL, configure, journal

MANUAL = Path(__file__).parents[2] / "docs/install.md"
OVERRIDE = "/run/systemd/system/lcdd.service.d/test.conf"


@pytest.fixture(autouse=True)
def stopped(guest):
    """Goes on from whatever installation there is, without its content."""
    guest.run("command -v lcdd || dpkg -i /payload/lcdd.deb")
    guest.run("systemctl stop lcdd; rm -f /var/lib/lcdd/state.json")


def last_run(guest):
    return guest.run("journalctl --sync; journalctl --no-pager -o cat "
                     f"_SYSTEMD_INVOCATION_ID={guest.unit('InvocationID')}")


def source(name, command):
    return f'{{ name = "{name}"; command = "{command}"; timeout = 120; any_status = true; }}'


def test_a_wrong_setting_is_not_retried(guest, gpio):
    configure(guest, "Never shown", more="backligth = {};")
    assert guest.attempt("lcdd --check")[0] == 1
    guest.fails("systemctl start lcdd")
    # One that waits for its restart is "activating".
    assert (guest.unit("ActiveState"), guest.unit("ExecMainStatus")) == ("failed", "78")
    assert 'did you mean "backlight"' in last_run(guest)

    configure(guest, "Mended")
    guest.run("systemctl start lcdd")
    gpio.shows("Mended")


def test_a_missing_device_is_retried(guest, gpio):
    configure(guest, "Came late")
    gpio.set("plugged", 0)
    guest.fails("systemctl start lcdd")
    wait_until(lambda: guest.unit("NRestarts"), lambda count: int(count) > 0)
    gpio.set("plugged", 1)
    gpio.shows("Came late")


def test_it_starts_before_its_addresses_exist(guest, gpio):
    configure(guest, "Network down", more="""
        http = { listen = ["192.0.2.7:4478", "[2001:db8::7]:4478"]; allow_anonymous = true; };
        lcdproc = { listen = "192.0.2.7:13666"; allow_anonymous = true; };""")
    guest.run("systemctl start lcdd")
    gpio.shows("Network down")
    assert last_run(guest).count("does not have the address") == 3

    guest.run("ip link add late up type dummy; ip address add 192.0.2.7/24 dev late; "
              "ip address add 2001:db8::7/64 dev late nodad")
    for host, text in ("192.0.2.7", "By IPv4"), ("[2001:db8::7]", "By IPv6"):
        guest.run(f"{CURL} -g -d '{text}' 'http://{host}:4478/v1/pages/note'")
        gpio.shows(text)
    guest.run("nc -z 192.0.2.7 13666 && ip link delete late")


def test_ip_works_as_a_source(guest, gpio):
    address = source("lo", "ip -4 -brief address show lo | grep -o '127[0-9./]*'")
    configure(guest, "{lo}", more=f"sources = ({address});")
    guest.run("systemctl start lcdd")
    gpio.shows("127.0.0.1/8")


def test_a_source_that_asks_systemd_says_nothing_in_lcdds_name(guest, gpio):
    """From systemd 254, systemctl reports its exit status to a NOTIFY_SOCKET that it inherits."""
    sources = [source("unit", "systemctl is-active systemd-journald"),
               source("systemds", "env | grep -cE '^(NOTIFY_SOCKET|WATCHDOG_|LISTEN_)'"),
               source("kept", "echo $STATE_DIRECTORY")]
    configure(guest, "{unit} {systemds}", "{kept}", more=f"sources = ({', '.join(sources)});")
    guest.run("systemctl start lcdd")
    gpio.shows("active 0", "/var/lib/lcdd")
    assert "reception only permitted" not in journal(guest)


def test_ping_works_with_the_manuals_lines(guest, gpio):
    ping = source("ping", "ping -c 1 127.0.0.1 >/dev/null && echo answered || echo refused")
    configure(guest, "{ping}", more=f"sources = ({ping});")
    guest.run("systemctl start lcdd")
    gpio.shows("refused")

    lines = re.search(r"```ini\n([^`]*CAP_NET_RAW[^`]*)```", MANUAL.read_text())[1]
    guest.write(OVERRIDE, lines)
    guest.run("systemctl daemon-reload; systemctl restart lcdd")
    gpio.shows("answered")
    guest.run(f"rm {OVERRIDE}; systemctl daemon-reload")
