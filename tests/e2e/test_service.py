"""lcdd as systemd and a terminal see it: notices, watchdog, activation, reload and stop."""

import os
import pty
import select
import signal
import socket
import subprocess

import pytest
from harness import LCDD, PATIENCE, wait_for

PAGE = 'pages = ({{ name = "file"; text = "{}"; duration = 600; }});'


@pytest.fixture
def notices(cleanup):
    """Stands in for systemd's notification socket."""
    class Notices:
        listener = cleanup.enter_context(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
        listener.bind("")
        listener.settimeout(PATIENCE)
        env = {"NOTIFY_SOCKET": "@" + listener.getsockname()[1:].decode()}

        def wait_for(self, text):
            while text not in (notice := self.listener.recv(4096).decode()):
                pass
            return notice
    return Notices()


def test_systemd_hears_of_readiness_health_reload_and_stop(lcdd, glass, notices):
    daemon = lcdd(glass.display(heal_interval=0.1), panel=glass, env=notices.env)
    assert "STATUS=Showing on a 16x2 panel" in notices.wait_for("READY=1")
    glass.inject("unplugged")
    notices.wait_for("STATUS=Panel gone: ")
    glass.inject("unplugged", 0)
    notices.wait_for("STATUS=Showing")
    daemon.reload("not a setting")
    assert "MONOTONIC_USEC=" in notices.wait_for("RELOADING=1")
    notices.wait_for("READY=1")
    daemon.stop()
    notices.wait_for("STOPPING=1")


def test_the_watchdog_is_fed(lcdd, glass, notices):
    daemon = lcdd(panel=glass, env=notices.env | {"WATCHDOG_USEC": "600000"})
    for _ in range(3):
        notices.wait_for("WATCHDOG=1")
    daemon.stop()


def test_the_watchdog_goes_unfed_when_the_panel_thread_hangs(lcdd, mockup, notices):
    glass = mockup(bus="i2c", speed=100)  # an update then keeps its caller for seconds
    daemon = lcdd(glass.display(i2c={"speed": 100000}), panel=glass,
                  env=notices.env | {"WATCHDOG_USEC": "600000"})
    daemon.wait_for_log("the panel thread is stuck")
    daemon.get("/v1/pages")
    while select.select([notices.listener], [], [], 0)[0]:
        notices.listener.recv(4096)
    complaints = daemon.log.count("is stuck")
    wait_for(lambda: daemon.log.count("is stuck") >= complaints + 2)
    assert not select.select([notices.listener], [], [], 0)[0]
    daemon.kill()


def test_the_journal_gets_priorities(lcdd):
    daemon = lcdd("bad = 1;", start=False)
    daemon.log_path.touch()
    status = daemon.log_path.stat()
    daemon.env["JOURNAL_STREAM"] = f"{status.st_dev}:{status.st_ino}"
    daemon.spawn()
    assert daemon.process.wait(PATIENCE) == 78
    daemon.kill()
    assert daemon.log.startswith(f"<3>{daemon.config_path}:1: ")


def test_activated_sockets_are_served_and_left_in_place(lcdd, cleanup):
    tcp = cleanup.enter_context(socket.create_server(("127.0.0.1", 0)))
    local = cleanup.enter_context(socket.socket(socket.AF_UNIX))
    passing = (f"exec 200<&{tcp.fileno()} 201<&{local.fileno()} 3<&200 4<&201; "
               'LISTEN_PID=$$ LISTEN_FDS=2 exec "$@"')
    daemon = lcdd(f'http = {{ listen = "127.0.0.1:{tcp.getsockname()[1]}"; }};', start=False,
                  prefix=["bash", "-c", passing, "-"])
    local.bind(str(daemon.socket_path))
    local.listen()
    daemon.start(pass_fds=[tcp.fileno(), local.fileno()])
    assert daemon.say("Activated") == "ok\n"
    daemon.wait_for_lines("Activated")
    daemon.stop()
    assert daemon.socket_path.exists()


def test_a_reload_changes_the_page_without_a_blank_and_keeps_api_content(lcdd, glass):
    daemon = lcdd(PAGE.format("Old {v}"), panel=glass)
    daemon.put("/v1/vars/v", "kept")
    daemon.put("/v1/pages/api?hidden", "Kept")
    glass.wait_for_lines("Old kept")
    mark = glass.mark()
    said = daemon.reload(PAGE.format("New {v} {s}{icon:g}") + """
        sources = ({ name = "s"; command = "echo 42"; });
        glyphs = ({ name = "g"; rows = [1, 2, 3, 4, 5, 6, 7, 8]; });
        backlight = { idle_timeout = 0.1; };""")
    glass.wait_for(lambda state: state.glass.lines[0][:11] == "New kept 42" and
                   state.glass.cells[0][11].dots == (1, 2, 3, 4, 5, 6, 7, 8) and
                   not state.glass.backlight)
    assert all(change.glass.lines[0][3:8] == " kept" for change in glass.trace(mark))
    assert daemon.get("/v1/pages/api")["lines"] == ["Kept"] and "restart" not in said


def test_a_reload_names_what_needs_a_restart_and_survives_a_bad_file(lcdd):
    daemon = lcdd(PAGE.format("One"))
    said = daemon.reload(PAGE.format("Two") + 'display = { size = "20x4"; };')
    assert "display.size has changed, which takes a restart" in said
    daemon.wait_for_lines("Two")
    said = daemon.reload(PAGE.format("Three") + "\npagez = 1;")
    assert "not reloaded" in said and "lcdd.conf:2" in said
    assert daemon.lines() == ["Two", ""]


def test_the_farewell_stays_on_the_glass(lcdd, glass):
    daemon = lcdd(glass.display(farewell="Down since\n{when}"), panel=glass)
    daemon.put("/v1/vars/when", "noon")
    daemon.patch("/v1/display", {"on": False, "cursor": {"blink": True}})
    daemon.stop()
    assert glass.glass().shows("Down since", "noon") and not glass.glass().cursors


def test_a_reload_changes_the_farewell(lcdd, glass):
    daemon = lcdd(glass.display(farewell="Old"), panel=glass)
    assert "restart" not in daemon.reload(glass.display(farewell="New"))
    daemon.stop()
    assert glass.glass().shows("New")


class Terminal:
    """Runs a daemon in a session of its own, on a new terminal."""

    def __init__(self, daemon, cleanup):
        controller, terminal = pty.openpty()
        self.window = cleanup.enter_context(open(controller, "rb", buffering=0))
        self.shown = b""
        daemon.prefix = ["setsid", "--ctty", *daemon.prefix]
        daemon.spawn(stdin=terminal, stdout=terminal, stderr=terminal)
        os.close(terminal)
        self.wait_for(b"lcdd: ready")

    def wait_for(self, text):
        def is_shown():
            if select.select([self.window], [], [], 0)[0]:
                self.shown += self.window.read(4096)
            return text in self.shown
        wait_for(is_shown, lambda: self.shown)


def test_in_a_terminal_the_simulated_panel_is_drawn_live(lcdd, cleanup):
    daemon = lcdd(start=False)
    terminal = Terminal(daemon, cleanup)
    daemon.put("/v1/pages/p", "On the tty\x1b]0;title\x07", unix=True)
    terminal.wait_for(b" On the tty       ")
    assert "╭──".encode() in terminal.shown and b"title" not in terminal.shown
    assert b"\x1b[?7l" in terminal.shown, "a narrow window must cut the rows, not wrap them"
    assert b"--setup" not in terminal.shown, "this is the demo, whose file is not to be rewritten"


def test_a_background_job_does_not_draw_over_the_prompt(lcdd, cleanup):
    shell = 'set -m; trap "kill %1" TERM; "$@" & wait; wait; echo ended'
    daemon = lcdd(start=False, prefix=["bash", "-c", shell, "bash"])
    terminal = Terminal(daemon, cleanup)
    daemon.put("/v1/pages/p", "Unseen", unix=True)
    daemon.stop()
    terminal.wait_for(b"ended")
    assert b"\x1b" not in terminal.shown


def test_closing_its_terminal_stops_it_cleanly_though_sighup_reloads(lcdd, glass, cleanup):
    daemon = lcdd(glass.display(farewell="Bye"), panel=glass, start=False)
    terminal = Terminal(daemon, cleanup)
    daemon.process.send_signal(signal.SIGHUP)
    terminal.wait_for(b"reloaded")
    terminal.window.close()
    assert daemon.process.wait(PATIENCE) == 0
    glass.wait_for_lines("Bye")


def test_the_command_line():
    def run(*arguments):
        return subprocess.run([LCDD, *arguments], capture_output=True, text=True)
    assert run("--version").stdout.startswith("lcdd 0.")
    assert "--self-test" in run("--help").stdout
    assert run("--nonsense").returncode == 2
    assert "--config" in run("lcdd.conf").stderr
    assert "/nowhere.conf" in run("--config", "/nowhere.conf").stderr
