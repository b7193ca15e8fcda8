"""What lcdd does, and in which order, between its start and its first text."""

import pytest
from panels import WIRINGS

FROM_FILE = 'pages = ({ name = "f"; text = "From the file"; priority = "low"; });'


@pytest.mark.parametrize("wiring", WIRINGS)
def test_a_second_lcdd_stops_before_it_touches_pins_or_state(lcdd, mockup, wiring):
    panel = mockup(**WIRINGS[wiring])
    second = lcdd(f'http = {{ listen = "127.0.0.1:{lcdd().port}"; }};', panel=panel, start=False)
    second.state_path.write_text("damaged, and so moved aside by whoever reads it")
    files = set(second.folder.iterdir())
    assert second.run().returncode == 1
    assert panel.counts()["ioctls"] == 0
    assert set(second.folder.iterdir()) == files


@pytest.mark.parametrize("wiring", WIRINGS)
def test_the_first_text_is_already_the_stored_page(lcdd, mockup, wiring):
    panel = mockup(**WIRINGS[wiring])
    daemon = lcdd(FROM_FILE, panel=panel)
    daemon.put("/v1/pages/p", "Stored")
    daemon.stop()
    panel.inject("power_loss")
    mark = panel.mark()
    daemon.start()
    panel.wait_for_lines("Stored")
    assert all("Stored".startswith(change.glass.lines[0]) for change in panel.trace(mark))
    assert panel.violations() == {}
