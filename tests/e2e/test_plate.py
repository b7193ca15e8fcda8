"""Adafruit's plate: its model under another driver, and its keys."""

import time

import pytest

from harness import wait_for
from lcdproc_peers import LCDPROC, Client, lcdproc_port, real_lcdd
from mockup import PLATE_KEYS
from panels import show, start, wait_for_text
from senders import alert, firing, report

PAGES = "pages = (%s);" % ",".join(
    f'{{ name = "p{n}"; text = "page {n}"; duration = 600; }}' for n in range(3))


@pytest.fixture
def plate(mockup):
    return mockup(product="adafruit-plate")


def test_lcdds_piplate_driver_works_on_the_model_and_each_takes_over(lcdd, plate, cleanup):
    # LCDd leaves out the 4.1 ms of the reset sequence, which the model demands after power-on.
    start(lcdd, plate).stop()
    with real_lcdd(plate) as port:
        client = Client(port)
        cleanup.callback(client.close)
        client.show("s", "string 1 1 {From LCDd}", "string 3 2 piplate",
                    options="-priority foreground")
        assert plate.wait_for_lines("From LCDd", "  piplate").light == (255, 255, 255)
        for key in PLATE_KEYS:
            client.do(f"client_add_key -exclusively {key}")
            plate.hold_keys(key)
            client.wait_for_event(f"key {key}")
        plate.hold_keys()
        client.do("backlight off")
        plate.wait_for(lambda state: state.glass.light == (0, 0, 0))

    show(start(lcdd, plate), "From lcdd {icon:box}")
    wait_for_text(plate, "From lcdd @", "")
    assert plate.glass().light == (255, 255, 255)


def wait_for_polls(plate, count=2):
    reads = plate.at_address(plate.address)
    enough = reads.bytes_read + count
    wait_for(lambda: reads.bytes_read >= enough, "the keys are not polled")


def tap(plate, key):
    """A key that is held takes three reads."""
    wait_for_polls(plate)
    plate.hold_keys(key)
    wait_for_polls(plate, 9)
    plate.hold_keys()
    wait_for_polls(plate, 4)


def wait_for_silence(plate):
    def silent():
        before = plate.counts()["messages"]
        time.sleep(0.25)
        return plate.counts()["messages"] == before
    wait_for(silent, "the bus does not fall silent")


def test_one_line_gives_keys_that_turn_pages_and_dismiss(lcdd, plate):
    daemon = start(lcdd, plate, PAGES, heal_interval=0)
    for key, page in [("Right", 1), ("Down", 2), ("Up", 1), ("Left", 0)]:
        tap(plate, key)
        plate.wait_for_lines(f"page {page}")
    daemon.post("/v1/messages", {"text": "Door", "sticky": True})
    plate.wait_for_lines("Door")
    with daemon.events() as events:
        tap(plate, "Select")
        assert events.next("buttons") == {"key": "Enter", "action": "dismiss"}
    plate.wait_for_lines("page 0")
    assert plate.violations() == {}


def test_keys_can_be_given_other_actions_and_names(lcdd, plate):
    buttons = """buttons = ({ key = "Up"; action = "show"; page = "p2"; },
                            { panel_key = "Left"; key = "Menu"; });"""
    daemon = start(lcdd, plate, PAGES + buttons, heal_interval=0)
    with daemon.events() as events:
        for key, name, action in [("Up", "Up", "show"), ("Left", "Menu", "none"),
                                  ("Right", "Right", "next")]:
            tap(plate, key)
            assert events.next("buttons") == {"key": name, "action": action}


def test_the_keys_are_polled_only_while_a_press_would_do_something(lcdd, plate, cleanup):
    daemon = start(lcdd, plate, LCDPROC, heal_interval=0)
    daemon.put("/v1/pages/a", "only page")
    plate.wait_for_lines("only page")
    wait_for_silence(plate)

    for begin, end in [
        (lambda: daemon.put("/v1/pages/b", {"text": "b", "duration": 600}),
         lambda: daemon.delete("/v1/pages/b")),
        (lambda: daemon.post("/v1/messages", {"text": "m", "sticky": True}),
         lambda: daemon.delete("/v1/messages")),
        (lambda: daemon.patch("/v1/display", {"backlight": False}),
         lambda: daemon.patch("/v1/display", {"backlight": True})),
    ]:
        begin()
        wait_for_polls(plate)
        end()
        wait_for_silence(plate)

    client = Client(lcdproc_port(daemon))
    client.do("client_add_key -exclusively Up")
    tap(plate, "Up")
    client.wait_for_event("key Up")
    client.close()
    wait_for_silence(plate)


def test_an_alert_turns_a_silent_plate_red_and_select_acknowledges_it(lcdd, plate):
    daemon = start(lcdd, plate, heal_interval=0)
    report(daemon, alert("a", severity="critical"))
    plate.wait_for(lambda state: state.glass.light == (255, 0, 0))
    plate.hold_keys("Select")
    wait_for(lambda: [each["acknowledged"] for each in firing(daemon).values()] == [True])
    wait_for_silence(plate)


def test_an_empty_list_of_buttons_leaves_the_keys_unpolled(lcdd, plate):
    start(lcdd, plate, PAGES + "buttons = ();", heal_interval=0)
    plate.wait_for_lines("page 0")
    wait_for_silence(plate)


def test_the_keys_work_again_after_the_plate_was_unplugged(lcdd, plate):
    daemon = start(lcdd, plate, PAGES, heal_interval=0)
    plate.inject("i2c_unplugged")
    daemon.wait_for_log("the panel is gone")
    plate.inject("i2c_unplugged", 0)
    daemon.wait_for_log("the panel is back")
    tap(plate, "Right")
    plate.wait_for_lines("page 1")


def test_lcdds_keys_arrive_through_it_with_the_same_actions(lcdd, plate):
    start(lcdd, plate).stop()
    with real_lcdd(plate) as port:
        display = f'display = {{ bus = "lcdproc"; lcdproc = {{ server = "127.0.0.1:{port}"; }}; }};'
        lcdd(display + PAGES)
        plate.wait_for_lines("page 0")
        plate.hold_keys("Down")
        plate.wait_for(lambda state: state.glass.shows("page 1") or state.glass.shows("page 2"))


@pytest.mark.parametrize("module, buttons, complaint", [
    ("grove-lcd", '{ key = "Up"; }', "buttons[0].line: is required"),
    ("adafruit-plate", '{ key = "Select"; }', "Enter, which is marked Select"),
    ("adafruit-plate", '{ action = "next"; }', "without a line, a button is one of"),
    ("adafruit-plate", '{ key = "Up"; }, { panel_key = "Up"; }', "already used for buttons[0]"),
    ("adafruit-plate", '{ line = 4; panel_key = "Up"; }', "either line or panel_key"),
])
def test_a_button_that_the_panel_lacks_is_refused(lcdd, module, buttons, complaint):
    config = f'display = {{ module = "{module}"; }}; buttons = ({buttons});'
    result = lcdd(config, start=False).run("--check")
    assert result.returncode == 1 and complaint in result.stderr


def test_a_plate_that_is_never_read_is_said_to_have_no_keys(lcdd):
    def complaints(config):
        return lcdd(config, start=False).run("--check").stderr

    unread = 'display = { module = "adafruit-plate"; i2c = { read = false; }; };\n'
    assert "display.i2c.read: the plate's keys cannot work" in complaints(unread)
    assert complaints(unread + "buttons = ();") == ""
    assert complaints(unread.replace("false", "true")) == ""
