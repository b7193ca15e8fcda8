"""The fixtures that the end-to-end tests share."""

import sys
from contextlib import ExitStack
from itertools import count
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).with_name("support")))
pytest.register_assert_rewrite("harness", "lcdctl_runner")

from harness import Daemon  # noqa: E402
from mockup import Mockup  # noqa: E402


@pytest.fixture
def cleanup():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def mockup(tmp_path, cleanup):
    """Makes mock panels; it takes Mockup's options."""
    numbers = count()
    return lambda **options: cleanup.enter_context(
        Mockup(tmp_path / f"panel{next(numbers)}", **options))


@pytest.fixture
def lcdd(cleanup):
    """Makes daemons, started unless start=False; it takes Daemon's options. At the end of the
    test, each that still runs must stop cleanly."""
    def make(config="", start=True, **options):
        daemon = Daemon(config, **options)
        cleanup.callback(daemon.close)
        return daemon.start() if start else daemon
    return make


@pytest.fixture
def glass(mockup):
    """A 16x2 on polled GPIO, for tests that care about what shows and not about the wiring."""
    return mockup()
