"""Menus with the distribution's lcdexec and lcdproc, and against its LCDd for the same keys."""

import json
import re
import shutil
from contextlib import closing
from types import SimpleNamespace

import pytest

from harness import wait_for
from lcdproc_peers import LCDPROC, Client, lcdproc_port, running, unpacked
from menu_peers import buttons, press, push, real_lcdd_with_keys, real_lcdexec, wait_for_menu

pytestmark = pytest.mark.skipif(not shutil.which("apt-get"), reason="LCDproc comes through apt")


def test_lcdexec_runs_the_command_that_is_chosen_with_the_buttons(lcdd, glass, tmp_path):
    daemon = lcdd(LCDPROC + buttons(), panel=glass)
    with real_lcdexec(daemon, tmp_path):
        wait_for(lambda: push(daemon, "Escape") or daemon.get("/v1/screen")["menu"])
        glass.wait_for(lambda state: state.glass.lines[1] == ">Tasks >")
        push(daemon, "Enter")
        glass.wait_for(lambda state: state.glass.rows[1].startswith(">First"))
        assert not (tmp_path / "first").exists()
        mark = glass.mark()
        push(daemon, "Enter")
        wait_for((tmp_path / "first").exists)
        wait_for(lambda: any("succeeded" in change.glass.rows[1] for change in glass.trace(mark)),
                 glass.lines)
    assert not (tmp_path / "second").exists() and glass.violations() == {}


def test_the_menu_of_lcdproc_switches_a_screen(lcdd, tmp_path):
    daemon = lcdd(LCDPROC + 'display = { size = "20x4"; };')
    settings = tmp_path / "lcdproc.conf"
    settings.write_text("[lcdproc]\n" + "".join(
        f"[{screen}]\nActive=false\n" for screen in ("CPU", "Memory", "Load", "TimeDate", "About")))

    def rotating():
        return [page["name"] for page in daemon.get("/v1/pages")["pages"] if not page["hidden"]]

    def choose(label):
        wait_for(lambda: any(line.startswith(f">{label}") for line in daemon.lines())
                 or press(daemon, "Down"), daemon.lines)
        press(daemon, "Enter")

    with running([unpacked() / "usr/bin/lcdproc", "-f", "-c", settings, "-s", "127.0.0.1",
                  "-p", str(lcdproc_port(daemon)), "U"], tmp_path / "log"):
        wait_for(lambda: rotating() == ["lcdproc.U"], rotating)
        wait_for_menu(daemon)
        choose("LCDproc")
        choose("Memory")
        wait_for(lambda: rotating() == ["lcdproc.U", "lcdproc.M"], rotating)
        choose("Uptime")
        wait_for(lambda: rotating() == ["lcdproc.M"], rotating)
        press(daemon, "Menu Menu")
        wait_for(lambda: daemon.get("/v1/screen")["page"] == "lcdproc.M")


ITEMS = r"""client_set -name Router
menu_add_item "" ping action {Ping the gateway now}
menu_add_item "" wifi checkbox Wi-Fi -allow_gray true
menu_add_item "" band ring Band -strings "2.4\t5\tautomatically"
menu_add_item "" fan slider Fan -mintext 0 -maxtext max -value 40 -stepsize 40
menu_add_item "" trim numeric Trim -minvalue -20 -maxvalue 20 -value 13
menu_add_item "" host alpha Host -value GW -minlength 2 -maxlength 3
menu_add_item "" dns ip DNS -value 198.51.100.53
menu_add_item "" power menu Power
menu_add_item power no action No -next wifi
menu_add_item power ask action Ask -next host
menu_add_item power yes action Yes -menu_result quit
menu_set_main {}""".splitlines()

MISTAKES = """menu_add_item power
menu_add_item nowhere x action
menu_add_item power ping action
menu_add_item power x switch
menu_add_item power x alpha -maxlength -1 -minlength two -strings a -colour
menu_add_item power y action -menu_result never -is_hidden 1 -prev z -next z -text
menu_set_item power x
menu_set_item power z -text Z
menu_set_item "" power -next ping
menu_set_item "" wifi -value 1
menu_goto z
menu_goto fan z
menu_goto x y z
menu_set_main z
menu_del_item power z
menu_del_item power x y
client_add_key -exclusively Up F1
client_add_key Escape Down
menu_goto x
menu_del_item "" power""".splitlines()

# A comma stands where the events and the glass are compared. LCDd needs one after the key
# that opens its menu, since until its next frame it gives the keys to the screens.
WALKS = [
    ("16x2", "Escape Enter Up Down",
     "Escape, Enter Down Enter, Enter Down Enter, Enter, Down Enter Up Up, Down Enter, Down Enter "
     "Down Enter Up Enter Enter, Enter Enter Down Enter Enter, Down Enter Enter Up Enter Up, "
     "Enter Enter, Down Enter Up Enter Enter Down, Escape, Escape, Up Up, Down Down Down Enter, "
     "Enter, Up Up Enter Down Enter, Escape, Down Down Enter Up Enter"),
    ("20x4", "Escape Enter Up Down Left Right",
     "Escape, Right Down Left, Right Down Left, Down Right, Enter Right, Left Left Left Escape, "
     "Down Enter Right Up Up Enter, Right Right Right Up, Escape, Down Enter Right Down Down Down "
     "Down Right, Left Left Up Enter, Enter Right Right Up Right Up, Escape Down Enter Right Right "
     "Right Down Left Up Enter, Down Right, Left Escape, Down, Escape"),
    ("16x2", "Escape Enter Down",
     "Escape, Up Down Down Down Enter Down Down, Down Escape, Escape"),
]


@pytest.fixture
def both(lcdd, mockup, cleanup):
    """Starts LCDd and lcdd, and gives each a client with the items."""
    def server(panel, port, **more):
        client = cleanup.enter_context(closing(Client(port)))
        client.do(*ITEMS)
        return SimpleNamespace(panel=panel, client=client, **more)

    def start(size, keys):
        theirs, ours = (mockup(bus="i2c", size=size, speed=400_000) for _ in range(2))
        port, press_theirs = cleanup.enter_context(real_lcdd_with_keys(theirs, keys))
        daemon = lcdd(f'lcdproc = {{ listen = "127.0.0.1:0"; menu_keys = {json.dumps(keys)}; }};'
                      'pages = ({ name = "blank"; text = ""; });', panel=ours)
        return (server(theirs, port, press=press_theirs),
                server(ours, lcdproc_port(daemon), daemon=daemon))
    return start


def test_mistakes_get_the_same_replies_and_events(both):
    theirs, ours = (server.client for server in both("16x2", ["Escape", "Enter", "Up", "Down"]))
    lines = [line for number, command in enumerate(MISTAKES) for line in (command, f"_{number}")]
    assert ours.ask(*lines) == theirs.ask(*lines)
    assert ours.events == theirs.events != []


def outline(glass):
    """The rows with # for each drawing, since the two have their own."""
    return ["".join("#" if cell.dots or cell.code == 0xFF else chr(cell.code) for cell in row)
            for row in glass.cells]


@pytest.mark.parametrize("size, keys, walk", WALKS, ids=["four keys", "six keys", "three keys"])
def test_the_same_keys_give_the_same_events_and_glass(both, size, keys, walk):
    theirs, ours = both(size, keys.split())
    for stretch in walk.split(", "):
        for key in stretch.split():
            theirs.press(key)
        press(ours.daemon, stretch)
        ours.client.ask()
        rows = [re.sub("[^ -~]", "#", row) for row in ours.daemon.get("/v1/screen")["lines"]]
        wait_for(lambda: outline(theirs.panel.glass()) == outline(ours.panel.glass()) == rows,
                 lambda: (stretch, outline(theirs.panel.glass()), rows))
        wait_for(lambda: theirs.client.events == ours.client.events or theirs.client.ask(),
                 lambda: (stretch, theirs.client.events, ours.client.events))
    assert len(ours.client.events) >= 8
