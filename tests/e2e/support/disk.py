"""Steers the preloaded disk of tests/disk, which stalls or fails when told to."""

from contextlib import contextmanager

from harness import BUILD, wait_for


class Disk:
    def __init__(self, folder):
        self.folder = folder
        folder.mkdir()
        (folder / "synced").touch()

    def env(self, panel=None):
        preloaded = [str(BUILD / "liblcdd_disk.so"), *([panel.env["LD_PRELOAD"]] if panel else [])]
        return {"LD_PRELOAD": " ".join(preloaded), "LCDD_DISK": str(self.folder)}

    @contextmanager
    def being(self, condition):
        """`condition` is "stalled", "failing" or "unreadable"."""
        (self.folder / condition).touch()
        try:
            yield
        finally:
            (self.folder / condition).unlink()

    def synced(self):
        return (self.folder / "synced").read_text().split()

    def saves(self):
        """How many have got as far as their fsync."""
        return self.synced().count("state.json.new")

    def wait_for_saves(self, count):
        wait_for(lambda: self.saves() >= count, self.synced)
