"""Keys that are pressed through the API, lcdctl and MQTT."""

from contextlib import closing

import pytest

from broker import Broker
from lcdctl_runner import REFUSED, USAGE, Lcdctl
from lcdproc_peers import LCDPROC, Client, lcdproc_port
from menu_peers import buttons, press

PAGES = """pages = ({ name = "a"; text = "A"; duration = 600; },
                    { name = "b"; text = "B"; duration = 600; });"""


@pytest.fixture
def listener(cleanup):
    """Makes a client that has reserved the keys of a menu."""
    def connect(daemon):
        client = cleanup.enter_context(closing(Client(lcdproc_port(daemon))))
        client.do("client_add_key -exclusively Escape Enter Up Down Left Right")
        return client
    return connect


def test_a_key_does_all_that_its_button_does(lcdd, glass):
    daemon = lcdd(PAGES + buttons(Escape="next"), panel=glass)
    daemon.patch("/v1/display", {"backlight": False})
    glass.wait_for(lambda state: not state.glass.backlight)
    with daemon.events() as events:
        for name, shown in ("Escape", "B"), ("Menu", "A"):
            press(daemon, name)
            assert events.next("buttons") == {"key": "Escape", "action": "next"}
            glass.wait_for(lambda state: state.glass.shows(shown) and state.glass.backlight)
        press(daemon, "Left")
        assert events.next("buttons") == {"key": "Left", "action": "none"}


def test_an_unknown_key_is_refused_with_the_nearest(lcdd, glass):
    daemon = lcdd('buttons = ({ line = 2; action = "pause"; });', panel=glass)
    for name, nearest in ("enter", "Enter"), ("pauze", "pause"):
        reply = daemon.request("POST", f"/v1/keys/{name}")
        assert reply.status == 404 and f'"{nearest}"' in reply.detail
    assert not daemon.get("/v1/rotation")["paused"]


def test_the_list_has_the_buttons_and_with_lcdproc_the_keys_of_a_menu(lcdd, glass):
    assert lcdd().get("/v1/keys") == {"keys": []}
    daemon = lcdd(LCDPROC + 'buttons = ({ line = 2; action = "pause"; }, '
                  '{ line = 3; key = "Menu"; }, { line = 4; key = "Up"; action = "next"; });',
                  panel=glass)
    assert [(each["key"], each["action"]) for each in daemon.get("/v1/keys")["keys"]] == [
        ("pause", "pause"), ("Menu", "none"), ("Up", "next"),
        ("Enter", "none"), ("Down", "none"), ("Left", "none"), ("Right", "none")]


def test_a_publish_only_token_cannot_press_keys(lcdd, listener):
    daemon = lcdd(LCDPROC + 'http = { listen = "127.0.0.1:0"; token_file = "@FOLDER@/token"; '
                  'publish_token_file = "@FOLDER@/publish"; };', token="main", start=False)
    (daemon.folder / "publish").write_text("sender\n")
    client, as_sender = listener(daemon.start()), {"Authorization": "Bearer sender"}
    daemon.post("/v1/messages", "It is good for this", headers=as_sender)
    assert daemon.request("POST", "/v1/keys/Enter", headers=as_sender).status == 403
    for query in "", "?token=sender":
        reply = daemon.request("POST", f"/v1/keys/Enter{query}", headers={"Authorization": None})
        assert reply.status == 401
    press(daemon, "Up")
    assert client.wait_for_event("key Up") == ["key Up"]


def test_lcdctl_presses_keys_in_order_and_stops_at_a_refusal(lcdd, listener, cleanup):
    daemon = lcdd(LCDPROC)
    client, lcdctl = listener(daemon), Lcdctl(daemon, cleanup)
    assert lcdctl("key", "Down", "Right") == ""
    assert '"Down"' in lcdctl("key", "Up", "Dwon", "Enter", status=REFUSED)
    lcdctl("key", status=USAGE)
    lcdctl("key", "Left")
    assert client.wait_for_event("key Left") == ["key Down", "key Right", "key Up", "key Left"]


def test_mqtt_takes_keys_only_under_its_own_name_and_never_retained(
        lcdd, listener, tmp_path, cleanup):
    broker = Broker(tmp_path, cleanup).start()
    heard = broker.listen("#")
    broker.publish("lcdd/one/keys", "Up", retain=True)
    daemon = lcdd(LCDPROC + broker.group(more='groups = ["rack"];'))
    heard.wait_status("one", "online")
    client = listener(daemon)
    for name in "all", "rack":
        broker.publish(f"lcdd/{name}/keys", "Enter")
        refusal = heard.wait_json("lcdd/one/errors", lambda error: name in error["topic"])
        assert refusal["status"] == 404 and "own name" in refusal["detail"]
    broker.publish("lcdd/one/keys", "Down\r\n")
    assert client.wait_for_event("key Down") == ["key Down"]
    heard.wait("lcdd/one/buttons")
    assert heard.payloads("lcdd/one/buttons") == ['{"key":"Down","action":"none"}']
