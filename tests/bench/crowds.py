"""lcdd with much in use at once, and what a step or a request then costs its event loop."""

from __future__ import annotations

import socket
import time
from pathlib import Path
from statistics import median
from typing import Callable

from measures import LONG_TEXT
from servers import Lcdd, read_field

ROUNDS, REQUESTS, STEP_MS = 7, 1000, 10


def alert(number: int) -> dict[str, object]:
    """Each has a name of its own, and so a page."""
    return {"status": "firing", "fingerprint": f"{number:016x}", "annotations": {},
            "labels": {"alertname": f"Alert{number}", "instance": "nas"}}


def fire(server: Lcdd, numbers: range) -> None:
    server.request("POST", "/v1/hooks/alertmanager",
                   {"status": "firing", "alerts": [alert(number) for number in numbers]})


def add_conditional_pages(server: Lcdd, count: int, threshold: int) -> None:
    for number in range(count):
        server.request("PUT", f"/v1/vars/v{number}", {"value": 1})
        server.request("PUT", f"/v1/pages/p{number}",
                       {"text": f"Page {number}", "when": f"{{v{number}}} > {threshold}"})


def put_everything_to_use(server: Lcdd) -> socket.socket:
    """Alerts, conditions and a client's menu, under a still page. Keep the client's socket open."""
    client = socket.create_connection(("127.0.0.1", server.lcdproc_port))
    client.sendall(b'hello\nmenu_add_item "" halt action -text Halt\n')
    add_conditional_pages(server, 10, threshold=0)
    server.request("PUT", "/v1/pages/still", {"text": "Still", "priority": "high"})
    fire(server, range(1))
    server.panel.wait_for(lambda state: state.glass.lines[0] != "Still")
    server.panel.wait_for_lines("Still")
    server.connection.close()  # or its time-out would count
    return client


Work = Callable[[], int]  # returns how many times it did its thing


def loop_cpu_us(server: Lcdd, work: Work) -> float:
    schedstat = Path(f"/proc/{server.process.pid}/schedstat")
    before = int(schedstat.read_text().split()[0])
    count = work()
    return (int(schedstat.read_text().split()[0]) - before) / count / 1000


def costs_us(servers: dict[int, Lcdd]) -> dict[str, list[float]]:
    """Of each kind of work, on each server with its count. They take turns, since what a wake-up
    costs drifts with the state of the machine."""
    works = {server: crowd(server, count) for count, server in servers.items()}

    def costs(name: str) -> list[float]:
        rounds = [[loop_cpu_us(server, works[server][name]) for server in works]
                  for _ in range(ROUNDS)]
        return [median(each) for each in zip(*rounds)]
    return {name: costs(name) for name in next(iter(works.values()))}


def crowd(server: Lcdd, count: int) -> dict[str, Work]:
    """Gives it so many pages, each with a condition that holds, and so many alerts."""
    def steps() -> int:
        status = Path(f"/proc/{server.process.pid}/status")
        before = read_field(status, "voluntary_ctxt_switches")
        time.sleep(1.5)  # longer than the rest between two passes
        return read_field(status, "voluntary_ctxt_switches") - before

    def requests(send: Callable[[int], object]) -> Work:
        def work() -> int:
            server.connection.close()  # it may have idled past lcdd's time-out
            return len([send(number) for number in range(REQUESTS)])
        return work

    last = count - 2
    add_conditional_pages(server, last, threshold=0)
    fire(server, range(count))
    server.request("PUT", "/v1/pages/moving", {"text": LONG_TEXT * 60, "scroll_ms": STEP_MS,
                                               "duration": 3600, "priority": "high"})
    server.panel.wait_for_lines(LONG_TEXT[1:17], since=0)
    return {
        "a scroll step": steps,
        "a write to the last page": requests(lambda number: server.request(
            "PUT", f"/v1/pages/p{last - 1}", {"text": str(number), "when": "{v0} > 0"})),
        "a write to a variable that turns a condition": requests(lambda number: server.request(
            "PUT", "/v1/vars/v1", {"value": number % 2})),
        "an alert's repeat": requests(lambda _: fire(server, range(count - 1, count))),
    }
