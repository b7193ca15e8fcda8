"""Modules that come with their I2C interface, and OLEDs."""

import pytest

from harness import wait_for
from mockup import PRODUCTS
from panels import LONG, show, start, wait_for_text

OLED_WIRINGS = [{}, {"bits": 8, "rw": False}, {"bus": "i2c"}]


def start_oled(lcdd, panel, config="", **display):
    return start(lcdd, panel, config, size=None, module="WEH001602", **display)


@pytest.mark.parametrize("product", PRODUCTS)
def test_one_line_gives_text_glyphs_and_the_hardware_shift(lcdd, mockup, product):
    panel = mockup(product=product)
    daemon = start(lcdd, panel)
    show(daemon, LONG, scroll_ms=30)
    panel.wait_for(lambda state: state.counts["shifts"] > 2)
    show(daemon, "Hi {icon:box}", "there")
    wait_for_text(panel, "Hi @", "there")
    assert panel.violations() == {}
    assert panel.glass().light == (255, 255, 255)
    health = "ok" if product == "adafruit-plate" else "unverified"
    assert daemon.get("/v1/display")["health"] == health


@pytest.mark.parametrize("product", ["adafruit-plate", "grove-lcd", "AQM0802"])
def test_text_and_light_come_back_after_a_loss_of_power_and_a_replug(lcdd, mockup, product):
    panel = mockup(product=product)
    daemon = start(lcdd, panel, heal_interval=0.1)
    show(daemon, "Hi {icon:box}", "there")
    wait_for_text(panel, "Hi @", "there")
    panel.inject("i2c_power_loss")
    wait_for_text(panel, "Hi @", "there")
    panel.wait_for(lambda state: state.glass.light == (255, 255, 255))
    panel.inject("i2c_unplugged")
    wait_for(lambda: daemon.request("GET", "/healthz").status == 503)
    panel.inject("i2c_unplugged", 0)
    wait_for_text(panel, "Hi @", "there")
    assert panel.at_address(0x3E).bytes_read == 0


@pytest.mark.parametrize("options", [
    {"speed": 400_000}, {"adapter": "smbus"}, {"adapter": "smbus-no-blocks"}, {"fails_after": 16},
], ids=str)
@pytest.mark.parametrize("product", ["grove-lcd", "adafruit-plate"])
def test_a_product_needs_no_tuning_on_other_adapters(lcdd, mockup, product, options):
    panel = mockup(product=product, **options)
    daemon = start(lcdd, panel)
    panel.reset_counts()
    show(daemon, LONG[:16], LONG[16:32])
    wait_for_text(panel, LONG[:16], LONG[16:32])
    assert panel.glass().backlight
    daemon.patch("/v1/display", {"backlight": False})
    panel.wait_for(lambda state: not state.glass.backlight)
    assert "writes_while_busy" not in panel.violations()


def test_text_streams_where_the_clock_is_known_to_be_slow_enough(lcdd, mockup):
    panel = mockup(product="grove-lcd")
    daemon = start(lcdd, panel, heal_interval=0, i2c={"speed": 100_000})
    for rows in (["-" * 16] * 2, [LONG[:16], LONG[16:32]]):
        panel.reset_counts()
        show(daemon, *rows)
        wait_for_text(panel, *rows)
    # Two addresses, and up to three runs of text, since one starts where the counter is.
    assert panel.counts()["bus_bytes"] <= 2 * 3 + 3 * 2 + 32
    assert panel.violations() == {}


@pytest.mark.parametrize("settings, contrast, booster", [
    ({}, 32, True), ({"contrast": 100}, 63, True), ({"contrast": 30, "booster": False}, 19, False)])
def test_an_st7032_gets_its_contrast(lcdd, mockup, settings, contrast, booster):
    panel = mockup(product="AQM1602")
    lcdd(panel.display(**settings), panel=panel)
    controller, = panel.state().controllers
    assert (controller["contrast"], controller["booster"]) == (contrast, booster)


def test_a_controller_can_be_named_without_a_product(lcdd, mockup):
    panel = mockup(product="waveshare-lcd1602")
    config = 'display = { controller = "aip31068"; size = "16x2"; %s };'
    daemon = lcdd(config % "", panel=panel)
    show(daemon, "bare")
    panel.wait_for_lines("bare")
    assert panel.at_address(0x60).messages == 0
    daemon.stop()
    lcdd(config % "i2c = { light = 0x60; };", panel=panel)
    assert panel.glass().backlight


def test_other_chips_on_the_bus_can_be_left_alone(lcdd, mockup):
    panel = mockup(product="grove-lcd")
    panel.at_address(0x30).has_neighbour = True
    start(lcdd, panel, i2c={"light": 0x62}).stop()
    assert panel.glass().backlight and panel.at_address(0x30).messages == 0

    sent = panel.at_address(0x62).messages
    start(lcdd, panel, i2c={"light": False}).stop()
    panel.inject("unplugged")
    start(lcdd, panel).stop()
    assert (panel.at_address(0x30).messages, panel.at_address(0x62).messages) == (0, sent)


def test_an_address_that_a_kernel_driver_holds_is_not_taken_for_the_light(lcdd, mockup):
    panel = mockup(product="grove-lcd")
    panel.at_address(0x30).has_neighbour = panel.at_address(0x30).is_held = True
    start(lcdd, panel)
    assert panel.glass().backlight and panel.at_address(0x30).messages == 0


def test_the_self_test_never_reads_a_controller_that_speaks_i2c(lcdd, mockup):
    panel = mockup(product="grove-lcd")
    result = lcdd(panel=panel, start=False).run("--self-test")
    assert result.returncode == 0, result.stdout
    assert panel.lines()[0] and panel.violations() == {}


@pytest.mark.parametrize("wiring", OLED_WIRINGS, ids=str)
def test_an_oled_starts_cold_and_warm_and_is_dark_without_a_backlight(lcdd, mockup, wiring):
    panel = mockup(timing="ws0010", **wiring)
    daemon = start_oled(lcdd, panel)
    show(daemon, "cold {icon:box}", "start")
    wait_for_text(panel, "cold @", "start")
    assert panel.violations() == {}

    daemon.kill()
    panel.inject("extra_pulse")
    daemon.start()
    show(daemon, "warm {icon:box}", "start")
    wait_for_text(panel, "warm @", "start")
    daemon.patch("/v1/display", {"backlight": False})
    wait_for_text(panel, "", "")
    daemon.patch("/v1/display", {"backlight": True})
    wait_for_text(panel, "warm @", "start")


@pytest.mark.parametrize("rom, bits, font", [("cyrillic", 4, 2), ("western", 8, 3)])
def test_an_oled_is_switched_to_the_rom_that_is_named(lcdd, mockup, rom, bits, font):
    panel = mockup(timing="ws0010", bits=bits)
    start(lcdd, panel, controller="ws0010", rom=rom)
    assert panel.state().controllers[0]["font"] == font


@pytest.mark.parametrize("display, complaint", [
    ('module = "grove-lcd"; bus = "gpio";', "display.bus: grove-lcd is driven over I2C"),
    ('module = "AQM0802"; controller = "aip31068";', "has the st7032"),
    ('module = "grove-lcd"; i2c = { map = "mjkdz"; };', "display.i2c.map: is for a backpack"),
    ('module = "grove-lcd"; i2c = { light = 0x60; };', "false, or one of: 0x30, 0x62"),
    ('module = "grove-lcd"; i2c = { light = "on"; };', "such as 0x62, or false"),
    ('controller = "st7032"; size = "40x4";', "at most 80 characters"),
    ('controller = "st7032"; contrast = 101;', "display.contrast"),
    ('controller = "ws0010"; bus = "i2c"; rom = "western";', "on eight data lines"),
    ('bus = "i2c"; i2c = { chip = "mcp23017"; map = "mjkdz"; };', "only as it is wired on"),
])
def test_settings_that_do_not_fit_together_are_refused(lcdd, display, complaint):
    result = lcdd(f"display = {{ {display} }};", start=False).run("--check")
    assert result.returncode == 1 and complaint in result.stderr


@pytest.mark.parametrize("module", ["AQM0802", "WEH001602"])
def test_a_product_can_be_tried_on_the_simulated_panel(lcdd, module):
    daemon = lcdd(f'display = {{ module = "{module}"; bus = "sim"; }};')
    show(daemon, "sim")
    daemon.wait_for_lines("sim")
    assert daemon.get("/v1/display")["health"] == "ok"


AMBER_AT_HALF, GLOW = (128, 64, 0), (13, 13, 13)


@pytest.mark.parametrize("options, i2c, lit, dark", [
    ({"product": "grove-lcd"}, {}, AMBER_AT_HALF, GLOW),
    ({"product": "grove-lcd", "light": ("sgm31323", 0x30)}, {}, (128, 65, 0), GLOW),
    ({"product": "dfrobot-gravity"}, {}, AMBER_AT_HALF, GLOW),
    ({"product": "dfrobot-gravity", "light": ("pca9633", 0x60), "leds": "one"},
     {"one_color": True}, (128, 128, 128), GLOW),
    ({"product": "waveshare-lcd1602", "light": ("sn3193", 0x6B), "leds": "one"}, {},
     (128, 128, 128), GLOW),
    ({"product": "adafruit-plate"}, {}, (255, 255, 0), (0, 0, 0)),
    ({"product": "adafruit-plate", "leds": "one"}, {"one_color": True}, (255, 255, 255), (0, 0, 0)),
], ids=str)
def test_the_light_follows_the_settings_and_a_messages_color(lcdd, mockup, options, i2c, lit, dark):
    panel = mockup(**options)
    backlight = "backlight = { brightness = 50; off_brightness = 5; idle_timeout = 0.05; };"
    daemon = start(lcdd, panel, backlight, i2c=i2c)
    panel.wait_for(lambda state: state.glass.light == dark)
    daemon.post("/v1/messages", {"text": "Warm", "duration": 600, "color": "amber"})
    panel.wait_for(lambda state: state.glass.light == lit and state.glass.shows("Warm"))
    assert panel.violations() == {}
