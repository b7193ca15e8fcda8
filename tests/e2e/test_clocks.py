"""{date} and {time} in other languages and time zones."""

import struct
import subprocess

import pytest

from harness import wait_for

UNSHARE = ["unshare", "--user", "--map-root-user", "--mount"]

# German in Latin-1, but for its months, which are all March so that any day will do.
DEFINITION = """
LC_CTYPE
copy "i18n"
END LC_CTYPE
LC_NUMERIC
decimal_point ","
thousands_sep "."
grouping 3
END LC_NUMERIC
LC_TIME
abday {days}
day {days}
abmon {months}
mon {months}
d_t_fmt "%c"
d_fmt "%d.%m."
t_fmt "%T"
t_fmt_ampm ""
am_pm "";""
END LC_TIME
""".format(days=";".join(['"Tag"'] * 7), months=";".join(['"M<U00E4>r"'] * 12))

PAGE = 'pages = ({ name = "p"; lines = ["{date:%b %^b %a}", "{v} {v|scale:1.1|round:2}"]; });'


@pytest.fixture(scope="module")
def german(tmp_path_factory):
    """The environment in which the locale de_XX is installed."""
    folder = tmp_path_factory.mktemp("locales")
    (folder / "definition").write_text(DEFINITION)
    # It warns of the categories that are left out.
    subprocess.run(["localedef", "--force", "--quiet", "-f", "ISO-8859-1",
                    "-i", folder / "definition", folder / "de_XX"])
    assert (folder / "de_XX/LC_TIME").exists()
    # The C library's newlocale() never frees its copy of LOCPATH.
    (folder / "leaks").write_text("leak:argz_add_sep\nleak:argz_create_sep\n")
    return {"LOCPATH": str(folder), "LSAN_OPTIONS": f"suppressions={folder}/leaks",
            "LC_ALL": "", "LC_TIME": "", "LANG": "C"}


def wait_for_english(daemon):
    wait_for(lambda: daemon.lines()[0].isascii() and "Tag" not in daemon.lines()[0], daemon.lines)


def test_the_locale_changes_dates_and_no_number(lcdd, glass, german):
    daemon = lcdd('locale = "de_XX";' + PAGE, env=german | {"LC_ALL": "de_XX"}, panel=glass)
    daemon.patch("/v1/vars", {"v": 1234.5})
    daemon.wait_for_lines("Mär MÄR Tag", "1234.5 1357.95")
    assert "restart" not in daemon.reload(PAGE)
    wait_for_english(daemon)


@pytest.mark.parametrize("variables", [{"LANG": "de_XX"}, {"LC_TIME": "de_XX"},
                                       {"LC_ALL": "de_XX", "LC_TIME": "C"}])
def test_the_systems_locale_is_the_environments(lcdd, german, variables):
    daemon = lcdd('locale = "system";' + PAGE, env=german | variables)
    daemon.wait_for_lines("Mär MÄR Tag", "-- --")


def test_a_locale_that_is_not_installed_is_a_warning(lcdd):
    daemon = lcdd('locale = "xx_XX.UTF-8";' + PAGE)
    wait_for_english(daemon)
    checked = daemon.run("--check")
    assert checked.returncode == 0
    for output in daemon.log, checked.stderr:
        assert output.count('"xx_XX.UTF-8" is not installed') == 1


def zone_file(name, hours):
    """A TZif file with one offset and no transitions."""
    header = struct.pack(">4s16x6I", b"TZif", 0, 0, 0, 0, 1, len(name) + 1)
    return header + struct.pack(">iBB", hours * 3600, 0, 0) + name.encode() + b"\0"


def test_a_date_follows_a_change_of_time_zone(lcdd, glass, tmp_path):
    if subprocess.run([*UNSHARE, "true"]).returncode != 0:
        pytest.skip("needs user namespaces")
    etc = tmp_path / "etc"
    etc.mkdir()
    (etc / "localtime").write_bytes(zone_file("ONE", 1))
    (tmp_path / "other").write_bytes(zone_file("NINE", 9))
    lcdd('pages = ({ name = "p"; text = "{date:%Z %z}"; });', panel=glass,
         prefix=[*UNSHARE, "sh", "-ec", f'mount --bind {etc} /etc; unset TZ; exec "$@"', "sh"])
    glass.wait_for_lines("ONE +0100")
    (etc / "new").symlink_to(tmp_path / "other")
    (etc / "new").rename(etc / "localtime")
    glass.wait_for_lines("NINE +0900")
