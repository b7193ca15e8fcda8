"""A conversation with lcdd over every route and topic, recorded from a release and held again.

To record a release, copy the last folder tests/fixtures/release-*, add steps for what is new, and
run this file on that folder with LCDD_BUILD naming the release's build.

Each line of conversation.jsonl is one step, and its "then" is what the release answered:

    {"http": "PUT /v1/pages/a", "body": ..., "type": CONTENT_TYPE, "unix": true}
    {"say": TEXT}                        plain text on the socket
    {"publish": TOPIC, "body": ...}      a following "http" step waits for its effect
    {"heard": TOPIC}                     the newest payload that lcdd published there
    {"event": KIND}                      the first of that kind on /v1/events
"""

import json
import re
import shutil
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from broker import Broker
from harness import Daemon

FILE_CONTENT = """
display = { size = "16x2"; };
pages = ({ name = "file"; lines = ["From the file", "{garden}"]; duration = 600; });
glyphs = ({ name = "own"; rows = [1, 2, 3, 4, 5, 6, 7]; });
"""
SOURCES = 'sources = ({ name = "garden"; topic = "garden"; field = "temperature"; });'
# What is right only for one run or one version, and so is recorded as its type.
PASSING = {"expires_in", "version", "sw_version", "sw", "detail"}


class Conversation:
    def __init__(self, folder, cleanup):
        self.broker = Broker(folder, cleanup).start()
        self.heard = self.broker.listen("#")
        self.daemon = Daemon(self.broker.group(more='groups = ["rack"];') + FILE_CONTENT + SOURCES)
        cleanup.callback(self.daemon.close)
        self.daemon.start()
        self.heard.wait_status("one", "online")

    def take(self, step):
        if "http" in step:
            return self.ask(step)
        if "say" in step:
            return self.daemon.say(step["say"])
        if "publish" in step:
            return self.broker.publish(step["publish"], step["body"])
        if "heard" in step:
            payload = self.heard.wait(step["heard"])
            return lasting(json.loads(payload)) if payload.startswith("{") else payload
        with self.daemon.events() as events:
            return lasting(events.next(step["event"]))

    def ask(self, step):
        headers = {"Content-Type": step["type"]} if "type" in step else {}
        headers |= {"Accept": step["accept"]} if "accept" in step else {}
        method, path = step["http"].split()
        reply = self.daemon.request(method, path, step.get("body"), headers, "unix" in step)
        kind = reply.headers["Content-Type"]
        return {"status": reply.status, "type": kind, "body": body_of(path, kind or "", reply)}


def body_of(path, kind, reply):
    if path == "/metrics":
        return dict(re.findall(r"^# TYPE (\S+) (\S+)", reply.text, re.MULTILINE))
    if path == "/openapi.json":
        return {route: dict.fromkeys(item, True) for route, item in reply.json["paths"].items()}
    if path == "/v1/icons":
        return {icon["name"]: True for icon in reply.json["icons"]}
    if "json" in kind and reply.body:
        return lasting(reply.json)
    return None if "html" in kind else reply.text


def lasting(data):
    if isinstance(data, list):
        return [lasting(item) for item in data]
    if not isinstance(data, dict):
        return data
    return {key: kind_of(value) if key in PASSING else lasting(value)
            for key, value in data.items()}


def kind_of(value):
    return "(number)" if isinstance(value, (int, float)) else f"({type(value).__name__})"


def as_far_as(recorded, present):
    """`present` less the fields that were added since `recorded`, which a reply may have."""
    if isinstance(recorded, dict) and isinstance(present, dict):
        return {key: as_far_as(recorded[key], present[key]) for key in present if key in recorded}
    if isinstance(recorded, list) and isinstance(present, list) and len(recorded) == len(present):
        return [as_far_as(*pair) for pair in zip(recorded, present)]
    return present


def steps_in(release):
    return [json.loads(line) for line in (release / "conversation.jsonl").read_text().splitlines()]


def record(release):
    steps = steps_in(release)
    with ExitStack() as cleanup:
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory()))
        conversation = Conversation(folder, cleanup)
        for step in steps:
            step["then"] = conversation.take(step)
            # With no answer to wait for yet, only time can tell that a publish has had its effect.
            time.sleep(0.5 if "publish" in step else 0)
        conversation.daemon.stop()
        shutil.copy(conversation.daemon.state_path, release / "state.json")
    lines = [json.dumps(step, ensure_ascii=False, separators=(",", ":")) for step in steps]
    (release / "conversation.jsonl").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
