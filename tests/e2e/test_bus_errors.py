"""Chips, adapters and lines that cannot be had, that go away, and that are handed back."""

import pytest

from harness import wait_for
from mockup import CHIP_LABEL, DECOY_CHIP
from panels import BUTTON, pages_with_button, show, start, wait_for_checks, wait_for_text

WITH_BUTTON = pages_with_button()


def refusal(lcdd, panel, config="", status=1, **display):
    result = lcdd(panel.display(**display) + config, panel=panel, start=False).run()
    assert result.returncode == status
    return result.stderr


@pytest.mark.parametrize("chip", [CHIP_LABEL, "gpiochip1", "/dev/gpiochip1"])
def test_the_chip_is_found_by_label_name_or_path(lcdd, glass, chip):
    glass.deny(device=DECOY_CHIP)
    show(start(lcdd, glass, gpio={"chip": chip}), "found")
    glass.wait_for_lines("found")


@pytest.mark.parametrize("chip", ["pinctrl-rp1", "gpiochip7", "/dev/null"])
def test_a_missing_chip_is_met_with_those_present(lcdd, glass, chip):
    error = refusal(lcdd, glass, gpio={"chip": chip})
    assert f'no GPIO chip "{chip}"' in error and f'"{CHIP_LABEL}" (gpiochip1)' in error


@pytest.mark.parametrize("line, config", [(17, ""), (BUTTON, WITH_BUTTON)], ids=["data", "button"])
def test_a_busy_line_names_its_holder(lcdd, glass, line, config):
    glass.hold(line, "spi0 CS0")
    assert f'line {line} of {CHIP_LABEL} is held by "spi0 CS0"' in refusal(lcdd, glass, config)


def test_a_line_past_the_end_gives_the_range(lcdd, glass):
    said = refusal(lcdd, glass, status=78, gpio={"e": 400})
    assert "has no line 400: its lines are 0 to" in said


@pytest.mark.parametrize("bus, device", [("gpio", "/dev/gpiochip1"), ("i2c", "/dev/i2c-1")])
def test_a_denied_device_names_the_group_to_join(lcdd, mockup, bus, device):
    panel = mockup(bus=bus)
    panel.deny()
    error = refusal(lcdd, panel)
    assert f"cannot open {device}: permission denied" in error and f"adduser USER {bus}" in error


def test_a_missing_adapter_is_met_with_those_present(lcdd, mockup):
    error = refusal(lcdd, mockup(bus="i2c"), i2c={"device": "/dev/i2c-7"})
    assert "no I2C adapter /dev/i2c-7 (present: /dev/i2c-1)" in error


def test_a_file_that_is_no_adapter_is_refused(lcdd, mockup):
    assert "not an I2C adapter" in refusal(lcdd, mockup(bus="i2c"), i2c={"device": "/dev/null"})


def wait_for_reason(daemon, text):
    wait_for(lambda: text in (daemon.get("/v1/display")["reason"] or ""), lambda: daemon.log)


def test_a_chip_that_returns_under_another_number_is_used_again(lcdd, glass):
    daemon = start(lcdd, glass, WITH_BUTTON, heal_interval=0, gpio={"chip": "gpiochip1"})
    glass.wait_for_lines("page 0")
    glass.remove_chip()
    daemon.post("/v1/rotation/next")
    wait_for_reason(daemon, f'the GPIO chip "{CHIP_LABEL}" is gone')
    assert daemon.request("GET", "/healthz").status == 503
    glass.add_chip(4)
    glass.wait_for_lines("page 1")
    daemon.wait_for_log(f"the button on line {BUTTON} of {CHIP_LABEL} is back")
    glass.press(BUTTON)
    glass.wait_for_lines("page 2")


def test_a_button_notices_a_new_chip_though_the_old_one_left_without_a_word(lcdd, glass):
    daemon = start(lcdd, glass, WITH_BUTTON, heal_interval=0)
    glass.add_chip(4)  # unlike remove_chip(), this wakes nobody who waits for edges
    daemon.wait_for_log(f"the button on line {BUTTON} of {CHIP_LABEL} is back")
    glass.press(BUTTON)
    glass.wait_for_lines("page 1")


def test_an_adapter_that_returns_is_used_again(lcdd, mockup):
    panel = mockup(bus="i2c")
    daemon = start(lcdd, panel, heal_interval=0)
    panel.remove_adapter()
    show(daemon, "kept {icon:box}")
    wait_for_reason(daemon, "no I2C adapter /dev/i2c-1")
    panel.add_adapter()
    wait_for_text(panel, "kept @", "")


@pytest.mark.parametrize("options", [{}, {"size": "40x4", "bits": 8}, {"bus": "i2c"}], ids=str)
def test_sigterm_parks_e_and_rw_low(lcdd, mockup, options):
    panel = mockup(**options)
    daemon = start(lcdd, panel, heal_interval=0.01, farewell="Bye")
    wait_for_checks(panel, 2)
    daemon.stop()
    state = panel.state()
    assert (state.pins["e"], state.pins["e2"], state.pins["rw"]) == (0, 0, 0)
    assert state.glass.shows("Bye") and not state.controllers[0]["second_nibble"]
    assert state.violations == {}
