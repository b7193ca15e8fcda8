"""The parts of scripts/soak."""

import json
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from typing import Iterator
from urllib.parse import urlencode

from harness import Daemon, wait_for
from mockup import Mockup
from senders import ALERTMANAGER, alert, firing

Request = tuple[str, str, str | None, set[int]]
TEXTS = ["Backup done", "Łódź 30°C\nПривет", "a row that is too long for the panel " * 3,
         "{bar:v1}{spark:v2}\n{icon:g1} {time} {cpu} {s}", "one\ntwo\nthree\nfour\nfive"]
FILTERED = "{v1|scale:0.5|round:1} {v2|bytes}\n{v3|map:<50=low,*=high|upper} {s|default:none}"
KEYS = ["Menu", "Enter", "Up", "Down", "Left", "Right"]
FAULTS = ["extra_pulse", "lost_pulse", "power_loss", "stray_instruction", "flip_ddram",
          "flip_cgram"]


@contextmanager
def running(config: str = "", heal_interval: float = 5, **wiring: object
            ) -> Iterator[tuple[Daemon, Mockup]]:
    with tempfile.TemporaryDirectory() as folder, Mockup(folder, **wiring) as panel:
        config += panel.display(heal_interval=heal_interval)
        with closing(Daemon(config, panel=panel)) as daemon:
            yield daemon.start(), panel


def send(connection: HTTPConnection, request: Request) -> None:
    method, path, body, expected = request
    connection.request(method, path, body and body.encode())
    response = connection.getresponse()
    text = response.read()
    assert response.status in expected, (method, path, response.status, text)


def cpu_seconds(daemon: Daemon) -> float:
    return int(Path(f"/proc/{daemon.process.pid}/schedstat").read_text().split()[0]) / 1e9


def cost_us(daemon: Daemon, connection: HTTPConnection, requests: list[Request]) -> float:
    before = cpu_seconds(daemon)
    for request in requests:
        send(connection, request)
    return (cpu_seconds(daemon) - before) / len(requests) * 1e6


def scale() -> None:
    print("| Pages | CPU to replace one | CPU to list all | RssAnon |\n|---|---|---|---|")
    for count in (10, 100, 1000):
        with running('state = { path = ""; };') as (daemon, _), \
                closing(daemon.connect()) as connection:
            puts: list[Request] = [("PUT", f"/v1/pages/p{n}", f"Page {n}\nof many", {200, 201})
                                   for n in range(count)]
            cost_us(daemon, connection, puts)
            memory = daemon.status_kib("RssAnon")
            replace = cost_us(daemon, connection, puts * (5000 // count))
            listing = cost_us(daemon, connection, [("GET", "/v1/pages", None, {200})] * 50)
            print(f"| {count} | {replace:.0f} us | {listing / 1000:.2f} ms | {memory} KiB |")


def marquee_steps_ms(panel: Mockup, mark: int) -> list[float]:
    """The times between changes of the scrolling row's first cell."""
    changes = panel.trace(mark)
    moments = [after.time_ns / 1e6 for before, after in zip(changes, changes[1:])
               if before.glass.rows[0][0] != after.glass.rows[0][0]]
    return [later - earlier for earlier, later in zip(moments, moments[1:])]


def writers() -> None:
    with running(bus="i2c") as (daemon, panel):
        script = Path(__file__).with_name("writers.lua")
        with subprocess.Popen(["wrk", "-t1", "-c50", "-d6", "-s", script, daemon.url],
                              stdout=subprocess.PIPE, text=True) as load:
            panel.wait_for(lambda state: state.glass.rows[0].startswith("c"))
            mark = panel.mark()
            panel.wait_for(lambda state: state.glass.rows[0].startswith("w"))
            steps = marquee_steps_ms(panel, mark)
            report = load.communicate()[0]
        assert "Non-2xx" not in report and "Socket errors" not in report, report
        daemon.put("/v1/pages/p", "THE LAST WRITE..\n0123456789ABCDEF")
        answered = time.monotonic_ns()
        panel.wait_for_lines("THE LAST WRITE..", "0123456789ABCDEF")
        delay = (panel.trace(panel.mark())[0].time_ns - answered) / 1e6
        assert panel.violations() == {}
    rate = float(re.findall(r"Requests/sec:\s*(\S+)", report)[0])
    print(f"50 writers: {rate:.0f} requests a second, none failed. A 100 ms marquee stepped every "
          f"{statistics.mean(steps):.1f} ms (longest {max(steps):.0f}). The last write, a full "
          f"repaint, was on the glass {delay:.1f} ms after its reply.")


def alert_requests(chance: random.Random, n: int, text: str) -> list[Request]:
    """Forty alerts of each hook; Alertmanager's share five pages."""
    entry = alert(str(n), f"Alert{n % 5}", f"host{n}", text, chance.choice(["warning", "critical"]))
    return [
        ("POST", ALERTMANAGER, json.dumps({"alerts": [entry]}), {200}),
        ("POST", ALERTMANAGER, json.dumps({"alerts": [entry | {"status": "resolved"}]}), {200}),
        ("POST", f"/v1/alerts/alertmanager-{n}/ack", None, {200, 404}),
        ("POST", f"/v1/hooks/ntfy/rack/{n}", text, {200}),
        ("DELETE", f"/v1/hooks/ntfy/rack/{n}", None, {200}),
        ("GET", "/v1/alerts", None, {200}),
    ]


def mixed_request(chance: random.Random) -> Request:
    n, text = chance.randrange(40), chance.choice(TEXTS)
    condition = urlencode({"when": f"{{v{n}|round}} > 50", "hold": chance.choice([0, 0.05])})
    return chance.choice([
        *alert_requests(chance, n, text),
        ("PUT", f"/v1/pages/p{n}?template&flash&duration=0.05&{condition}", FILTERED, {200, 201}),
        ("POST", f"/v1/messages?key=k{n % 4}&sticky={n // 20}", text, {200, 201, 409}),
        ("DELETE", f"/v1/messages/k{n % 4}", None, {204, 404}),
        ("POST", f"/v1/keys/{chance.choice(KEYS)}", None, {204}),
        ("PUT", f"/v1/pages/p{n}?template&duration=0.05&scroll_ms=20", text, {200, 201}),
        ("PUT", f"/v1/pages/p{n}?ttl=0.1&priority=high", text, {200, 201}),
        ("DELETE", f"/v1/pages/p{n}", None, {204, 404}),
        ("POST", f"/v1/pages/p{n}/show", None, {200, 404}),
        ("POST", "/v1/rotation/next", None, {200}),
        ("POST", f"/v1/messages?duration=0.01&sticky={n % 2}", text, {201, 409}),
        ("DELETE", "/v1/messages", None, {204}),
        ("PUT", f"/v1/vars/v{n}", str(chance.random() * 100), {200, 201}),
        ("DELETE", f"/v1/vars/v{n}", None, {204, 404}),
        ("PUT", f"/v1/glyphs/g{n}", f'{{"rows": {[n % 32] * 8}}}', {200, 201}),
        ("POST", "/v1/preview?template", text, {200}),
        ("GET", chance.choice(["/v1/screen", "/v1/pages", "/metrics", "/v1/display"]), None, {200}),
        ("PUT", f"/v1/pages/p{n}", chance.choice(['{"text": ', '{"txet": "x"}']), {400, 422}),
    ])


def footprint(daemon: Daemon) -> tuple[int, int]:
    """The fewest descriptors over a moment, since a source's command holds some while it runs."""
    counts = []
    for _ in range(20):
        counts.append(len(os.listdir(f"/proc/{daemon.process.pid}/fd")))
        time.sleep(0.02)
    return daemon.status_kib("RssAnon"), min(counts)


def thousand_requests(daemon: Daemon, panel: Mockup, chance: random.Random) -> None:
    unix = chance.random() < 0.5
    with daemon.events(), closing(daemon.connect(unix)) as connection:
        for _ in range(1000):
            send(connection, mixed_request(chance))
    daemon.say("Plain text")
    panel.inject(chance.choice(FAULTS), chance.randrange(1, 256), chance.randrange(16))
    daemon.reload()


def million() -> None:
    config = """state = { path = "@FOLDER@/state.json"; save_interval = 1; };
        sources = ({ name = "s"; command = "echo 1"; interval = 1; });
        buttons = ({ line = 2; key = "Down"; action = "next"; },
                   { line = 3; key = "Enter"; action = "dismiss"; });
        pages = ({ name = "file"; text = "{s} {load}"; });"""
    chance, samples = random.Random(1), []
    with running(config, heal_interval=0.2) as (daemon, panel):
        for _ in range(10):
            for _ in range(100):
                thousand_requests(daemon, panel, chance)
            samples.append(footprint(daemon))
        for key in firing(daemon):
            daemon.delete(f"/v1/alerts/{key}")
        daemon.delete("/v1/messages")
        daemon.post("/v1/messages?sticky&priority=high", "Still right")
        wait_for(lambda: panel.glass().shows("Still right"), panel.lines)
        repairs = daemon.get("/v1/display")["repairs"]
    memory, descriptors = zip(*samples)
    print(f"A million requests, 1,000 reloads and 1,000 faults ({repairs} repairs). After each "
          f"tenth, RssAnon in KiB: {list(memory)}; descriptors: {list(descriptors)}.")
    assert descriptors[-1] == descriptors[0], "descriptors leak"
    assert memory[-1] <= memory[2] * 1.05, "memory grows"


if __name__ == "__main__":
    parts = {part.__name__: part for part in (scale, writers, million)}
    for name in sys.argv[1:] or parts:
        parts.get(name, lambda: sys.exit(f"there is no such part, only: {', '.join(parts)}"))()
