"""How each figure is taken. Times on the glass are the model's own, from the mockup's trace."""

from __future__ import annotations

import random
import re
import string
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Callable, Sequence

from mockup_glass import marquee_steps
from servers import Lcdd, Server

Pages = Sequence[Sequence[str]]

# No cell is the same in both, and no shift of one comes closer to the other.
REPAINT = (("ABCDEFGHIJKLMNOP", "QRSTUVWXYZ012345"), ("abcdefghijklmnop", "qrstuvwxyz6789+-"))
ONE_CELL = (("Temperature 21 C", "Fan running well"), ("Temperature 22 C", "Fan running well"))
LONG_TEXT = string.ascii_letters + string.digits

UPDATES, STARTS = 41, 5
READABLE_NS = 200_000_000
IDLE_SECONDS = 20  # four periodic checks
WRK_ROUNDS, WRK_SECONDS = 3, 2


@dataclass(frozen=True)
class Update:
    latency_ms: float
    bus_bytes: float
    bus_ms: float
    ioctls: float


@dataclass(frozen=True)
class Idle:
    """Each is per second."""

    wake_ups: float
    cpu_seconds: float
    bus_bytes: float


def shown_at_ns(server: Server, lines: Sequence[str], mark: int) -> int:
    server.panel.wait_for_lines(*lines, since=mark)
    return next(change.time_ns for change in server.panel.trace(mark) if change.glass.shows(*lines))


def update_once(server: Server, lines: Sequence[str], pause: float) -> Update:
    server.panel.reset_counts()
    mark = server.panel.mark()
    sent_ns = server.show(lines)
    time.sleep(0.02)  # so that looking at the glass takes no processor from the server
    latency_ns = shown_at_ns(server, lines, mark) - sent_ns
    time.sleep(pause)
    state = server.panel.state()
    return Update(latency_ns / 1e6, state.counts["bus_bytes"],
                  (state.last_change_ns - state.first_change_ns) / 1e6, state.counts["ioctls"])


def update(server: Server, pages: Pages) -> Update:
    """The medians of changing between two pages. Uneven pauses meet a server that works in frames
    at every point of its frame."""
    pauses = random.Random(0)
    update_once(server, pages[1], 0.2)
    taken = [update_once(server, pages[number % 2], 0.02 + pauses.uniform(0, 0.125))
             for number in range(UPDATES)]
    return Update(*(median(getattr(each, field) for each in taken) for field in vars(taken[0])))


def marquee_step_bytes(server: Server) -> float:
    mark = server.panel.mark()
    server.scroll(LONG_TEXT)
    server.panel.wait_for_lines(LONG_TEXT[-server.panel.cols:], since=mark)
    steps = marquee_steps(server.panel.trace(mark), LONG_TEXT)
    return median(after.bus_bytes - before.bus_bytes for before, after in steps)


def idle(servers: Sequence[Server]) -> list[Idle]:
    """All at once, since none of them has anything to do."""
    def read(server: Server) -> tuple[float, ...]:
        return server.wake_ups(), server.cpu_ns() / 1e9, server.panel.counts()["bus_bytes"]

    time.sleep(2)
    before = [read(server) for server in servers]
    time.sleep(IDLE_SECONDS)
    return [Idle(*((end - start) / IDLE_SECONDS for start, end in zip(first, read(server))))
            for server, first in zip(servers, before)]


def private_megabytes(server: Server) -> float:
    for number in range(10):
        server.show([f"Page {number}", "of ten pages"], page=f"page{number}")
    server.panel.wait_for(lambda state: state.glass.lines[1] == "of ten pages")
    time.sleep(1)
    return server.status("RssAnon") * 1024 / 1e6


def wrk(server: Server, path: str, *options: str) -> float:
    url = f"http://127.0.0.1:{server.port}{path}"
    report = subprocess.run(["wrk", "-t1", "-c8", f"-d{WRK_SECONDS}s", *options, url], check=True,
                            stdout=subprocess.PIPE, text=True).stdout
    rate = re.search(r"Requests/sec: *([\d.]+)", report)
    if not rate or "Non-2xx" in report or "Socket errors" in report:
        raise SystemExit(f"not every request succeeded:\n{report}")
    return float(rate[1])


def request_rates(server: Server) -> tuple[float, float]:
    """Of page updates, and of GET /healthz."""
    script = str(Path(__file__).with_name("update.lua"))
    rounds = [(wrk(server, "/v1/pages/bench", "-s", script), wrk(server, "/healthz"))
              for _ in range(WRK_ROUNDS)]
    return median(pair[0] for pair in rounds), median(pair[1] for pair in rounds)


def health_ms_under_worst_page(server: Lcdd) -> float:
    """The slowest of 300 replies, while every frame expands four of the costliest rows twice."""
    server.request("PATCH", "/v1/vars", {"v": "\u200b" * 4096, "w": "w" * 4096})
    server.request("PUT", "/v1/vars/u", {"value": "\u1ec7\u0301" * 2048})
    rows = ["{v}" * 300 + "{w}{w}", "{v}{u|upper}" * 300, "{u}" * 1000, "{u}{w|lower}" * 300]
    server.request("PUT", "/v1/pages/worst", {
        "lines": ["{n}{fill}" + row for row in rows], "template": True, "scroll_ms": 10})
    slowest_ns = 0
    for number in range(300):
        server.request("PUT", "/v1/vars/n", {"value": number})
        sent_ns = server.request("GET", "/healthz")
        slowest_ns = max(slowest_ns, time.monotonic_ns() - sent_ns)
    return slowest_ns / 1e6


def first_text_ns(server: Server) -> int:
    """When the first text that stayed for a while was complete. LCDd's is its driver's banner."""
    changes = [change for change in server.panel.trace() if any(change.glass.lines)]
    return next((change for change, later in zip(changes, changes[1:])
                 if later.time_ns - change.time_ns > READABLE_NS), changes[-1]).time_ns


def start_ms(make: Callable[[], Server]) -> float:
    def once() -> float:
        with make() as server:
            return (first_text_ns(server) - server.started_ns) / 1e6

    return median(once() for _ in range(STARTS))
