"""What the package's purge deletes, in a root of the test's own."""

import subprocess
from pathlib import Path

POSTRM = Path(__file__).parents[2] / "systemd/debian/postrm"


def test_it_deletes_the_state_and_no_copy_of_the_settings(tmp_path):
    state, copy = tmp_path / "var/lib/lcdd/state.json", tmp_path / "etc/lcdd/lcdd.conf.bak"
    for path in state, copy:
        path.parent.mkdir(parents=True)
        path.touch()
    subprocess.run(["sh", POSTRM, "purge"], env={"DPKG_ROOT": str(tmp_path)}, check=True)
    assert copy.exists() and not state.exists()
