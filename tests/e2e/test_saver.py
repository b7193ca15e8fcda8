"""Saving on a disk that is slow or fails, and what a crash or a bad file may cost."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from broker import Broker
from disk import Disk
from harness import wait_for
from stored_content import BOX, saving_every, send_one_of_each, stored

TWO_PAGES = """pages = ({ name = "a"; text = "A"; duration = 0.1; },
                        { name = "b"; text = "B"; duration = 0.1; });"""


@pytest.fixture
def disk(tmp_path):
    return Disk(tmp_path / "disk")


@pytest.fixture
def pool():
    with ThreadPoolExecutor() as executor:
        yield executor


def on_disk(daemon):
    return json.loads(daemon.state_path.read_text()) if daemon.state_path.exists() else {}


def wait_on_disk(daemon, section, *names):
    wait_for(lambda: list(on_disk(daemon).get(section, [None])) == list(names),
             lambda: on_disk(daemon))


def crash(daemon):
    daemon.kill()
    return daemon.start()


def test_a_stalled_disk_stops_neither_the_glass_nor_any_request(lcdd, glass, disk):
    daemon = lcdd(TWO_PAGES + saving_every(0.01), panel=glass, env=disk.env(glass))
    with disk.being("stalled"):
        daemon.put("/v1/vars/first", "1")
        disk.wait_for_saves(1)
        daemon.put("/v1/vars/second", "2")
        mark = glass.mark()
        daemon.post("/v1/messages?duration=0.2", "Message")
        glass.wait_for_lines("Message", since=mark)
        for text in "A", "B", "A":
            glass.wait_for_lines(text)
    wait_on_disk(daemon, "vars", "first", "second")


def test_with_no_interval_only_the_write_waits_and_shows_when_it_is_saved(lcdd, glass, disk, pool):
    daemon = lcdd(TWO_PAGES + saving_every(0), panel=glass, env=disk.env(glass))
    daemon.post("/v1/messages?duration=0.01", "This sets ids aside")
    wait_for(daemon.state_path.exists)
    with disk.being("stalled"):
        first = pool.submit(daemon.put, "/v1/pages/c?priority=high", "Saved")
        disk.wait_for_saves(2)
        others = [pool.submit(daemon.put, "/v1/vars/v", "1"),
                  pool.submit(daemon.post, "/v1/messages?sticky&priority=low", "Sticky")]
        mark = glass.mark()
        daemon.post("/v1/messages?duration=0.2", "Not stored")
        glass.wait_for_lines("Not stored", since=mark)
        for text in "A", "B", "A":
            glass.wait_for_lines(text)
        assert daemon.request("GET", "/v1/pages/c").status == 404
        assert not any(write.done() for write in [first, *others])
    assert first.result() == {"name": "c"}
    sticky = [write.result() for write in others][1]
    saved = on_disk(daemon)
    assert [list(saved[part]) for part in ("pages", "vars", "messages")] == \
        [["c"], ["v"], [str(sticky["id"])]]
    assert disk.saves() == 4


def test_with_no_interval_publishes_keep_their_order_and_hear_of_a_failure(
        lcdd, disk, tmp_path, cleanup):
    broker = Broker(tmp_path, cleanup).start()
    heard = broker.listen("#")
    daemon = lcdd(broker.group() + saving_every(0), env=disk.env())
    heard.wait_status("one", "online")
    with disk.being("stalled"):
        broker.publish("lcdd/one/pages/p", {"text": "Hidden", "hidden": True, "duration": 600})
        broker.publish("lcdd/one/show", "p")
        disk.wait_for_saves(1)
    daemon.wait_for_lines("Hidden")
    with disk.being("failing"):
        broker.publish("lcdd/one/vars/v", "1")
        error = heard.wait_json("lcdd/one/errors")
    assert (error["status"], error["topic"]) == (500, "lcdd/one/vars/v")
    assert daemon.get("/v1/vars") == {"vars": {}}


def test_a_write_whose_client_has_left_is_still_made(lcdd, disk):
    daemon = lcdd(saving_every(0), env=disk.env())
    with disk.being("stalled"):
        connection = daemon.connect()
        connection.request("PUT", "/v1/pages/p", b"Left")
        disk.wait_for_saves(1)
        connection.close()
    daemon.wait_for_lines("Left")


def test_a_stop_during_a_write_leaves_out_what_was_never_answered(lcdd, glass, disk, pool):
    daemon = lcdd(saving_every(0), panel=glass, env=disk.env(glass))
    daemon.put("/v1/vars/answered", "1")
    with disk.being("stalled"):
        write = pool.submit(daemon.request, "PUT", "/v1/vars/waiting", "2")
        disk.wait_for_saves(2)
        stop = pool.submit(daemon.stop)
        glass.wait_for(lambda state: state.glass.lines[0] == "Stopped")
    stop.result()
    assert write.exception() or write.result().status == 503
    assert list(on_disk(daemon)["vars"]) == ["answered"]


def test_the_file_and_then_its_folder_are_synced(lcdd, disk):
    daemon = lcdd(saving_every(0), env=disk.env())
    daemon.put("/v1/vars/v", "1")
    assert disk.synced() == ["state.json.new", daemon.folder.name]
    assert daemon.state_path.stat().st_mode & 0o777 == 0o600


def test_writing_what_is_there_already_saves_nothing(lcdd, disk):
    daemon = lcdd(saving_every(0), env=disk.env())
    for _ in range(3):
        daemon.put("/v1/pages/p", "Same")
        daemon.patch("/v1/vars", {"v": 1, "absent": None})
        daemon.put("/v1/glyphs/g", {"rows": BOX})
        daemon.post("/v1/messages?sticky&key=k", "Same")
    daemon.put("/v1/vars/last", "1")
    assert disk.saves() == 5


def test_each_kind_of_change_is_saved_by_itself(lcdd):
    daemon = lcdd(saving_every(0.01))
    daemon.post("/v1/messages", "This sets ids aside")
    for section, method, name, body in [("vars", "PUT", "vars/2", "1"),
                                        ("pages", "PUT", "pages/2", "Page"),
                                        ("glyphs", "PUT", "glyphs/2", {"rows": BOX}),
                                        ("messages", "POST", "messages?sticky", "Sticky")]:
        daemon.succeed(method, f"/v1/{name}", body)
        wait_on_disk(daemon, section, "2")
        daemon.delete(f"/v1/{section}/2")
        wait_on_disk(daemon, section)


@pytest.mark.parametrize("interval", [0, 0.01])
def test_a_dismissal_by_the_button_is_saved(lcdd, glass, interval):
    daemon = lcdd(saving_every(interval) + 'buttons = ({ line = 27; action = "dismiss"; });',
                  panel=glass)
    daemon.post("/v1/messages?sticky", "Sticky")
    wait_on_disk(daemon, "messages", "1")
    glass.press(27)
    wait_on_disk(daemon, "messages")


def test_a_save_that_failed_is_tried_again_and_logged_once(lcdd, disk):
    daemon = lcdd(saving_every(0.01), env=disk.env())
    with disk.being("failing"):
        daemon.put("/v1/vars/v", "1")
        disk.wait_for_saves(2)
        assert not daemon.state_path.exists()
    wait_on_disk(daemon, "vars", "v")
    daemon.wait_for_log("can be saved again")
    assert daemon.log.count("cannot save") == 1


def test_a_file_that_cannot_be_read_is_never_replaced(lcdd, disk):
    daemon = lcdd(saving_every(0.01), env=disk.env())
    send_one_of_each(daemon)
    before = stored(daemon)
    daemon.stop()
    with disk.being("unreadable"):
        daemon.start().wait_for_log("Input/output error; it is left as it is")
    daemon.put("/v1/pages/meanwhile", "Running")
    daemon.wait_for_log(f"cannot save {daemon.state_path}: something else is in its place")
    daemon.restart()
    assert stored(daemon) == before
    assert list(daemon.folder.glob("state.json*")) == [daemon.state_path]


def test_saving_goes_on_once_a_file_that_cannot_be_read_is_removed(lcdd, disk):
    daemon = lcdd(saving_every(0), start=False, env=disk.env())
    daemon.state_path.write_text("{}")
    with disk.being("unreadable"):
        daemon.start()
    assert daemon.request("PUT", "/v1/vars/a", "1").status == 500
    daemon.state_path.unlink()
    daemon.put("/v1/vars/a", "1")
    daemon.put("/v1/vars/b", "1")
    assert list(on_disk(daemon)["vars"]) == ["a", "b"]


def test_an_entry_that_cannot_be_read_costs_only_itself_and_the_file_is_kept(lcdd):
    daemon = lcdd(saving_every(0.01))
    send_one_of_each(daemon)
    before = stored(daemon)
    daemon.stop()
    text = daemon.state_path.read_text().replace('"stale": "Old"', '"sparkle": true')
    daemon.state_path.write_text(text)

    assert stored(daemon.start()) == before | {"pages": before["pages"][:1]}
    assert 'pages.a.sparkle is left out: unknown field "sparkle"' in daemon.log
    wait_on_disk(daemon, "pages", "z")
    assert [path.read_text() for path in crash(daemon).folder.glob("state.json.d*")] == [text]


@pytest.mark.parametrize("interval", [0, 0.01])
@pytest.mark.parametrize("how", ["start", "reload"])
def test_what_the_file_superseded_does_not_come_back(lcdd, interval, how):
    daemon = lcdd(saving_every(interval))
    for section, body, setting in [("pages", "Sent", 'text = "File"'),
                                   ("glyphs", {"rows": BOX}, f"rows = {BOX}")]:
        daemon.put(f"/v1/{section}/x", body)
        wait_on_disk(daemon, section, "x")
        daemon.write_config(saving_every(interval) + f'{section} = ({{ name = "x"; {setting}; }});')
        daemon.restart() if how == "start" else daemon.reload()
        wait_on_disk(daemon, section)
        daemon.write_config(saving_every(interval))
        assert crash(daemon).get(f"/v1/{section}") == {section: []}


def test_a_restored_sticky_message_leaves_the_night_dark(lcdd, glass):
    daemon = lcdd("backlight = { idle_timeout = 0.1; };", panel=glass)
    daemon.post("/v1/messages?sticky&flash&duration=600", "Old news")
    glass.wait_for_lines("Old news")
    daemon.restart()
    wait_for(lambda: not daemon.get("/v1/display")["backlight"])
    glass.wait_for(lambda state: state.glass.shows("Old news") and not state.glass.backlight)


def test_ids_count_from_1_and_none_is_given_twice(lcdd, disk):
    daemon = lcdd(saving_every(3600), env=disk.env())

    def next_id():
        return daemon.post("/v1/messages?duration=0.01", "Ordinary")["id"]
    assert [next_id(), next_id()] == [1, 2]
    daemon.restart()
    assert next_id() == 3
    for _ in range(3):
        last = next_id()
        wait_for(lambda: on_disk(daemon)["last_message_id"] > last)
        assert crash(daemon) and next_id() > last
    assert disk.saves() <= 6
