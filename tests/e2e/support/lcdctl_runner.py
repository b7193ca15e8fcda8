"""Runs lcdctl against a daemon of the test's own."""

import subprocess

from harness import BUILD, PATIENCE, environment

LCDCTL = BUILD / "lcdctl"
REFUSED, USAGE, UNREACHABLE, PANEL_GONE = 1, 2, 3, 4


def run(*arguments, env=None, stdin=b"", program=LCDCTL, **options):
    result = subprocess.run([program, *arguments], env=environment(env), input=stdin,
                            capture_output=True, timeout=PATIENCE, **options)
    result.stdout, result.stderr = result.stdout.decode(), result.stderr.decode()
    return result


def lcdctl(daemon, *arguments, status=0):
    """Names the socket with --socket, checks the exit status, and returns the whole result."""
    result = run("--socket", daemon.socket_path, *arguments)
    assert result.returncode == status, result.stderr
    return result


class Lcdctl:
    """Calling it runs lcdctl, checks the exit status, and returns the output or the error."""

    def __init__(self, daemon, cleanup):
        self.daemon, self.cleanup = daemon, cleanup
        self.env = {"LCDD_SOCKET": str(daemon.socket_path)}

    def __call__(self, *arguments, status=0, stdin=b""):
        result = run(*arguments, env=self.env, stdin=stdin)
        assert result.returncode == status, result.stderr
        assert status or result.stderr == ""
        return result.stderr if status else result.stdout

    def spawn(self, *arguments, **streams):
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        process = self.cleanup.enter_context(subprocess.Popen(
            [LCDCTL, *arguments], env=environment(self.env), bufsize=0, **pipes | streams))
        self.cleanup.callback(process.kill)
        return process
