"""Adafruit's plate: its model under another driver, and its keys."""

import pytest

from lcdproc_peers import Client, real_lcdd
from mockup import PLATE_KEYS
from panels import show, start, wait_for_text


@pytest.fixture
def plate(mockup):
    return mockup(product="adafruit-plate")


def test_lcdds_piplate_driver_works_on_the_model_and_each_takes_over(lcdd, plate, cleanup):
    # LCDd does not wait in its reset sequence, which a module that has just got power minds.
    start(lcdd, plate).stop()
    with real_lcdd(plate) as port:
        client = Client(port)
        cleanup.callback(client.close)
        client.show("s", "string 1 1 {From LCDd}", "string 3 2 piplate",
                    options="-priority foreground")
        assert plate.wait_for_lines("From LCDd", "  piplate").light == (255, 255, 255)
        for key in PLATE_KEYS:
            client.do(f"client_add_key -exclusively {key}")
            plate.hold_keys(key)
            client.wait_for_event(f"key {key}")
        plate.hold_keys()
        client.do("backlight off")
        plate.wait_for(lambda state: state.glass.light == (0, 0, 0))

    show(start(lcdd, plate), "From lcdd {icon:box}")
    wait_for_text(plate, "From lcdd @", "")
    assert plate.glass().light == (255, 255, 255)
