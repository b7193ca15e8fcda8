"""The distribution's Alertmanager and Apprise, and bodies as other senders compose them."""

import json
import subprocess
import sys
import urllib.error
import urllib.request

from harness import PATIENCE, environment, program, reserve_port, wait_for

ALERTMANAGER = "/v1/hooks/alertmanager"


def alert(key, name="DiskFull", where="nas", summary="", severity="warning", status="firing"):
    """One entry of Alertmanager's webhook."""
    return {"status": status, "fingerprint": key, "annotations": {"summary": summary},
            "labels": {"alertname": name, "instance": where, "severity": severity},
            "startsAt": "2026-03-01T10:00:00Z", "endsAt": "0001-01-01T00:00:00Z"}


def report(daemon, *alerts):
    reply = daemon.request("POST", ALERTMANAGER, {"version": "4", "alerts": list(alerts)})
    assert (reply.status, reply.text) == (200, "ok")


def firing(daemon):
    return {alert["key"]: alert for alert in daemon.get("/v1/alerts")["alerts"]}


def apprise(url, *arguments):
    """Its command line, which fails unless it likes the reply."""
    script = program("apprise")
    modules = script.parents[1] / "lib/python3/dist-packages"
    result = subprocess.run([sys.executable, script, "-vv", *arguments, url],
                            env=environment({"PYTHONPATH": str(modules)}), stdin=subprocess.DEVNULL,
                            capture_output=True, encoding="utf-8", timeout=2 * PATIENCE)
    assert result.returncode == 0, result.stdout + result.stderr


def movable_alertmanager(folder):
    """Debian's build does not start without its templates, and looks for them only in /usr/share.
    Returns a copy in which that one path is relative, and the folder to run it in."""
    original, copy = program("prometheus-alertmanager"), folder / "alertmanager"
    copy.write_bytes(original.read_bytes().replace(b"/usr/share/prometheus/alertmanager",
                                                   b"usr//share/prometheus/alertmanager"))
    copy.chmod(0o755)
    return copy, original.resolve().parents[2]


class Alertmanager:
    """On loopback and in no cluster. Its receiver has nothing but the URL and the token; only its
    waits are shortened."""

    def __init__(self, folder, cleanup, url, token):
        config, self.log = folder / "alertmanager.yml", folder / "alertmanager.log"
        config.write_text(json.dumps({
            "route": {"receiver": "lcd", "group_wait": "0s", "group_interval": "1s"},
            "receivers": [{"name": "lcd", "webhook_configs": [
                {"url": url, "http_config": {"authorization": {"credentials": token}}}]}]}))
        self.address = f"127.0.0.1:{reserve_port(cleanup)}"
        executable, root = movable_alertmanager(folder)
        with open(self.log, "w") as out:
            process = subprocess.Popen(
                [executable, f"--config.file={config}",
                 f"--storage.path={folder / 'data'}", f"--web.listen-address={self.address}",
                 "--cluster.listen-address="], cwd=root, env=environment(), stdout=out, stderr=out)
        cleanup.callback(process.wait)
        cleanup.callback(process.kill)
        wait_for(self.is_ready, self.log.read_text)

    def request(self, path, body=None):
        request = urllib.request.Request(f"http://{self.address}{path}",
                                         body and json.dumps(body).encode(),
                                         {"Content-Type": "application/json"})
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        opener.open(request, timeout=PATIENCE).close()

    def is_ready(self):
        try:
            self.request("/-/ready")
        except urllib.error.URLError:
            return False
        return True

    def tell(self, alerts, resolved=False):
        """As Prometheus would. Each alert is its labels and its summary."""
        end = {"startsAt": "2000-01-01T00:00:00Z", "endsAt": "2000-01-01T00:00:01Z"}
        self.request("/api/v2/alerts", [
            {"labels": labels, "annotations": {"summary": summary}} | (end if resolved else {})
            for labels, summary in alerts])
