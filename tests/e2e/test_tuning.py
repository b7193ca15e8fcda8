"""Fast buses, poor adapters and odd modules work without a setting, or the log names the one."""

import pytest

from harness import wait_for
from panels import LONG, show, start, wait_for_checks, wait_for_text

ROWS = [LONG[:16], LONG[16:32]]
PADDED = "more time between"
CLOCK = (400_000).to_bytes(4, "big")


def repaint(daemon, *rows):
    """Returns the counts of that update alone."""
    daemon.panel.reset_counts()
    show(daemon, *rows)
    wait_for_text(daemon.panel, *rows)
    assert daemon.panel.violations() == {}
    return daemon.panel.counts()


@pytest.mark.parametrize("node", ["device/of_node", "device/../of_node"], ids=["own", "behind-mux"])
@pytest.mark.parametrize("backpack", ["ywrobot", "adafruit"])
def test_the_clock_is_taken_from_sysfs(lcdd, mockup, backpack, node):
    panel = mockup(bus="i2c", speed=400_000, timing="EDM1602-03", backpack=backpack)
    panel.write_file("/sys/class/i2c-dev/i2c-1/device/name", "adapter\n")
    panel.write_file(f"/sys/class/i2c-dev/i2c-1/{node}/clock-frequency", CLOCK)
    daemon = start(lcdd, panel, i2c={"speed": None})
    assert panel.violations() == {}
    repaint(daemon, *ROWS)
    assert PADDED not in daemon.log


def test_a_bridge_with_a_fixed_clock_is_known_by_its_name(lcdd, mockup):
    panel = mockup(bus="i2c", speed=400_000, timing="EDM1602-03", backpack="adafruit")
    panel.write_file("/sys/class/i2c-dev/i2c-1/name", "MCP2221 usb-i2c bridge\n")
    repaint(start(lcdd, panel, i2c={"speed": None}), *ROWS)


@pytest.mark.parametrize("clock, speed", [(None, None), (b"\0\0\0\0", None), (b"400", None),
                                          (CLOCK, 100_000)], ids=str)
def test_the_default_keeps_its_byte_counts_and_a_setting_outranks_sysfs(lcdd, mockup, clock, speed):
    panel = mockup(bus="i2c", timing="120us")
    if clock:
        panel.write_file("/sys/class/i2c-dev/i2c-1/device/of_node/clock-frequency", clock)
    daemon = start(lcdd, panel, heal_interval=0, i2c={"speed": speed})
    repaint(daemon, "-" * 16, "-" * 16)
    assert repaint(daemon, *ROWS)["bus_bytes"] <= 141
    assert repaint(daemon, ROWS[0], "#" + ROWS[1][1:])["bus_bytes"] <= 11


@pytest.mark.parametrize("options", [{"speed": 400_000, "timing": "EDM1602-03"},
                                     {"timing": "HY-2002A"}], ids=["400kHz", "deaf-while-busy"])
def test_a_module_that_loses_writes_gets_padding_and_the_log_says_so_once(lcdd, mockup, options):
    panel = mockup(bus="i2c", **options)
    daemon = start(lcdd, panel, heal_interval=0.05, i2c={"speed": None})
    repaint(daemon, *ROWS)
    wait_for_checks(panel, 3)
    display = daemon.get("/v1/display")
    assert (display["health"], display["repairs"]) == ("ok", 0)
    assert daemon.log.count(PADDED) == 1 and "gone" not in daemon.log


@pytest.mark.parametrize("backpack", ["ywrobot", "adafruit"])
def test_the_hy_2002a_preset_counts_to_the_rise_of_e(lcdd, mockup, backpack):
    panel = mockup(bus="i2c", module="HY-2002A", backpack=backpack)
    daemon = start(lcdd, panel)
    assert panel.violations() == {}
    repaint(daemon, *ROWS)
    assert PADDED not in daemon.log


@pytest.mark.parametrize("backpack", ["ywrobot", "adafruit"])
@pytest.mark.parametrize("limit", [60, 16])
def test_an_adapter_that_fails_long_writes_gets_short_ones_for_good(lcdd, mockup, limit, backpack):
    panel = mockup(bus="i2c", fails_after=limit, backpack=backpack)
    daemon = start(lcdd, panel, heal_interval=0)
    show(daemon, "-" * 16, "-" * 16)
    wait_for_text(panel, "-" * 16, "-" * 16)
    daemon.wait_for_log(f"at most {limit} bytes")
    assert "gone" not in daemon.log

    panel.remove_adapter()
    show(daemon, "away")
    daemon.wait_for_log("the panel is gone")
    panel.add_adapter()
    daemon.wait_for_log("the panel is back")
    assert repaint(daemon, *ROWS)["messages"] <= 141 // (limit - 1) + 1
    assert daemon.log.count(f"at most {limit} bytes") == 1


def test_a_module_that_reads_badly_is_told_of_the_setting_that_ends_all_reads(lcdd, mockup):
    panel = mockup(bus="i2c")
    panel.inject("weak_outputs", 0x20)
    daemon = start(lcdd, panel)
    assert "display.i2c.read = false" in daemon.get("/v1/display")["reason"]
    assert PADDED not in daemon.log
    daemon.stop()

    panel.at_address(panel.address).bytes_read = 0
    daemon = start(lcdd, panel, heal_interval=0.05, i2c={"read": False})
    repaint(daemon, *ROWS)
    panel.inject("i2c_power_loss")
    wait_for(lambda: panel.lines() == ROWS)
    assert daemon.request("GET", "/healthz").status == 200
    assert daemon.get("/v1/display")["health"] == "unverified"
    assert panel.at_address(panel.address).bytes_read == 0


def test_a_backpack_that_is_never_read_starts_cold_without_a_violation(lcdd, mockup):
    panel = mockup(bus="i2c")
    show(start(lcdd, panel, i2c={"read": False}), *ROWS)
    wait_for_text(panel, *ROWS)
    assert panel.violations() == {}
