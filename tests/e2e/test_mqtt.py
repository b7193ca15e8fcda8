"""lcdd as a client of a real mosquitto."""

import re
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest

from broker import Broker
from harness import PATIENCE, make_certificate, wait_for
from senders import alert, report

TWO_PAGES = """pages = ({ name = "a"; text = "A"; duration = 600; },
                        { name = "b"; text = "B"; duration = 600; });"""


@pytest.fixture
def stopped_broker(tmp_path, cleanup):
    return Broker(tmp_path, cleanup)


@pytest.fixture
def broker(stopped_broker):
    return stopped_broker.start()


@pytest.fixture
def heard(broker):
    return broker.listen("#")


@pytest.fixture
def online(lcdd, broker, heard):
    """Starts the display "one", and waits until it listens."""
    def start(config="", more="", **options):
        daemon = lcdd(broker.group(more=more) + config, **options)
        heard.wait_status("one", "online")
        return daemon
    return start


def test_pages_come_by_name_group_or_all_and_an_empty_payload_removes_one(online, broker, glass):
    daemon = online(more='groups = ["rack"];', panel=glass)
    for name in "one", "rack", "all":
        broker.publish(f"lcdd/{name}/pages/p", f"For {name}")
        glass.wait_for_lines(f"For {name}")
    broker.publish("lcdd/other/pages/q", "Not mine")
    broker.publish("lcdd/one/pages/p", "")
    wait_for(lambda: daemon.get("/v1/pages")["pages"] == [], "the page stayed")


def test_variables_glyphs_and_the_display_take_the_payloads_of_http(online, broker, heard):
    daemon = online()
    broker.publish("lcdd/one/pages/p", {"lines": ["T {t}"], "template": True})
    broker.publish("lcdd/one/vars/t", "21°C\r\n".encode("utf-16"))
    daemon.wait_for_lines("T 21°C")
    heard.wait_json("lcdd/one/screen", lambda screen: screen["lines"][0].startswith("T 21°C"))
    broker.publish("lcdd/one/vars/t", "")
    daemon.wait_for_lines("T --")
    broker.publish("lcdd/one/glyphs/g", {"rows": [31] * 8})
    broker.publish("lcdd/one/display", {"backlight": False})
    heard.wait_json("lcdd/one/health", lambda display: not display["backlight"])
    assert daemon.get("/v1/glyphs/g")["rows"] == ["#####"] * 8


def test_the_rotation_is_steered_and_a_sticky_message_dismissed(online, broker):
    daemon = online(TWO_PAGES)
    for topic, payload, line in [("rotation", "Next\n", "B"), ("show", "a", "A"),
                                 ("messages", {"text": "Fire", "sticky": True}, "Fire"),
                                 ("dismiss", "all", "A")]:
        broker.publish(f"lcdd/one/{topic}", payload)
        daemon.wait_for_lines(line)


def test_a_bad_publish_is_reported_and_changes_nothing(online, broker, heard):
    daemon = online(TWO_PAGES)
    broker.publish("lcdd/one/pages/absent", "")
    cases = [("all/pages/p", {"text": "x", "tll": 5}, 422, 'did you mean "ttl"'),
             ("one/pages/p", '{"text": ', 400, "invalid JSON"),
             ("one/pages/big", "x" * 70000, 413, "64 KiB"),
             ("one/pages/a", "x", 409, "file"),
             ("one/pages/b/show", "x", 422, "not a name"),
             ("one/pages", "x", 404, "/pages/NAME"),
             ("one/message", "x", 404, 'did you mean "messages"'),
             ("one/rotation", "up", 422, "next, previous")]
    for topic, payload, status, words in cases:
        broker.publish(f"lcdd/{topic}", payload)
        error = heard.wait_json("lcdd/one/errors", lambda e: e["topic"] == f"lcdd/{topic}")
        assert (error["status"], words in error["detail"]) == (status, True), error
    assert len(heard.payloads("lcdd/one/errors")) == len(cases)
    counted = re.findall(r'requests_total{status="(\d+)"} (\d+)',
                         daemon.request("GET", "/metrics").text)
    assert dict(counted) == {"200": "0", "204": "1", "400": "1", "404": "2", "409": "1",
                             "413": "1", "422": "3"}
    assert len(daemon.get("/v1/pages")["pages"]) == 2
    daemon.wait_for_lines("A")


def test_a_page_of_alerts_can_be_shown_and_not_written(online, broker, heard):
    daemon = online(TWO_PAGES)
    report(daemon, alert("a"))
    broker.publish("lcdd/one/show", "b")
    daemon.wait_for_lines("B")
    broker.publish("lcdd/one/pages/alert:DiskFull", "Forged")
    heard.wait("lcdd/one/errors", lambda error: "not a name" in error)
    broker.publish("lcdd/one/show", "alert:DiskFull")
    daemon.wait_for_lines("DiskFull", "nas")


def test_retained_pages_are_shown_but_retained_actions_are_not_repeated(online, broker):
    broker.publish("lcdd/one/messages", {"text": "Old", "sticky": True}, retain=True)
    broker.publish("lcdd/one/rotation", "pause", retain=True)
    broker.publish("lcdd/all/pages/p", "For all", retain=True)
    broker.publish("lcdd/one/pages/p", "Kept", retain=True)
    daemon = online()
    broker.publish("lcdd/one/vars/last", "1")
    wait_for(lambda: daemon.get("/v1/vars")["vars"], "the variable did not come")
    daemon.wait_for_lines("Kept")
    assert daemon.get("/v1/messages")["messages"] == []
    assert not daemon.get("/v1/rotation")["paused"]


@pytest.mark.parametrize("end", ["stop", "kill"])
def test_the_status_turns_offline_and_is_retained(online, broker, heard, end):
    getattr(online(), end)()
    heard.wait_status("one", "offline")
    broker.listen("lcdd/+/status").wait_status("one", "offline")


def test_it_starts_without_the_broker_and_follows_it_through_a_restart(lcdd, stopped_broker):
    daemon = lcdd(stopped_broker.group())
    daemon.wait_for_log("Connection refused")
    for text in "First", "Second":
        stopped_broker.start().publish("lcdd/one/pages/p", text, retain=True)
        daemon.wait_for_lines(text)
        heard = stopped_broker.listen("#")
        heard.wait_status("one", "online")
        heard.wait_json("lcdd/one/health")
        heard.wait_json("homeassistant/device/lcdd-one/config")
        stopped_broker.stop()


def test_a_broker_that_never_answers_holds_up_nothing(lcdd):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        silent.settimeout(PATIENCE)
        port = silent.getsockname()[1]
        daemon = lcdd(f'mqtt = {{ host = "127.0.0.1"; port = {port}; tls = true; }};')
        with silent.accept()[0]:
            daemon.put("/v1/pages/p", "Alive")
            daemon.wait_for_lines("Alive")
            daemon.stop()


def test_a_user_and_password_are_sent_and_never_logged(lcdd, stopped_broker, tmp_path):
    users, secret = tmp_path / "users", tmp_path / "secret"
    subprocess.run(["mosquitto_passwd", "-c", "-b", users, "lcd", "open sesame"], check=True)
    broker = stopped_broker.start(f"password_file {users}")
    config = broker.group(more=f'user = "lcd"; password_file = "{secret}";', guarded=True)

    unstarted = lcdd(config, start=False)
    for missing, status in (unstarted.run(), 78), (unstarted.run("--check"), 1):
        assert missing.returncode == status and "mqtt.password_file: cannot read" in missing.stderr
    secret.write_text("wrong\n")
    daemon = lcdd(config)
    daemon.wait_for_log("not authorised")
    secret.write_bytes(b"\xef\xbb\xbfopen sesame\r\n")
    daemon.restart()
    broker.listen("#").wait_status("one", "online")
    assert "sesame" not in daemon.log


def test_tls_trusts_only_the_named_authority_and_host(lcdd, stopped_broker, tmp_path):
    right, wrong = (make_certificate(tmp_path / name, "DNS:localhost")
                    for name in ("right", "wrong"))
    broker = stopped_broker.start(f"certfile {right}", f"keyfile {right}.key",
                                  "allow_anonymous true")
    broker.publish("lcdd/all/pages/p", "Secret", retain=True)

    def start(name, more, host="localhost", **options):
        return lcdd(broker.group(name, more, guarded=True, host=host), **options)

    start("by-file", f'ca_file = "{right}";').wait_for_lines("Secret")
    start("by-system", "tls = true;", env={"SSL_CERT_FILE": str(right)}).wait_for_lines("Secret")
    for refused in (start("other-authority", f'ca_file = "{wrong}";'),
                    start("other-host", f'ca_file = "{right}";', host="127.0.0.1"),
                    start("unknown-to-system", "tls = true;", env={"SSL_CERT_FILE": str(wrong)})):
        refused.wait_for_log("TLS failed")
        assert refused.get("/v1/pages")["pages"] == []


def is_at_rest(daemon):
    """Whether its loop is asleep each time that one looks, as a loop that spins never is."""
    for _ in range(20):
        time.sleep(0.01)
        if Path(f"/proc/{daemon.process.pid}/stat").read_text().split()[2] != "S":
            return False
    return True


def test_a_tls_handshake_that_waits_costs_nothing(lcdd, stopped_broker, tmp_path):
    """libmosquitto 2.0.21 wants to write all the while."""
    certificate = make_certificate(tmp_path / "broker", "DNS:localhost")
    broker = stopped_broker.start(f"certfile {certificate}", f"keyfile {certificate}.key",
                                  "allow_anonymous true")
    broker.publish("lcdd/all/pages/p", "Through", retain=True)
    broker.process.send_signal(signal.SIGSTOP)
    daemon = lcdd(broker.group(more=f'ca_file = "{certificate}";', guarded=True, host="localhost"))

    unread = rf":{broker.guarded_port:04X} \S+ 01 \w+:(?!0{{8}})"
    wait_for(lambda: re.search(unread, Path("/proc/net/tcp").read_text()), "no ClientHello")
    wait_for(lambda: is_at_rest(daemon), "it spins", timeout=10)
    broker.process.send_signal(signal.SIGCONT)
    daemon.wait_for_lines("Through")
    assert "tried again" not in daemon.log


def test_a_source_follows_a_topic_and_a_reload(online, broker, heard):
    def config(source):
        return f'sources = ({{ name = "t"; {source} }});' 'pages = ({ name = "p"; text = "{t}" });'

    broker.publish("home/hall/climate", {"air": {"c": 21.5, "rh": 40}}, retain=True)
    daemon = online(config('topic = "home/+/climate"; field = "air.c";'))
    daemon.wait_for_lines("21.5")
    daemon.reload(broker.group() + config('topic = "home/+/climate"; field = "air.rh";'))
    daemon.wait_for_lines("40")
    broker.publish("home/hall/climate", "unavailable")
    daemon.wait_for_lines("--")
    assert "not JSON" in heard.wait_json("lcdd/one/errors")["detail"]
    broker.publish("door", "open", retain=True)
    daemon.reload(broker.group() + config('topic = "door";'))
    daemon.wait_for_lines("open")


def test_home_assistant_finds_one_device_whose_entities_work(online, broker, heard):
    daemon = online(TWO_PAGES)
    device = broker.listen("homeassistant/#").wait_json("homeassistant/device/lcdd-one/config")
    entities = device["components"]

    assert device["device"]["identifiers"] == ["lcdd-one"] and device["origin"]["name"] == "lcdd"
    assert heard.wait(device["availability_topic"]) == "online"
    assert sorted(entity["platform"] for entity in entities.values()) == [
        "binary_sensor", "button", "button", "notify", "sensor", "sensor", "switch", "text"]
    assert len({entity["unique_id"] for entity in entities.values()}) == len(entities)
    assert [name for name in entities if entities[name].get("enabled_by_default") is False] == [
        "page"]
    for name in "backlight", "page", "panel", "alerts":
        state = heard.wait_json(entities[name]["state_topic"])
        assert set(re.findall(r"value_json\.(\w+)", entities[name]["value_template"])) <= set(state)

    for name, line in ("next", "B"), ("previous", "A"):
        broker.publish(entities[name]["command_topic"], entities[name]["payload_press"])
        daemon.wait_for_lines(line)
    for payload, lit in ("payload_off", False), ("payload_on", True):
        broker.publish(entities["backlight"]["command_topic"], entities["backlight"][payload])
        heard.wait_json(entities["backlight"]["state_topic"], lambda now: now["backlight"] == lit)
    for name in "text", "message":
        broker.publish(entities[name]["command_topic"], {"text": name})
        daemon.wait_for_lines(name)


def test_a_button_press_is_published(online, heard, glass):
    online('buttons = ({ line = 5; action = "next"; });', panel=glass)
    glass.press(5)
    assert heard.wait_json("lcdd/one/buttons") == {"key": "next", "action": "next"}


def test_discovery_can_be_turned_off(online, broker, heard):
    online(more="discovery = false;")
    # The answer to this comes after all that lcdd publishes on connecting.
    broker.publish("lcdd/one/pages/p", "Later")
    heard.wait_json("lcdd/one/screen", lambda screen: screen["page"] == "p")
    assert heard.payloads("homeassistant/device/lcdd-one/config") == []


def test_fifty_displays_show_one_group_publish(lcdd, broker):
    heard = broker.listen("lcdd/+/status")
    fleet = [lcdd(broker.group(f"d{i}", 'groups = ["rack"];')) for i in range(50)]
    for i in range(len(fleet)):
        heard.wait_status(f"d{i}", "online")
    broker.publish("lcdd/rack/pages/news", "To everyone")
    for daemon in fleet:
        daemon.wait_for_lines("To everyone")
