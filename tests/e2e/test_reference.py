"""lcdd.conf(5), which is made from docs/configuration.md, names every setting that lcdd knows."""

import re

from harness import BUILD, check_file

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
