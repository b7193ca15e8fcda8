"""lcdd --setup against the real service and kernel. Each test goes on from the one before."""

import shlex

import pytest

from guest import wait_until
from installation import CONFIG, journal

SETTINGS = """# Mine
display = { bus = "sim"; farewell = "Bye"; };
pages = ( { name = "file"; lines = ["One", "Two", "Three", "Four"]; } );
"""
UNITS = "lcdd.service lcdd.socket"


@pytest.fixture(scope="module", autouse=True)
def service(machine):
    """Goes on from whatever installation there is, without its content."""
    machine.run("command -v lcdd || dpkg -i /payload/lcdd.deb")
    machine.run(f"systemctl stop {UNITS}; rm -f /var/lib/lcdd/state.json {CONFIG}.bak*")
    machine.write(CONFIG, SETTINGS)
    machine.run(f"chown root:lcdd {CONFIG}; chmod 640 {CONFIG}; systemctl start lcdd")
    yield
    machine.run(f"systemctl stop {UNITS}")


def piped(*answers):
    return f"printf '%s\\n' {shlex.join(answers)} | lcdd --setup"


def states(guest):
    return guest.unit("ActiveState", UNITS).split()


def test_without_root_it_says_so_and_stops_nothing(guest):
    pid = guest.unit("MainPID")
    assert "with sudo" in guest.fails("lcdd --setup --yes", user="outsider")
    assert guest.unit("MainPID") == pid


def test_it_takes_the_service_from_a_simulated_panel_to_the_glass(guest, i2c):
    assert "sudo lcdd --setup" in journal(guest, "-n 10")
    output = guest.run(piped("y", "1", "y", "20x4", "1", "y", "1", "y"))
    assert "/dev/i2c-9 (lcdd-rig): 0x27 answers" in output
    i2c.shows("One", "Two", "Three", "Four")
    assert states(guest) == ["active", "inactive"]
    assert guest.run(f"stat -c '%U:%G %a' {CONFIG} {CONFIG}.bak").split("\n") == [
        "root:lcdd 640"] * 2
    assert guest.run(f"cat {CONFIG}.bak") == SETTINGS.strip()


def test_with_another_file_it_leaves_the_service_its_panel(guest):
    pid = guest.unit("MainPID")
    assert "0x27 is in use by a running lcdd" in guest.fails(
        "lcdd --setup --yes --config /tmp/other.conf")
    assert guest.unit("MainPID") == pid


def test_no_client_wakes_the_service_meanwhile_and_a_signal_brings_it_back(guest, i2c):
    guest.run("systemctl stop lcdd; systemctl start lcdd.socket lcdd; mkfifo /run/answers")
    guest.run("systemd-run --quiet --unit asking sh -c 'exec lcdd --setup <>/run/answers'")
    guest.run("printf 'y\\n1\\ny\\n\\n' >/run/answers")
    i2c.shows("A2345678901234567890")
    guest.fails("curl -sS 127.0.0.1:4478/healthz")
    assert states(guest) == ["inactive", "inactive"]

    guest.run(f"kill -INT {guest.unit('MainPID', 'asking')}")
    i2c.shows("One", "Two", "Three", "Four")
    wait_until(lambda: states(guest), lambda now: now == ["active", "active"])


def test_yes_does_it_all_again(guest, i2c):
    pid = guest.unit("MainPID")
    assert "has this already" in guest.run("lcdd --setup --yes")
    i2c.shows("One", "Two", "Three", "Four")
    assert states(guest) == ["active", "active"] and guest.unit("MainPID") != pid


def test_the_report_names_the_adapter_and_not_the_host(guest):
    guest.run(f"systemctl stop {UNITS}")
    block = guest.run("lcdd --self-test --report")
    assert "/dev/i2c-9 (lcdd-rig)" in block and block.count("recovers from 16 of 16") == 2
    assert guest.run("uname -n") not in block
