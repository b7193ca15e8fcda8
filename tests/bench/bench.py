"""Prints the Markdown table of docs/performance.md. scripts/bench runs this."""

from __future__ import annotations

import os
import platform
import re
import subprocess
import sys
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator

import measures
from mockup import BUILD
from servers import Lcdd, Lcdproc, Server

I2C_BYTE_MS = 9 / 100  # nine clocks at 100 kHz
REPAINT_WIRE_MS = 141 * I2C_BYTE_MS
REPAINT_CONTROLLER_MS = 34 * 0.037
NO_GPIO = "no libgpiod driver"
NO_CHECK = "no check"


@dataclass(frozen=True)
class Row:
    measure: str
    theirs: str
    ours: str
    target: str
    met: bool

    def __str__(self) -> str:
        met = "yes" if self.met else "**no**"
        return f"| {self.measure} | {self.theirs} | {self.ours} | {self.target} | {met} |"


def at_most(measure: str, theirs: float | str, ours: float, limit: float, form: str) -> Row:
    return Row(measure, theirs if isinstance(theirs, str) else form.format(theirs),
               form.format(ours), f"at most {form.format(limit)}", ours <= limit)


def faster(measure: str, theirs: float, ours: float, times: int) -> Row:
    return Row(measure, f"{theirs:.1f} ms", f"{ours:.1f} ms, {theirs / ours:.1f} times faster",
               f"{times} times faster", theirs / ours >= times)


def within(measure: str, theirs: str, ours: float, floor: float, times: float) -> Row:
    return Row(measure, theirs, f"{ours:.2f} ms, {ours / floor:.2f} times",
               f"at most {times} times", ours / floor <= times)


def updates(lcdproc: Path) -> Iterator[Row]:
    def both(server: Server) -> list[measures.Update]:
        with server:
            return [measures.update(server, pages)
                    for pages in (measures.REPAINT, measures.ONE_CELL)]

    (their_repaint, their_cell), (repaint, cell) = both(Lcdproc(lcdproc)), both(Lcdd(bus="i2c"))
    yield faster("Request to glass, full repaint, I2C", their_repaint.latency_ms,
                 repaint.latency_ms, 6)
    yield within(f"The same, against the {REPAINT_WIRE_MS:.2f} ms that 141 bytes take",
                 f"{their_repaint.latency_ms / REPAINT_WIRE_MS:.2f} times", repaint.latency_ms,
                 REPAINT_WIRE_MS, 1.25)
    yield faster("Request to glass, one cell, I2C", their_cell.latency_ms, cell.latency_ms, 25)
    yield at_most("Bus bytes, full repaint", their_repaint.bus_bytes, repaint.bus_bytes, 150,
                  "{:g}")
    yield at_most("Bus bytes, one cell", their_cell.bus_bytes, cell.bus_bytes, 12, "{:g}")


def marquee(lcdproc: Path) -> Iterator[Row]:
    with Lcdproc(lcdproc) as theirs, Lcdd(bus="i2c") as ours:
        yield at_most("Bus bytes, marquee step", measures.marquee_step_bytes(theirs),
                      measures.marquee_step_bytes(ours), 12, "{:g}")


def gpio(_: Path) -> Iterator[Row]:
    with Lcdd() as ours:
        repaint = measures.update(ours, measures.REPAINT)
    yield within(f"Bus time of a repaint, polled GPIO ({repaint.ioctls:g} ioctls), against "
                 "34 x 37 us", NO_GPIO, repaint.bus_ms, REPAINT_CONTROLLER_MS, 1.75)


def idle(lcdproc: Path) -> Iterator[Row]:
    servers = [Lcdproc(lcdproc), Lcdd(bus="i2c", heal_interval=0), Lcdd(), Lcdd(rw=False),
               Lcdd(bus="i2c"), Lcdd(bus="i2c", backpack="adafruit")]
    with ExitStack() as running:
        theirs, unchecked, polled, timed, pcf8574, mcp23008 = measures.idle(
            [running.enter_context(server) for server in servers])
    yield at_most("Wake-ups a second, still page, `heal_interval = 0`", theirs.wake_ups,
                  unchecked.wake_ups, 0, "{:.3g}")
    yield at_most("Wake-ups a second, still page, polled GPIO", NO_GPIO, polled.wake_ups, 2,
                  "{:.3g}")
    for wiring, cost in {"PCF8574": pcf8574, "MCP23008": mcp23008}.items():
        yield at_most(f"Periodic check, share of the bus, {wiring}", NO_CHECK,
                      cost.bus_bytes * I2C_BYTE_MS / 1000, 0.02, "{:.2%}")
    for wiring, cost in {"PCF8574": pcf8574, "polled GPIO": polled, "timed GPIO": timed}.items():
        yield at_most(f"Periodic check, share of a core, {wiring}", NO_CHECK, cost.cpu_seconds,
                      0.002, "{:.2%}")


def memory(lcdproc: Path) -> Iterator[Row]:
    with Lcdproc(lcdproc) as theirs, Lcdd(bus="i2c") as ours:
        yield at_most("Private memory (RssAnon), ten pages", measures.private_megabytes(theirs),
                      measures.private_megabytes(ours), 1.5, "{:.2f} MB")


def http(_: Path) -> Iterator[Row]:
    cores = os.sched_getaffinity(0)
    # lcdd and wrk inherit the affinity.
    for where, allowed in (("on one core", {min(cores)}), ("on all cores", cores)):
        os.sched_setaffinity(0, allowed)
        with Lcdd(bus="i2c") as ours:
            pages, health = measures.request_rates(ours)
        yield Row(f"Page updates a second {where}, against {health:,.0f} of `GET /healthz`",
                  "no HTTP", f"{pages:,.0f}, {pages / health:.0%}", "at least 50%",
                  pages >= health / 2)


def worst(_: Path) -> Iterator[Row]:
    with Lcdd(size="20x4") as ours:
        yield at_most("Slowest `GET /healthz` under the costliest page", "no HTTP",
                      measures.health_ms_under_worst_page(ours), 100, "{:.0f} ms")


def start(lcdproc: Path) -> Iterator[Row]:
    yield at_most("Start to first text, I2C", measures.start_ms(lambda: Lcdproc(lcdproc)),
                  measures.start_ms(lambda: Lcdd(bus="i2c")), 150, "{:.0f} ms")
    yield at_most("Start to first text, polled GPIO", NO_GPIO, measures.start_ms(Lcdd), 150,
                  "{:.0f} ms")


PARTS: dict[str, Callable[[Path], Iterator[Row]]] = {
    part.__name__: part for part in (updates, marquee, gpio, idle, memory, http, worst, start)}


def first_match(pattern: str, text: str) -> str:
    match = re.search(pattern, text, re.MULTILINE)
    return match[1] if match else "unknown"


def machine(lcdproc: Path) -> str:
    processor = first_match(r"^(?:model name|Model)\s*: (.*)", Path("/proc/cpuinfo").read_text())
    system = first_match(r'^PRETTY_NAME="(.*)"', Path("/etc/os-release").read_text())
    gpiod = first_match(r"^GPIOD_VERSION:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text())
    about = subprocess.run([lcdproc / "usr/sbin/LCDd", "-h"], stdout=subprocess.PIPE, text=True,
                           stderr=subprocess.STDOUT, check=False).stdout
    version = first_match(r"(\d+\.\d+\.\d+)", about)
    return (f"Measured on {os.cpu_count()} cores of {processor} ({platform.machine()}), {system},\n"
            f"libgpiod {gpiod} and LCDd {version}, at a load average of {os.getloadavg()[0]:.1f}.")


def main(lcdproc: Path, parts: list[str]) -> None:
    for name in parts:
        if name not in PARTS:
            raise SystemExit(f"bench: there is no part '{name}', only: {' '.join(PARTS)}")
    print(machine(lcdproc), end="\n\n")
    print("| Measure | LCDd | lcdd | Target | Met |\n|---|---|---|---|---|", flush=True)
    for name in parts or PARTS:
        for row in PARTS[name](lcdproc):
            print(row, flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
