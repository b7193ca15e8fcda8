"""What a mock panel shows, as values that tests can compare."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

CELL_SIZE = 11  # of struct model_cell


@dataclass(frozen=True)
class Cell:
    code: int
    dots: tuple[int, ...] | None  # eight rows, for a CGRAM code
    cursor: bool
    blink: bool

    @property
    def art(self) -> list[str]:
        """The dots in the form that glyphs are defined in."""
        return [f"{row:05b}".replace("0", ".").replace("1", "#") for row in self.dots or ()]


@dataclass(frozen=True)
class Glass:
    cells: tuple[tuple[Cell, ...], ...]
    backlight: bool
    light: tuple[int, ...]  # the levels of red, green and blue

    @cached_property
    def rows(self) -> list[str]:
        """Each code as the character of that number, so ASCII reads as itself."""
        return ["".join(chr(cell.code) for cell in row) for row in self.cells]

    @property
    def lines(self) -> list[str]:
        """The rows without their trailing spaces."""
        return [row.rstrip(" ") for row in self.rows]

    @property
    def cursors(self) -> list[tuple[int, int]]:
        """(row, column) of each cell that has the cursor or blinks."""
        return [(y, x) for y, row in enumerate(self.cells) for x, cell in enumerate(row)
                if cell.cursor or cell.blink]

    def shows(self, *lines: str) -> bool:
        """Whether these are the rows, trailing spaces aside, and any further rows are blank."""
        return self.lines == [*(line.rstrip(" ") for line in lines),
                              *[""] * (len(self.cells) - len(lines))]


@dataclass(frozen=True)
class Change:
    """A state of the glass, with the clock (time.monotonic_ns) and the counts when it came."""

    glass: Glass
    time_ns: int
    instructions: int
    bus_bytes: int


@cache
def parse_cell(raw: bytes) -> Cell:
    return Cell(raw[0], tuple(raw[1:9]) if raw[0] < 16 else None, bool(raw[9]), bool(raw[10]))


def parse_glass(described: dict[str, Any]) -> Glass:
    raw, cols = bytes.fromhex(described["cells"]), described["cols"]
    cells = [parse_cell(raw[at:at + CELL_SIZE]) for at in range(0, len(raw), CELL_SIZE)]
    rows = tuple(tuple(cells[at:at + cols]) for at in range(0, len(cells), cols))
    return Glass(rows, bool(described["backlight"]), tuple(bytes.fromhex(described["light"])))


def marquee_steps(changes: list[Change], *texts: str) -> list[tuple[Change, Change]]:
    """Each pair of states between which the top rows went one cell further into their `texts`.
    The states in between, and those that show the end of a text, are passed over."""
    whole: list[tuple[int, Change]] = []
    for change in changes:
        offsets = {text.find(row) for text, row in zip(texts, change.glass.rows)}
        if len(offsets) == 1 and -1 not in offsets:
            whole.append((offsets.pop(), change))
    return [(before, after) for (left, before), (reached, after) in zip(whole, whole[1:])
            if reached == left + 1]
