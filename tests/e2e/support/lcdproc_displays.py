"""Displays behind an LCDd, for bus = "lcdproc": the distribution's server, and a scripted one."""

import os
import socket
import tty
from contextlib import ExitStack

from harness import PATIENCE, wait_for
from lcdproc_peers import accepts, lcdproc_server_command, running, unpacked


class Port:
    """A port on loopback that is kept from others, while nothing need listen on it."""

    def __init__(self, cleanup):
        self.socket = cleanup.enter_context(socket.socket())
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        self.socket.settimeout(PATIENCE)
        self.socket.bind(("127.0.0.1", 0))
        self.number = self.socket.getsockname()[1]

    def display(self, more="", host="127.0.0.1"):
        return (f'display = {{ bus = "lcdproc"; lcdproc = {{ server = "{host}:{self.number}"; }};'
                f" {more} }};\n")


class RealServer(Port):
    """LCDd with its default settings, as far as a test can keep them."""

    def __init__(self, cleanup):
        super().__init__(cleanup)
        self.running = cleanup.enter_context(ExitStack())

    def _run(self, command, folder, env=None):
        self.log = folder / "log"
        self.process = self.running.enter_context(running(command, self.log, env))
        wait_for(lambda: accepts(self.number), self.log.read_text)

    def drive_backpack(self, panel):
        self._run(lcdproc_server_command(unpacked(), panel, self.number), panel.folder, panel.env)

    def drive_serial(self, display, folder, menu_key):
        path = folder / "LCDd.conf"
        path.write_text("\n".join([
            "[server]", f"DriverPath={next(unpacked().glob('usr/lib/*/lcdproc'))}/",
            "Driver=MtxOrb", "Bind=127.0.0.1", f"Port={self.number}", "ReportToSyslog=no",
            "[menu]", f"MenuKey={menu_key}", "EnterKey=Enter", "UpKey=Up", "DownKey=Down",
            "[MtxOrb]", f"Device={display.path}", f"Size={display.cols}x{display.rows}",
            "Type=lkd", "hasAdjustableBacklight=no",
            *(f"KeyMap_{letter}={key}" for key, letter in MatrixOrbital.KEYS.items()), ""]))
        self._run([unpacked() / "usr/sbin/LCDd", "-f", "-c", path], folder)

    def stop(self):
        self.running.close()


class MatrixOrbital:
    """As much of a serial Matrix Orbital display as LCDd uses, on a pseudo-terminal."""

    KEYS = {"Left": "A", "Right": "B", "Up": "C", "Down": "D", "Enter": "E", "Escape": "F"}
    ARGUMENTS = {0x47: 2, 0x4E: 9, 0x42: 1, 0x50: 1, 0x56: 1, 0x57: 1, 0x99: 1, 0x59: 1}

    def __init__(self, cleanup, cols, rows):
        self.cols, self.rows = cols, rows
        self.master, slave = os.openpty()
        for fd in self.master, slave:
            cleanup.callback(os.close, fd)
        tty.setraw(slave)
        os.set_blocking(self.master, False)
        self.path = os.ttyname(slave)
        self.cells, self.at, self.unread = bytearray(b" " * cols * rows), 0, b""
        self.glyphs, self.backlight = {}, None

    def press(self, key):
        os.write(self.master, self.KEYS[key].encode())

    def _obey(self, command, arguments):
        if command == 0x47:
            self.at = (arguments[1] - 1) * self.cols + arguments[0] - 1
        elif command == 0x58:
            self.cells[:], self.at = b" " * len(self.cells), 0
        elif command == 0x4E:
            self.glyphs[arguments[0]] = tuple(arguments[1:])
        elif command in (0x42, 0x46):
            self.backlight = command == 0x42

    def _take_one(self):
        """Returns how many bytes it has used."""
        if self.unread[0] != 0xFE:
            self.cells[self.at % len(self.cells)] = self.unread[0]
            self.at += 1
            return 1
        size = 2 + self.ARGUMENTS.get(self.unread[1], 0) if len(self.unread) > 1 else 2
        if len(self.unread) < size:
            return 0
        self._obey(self.unread[1], self.unread[2:size])
        return size

    def lines(self):
        try:
            self.unread += os.read(self.master, 1 << 16)
        except BlockingIOError:
            pass
        while self.unread and (used := self._take_one()):
            self.unread = self.unread[used:]
        text = self.cells.decode("latin-1")
        return [text[at:at + self.cols].rstrip(" ") for at in range(0, len(text), self.cols)]

    def wait_for_lines(self, *lines):
        wanted = [*lines, *[""] * (self.rows - len(lines))]
        wait_for(lambda: self.lines() == wanted, lambda: f"{self.lines()} is not {wanted}")


class ScriptedServer(Port):
    """Says what a test tells it to, and lets the test read what lcdd sends."""

    def __init__(self, cleanup, listens=True):
        """With listens=False it refuses connections until accept(). lcdd gives up on one that
        waits for five seconds, so a test that is slow to accept could get a dead one."""
        super().__init__(cleanup)
        self.cleanup = cleanup
        if listens:
            self.socket.listen()

    def accept(self, cols=16, rows=2, greeting=None):
        self.socket.listen()
        self.peer = self.cleanup.enter_context(self.socket.accept()[0])
        self.peer.settimeout(PATIENCE)
        self.reader = self.cleanup.enter_context(self.peer.makefile(encoding="latin-1"))
        assert self.reader.readline() == "hello\n"
        self.say(greeting or f"connect LCDproc 0.5.9 protocol 0.3 lcd wid {cols} hgt {rows} "
                             "cellwid 5 cellhgt 8")

    def say(self, line):
        self.peer.sendall(line.encode() + b"\n")

    def hang_up(self):
        self.peer.shutdown(socket.SHUT_RDWR)

    def script(self, answer=True):
        """The lines up to the next noop."""
        lines = []
        while (line := self.reader.readline()) != "noop\n":
            assert line, f"the connection closed after {lines}"
            lines.append(line[:-1])
        if answer:
            self.say("noop complete")
        return lines
