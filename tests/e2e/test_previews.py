"""A preview and the farewell are drawn once, so they wait for values that no page keeps fresh."""

import re
from concurrent.futures import ThreadPoolExecutor

from harness import wait_for

SOURCES = """sources = (
    { name = "s"; command = "echo >> @FOLDER@/runs; sleep 0.1; echo a: 42"; interval = 600; },
    { name = "bad"; command = "exit 1"; },
    { name = "hang"; command = "echo >> @FOLDER@/hangs; sleep 600"; timeout = 600; });"""


def preview(daemon, text, query=""):
    return daemon.post(f"/v1/preview?template{query}", text)["lines"][0].rstrip()


def test_a_preview_shows_values_that_no_page_names(lcdd):
    daemon = lcdd(SOURCES)
    assert re.fullmatch(r"\d+% \d+%", preview(daemon, "{disk} {cpu}"))
    assert [preview(daemon, "{s} {bad}") for _ in range(3)] == ["a: 42 --"] * 3
    assert (daemon.folder / "runs").read_text() == "\n"


def test_a_preview_that_waited_is_of_the_moment_asked_for(lcdd):
    daemon = lcdd(SOURCES)
    assert preview(daemon, "1\n2\n{s}\n4", "&duration=1&at=1.5") == "a: 42"


def test_previews_of_a_source_that_hangs_are_answered_and_hold_nothing_up(lcdd):
    daemon = lcdd(SOURCES)
    with ThreadPoolExecutor(20) as pool:
        previews = [pool.submit(preview, daemon, "{hang} {ip:lo}") for _ in range(20)]
        wait_for((daemon.folder / "hangs").exists)
        daemon.put("/v1/pages/p", "Meanwhile")
        daemon.wait_for_lines("Meanwhile")
        assert {each.result() for each in previews} == {"-- 127.0.0.1"}
    assert (daemon.folder / "hangs").read_text() == "\n"


def test_a_waiting_preview_outlasts_a_reload_and_does_not_keep_lcdd_from_stopping(lcdd):
    daemon = lcdd(SOURCES)
    connection = daemon.connect()
    connection.request("POST", "/v1/preview?template", "{hang}")
    wait_for((daemon.folder / "hangs").exists)
    daemon.reload(SOURCES.replace("sleep 600", "sleep 601"))
    daemon.stop()
    connection.close()


def test_the_farewell_shows_values_that_are_read_only_then(lcdd, glass):
    daemon = lcdd(SOURCES + glass.display(farewell="{s:a} {disk}"), panel=glass)
    daemon.put("/v1/pages/p", "Running")
    glass.wait_for_lines("Running")
    assert not (daemon.folder / "runs").exists()
    daemon.stop()
    assert re.fullmatch(r"42 \d+%", glass.lines()[0])


def test_a_source_that_hangs_does_not_keep_the_farewell_from_showing(lcdd, glass):
    lcdd(SOURCES + glass.display(farewell="Bye {hang}"), panel=glass).stop()
    assert glass.lines() == ["Bye --", ""]
