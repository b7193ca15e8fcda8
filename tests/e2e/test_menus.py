"""A client's menu among the pages, messages and alerts."""

from contextlib import closing

import pytest

from harness import wait_for
from lcdproc_peers import LCDPROC, Client, lcdproc_port
from menu_peers import buttons, press, push
from senders import alert, firing, report

PAGES = """pages = ({ name = "a"; text = "A"; duration = 600; },
                    { name = "b"; text = "B"; duration = 600; });"""


@pytest.fixture
def with_menu(lcdd, glass, cleanup):
    """Starts lcdd, and a client whose menu opens on Reboot."""
    def start(config="", **options):
        daemon = lcdd(LCDPROC + PAGES + config, panel=glass, **options)
        client = cleanup.enter_context(closing(Client(lcdproc_port(daemon))))
        client.do("client_set -name Box", "menu_add_item {} reboot action Reboot",
                  "menu_set_main {}")
        return daemon, client
    return start


def wait_for_reboot(glass):
    glass.wait_for(lambda state: state.glass.lines[1] == ">Reboot")


def events_of(client):
    client.ask()
    events, client.events = client.events, []
    return [event.removeprefix("menuevent ") for event in events]


def test_a_menu_covers_an_alert_screen_and_takes_the_keys_that_it_shared(with_menu, glass):
    daemon, client = with_menu()
    client.show("s", "string 1 1 Screen", options="-priority alert")
    client.do("client_add_key Enter", "client_add_key -exclusively F1")
    glass.wait_for_lines("Screen")
    press(daemon, "Enter Menu")
    wait_for_reboot(glass)
    screen = daemon.get("/v1/screen")
    assert (screen["menu"], screen["page"], screen["message"]) == (True, None, None)
    press(daemon, "Enter F1 Escape")
    glass.wait_for_lines("Screen")
    assert events_of(client) == ["listen s", "key Enter", "enter _client_menu_", "ignore s",
                                 "select reboot", "key F1", "leave _client_menu_", "listen s"]


def test_buttons_steer_the_pages_only_while_no_menu_is_open(with_menu, glass):
    daemon, _ = with_menu(buttons(Down="next", Enter="pause"))
    push(daemon, "Escape Down Enter Escape")
    glass.wait_for_lines("A")
    assert not daemon.get("/v1/rotation")["paused"]
    push(daemon, "Down")
    glass.wait_for_lines("B")


def test_of_the_other_buttons_only_the_backlights_acts_behind_a_menu(with_menu, glass):
    daemon, _ = with_menu('buttons = ({ line = 2; action = "next"; }, '
                          '{ line = 3; action = "backlight"; });')
    press(daemon, "Menu next backlight")
    glass.wait_for(lambda state: state.glass.lines[1] == ">Reboot" and not state.glass.backlight)
    press(daemon, "Menu")
    glass.wait_for_lines("A")


def test_a_normal_message_waits_for_the_menu_to_close(with_menu, glass):
    daemon, client = with_menu(buttons(Enter="dismiss"))
    push(daemon, "Escape")
    daemon.post("/v1/messages?duration=600", "Later")
    push(daemon, "Enter")
    assert events_of(client)[1:] == ["select reboot"] and daemon.lines()[1] == ">Reboot"
    push(daemon, "Escape")
    glass.wait_for_lines("Later")


def test_a_high_message_gets_through_and_dismissing_it_selects_nothing(with_menu, glass):
    daemon, client = with_menu(buttons(Enter="dismiss"))
    push(daemon, "Escape")
    daemon.post("/v1/messages?sticky&priority=high", "Fire")
    glass.wait_for_lines("Fire")
    push(daemon, "Escape Enter")
    wait_for_reboot(glass)
    assert events_of(client) == ["enter _client_menu_"]
    push(daemon, "Enter")
    assert events_of(client) == ["select reboot"]


@pytest.mark.parametrize("severity", ["critical", "warning"])
def test_an_alert_gets_through_and_dismissing_it_selects_nothing(with_menu, glass, severity):
    daemon, client = with_menu(buttons(Enter="dismiss"))
    push(daemon, "Escape")
    report(daemon, alert("a", severity=severity))
    glass.wait_for(lambda state: "DiskFull" in state.glass.rows[0])
    push(daemon, "Enter")
    wait_for_reboot(glass)
    assert [each["acknowledged"] for each in firing(daemon).values()] == [True]
    assert events_of(client) == ["enter _client_menu_"]


def test_the_menu_key_opens_nothing_out_of_sight_and_dismisses_first(with_menu, glass):
    daemon, client = with_menu(buttons(Escape="dismiss"))
    for priority in "high", "normal":
        daemon.post(f"/v1/messages?sticky&priority={priority}", "Note")
        glass.wait_for_lines("Note")
        push(daemon, "Escape")
        glass.wait_for_lines("A")
    assert events_of(client) == []
    push(daemon, "Escape")
    wait_for_reboot(glass)


def test_an_editor_has_the_cursor_and_takes_letters_that_are_no_keys_elsewhere(with_menu, glass):
    daemon, client = with_menu()
    assert daemon.request("POST", "/v1/keys/X").status == 404
    client.do("menu_add_item {} pin alpha PIN -password_char *", "menu_goto pin")
    with daemon.events() as events:
        press(daemon, "X 7")
        glass.wait_for(lambda state: state.glass.shows("PIN", " **") and
                       state.glass.cursors == [(1, 3)])
        press(daemon, "Enter")
        assert events.next("buttons")["key"] == "Enter"
    assert "update pin X7" in events_of(client)
    glass.wait_for(lambda state: not state.glass.cursors)


def test_the_menu_goes_with_its_client(with_menu, glass):
    daemon, client = with_menu()
    with closing(Client(lcdproc_port(daemon))) as other:
        other.do("client_set -name Other", "menu_add_item {} a action")
        press(daemon, "Menu")
        wait_for_reboot(glass)
        client.close()
        glass.wait_for(lambda state: state.glass.lines[1] == ">Other >")
    glass.wait_for_lines("A")


def test_an_open_menu_does_not_wake_the_daemon(lcdd):
    daemon = lcdd(LCDPROC + 'display = { heal_interval = 0; }; pages = ({ name = "a"; '
                  'text = "A row that would scroll"; scroll_ms = 20; duration = 0.1; });')
    with closing(Client(lcdproc_port(daemon))) as client:
        client.do("client_set -name Box", "menu_add_item {} a action A", "menu_goto {}")
        wait_for(lambda: daemon.sleeps_through(1.5), timeout=6)
