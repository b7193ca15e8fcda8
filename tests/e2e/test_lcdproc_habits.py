"""What real LCDproc clients do, and rely on LCDd for."""

import time
from contextlib import closing

import pytest

from harness import wait_for
from lcdproc_peers import LCDPROC, Client, lcdproc_port


@pytest.fixture
def connect(cleanup):
    return lambda daemon: cleanup.enter_context(closing(Client(lcdproc_port(daemon))))


def test_the_end_of_a_scroller_is_reached_over_several_turns(lcdd, glass, connect):
    client = connect(lcdd(LCDPROC, panel=glass))
    client.show("a", "scroller 1 2 16 2 h 1 {Gateway is up since Monday}", options="-duration 4")
    client.show("b", "string 1 1 Other", options="-duration 1")
    glass.wait_for_lines("", " up since Monday", since=0)


def test_a_client_that_sends_at_each_reply_is_paced_and_a_batch_is_not(lcdd, connect):
    daemon = lcdd(LCDPROC)
    eager = connect(daemon)
    began = time.monotonic()
    for _ in range(540):
        eager.send("noop")
        assert eager.read() == "noop complete"
    assert time.monotonic() - began >= 1
    # One at a time, these would take far longer than a test's patience.
    assert eager.ask(*["noop"] * 4000) == ["noop complete"] * 4000


def test_raw_text_is_the_codes_of_the_rom(lcdd, glass, connect):
    daemon = lcdd('lcdproc = { listen = "127.0.0.1:0"; encoding = "raw"; };', panel=glass)
    client = connect(daemon)
    client.show("s", "string 1 1 {}")
    client.do(b"widget_set s w0 1 1 {21\xdfC \xc3\xa9\\\\~\xe7\xff\x01!}")
    glass.wait_for_lines("21\xdfC \xc3\xa9\\~\xe7\xff !")
    assert daemon.lines()[0] == "21°C テゥ¥→?█ !"
    assert daemon.get("/v1/pages/lcdproc.s")["lines"][0] == "21°C テゥ¥→?█ !"


def test_nothing_flashes_between_a_screen_that_is_hidden_and_one_that_is_raised(
        lcdd, glass, connect):
    client = connect(lcdd(LCDPROC, panel=glass))
    client.show("a", "string 1 1 a")
    client.show("b", "string 1 1 b", options="-priority hidden")

    def swap(old, new):
        """What showed meanwhile; or nothing, if this machine kept the client waiting too long."""
        glass.wait_for_lines(old)
        mark, began = glass.mark(), time.monotonic()
        client.do(f"screen_set {old} -priority hidden")
        time.sleep(0.01)
        client.do(f"screen_set {new} -priority info")
        was_prompt = time.monotonic() - began < 0.1
        glass.wait_for_lines(new)
        return was_prompt and [change.glass.lines for change in glass.trace(mark)]

    seen = wait_for(lambda: swap("a", "b") or swap("b", "a"))
    assert {tuple(lines) for lines in seen} == {("a", ""), ("b", "")}
    client.do("screen_set a -priority hidden", "screen_set b -priority hidden")
    glass.wait_for(lambda state: state.glass.lines[0] not in ("a", "b"))
