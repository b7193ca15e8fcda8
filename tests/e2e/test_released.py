"""What was written against a release, and what it stored, works in every later one."""

import shutil
import subprocess

import pytest
from harness import LCDD, PATIENCE, TOP, environment, wait_for
from recording import FILE_CONTENT, Conversation, as_far_as, lasting, steps_in

RELEASES = sorted(TOP.glob("tests/fixtures/release-*"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


@pytest.mark.parametrize("path", [path for release in RELEASES for path in release.glob("conf/*")],
                         ids=lambda path: f"{path.parents[1].name}/{path.name}")
def test_its_configuration_is_accepted(path):
    result = subprocess.run([LCDD, "--config", path, "--check"], env=environment(),
                            capture_output=True, encoding="utf-8", timeout=PATIENCE)
    assert result.returncode == 0, result.stderr


@each_release
def test_its_clients_get_the_same_answers(release, tmp_path, cleanup):
    conversation, follows_publish = Conversation(tmp_path, cleanup), False
    for step in steps_in(release):
        def answer():
            return as_far_as(step["then"], conversation.take(step))
        if follows_publish or "heard" in step:
            wait_for(lambda: answer() == step["then"], lambda: f"{step} is now {answer()}")
        else:
            assert answer() == step["then"], step
        follows_publish = "publish" in step


@each_release
def test_its_state_file_opens_whole(release, lcdd):
    daemon = lcdd(FILE_CONTENT, start=False)
    shutil.copy(release / "state.json", daemon.state_path)
    last_read = {step["http"]: step["then"]["body"] for step in steps_in(release) if "http" in step}
    # The second time it comes from the file that this version wrote.
    for run in range(2):
        daemon.start()
        for path in "/v1/pages", "/v1/messages", "/v1/vars", "/v1/glyphs":
            recorded = last_read[f"GET {path}"]
            assert as_far_as(recorded, lasting(daemon.get(path))) == recorded
        daemon.wait_for_lines("Disk failed")
        daemon.put("/v1/vars/saved", str(run))
        daemon.delete("/v1/vars/saved")
        daemon.stop()
    assert list(daemon.folder.glob("state.json*")) == [daemon.state_path]
