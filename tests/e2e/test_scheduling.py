"""With several senders every page is seen, and no content stops the daemon."""

from harness import wait_for
from lcdctl_runner import lcdctl


def pages(*texts, duration):
    return "pages = (" + ", ".join(f'{{ name = "p{number}"; text = "{text}"; '
                                   f"duration = {duration}; }}"
                                   for number, text in enumerate(texts)) + ");"


def keep_sending(daemon, send, wanted):
    """Sends again whenever the glass is back with the rotation, until all of `wanted` has shown."""
    seen = set()

    def all_seen():
        row = daemon.lines()[0]
        if row != "Intruder":
            seen.add(row)
            send()
        return seen >= set(wanted)
    wait_for(all_seen, lambda: f"only {seen} showed")


def test_frequent_messages_hide_no_page_and_no_row(lcdd):
    daemon = lcdd(pages("A", r"1\n2\n3\n4\n5\n6", "C", duration=0.1))
    keep_sending(daemon, lambda: daemon.post("/v1/messages?duration=0.01", "Intruder"), "A135C")


def test_a_page_that_keeps_pushing_in_hides_no_other(lcdd):
    daemon = lcdd(pages(*"ABCDEF", duration=0.1))
    keep_sending(daemon, lambda: daemon.put("/v1/pages/x?ttl=0.01", "Intruder"), "ABCDEF")


def test_a_sticky_message_gives_way_to_a_higher_page_and_to_a_request(lcdd, glass):
    daemon = lcdd('pages = ({ name = "h"; text = "Asked"; hidden = true; duration = 0.3; });',
                  panel=glass)
    daemon.post("/v1/messages?sticky&priority=low&duration=0.3", "Sticky")
    glass.wait_for_lines("Sticky")
    mark = glass.mark()
    assert daemon.post("/v1/pages/h/show")["page"] == "h"
    glass.wait_for_lines("Asked", since=mark)
    daemon.put("/v1/pages/high?priority=high&duration=0.3", "High")
    for text in "High", "Sticky", "High":
        glass.wait_for_lines(text)


def test_a_full_queue_gives_way_and_says_so(lcdd):
    daemon = lcdd()
    daemon.post("/v1/messages?sticky&priority=high", "Sticky")
    for _ in range(99):
        daemon.post("/v1/messages", "Ordinary")
    assert daemon.request("POST", "/v1/messages", "Ordinary").status == 409
    daemon.post("/v1/messages?priority=high&duration=600", "Urgent")
    daemon.wait_for_lines("Urgent")
    assert "message 2 was dropped from the full queue" in daemon.log
    assert "lcdd_messages_dropped_total 1\n" in daemon.request("GET", "/metrics").text


def test_a_key_replaces_a_message_and_takes_it_back_also_after_a_restart(lcdd, glass):
    daemon = lcdd(pages("Page", duration=5), panel=glass)
    first = daemon.request("POST", "/v1/messages?sticky&key=door", "Open")
    daemon.restart()
    second = daemon.request("POST", "/v1/messages", {"text": "Ajar", "sticky": True, "key": "door"})
    assert (first.status, second.status, second.json["id"]) == (201, 200, first.json["id"])
    lcdctl(daemon, "say", "--sticky", "--key", "door", "Shut")
    glass.wait_for_lines("Shut")
    lcdctl(daemon, "dismiss", "door")
    glass.wait_for_lines("Page")


def test_the_end_of_a_row_that_is_rewritten_all_the_time_is_seen(lcdd):
    daemon = lcdd()
    for texts in (["Jobs waiting in the queue: 9 END", "Jobs waiting in the queue: 10 END"],
                  ["The first line of a busy log END", "Something quite different.. END"]):
        def shows_the_end():
            texts.reverse()
            daemon.put("/v1/pages/p?scroll_ms=40", texts[0])
            return "END" in daemon.lines()[0]
        wait_for(shows_the_end, daemon.lines)
        daemon.delete("/v1/pages/p")


def test_the_heaviest_pages_stop_neither_requests_nor_a_restart(lcdd):
    daemon = lcdd('display = { size = "20x4"; };')
    daemon.patch("/v1/vars", {"v": "\u200b" * 4096, "w": "x" * 4096})
    daemon.put("/v1/vars/u", "e\u0301" * 2048)
    rows = ["{v}" * 300 + "{w}{w}", "{u}{v}" * 300 + "{fill}", "{u}{u}{u}{u}{fill}", "{time:%S}"]
    page = {"lines": rows, "template": True, "scroll_ms": 10}
    daemon.put("/v1/pages/heavy", page)
    for _ in range(2):
        assert daemon.get("/healthz") == {"status": "ok"}
        assert daemon.lines()[:2] == ["x" * 20, "é" * 20]
        daemon.restart()
    refusal = daemon.request("POST", "/v1/preview?at=86400", page | {"lines": rows[2:3] * 256})
    assert (refusal.status, refusal.json["field"]) == (422, "at")


def test_a_preview_is_right_at_the_last_of_128_screenfuls(lcdd):
    text = "\n".join(map(str, range(256)))
    screen = lcdd().post(f"/v1/preview?at={127 * 5}", text)
    assert [line.strip() for line in screen["lines"]] == ["254", "255"]
