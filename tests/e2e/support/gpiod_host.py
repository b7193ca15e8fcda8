"""A bare host on the real libgpiod, 1.6 or 2.x, for the scripts of test_mockup.py."""

from __future__ import annotations

import ctypes
import os
import time
from ctypes import byref, c_char_p, c_int, c_size_t, c_uint, c_void_p
from typing import Any, Sequence

try:
    gpiod, SECOND_ABI = ctypes.CDLL("libgpiod.so.3", use_errno=True), True
except OSError:
    gpiod, SECOND_ABI = ctypes.CDLL("libgpiod.so.2", use_errno=True), False


def call(name: str, *arguments: object, returns: Any = c_int) -> Any:
    function = getattr(gpiod, f"gpiod_{name}")
    function.restype = returns
    result = function(*arguments)
    if (returns is c_int and result < 0) or (returns is c_void_p and not result):
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return c_void_p(result) if returns is c_void_p else result


def new(name: str, *arguments: object) -> Any:
    return call(name, *arguments, returns=c_void_p)


def ints(values: Sequence[int]) -> Any:
    return (c_int * len(values))(*values)


class Lines1:
    """One request: of outputs at `levels`, or else of inputs."""

    def __init__(self, chip: c_void_p, offsets: Sequence[int], levels: Sequence[int] | None = None,
                 button: bool = False) -> None:
        self.count = len(offsets)
        self.bulk = (c_void_p * 65)()
        call("chip_get_lines", chip, ints(offsets), self.count, self.bulk)
        if button:
            call("line_request_bulk_both_edges_events_flags", self.bulk, b"host", 1 << 5)
        elif levels:
            call("line_request_bulk_output", self.bulk, b"host", ints(levels))
        else:
            call("line_request_bulk_input", self.bulk, b"host")

    def turn(self, levels: Sequence[int] | None) -> None:
        if levels:
            call("line_set_direction_output_bulk", self.bulk, ints(levels))
        else:
            call("line_set_direction_input_bulk", self.bulk)

    def set(self, *levels: int) -> None:
        call("line_set_value_bulk", self.bulk, ints(levels))

    def get(self) -> list[int]:
        levels = ints([0] * self.count)
        call("line_get_value_bulk", self.bulk, levels)
        return list(levels)

    def next_edge(self) -> str:
        event = (ctypes.c_long * 8)()
        call("line_event_read", c_void_p(self.bulk[0]), byref(event))
        return {1: "rising", 2: "falling"}[event[2] & 0xFF]


class Lines2:
    """The same on libgpiod 2."""

    def __init__(self, chip: c_void_p, offsets: Sequence[int], levels: Sequence[int] | None = None,
                 button: bool = False) -> None:
        self.offsets = offsets
        named = new("request_config_new")
        call("request_config_set_consumer", named, b"host", returns=None)
        self.request = new("chip_request_lines", chip, named, self.config(levels, button))

    def config(self, levels: Sequence[int] | None, button: bool = False) -> Any:
        settings, config = new("line_settings_new"), new("line_config_new")
        count = len(self.offsets)
        call("line_settings_set_direction", settings, 3 if levels else 2)
        if button:
            call("line_settings_set_edge_detection", settings, 4)
            call("line_settings_set_bias", settings, 4)
        call("line_config_add_line_settings", config, ints(self.offsets), c_size_t(count), settings)
        if levels:
            call("line_config_set_output_values", config, ints(levels), c_size_t(count))
        return config

    def turn(self, levels: Sequence[int] | None) -> None:
        call("line_request_reconfigure_lines", self.request, self.config(levels))

    def set(self, *levels: int) -> None:
        call("line_request_set_values", self.request, ints(levels))

    def get(self) -> list[int]:
        levels = ints([0] * len(self.offsets))
        call("line_request_get_values", self.request, levels)
        return list(levels)

    def next_edge(self) -> str:
        events = new("edge_event_buffer_new", c_size_t(1))
        call("line_request_read_edge_events", self.request, events, c_size_t(1))
        event = new("edge_event_buffer_get_event", events, ctypes.c_ulong(0))
        return {1: "rising", 2: "falling"}[call("edge_event_get_event_type", event)]


Lines = Lines2 if SECOND_ABI else Lines1


def open_chip(number: int = 1) -> Any:
    return new("chip_open", f"/dev/gpiochip{number}".encode())


def label(chip: c_void_p) -> str:
    if SECOND_ABI:
        return call("chip_info_get_label", new("chip_get_info", chip), returns=c_char_p).decode()
    return call("chip_label", chip, returns=c_char_p).decode()


def holder(chip: c_void_p, offset: int) -> str | None:
    find, ask = (("chip_get_line_info", "line_info_get_consumer") if SECOND_ABI
                 else ("chip_get_line", "line_consumer"))
    name = call(ask, new(find, chip, c_uint(offset)), returns=c_char_p)
    return name and name.decode()


class Host:
    """An 8-bit bus with RW. Its lines are one request for control and one for data. It rests for
    `rest` seconds after each step."""

    def __init__(self, rs: int, rw: int, e: int, data: Sequence[int], rest: float) -> None:
        chip = open_chip()
        self.rest = rest
        self.levels = {"rs": 0, "rw": 0, "e": 0}
        self.control = Lines(chip, [rs, rw, e], [0, 0, 0])
        self.data = Lines(chip, data, [0] * 8)

    def wait(self, rests: float = 1) -> None:
        time.sleep(self.rest * rests)

    def move(self, wait: float = 1, **levels: int) -> None:
        self.levels |= levels
        self.control.set(*self.levels.values())
        self.wait(wait)

    def put(self, byte: int, wait: float = 1) -> None:
        self.data.turn([byte >> bit & 1 for bit in range(8)])
        self.wait(wait)

    def pulse(self) -> None:
        self.move(e=1)
        self.move(e=0)

    def write(self, byte: int, rs: int = 0) -> None:
        self.move(rs=rs, rw=0)
        self.put(byte)
        self.pulse()

    def reset(self) -> None:
        for _ in range(3):
            self.write(0x38)
            time.sleep(0.0041)

    def sample(self) -> int:
        return sum(level << bit for bit, level in enumerate(self.data.get()))

    def read(self, rs: int = 0) -> int:
        self.data.turn(None)
        self.move(rs=rs, rw=1)
        self.move(e=1)
        byte = self.sample()
        self.move(e=0)
        return byte

    def send(self, *parts: int | bytes) -> None:
        """Instructions and text, each once the busy flag allows it."""
        for part in parts:
            for byte in [part] if isinstance(part, int) else part:
                self.write(byte, rs=isinstance(part, bytes))
                while self.read() & 0x80:
                    pass
