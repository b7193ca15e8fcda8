"""An installation of the last release is used, and then upgraded under a running client."""

import json

import pytest

from guest import wait_until
from installation import API, CONFIG, CURL, configure

FEED = "/run/feed"


@pytest.fixture
def released(guest):
    """In place of whatever the tests before have left."""
    if guest.attempt("test -e /payload/lcdd-released.deb")[0]:
        pytest.skip("the last release is built from the git history, which this copy lacks")
    guest.run("systemctl disable --now lcdd || true; dpkg --purge lcdd; cd /payload/installed; "
              "find . ! -type d | (cd /; xargs rm -f); cd /; hash -r; "
              "rm -rf /etc/lcdd /var/lib/lcdd /run/systemd/system/lcdd.service.d")
    guest.run("dpkg -i /payload/lcdd-released.deb")
    return guest.run("lcdd --version")


def stored(guest):
    def read(part):
        return json.loads(guest.run(f"{CURL} {API}/{part}"))[part]
    return {"pages": [(page["name"], page["lines"], page.get("ttl")) for page in read("pages")],
            "messages": [(message["id"], message["lines"]) for message in read("messages")],
            "glyphs": [(glyph["name"], glyph["rows"]) for glyph in read("glyphs")],
            "vars": read("vars")}


def test_the_settings_the_state_and_a_client_carry_on(guest, gpio, released):
    configure(guest, "From the file")
    guest.run("systemctl start lcdd")
    guest.run("lcdctl page --hidden --template --ttl 1d room 'Room {t}' && lcdctl set t 21.5")
    guest.run(f"""{CURL} -d '{{"rows": [31, 17, 17, 17, 17, 17, 31]}}' {API}/glyphs/box""")
    guest.run(f"mkfifo {FEED}; systemd-run -u client sh -c 'exec lcdctl follow log <>{FEED}'")
    guest.run(f"echo Before >{FEED}")
    gpio.shows("Before")
    guest.run("lcdctl say --sticky 'Disk failed'")
    gpio.shows("Disk failed")
    before, settings = stored(guest), guest.run(f"cat {CONFIG}")
    client = guest.unit("MainPID", "client")

    # It would ask whether to keep the edited file, and that is its own suggestion.
    guest.run("dpkg -i --force-confdef --force-confold /payload/lcdd.deb")
    wait_until(lambda: guest.attempt(f"{CURL} {API}/display"), lambda result: result[0] == 0)
    version = json.loads(guest.run(f"{CURL} {API}/display"))["version"]
    assert guest.run("lcdd --version") == f"lcdd {version}" != released
    assert (stored(guest), guest.run(f"cat {CONFIG}")) == (before, settings)
    gpio.shows("Disk failed")

    guest.run(f"lcdctl dismiss; echo After >{FEED}")
    gpio.shows("Before", "After")
    assert guest.unit("MainPID", "client") == client
    assert guest.run("ls /var/lib/lcdd") == "state.json"
    guest.run("lcdctl rm log; systemctl stop client")
    gpio.shows("From the file")
