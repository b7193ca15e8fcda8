"""The mockup itself, through the real libgpiod and i2c-dev calls: a judge that cannot convict
proves nothing."""

import ast
import errno
import os
import signal
import subprocess
import sys
import textwrap
from dataclasses import replace
from pathlib import Path

import pytest

from mockup import GPIO_PINS

PRELUDE = """
import fcntl, glob, os, sys
from gpiod_host import *

def error_of(action):
    try:
        action()
    except OSError as error:
        return error.errno

def pause(result=None):
    print(repr(result), flush=True)
    sys.stdin.readline()

def open_i2c(address=0x27):
    fd = os.open("/dev/i2c-1", os.O_RDWR)
    fcntl.ioctl(fd, 0x0703, address)
    return fd
"""


def start(panel, script):
    pins = panel.pins
    wiring = f"\nwiring = {pins.rs}, {pins.rw}, {pins.e}, {pins.data}\n"
    return subprocess.Popen(
        [sys.executable, "-S", "-c", PRELUDE + wiring + textwrap.dedent(script)], text=True,
        cwd=Path(__file__).with_name("support"), env=os.environ | panel.env,
        stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def answer(host):
    return ast.literal_eval(host.stdout.readline())


def resume(host):
    print(file=host.stdin, flush=True)
    return answer(host)


def run(panel, script, status=0):
    with start(panel, script) as host:
        output, _ = host.communicate(timeout=60)
    assert host.returncode == status
    return ast.literal_eval(output) if output else None


def test_a_correct_host_shows_text_with_no_violation(mockup):
    panel = mockup(bits=8)
    read = run(panel, """
        host = Host(*wiring, rest=1e-5)
        host.reset()
        host.send(0x0C, 0xC2, b"Hi", 0xC3)
        print([host.read(), host.read(rs=1)])""")
    assert read == [0x43, ord("i")]
    shown = [change.glass.lines for change in panel.trace()]
    assert shown == [["", ""], ["", "  H"], ["", "  Hi"]]
    assert panel.violations() == {}


# The controller is stretched 5000 times, to an E cycle of 6 ms and an instruction of 185 ms, so
# that Python is quick enough to break each rule. A mistake is repeated until it comes in time.
MISTAKES = {
    "writes_while_busy": "host.write(0x0C); host.write(0x0C)",
    "reads_while_busy": "host.write(0x80); host.read(rs=1)",
    "stale_reads": "host.send(b'x'); host.read(rs=1)",
    "bad_addresses": "host.send(0xFF, b'x')",
    "cycle_faults": "host.data.turn(None); host.move(rw=1); host.rest = 0.0024; host.pulse();"
                    "host.pulse()",
    "pulse_faults": "host.move(e=1, wait=0); host.move(e=0)",
    "address_setup_faults": "host.move(rs=1, wait=0); host.pulse()",
    "address_hold_faults": "host.move(e=1); host.move(e=0, rs=1)",
    "data_setup_faults": "host.move(e=1); host.put(0x0C, wait=0); host.move(e=0)",
    "read_delay_faults": "host.data.turn(None); host.move(rw=1); host.move(e=1, wait=0);"
                         "host.sample(); host.wait(); host.move(e=0)",
    "contentions": "host.move(rw=1); host.pulse()",
}


@pytest.mark.parametrize("kind", MISTAKES)
def test_each_mistake_raises_its_own_count_and_no_other(mockup, kind):
    for _ in range(20):
        panel = mockup(bits=8, stretch=5000)
        run(panel, "host = Host(*wiring, rest=0.004); host.wait();" + MISTAKES[kind])
        if panel.violations():
            break
    assert list(panel.violations()) == [kind]


def test_polling_inside_the_reset_sequence_is_a_fault(mockup):
    panel = mockup(bits=8)
    run(panel, "Host(*wiring, rest=1e-5).send(0x30)")
    assert list(panel.violations()) == ["reset_faults"]


@pytest.mark.parametrize("line, kind", [(5, "data_setup_faults"), (27, "data_hold_faults")])
def test_one_write_moves_its_lines_in_ascending_order(mockup, line, kind):
    panel = mockup(pins=replace(GPIO_PINS, data=(6, 13, 19, line)))
    run(panel, f"""
        lines = Lines(open_chip(), [wiring[2], {line}], [1, 0])
        time.sleep(0.001)
        lines.set(0, 1)""")
    assert list(panel.violations()) == [kind]


def test_writing_to_an_input_is_refused(mockup):
    assert run(mockup(), "print(error_of(lambda: Lines(open_chip(), [4]).set(1)))") == errno.EPERM


def test_chips_are_found_by_a_scan_and_told_apart_by_label(mockup):
    names, labels = run(mockup(), """
        print([sorted(glob.glob("/dev/gpiochip*")), [label(open_chip(n)) for n in (0, 1)]])""")
    assert names == ["/dev/gpiochip0", "/dev/gpiochip1"]
    assert labels == ["decoy", "pinctrl-bcm2711"]


def test_the_decoy_chip_moves_no_pin(mockup):
    panel = mockup()
    run(panel, "Lines(open_chip(0), [wiring[2]], [1])")
    assert panel.state().pins["e"] == 0


def test_a_line_is_busy_until_its_holder_dies_and_then_keeps_its_level(mockup):
    panel = mockup()
    ask = """
        chip = open_chip()
        print([holder(chip, wiring[2]), error_of(lambda: Lines(chip, [wiring[2]], [1]))])"""
    with start(panel, "Lines(open_chip(), [wiring[2]], [1]); pause()") as first:
        answer(first)
        assert run(panel, ask) == ["host", errno.EBUSY]
        first.kill()
    assert panel.state().pins["e"] == 1
    assert run(panel, ask) == [None, None]
    panel.hold(panel.pins.e, "w1-gpio")
    assert run(panel, ask) == ["w1-gpio", errno.EBUSY]


def test_a_denied_chip_cannot_be_opened(mockup):
    panel = mockup()
    panel.deny()
    assert run(panel, "print(error_of(open_chip))") == errno.EACCES


def test_a_removed_chip_is_dead_and_comes_back_under_another_number(mockup):
    panel = mockup()
    with start(panel, """
            lines = Lines(open_chip(), [4], [0])
            pause()
            pause([error_of(lambda: lines.set(1)), error_of(open_chip), label(open_chip(7))])
            """) as host:
        answer(host)
        panel.remove_chip()
        panel.add_chip(7)
        assert resume(host) == [errno.ENODEV, errno.ENOENT, "pinctrl-bcm2711"]


def test_a_button_gives_edges_and_follows_its_bias(mockup):
    panel = mockup()
    with start(panel, """
            button = Lines(open_chip(), [27], button=True)
            pause(button.get())
            pause([button.next_edge(), button.next_edge(), button.next_edge(), button.get()])
            """) as host:
        assert answer(host) == [1]
        panel.press(27, bounces=1)
        assert resume(host) == ["falling", "rising", "falling", [0]]


def test_a_kill_leaves_the_pins_as_they_were_and_the_board_usable(mockup):
    panel = mockup(bits=8)
    panel.kill_at(2)
    run(panel, "Lines(open_chip(), [wiring[0], wiring[2], wiring[1]], [1, 1, 1])", -signal.SIGKILL)
    assert [panel.state().pins[pin] for pin in ("rs", "e", "rw")] == [1, 1, 0]
    run(panel, "host = Host(*wiring, rest=1e-4); host.reset(); host.send(0x01, 0x0C, b'on')")
    assert panel.lines() == ["on", ""]


def test_no_device_of_the_machine_gets_through(mockup):
    errors = run(mockup(), """
        print([error_of(lambda: os.open("/dev/gpiochip2", os.O_RDONLY)),
               error_of(lambda: os.open("/dev/i2c-0", os.O_RDONLY)),
               error_of(lambda: fcntl.ioctl(999, 0x0703, 0x27))])""")
    # The kernel's answer to the last would have been EBADF.
    assert errors == [errno.ENOENT, errno.ENOENT, errno.ENOTTY]


def test_i2c_counts_bytes_with_addresses_and_sleeps_for_them(mockup):
    panel = mockup(bus="i2c")
    port, seconds, absent = run(panel, """
        fd, began = open_i2c(), time.monotonic()
        os.write(fd, bytes([0xF8]) * 99)
        print([os.read(fd, 1), time.monotonic() - began,
               error_of(lambda: os.write(open_i2c(0x3F), b"x"))])""")
    assert (port, absent) == (b"\xF8", errno.ENXIO)
    assert seconds >= 102 * 90e-6
    assert panel.counts()["bus_bytes"] == 100 + 2 + 1


def test_an_smbus_adapter_takes_only_smbus_calls(mockup):
    panel = mockup(bus="i2c", adapter="smbus")
    refused = run(panel, """
        import struct
        fd = open_i2c()
        fcntl.ioctl(fd, 0x0720, struct.pack("BBIP", 0, 0xF0, 1, 0))
        print(error_of(lambda: os.write(fd, b"x")))""")
    assert refused == errno.EOPNOTSUPP
    assert not panel.glass().backlight
