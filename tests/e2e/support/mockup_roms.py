"""What a person reads on a mock panel whose controller has one character ROM or another.

The tables are the ROMs' own, and share nothing with the daemon's. A code whose shape is disputed,
or is no character, reads as UNKNOWN.
"""

from __future__ import annotations

from functools import cache
from pathlib import Path

from mockup_glass import Cell, Glass

FONT = Path(__file__).parents[3] / "daemon/font/font.txt"
UNKNOWN = "\ufffd"


def table(runs: dict[int, str]) -> dict[int, str]:
    """ASCII, and over it `runs` of characters by their first code. "?" leaves a code out."""
    characters = {code: chr(code) for code in range(0x20, 0x7F)}
    for first, run in runs.items():
        characters |= enumerate(run.replace("?", UNKNOWN), first)
    return characters


ROMS = {
    "A00": table({0x5C: "¥", 0x7E: "→←", 0xA1: bytes(range(0xA1, 0xDF)).decode("shift_jis"),
                  0xDF: "°αäβεμσρ?√???¢₤ñö??θ∞ΩüΣπ??千万円÷ █"}),
    "A02": table({0x10: "▶◀“”⏫⏬●↲↑↓→←≤≥▲▼", 0x7F: "⌂БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩",
                  0xA1: bytes(range(0xA1, 0x100)).decode("latin-1"),
                  0xA0: "⏸", 0xA8: "ƒ", 0xAC: "ЮЯ", 0xAF: "‘", 0xB4: "₧", 0xB8: "ω", 0xD8: "Φ"}),
    "western": table({0x10: "±≡", 0x1A: "≈∫??²³", 0x80: bytes(range(0x80, 0x93)).decode("cp437"),
                      0x93: "ôöòûùÿÖÜñÑªº¿áíóú¢£¥?ƒ¡ÃãÕõØø˙¨°?´½¼×÷≤≥«»≠√",
                      0xC0: "⌠⌡∞?↲↑↓→←┌┐└┘•®©™†§¶ΓΔΘΛΞΠΣΥΦΨΩαβγδεζηθικλμνξπρστυχψω▼▶◀"}),
    "cyrillic": table({0x5C: "¢", 0x7B: "???↲",
                       0xA0: "БГЁЖЗИЙЛПУФЧШЪЫЭЮЯбвгёжзийклмнптчшъыьэюя«»???¿?£", 0xD9: "↑↓",
                       0xE0: "ДЦЩдфцщ", 0xF0: "¼⅓½¾", 0xFD: "§¶█"}),
    # One that lcdd has no table for, and that departs furthest from ASCII.
    "KS0073": table({0x24: "¤", 0x40: "¡", 0x5B: "ÄÖÑÜ§¿", 0x7B: "äöñüà"}),
}


@cache
def drawings() -> dict[tuple[str, ...], str]:
    """The font's characters by their dots, on either baseline."""
    found: dict[tuple[str, ...], str] = {}
    for strip in FONT.read_text(encoding="utf-8").split("\n\n"):
        if not strip.startswith("//"):
            keys, *rows = (line.split() for line in strip.strip().splitlines())
            for key, art in zip(keys, zip(*rows)):
                found.setdefault(art, chr(int(key[2:], 16)) if key.startswith("U+") else key)
    return {(art[-1], *art[:-1]): character for art, character in found.items()} | found


def read_cell(cell: Cell, rom: str) -> str:
    if cell.dots:
        return drawings().get(tuple(cell.art), UNKNOWN)
    return ROMS[rom].get(cell.code, UNKNOWN)


def read(glass: Glass, rom: str) -> list[str]:
    """The rows without their trailing spaces."""
    return ["".join(read_cell(cell, rom) for cell in row).rstrip(" ") for row in glass.cells]
