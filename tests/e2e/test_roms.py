"""Each `rom` setting, on a mock panel that has that ROM."""

import re

import pytest

from harness import wait_for
from mockup_roms import ROMS, UNKNOWN, drawings, read

# The letters that cannot be told apart in 5x8 dots.
TWINS = str.maketrans("АВЕКМНОРСТХаеорсухЁёГПФкΑΒΕΖΗΙΚΜΝΟΡΤΥΧοκμ",
                      "ABEKMHOPCTXaeopcyxËëΓΠΦĸABEZHIKMNOPTYXoĸµ")
SETTINGS = {"A00": "A00", "A02": "A02", "western": "western", "cyrillic": "cyrillic",
            "KS0073": "ascii"}


def wait_to_read(panel, rom, *rows):
    def seen():
        return [row.translate(TWINS) for row in read(panel.glass(), rom)]
    wait_for(lambda: seen() == [row.translate(TWINS) for row in rows], lambda: seen())


@pytest.mark.parametrize("rom", ROMS)
def test_text_reads_right(lcdd, glass, rom):
    daemon = lcdd(glass.display(rom=SETTINGS[rom]), panel=glass)
    assert daemon.get("/v1/display")["rom"] == SETTINGS[rom]
    for rows in [("21°C Küche", "Ørsted 5 €"), ("Привет", "Φως"), ("a_b@c [$5]", "C:\\x"),
                 ("{a|b} ~^`", "→ █")]:
        daemon.put("/v1/pages/a", {"lines": rows})
        wait_to_read(glass, rom, *rows)
    assert glass.violations() == {}


@pytest.mark.parametrize("rom", ["A02", "western", "cyrillic"])
def test_what_the_rom_has_takes_no_slot(lcdd, mockup, rom):
    panel = mockup(size="40x2")
    daemon = lcdd(panel.display(rom=rom), panel=panel)
    known = {character for character in ROMS[rom].values()
             if character.translate(TWINS) in drawings().values()}
    characters = "".join(sorted(known - {" ", UNKNOWN}))
    for at in range(0, len(characters), 80):
        rows = characters[at:at + 40], characters[at + 40:at + 80]
        daemon.put("/v1/pages/a", {"lines": rows})
        wait_to_read(panel, rom, *rows)
        assert not any(cell.dots for row in panel.glass().cells for cell in row)


def test_the_ascii_setting_reads_the_same_on_every_rom(lcdd, mockup):
    panel = mockup(size="40x2")
    daemon = lcdd(panel.display(rom="ascii"), panel=panel)
    codes = set()
    for name, first in ("A", 0x21), ("B", 0x30), ("C", 0xA1):
        text = name + bytes(range(first, first + 79)).decode("latin-1")
        daemon.put("/v1/pages/a", {"lines": [text[:40], text[40:]]})
        panel.wait_for(lambda state: state.glass.rows[0][0] == name and
                       " " not in state.glass.rows[1][:39])
        codes |= {cell.code for row in panel.glass().cells for cell in row if not cell.dots}
    assert len(codes) > 60
    assert all(table[code] == chr(code) for table in ROMS.values() for code in codes)


def test_the_rom_page_tells_each_rom_from_the_others(lcdd, mockup):
    panel = mockup(size="8x1")
    report = lcdd(panel=panel, start=False).run("--self-test").stdout
    advice = dict(re.findall(r'^ +(ROM \S+|Anything else) .*display.rom = "(\w+)"', report, re.M))
    assert {rom: advice.get(read(panel.glass(), rom)[0], advice["Anything else"])
            for rom in ROMS} == SETTINGS


@pytest.mark.parametrize("rom, rows", [
    ("cyrillic", ("Съешь ещё этих", "мягких булочек")),
    ("A02", ("СЪЕШЬ ЕЩЁ ЭТИХ", "МЯГКИХ БУЛОЧЕК")),
    ("A00", ("S'esh' eshchyo etikh", "myagkikh bulochek")),
])
def test_russian_is_spelled_as_the_rom_allows(lcdd, mockup, rom, rows):
    panel = mockup(size="20x2")
    daemon = lcdd(panel.display(rom=rom), panel=panel)
    text = "Съешь ещё этих\nмягких булочек"
    assert [line.rstrip() for line in daemon.post("/v1/preview", text)["lines"]] == list(rows)
    daemon.put("/v1/pages/a", text)
    wait_to_read(panel, rom, *rows)


def test_the_spelling_follows_a_value(lcdd, glass):
    daemon = lcdd('pages = ({ name = "a"; lines = ["Температура", "{where}"]; });', panel=glass)
    for where, rows in [("в книжном доме", ("ТЕМПЕРАТУРА", "В КНИЖНОМ ДОМЕ")),
                        ("в южной глуби", ("Temperatura", "v yuzhnoy glubi")),
                        ("дома", ("Температура", "дома"))]:
        daemon.put("/v1/vars/where", where)
        wait_to_read(glass, "A00", *rows)
