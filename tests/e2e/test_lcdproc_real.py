"""lcdd with the distribution's LCDproc: its client, and its LCDd for the same scripts."""

import shutil
from contextlib import closing
from pathlib import Path

import pytest

from harness import wait_for
from lcdproc_peers import LCDPROC, Client, lcdproc_port, real_lcdd, running, unpacked

pytestmark = pytest.mark.skipif(not shutil.which("apt-get"), reason="LCDproc comes through apt")

SCRIPT = (Path(__file__).parent / "support/lcdproc_script.txt").read_text().splitlines()
BLOCK = 0xFF


@pytest.fixture
def both(lcdd, mockup, cleanup):
    """Starts LCDd and lcdd, and gives the panel and the port of each."""
    def start(size):
        theirs, ours = (mockup(bus="i2c", size=size, speed=400_000) for _ in range(2))
        return ((theirs, cleanup.enter_context(real_lcdd(theirs))),
                (ours, lcdproc_port(lcdd(LCDPROC, panel=ours))))
    return start


def looks(glass):
    """Each cell as its dots or its ROM code, since the two use CGRAM in their own ways."""
    return [[BLOCK if cell.dots == (31,) * 8 else cell.dots or cell.code for cell in row]
            for row in glass.cells]


def test_the_replies_are_the_same(both):
    replies = []
    for _, port in both("20x4"):
        with closing(Client(port, hello=False)) as client:
            # Each is followed by a command that is echoed, which shows whose replies are whose.
            replies.append(client.ask(*(line for number, command in enumerate(SCRIPT)
                                        for line in (command, f"line_{number}"))))
    assert replies[0] == replies[1]
    assert {"success", "noop complete", "huh? Invalid coordinates"} < set(replies[1])


STILL_SCREENS = [
    ["title {CPU load}", r'string 1 2 "quo\"ted"', r"string 12 2 {a\ \-b}", "string 99 3 xyz",
     "string 0 0 nowhere", "string 1 9 below", "string 1 4 underneath", "string 3 4 TOP"],
    ["string 1 1 ....................", "hbar 2 1 12", "hbar 17 1 100", "hbar 1 2 4", "hbar 1 3 49",
     "hbar 1 4 -5", "hbar 0 0 50"],
    ["string 1 1 ........", *(f"vbar {x} 2 {x + 2}" for x in range(1, 14)), "vbar 15 4 9"],
    ["scroller 2 1 9 1 m 1 fits", "scroller 2 2 7 2 h 0 {too long for it}",
     "scroller 12 2 15 4 v 1 abcdefghij", "icon 1 4 BLOCK_FILLED", "icon 3 4 arrow_right"],
]


@pytest.mark.parametrize("size", ["20x4", "16x2"])
def test_still_screens_look_the_same(both, size):
    servers = both(size)
    (theirs, _), (ours, _) = servers
    for number, widgets in enumerate(STILL_SCREENS):
        mark = f"string 16 2 {number}"
        with closing(Client(servers[0][1])) as first, closing(Client(servers[1][1])) as second:
            for client in (first, second):
                client.show("s", *widgets, mark)
            wait_for(lambda: ours.glass().rows[1][15] == str(number)
                     and looks(theirs.glass()) == looks(ours.glass()),
                     lambda: f"{theirs.lines()} against {ours.lines()}")


def test_moving_widgets_go_through_the_same_places(both):
    places = [{"abcd", "bcde", "cde", "de", "e  a", "  ab", " abc"}, {"abcd", "bcde", "cdef"},
              {"abc", "def", "g"}, {"one", "two"}]
    servers = both("20x4")
    with closing(Client(servers[0][1])) as first, closing(Client(servers[1][1])) as second:
        for client in (first, second):
            client.show("s", "scroller 1 1 4 1 m 1 abcde", "scroller 1 2 4 2 h 1 abcdef",
                        "scroller 1 3 3 3 v 1 abcdefg", "frame 1 4 9 4 9 2 v 2")
            client.do("widget_add s a string -in w3", "widget_set s a 1 1 one",
                      "widget_add s b string -in w3", "widget_set s b 1 2 two")
        for panel, _ in servers:
            mark = panel.mark()

            def unseen():
                seen = zip(*(change.glass.lines for change in panel.trace(mark)))
                return [wanted - set(row) for wanted, row in zip(places, seen)]
            wait_for(lambda: not any(unseen()), unseen)


# The letter of each of the client's screens, and something that it shows.
SCREENS = {"C": "CPU", "P": "CPU", "G": "CPU", "L": "LOAD", "M": "M", "S": "TOP MEM", "D": "DISKS",
           "I": "Net Load", "B": "AC", "T": "Up ", "O": ":", "U": "day", "K": "▐", "N": ":",
           "A": "LCDPROC"}


def test_the_real_client_shows_all_its_screens(lcdd, tmp_path):
    daemon = lcdd(LCDPROC + 'display = { size = "20x4"; };')
    daemon.post("/v1/rotation/pause")
    settings = tmp_path / "lcdproc.conf"
    settings.write_text("[lcdproc]\n[Iface]\nInterface0=lo\n")
    command = [unpacked() / "usr/bin/lcdproc", "-f", "-c", settings, "-s", "127.0.0.1",
               "-p", str(lcdproc_port(daemon)), *SCREENS]
    with running(command, tmp_path / "log") as client:
        for letter, text in SCREENS.items():
            name = f"lcdproc.{letter}"

            def shows():
                daemon.request("POST", f"/v1/pages/{name}/show")
                screen = daemon.get("/v1/screen")
                return screen["page"] == name and text in "".join(screen["lines"])
            wait_for(shows, lambda: f"{name}: {daemon.lines()}")
        assert client.poll() is None
    wait_for(lambda: daemon.get("/v1/pages")["pages"] == [])
