"""bus = "lcdproc": lcdd as a client of LCDd."""

import shutil
import signal
from contextlib import closing

import pytest

from broker import Broker
from harness import wait_for
from lcdproc_displays import MatrixOrbital, Port, RealServer, ScriptedServer
from lcdproc_peers import LCDPROC, Client, lcdproc_port

needs_lcdproc = pytest.mark.skipif(not shutil.which("apt-get"), reason="LCDproc comes through apt")

HELLO = 'pages = ({ name = "a"; text = "Hello"; });\n'
BLOCK = (31,) * 8
HEART_OF_LCDPROC = (0b11111, 0b10101, 0b01010, 0b01110, 0b01110, 0b10101, 0b11011, 0b11111)


@pytest.fixture
def real(cleanup):
    return RealServer(cleanup)


@pytest.fixture
def scripted(cleanup):
    return ScriptedServer(cleanup)


@pytest.fixture
def backpack(mockup):
    return lambda size: mockup(bus="i2c", size=size, speed=400_000)


def wait_for_display(daemon, condition):
    return wait_for(lambda: condition(display := daemon.get("/v1/display")) and display,
                    lambda: daemon.get("/v1/display"))


def wait_for_reason(daemon, words):
    assert wait_for_display(daemon, lambda d: words in (d["reason"] or ""))["health"] == "gone"


def dots_in(cells):
    """How many dots of these cells are drawn by bitmaps and blocks."""
    return sum(bin(row).count("1") for cell in cells
               for row in (BLOCK if cell.code == 0xFF else cell.dots or ()))


@needs_lcdproc
def test_text_bars_icons_cursor_and_light_reach_the_glass(lcdd, real, backpack):
    panel = backpack("20x4")
    real.drive_backpack(panel)
    daemon = lcdd(real.display())

    def put(*lines):
        daemon.put("/v1/pages/p", {"lines": lines, "template": True})

    def wait_for_dots(*dots):
        panel.wait_for(lambda s: [dots_in(row) for row in s.glass.cells] == list(dots))

    # The last cell of the first row is where a heartbeat would be.
    put('say "a{{b}}" 21°C üxyz', "Łódź ☀", "{icon:left}{icon:right}{icon:stop} {icon:stop}x")
    panel.wait_for_lines('say "a{b}" 21\xdfC \xf5xyz', "Lodz *", "\x7f\x7e[]#x")
    assert daemon.lines()[:2] == ['say "a{b}" 21°C üxyz', "Lódz *"]

    daemon.put("/v1/vars/v", "100")
    put("{bar:v:20}", "{icon:up} {bar:v:10}x{bar:v:7}")
    for percent, dots in (100, (100, 85)), (62, (62, 53)), (8, (8, 7)), (0, (0, 0)):
        daemon.put("/v1/vars/v", str(percent))
        # LCDd can round each bar down by a column of dots.
        panel.wait_for(lambda s: dots[0] - dots_in(s.glass.cells[0]) / 8 in (0, 1)
                       and dots[1] - dots_in(s.glass.cells[1]) / 8 in (0, 1, 2)
                       and s.glass.rows[1][0] + s.glass.rows[1][12] == "^x")

    # A driver gives all of CGRAM to the first widget that asks, so the icon must not ask.
    put("{icon:stop} first")
    panel.wait_for_lines("[]first")
    put("{icon:stop} first", "▊")
    panel.wait_for(lambda s: s.glass.lines[0] == "# first" and dots_in(s.glass.cells[1]) == 32)

    put("▁▂▃▄▅▆▇█ █▊", "{icon:heart}", "", "▇")
    wait_for_dots(5 * 36 + 80, 0, 0, 35)
    put("{icon:heart}{icon:up}{icon:block}")
    panel.wait_for(lambda s: s.glass.cells[0][0].dots == HEART_OF_LCDPROC
                   and s.glass.cells[0][1].dots and dots_in(s.glass.cells[0][2:]) == 40
                   and s.glass.lines[1:] == [""] * 3)

    put("Text")
    daemon.patch("/v1/display", {"backlight": False, "cursor": {"col": 1, "underline": True}})
    # This driver has no cursor, so LCDd blinks an underscore.
    panel.wait_for(lambda s: s.glass.shows("T_xt") and not s.glass.backlight)
    daemon.patch("/v1/display", {"backlight": True, "on": False})
    panel.wait_for(lambda s: s.glass.shows() and s.glass.backlight)
    display = daemon.get("/v1/display")
    assert (display["bus"], display["health"], display["repairs"]) == ("lcdproc", "ok", 0)


@needs_lcdproc
def test_a_glass_full_of_widgets_arrives_whole(lcdd, real, backpack):
    panel = backpack("40x2")
    real.drive_backpack(panel)
    daemon = lcdd(real.display())
    for lines, dots in (["▁▆" * 20] * 2, 20 * 35), (["█←" * 20] * 2, 20 * 40), (["x"], 0):
        daemon.put("/v1/pages/p", {"lines": lines})
        panel.wait_for(lambda s: [dots_in(row) for row in s.glass.cells] == [dots] * 2)
    assert daemon.get("/v1/display")["repairs"] == 0


@needs_lcdproc
def test_it_starts_without_lcdproc_and_follows_it_to_another_size(lcdd, real, backpack):
    page = 'pages = ({ name = "a"; lines = ("one", { text = "two"; align = "right"; }); });'
    daemon = lcdd(real.display('size = "8x2";', host="localhost") + page)
    wait_for_reason(daemon, "refused")
    assert daemon.request("GET", "/healthz").status == 503
    daemon.wait_for_lines("one", "     two")

    for size, cols in ("20x4", 20), ("16x2", 16):
        panel = backpack(size)
        real.drive_backpack(panel)
        panel.wait_for_lines("one", "two".rjust(cols))
        display = daemon.get("/v1/display")
        assert (display["size"], display["health"], display["reason"]) == (size, "ok", None)
        real.stop()
        wait_for_reason(daemon, "refused")
        assert daemon.get("/v1/screen")["cols"] == cols


@needs_lcdproc
def test_a_frozen_lcdproc_is_gone_and_holds_up_nothing(lcdd, real, backpack):
    panel = backpack("16x2")
    real.drive_backpack(panel)
    daemon = lcdd(real.display("heal_interval = 0.1;") + HELLO)
    panel.wait_for_lines("Hello")
    real.process.send_signal(signal.SIGSTOP)
    wait_for_reason(daemon, "does not answer")
    daemon.post("/v1/messages", {"text": "Meanwhile", "sticky": True})
    daemon.wait_for_lines("Meanwhile")
    real.process.send_signal(signal.SIGCONT)
    panel.wait_for_lines("Meanwhile")


@needs_lcdproc
def test_a_serial_display_shows_pages_and_its_keys_arrive(lcdd, real, cleanup, tmp_path):
    serial = MatrixOrbital(cleanup, 20, 4)
    real.drive_serial(serial, tmp_path, menu_key="None")
    daemon = lcdd(real.display('rom = "ascii";') + LCDPROC)
    daemon.put("/v1/pages/p", {"lines": ["21°C þ", "", "", "▋█ bar"]})
    wait_for(lambda: serial.lines()[0] == "21oC p" and serial.lines()[3][2:] == " bar",
             serial.lines)
    assert serial.glyphs[serial.cells[60]] == (0b11100,) * 8 and serial.cells[61] == 0xFF
    daemon.patch("/v1/display", {"backlight": False})
    wait_for(lambda: serial.lines() and serial.backlight is False)

    with closing(Client(lcdproc_port(daemon))) as client, daemon.events() as events:
        client.do("client_add_key -exclusively Left")
        for key in MatrixOrbital.KEYS:
            serial.press(key)
            assert events.next("buttons")["key"] == key
        client.wait_for_event("key Left")
    wait_for(lambda: serial.lines() and serial.backlight, "a press wakes the light")
    assert "MenuKey" not in daemon.log


@needs_lcdproc
def test_its_keys_turn_pages_and_work_a_clients_menu(lcdd, real, cleanup, tmp_path):
    serial = MatrixOrbital(cleanup, 16, 2)
    real.drive_serial(serial, tmp_path, menu_key="None")
    daemon = lcdd(real.display() + LCDPROC + """pages = (
        { name = "a"; text = "A"; duration = 600; },
        { name = "b"; text = "B"; duration = 600; });""")
    serial.wait_for_lines("A")
    serial.press("Down")
    serial.wait_for_lines("B")
    with closing(Client(lcdproc_port(daemon))) as client:
        client.do("client_set -name Backup", 'menu_add_item "" go action Start')
        for key, text in ("Escape", "Backup"), ("Enter", "Start"):
            serial.press(key)
            wait_for(lambda: text in serial.lines()[1], serial.lines)


@needs_lcdproc
def test_the_log_says_how_to_get_the_key_of_lcdprocs_own_menu(lcdd, real, cleanup, tmp_path):
    serial = MatrixOrbital(cleanup, 16, 2)
    real.drive_serial(serial, tmp_path, menu_key="Escape")
    daemon = lcdd(real.display() + HELLO)
    serial.wait_for_lines("Hello")
    daemon.wait_for_log('"Escape" to itself; if that is the MenuKey')


def test_only_what_changed_is_sent_and_a_slow_server_gets_only_the_newest(lcdd, scripted):
    daemon = lcdd(scripted.display("heal_interval = 0;"))
    daemon.put("/v1/pages/p", "é\\\nsame")
    scripted.accept()
    assert any("-heartbeat off" in line for line in scripted.script())
    assert scripted.script(answer=False) == ['widget_set lcdd r0 1 1 "é\\\\"',
                                             'widget_set lcdd r1 1 2 "same"']
    for number in range(5):
        daemon.put("/v1/pages/p", f"{number}\nsame")
    daemon.wait_for_lines("4", "same")
    scripted.say("noop complete")
    assert scripted.script() == ['widget_set lcdd r0 1 1 "4"']


def test_a_server_that_is_of_no_use_is_named_and_tried_again(lcdd, scripted):
    daemon = lcdd(scripted.display() + HELLO)
    scripted.accept(greeting="HTTP/1.1 400 Bad Request")
    wait_for_reason(daemon, "does not speak LCDproc's protocol")
    scripted.accept(cols=3)
    wait_for_reason(daemon, "smaller than 4x1")
    scripted.accept()
    scripted.script()
    scripted.script(answer=False)
    scripted.say("huh? Unknown screen id")
    wait_for_reason(daemon, "Unknown screen id")
    scripted.accept()
    scripted.script()
    assert scripted.script() == ['widget_set lcdd r0 1 1 "Hello"']


def test_a_new_size_reaches_clients_the_twin_and_home_assistant(lcdd, scripted, cleanup, tmp_path):
    broker = Broker(tmp_path, cleanup).start()
    heard = broker.listen("#")
    daemon = lcdd(scripted.display() + LCDPROC + broker.group())
    heard.wait_status("one", "online")
    client = cleanup.enter_context(closing(Client(lcdproc_port(daemon))))
    client.show("s", "title T", "string 19 2 ab")
    daemon.patch("/v1/display", {"cursor": {"col": 15, "row": 1, "blink": True}})
    daemon.wait_for_lines("██ T ███████████", "a".rjust(16))

    with daemon.events() as events:
        scripted.accept(cols=20, rows=5)
        events.next("screen", lambda screen: (screen["cols"], screen["rows"]) == (20, 4))
    daemon.wait_for_lines("██ T ███████████████", "ab".rjust(20))
    with closing(Client(lcdproc_port(daemon))) as later:
        assert " wid 20 hgt 4 " in later.greeting
    heard.wait_json("homeassistant/device/lcdd-one/config",
                    lambda config: config["device"]["model"] == "20x4 character LCD")

    scripted.hang_up()
    scripted.accept(cols=8, rows=1)
    daemon.wait_for_lines("██ T ███")
    cursor = daemon.get("/v1/display")["cursor"]
    assert (cursor["col"], cursor["row"]) == (7, 0)


def test_it_refuses_to_connect_to_its_own_listener(lcdd, cleanup):
    port = Port(cleanup)
    listener = f'lcdproc = {{ listen = "127.0.0.1:{port.number}"; }};'
    checked = lcdd(port.display() + listener, start=False).run("--check")
    assert checked.returncode == 1 and "lcdd's own lcdproc.listen" in checked.stderr

    # Only the connection shows that this leads to 127.0.0.1.
    daemon = lcdd(port.display(host="0.0.0.0") + listener)
    wait_for_reason(daemon, "lcdd's own lcdproc.listen")
    assert daemon.get("/v1/pages")["pages"] == []


def test_cyrillic_is_sent_in_latin_letters(lcdd, scripted):
    lcdd(scripted.display() + 'pages = ({ name = "a"; text = "Привет, жук"; });')
    scripted.accept()
    sent = wait_for(lambda: [line for line in scripted.script() if "et, " in line], "no text came")
    assert "Privet, zhuk" in sent[0]
