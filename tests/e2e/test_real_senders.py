"""The distribution's Alertmanager and Apprise, told nothing but the URL and the token."""

import pytest

from senders import ALERTMANAGER, Alertmanager, apprise, firing

TOKEN = "only-to-publish"
CONFIG = """http = { listen = "127.0.0.1:0"; token_file = "@FOLDER@/token";
                     publish_token_file = "@FOLDER@/publish"; };
            pages = ({ name = "home"; text = "All well"; });"""


@pytest.fixture
def daemon(lcdd, glass):
    daemon = lcdd(CONFIG, token="main", panel=glass, start=False)
    (daemon.folder / "publish").write_text(TOKEN)
    return daemon.start()


def test_alertmanagers_alerts_come_onto_the_glass_and_its_resolutions_take_them_off(
        daemon, glass, tmp_path, cleanup):
    manager = Alertmanager(tmp_path, cleanup, daemon.url + ALERTMANAGER, TOKEN)
    disk = [({"alertname": "DiskFull", "instance": "nas:9100", "severity": "critical"}, "97% full")]
    manager.tell(disk)
    glass.wait_for_lines("DiskFull", "nas: 97% full")
    assert [each["priority"] for each in firing(daemon).values()] == ["high"]
    manager.tell(disk, resolved=True)
    glass.wait_for_lines("All well")
    assert firing(daemon) == {}

    hosts = [({"alertname": "HostDown", "instance": f"h{number:03}:9100", "severity": "critical"},
              "No answer. " * 30) for number in range(150)]  # well over 64 KiB
    manager.tell(hosts)
    glass.wait_for(lambda state: state.glass.lines[0] == "150x HostDown")
    manager.tell(hosts[1:], resolved=True)
    glass.wait_for(lambda state: state.glass.lines[0] == "HostDown")
    manager.tell(hosts[:1], resolved=True)
    glass.wait_for_lines("All well")
    assert "level=error" not in manager.log.read_text().lower()


@pytest.mark.parametrize("url", ["ntfy://lcd:{token}@{address}/rack",
                                 "gotify://{address}/v1/hooks/gotify/{token}"])
def test_apprises_news_comes_onto_the_glass(daemon, glass, url):
    mark = glass.mark()
    apprise(url.format(token=TOKEN, address=f"{daemon.host}:{daemon.port}"),
            "--title", "Backup", "--body", "nas failed")
    glass.wait_for_lines("Backup", "nas failed", since=mark)
    assert TOKEN not in daemon.log
