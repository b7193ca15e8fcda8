"""What the tests of the driver share: wirings, a page with a glyph, and how to judge the glass."""

WIRINGS = {
    "gpio-rw": {},
    "gpio-write-only": {"rw": False},
    "pcf8574": {"bus": "i2c"},
    "mcp23008": {"bus": "i2c", "backpack": "adafruit"},
}

BOX = ["#####", "#...#", "#.#.#", "#...#", "#.#.#", "#...#", "#####", "....."]
LONG = "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
BUTTON = 27


def pages_with_button(settings=""):
    """The pages "page 0" to "page 2", which only the button turns."""
    pages = ",".join(f'{{ name = "p{n}"; text = "page {n}"; duration = 600; }}' for n in range(3))
    return f'pages = ({pages}); buttons = ({{ line = {BUTTON}; action = "next"; {settings} }});'


def start(lcdd, panel, config="", **display):
    """A daemon on `panel`, with these settings added to its display group."""
    return lcdd(panel.display(**display) + config, panel=panel)


def show(daemon, *lines, **fields):
    daemon.put("/v1/glyphs/box", {"rows": BOX})
    daemon.put("/v1/pages/page", {"lines": lines, "template": True, **fields})


def text_of(glass):
    """The rows, with @ for the box and ? for any other glyph."""
    return ["".join(chr(cell.code) if cell.dots is None else "@" if cell.art == BOX else "?"
                    for cell in row).rstrip(" ") for row in glass.cells]


def wait_for_text(panel, *lines):
    panel.wait_for(lambda state: text_of(state.glass) == list(lines))


def wait_for_checks(panel, count):
    """Each check ends with Return Home."""
    homes = panel.counts()["homes"]
    panel.wait_for(lambda state: state.counts["homes"] >= homes + count)
