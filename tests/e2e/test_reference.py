"""The manual names every setting and page field that lcdd knows, and lcdctl offers every field.
lcdd.conf(5) is made from docs/configuration.md."""

import re

import pytest

import lcdctl_runner
from harness import BUILD, TOP, check_file

# Like no setting, so that lcdd lists them all and does not suggest one.
STRANGER = "qqqqqqqq"


def known_in(path, folder):
    """The settings of the group, or of a list's entries, at that path; none if it is a value."""
    for innermost in "{{ {} }}", "({{ {} }})":
        text = f"{STRANGER} = 1;"
        for depth, name in enumerate(reversed(path)):
            text = f"{name} = {(innermost if depth == 0 else '{{ {} }}').format(text)};"
        (folder / "lcdd.conf").write_text(text)
        refusal = check_file(folder / "lcdd.conf").stderr
        if known := re.search(rf'"{STRANGER}".*known here: (.*)', refusal):
            return known[1].split(", ")
    return []


def every_setting(folder, path=()):
    for name in known_in(path, folder):
        yield (*path, name)
        yield from every_setting(folder, (*path, name))


def test_every_setting_is_named_under_its_group(tmp_path):
    page = (BUILD / "lcdd.conf.5").read_text()
    sections = dict(re.findall(r"^\.SH (.*)\n((?:(?!\.SH ).*\n)*)", page, re.MULTILINE))
    settings = list(every_setting(tmp_path))
    assert {("display", "i2c", "pins", "rs"), ("pages", "ttl"), ("mqtt", "port")} <= set(settings)

    def is_named(group, *inside):
        text = "".join(text for title, text in sections.items() if group.upper() in title.split())
        names = re.findall(r"\\fB([\w.]+)", text) + re.findall(r"^\.SS (.*)", text, re.MULTILINE)
        return text and (not inside or any(name.split(".")[-1] == inside[-1] for name in names))
    assert [".".join(path) for path in settings if not is_named(*path)] == []


def test_no_markdown_is_left_in_it():
    assert re.findall(r".*(?:`|\]\(|^\||<!--).*", (BUILD / "lcdd.conf.5").read_text(), re.M) == []


@pytest.mark.parametrize("method, path, command", [("PUT", "/v1/pages/a", "page"),
                                                   ("POST", "/v1/messages", "say")])
def test_every_page_field_is_in_the_manual_and_in_lcdctl(lcdd, method, path, command):
    refusal = lcdd().request(method, path, {"text": "a", STRANGER: 1}).detail
    # lcdctl takes the first three as operands, and only a reply has a status.
    fields = set(refusal.split("known here: ")[1].split(", ")) - {"name", "lines", "text", "status"}
    assert {"ttl", "scroll_ms"} <= fields

    rows = re.findall(r"^\| (`.*?`) \|", (TOP / "docs/pages.md").read_text(), re.MULTILINE)
    assert fields - set(re.findall(r"`(\w+)`", " ".join(rows))) == set()

    options = re.findall(r"--([\w-]+)", lcdctl_runner.run(command, "--help").stdout)
    # A message knows `hidden`, but only to refuse being hidden.
    assert fields - {option.replace("-", "_") for option in options} <= (
        {"hidden"} if command == "say" else set())
