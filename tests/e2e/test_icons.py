"""The icons, emoji and colours that the manual lists exist."""

import re

from harness import TOP

SECTION = (TOP / "docs/pages.md").read_text().split("### Icons")[1].split("\n## ")[0]


def dots(daemon, text):
    return daemon.post("/v1/preview", {"text": text, "template": True})["dots"][0][0]


def test_each_icon_has_a_drawing(lcdd):
    daemon, names = lcdd(), re.findall(r"`(\w+)`", SECTION)
    missing = [dots(daemon, "?"), dots(daemon, " ")]
    assert len(names) > 70 and dots(daemon, "{icon:none_such}") in missing
    assert [name for name in names if dots(daemon, f"{{icon:{name}}}") in missing] == []


def test_common_emoji_show_as_icons(lcdd):
    daemon, emoji = lcdd(), re.search(r"such as (.*), show as", SECTION)[1].split()
    names = ["check", "warning", "heart", "bell", "lock", "thermometer"]
    assert [dots(daemon, each) for each in emoji] == [dots(daemon, f"{{icon:{n}}}") for n in names]


def test_each_color_is_taken_and_is_another(lcdd):
    daemon, manual = lcdd(), (TOP / "docs/configuration.md").read_text()
    names = re.findall(r'`"([a-z]+)"`', re.search(r'^\| `color` \| `"white".*', manual, re.M)[0])
    assert len({daemon.patch("/v1/display", {"color": name})["color"] for name in names}) == 11
