"""The configuration file, as `lcdd --check` and a start see it."""

import os

import pytest

from harness import TOP, check_file, wait_for

GREETING = 'pages = ({ name = "p"; lines = ["Grüße", "30°C",]; duration = 5.0; },);'


def test_the_shipped_file_shows_the_host(lcdd):
    daemon = lcdd((TOP / "conf/lcdd.conf").read_text())
    assert daemon.get("/v1/display")["bus"] == "sim"
    daemon.post("/v1/rotation/pause")
    for name, start in ("host", os.uname().nodename.split(".")[0][:16]), ("usage", "CPU"):
        daemon.post(f"/v1/pages/{name}/show")
        wait_for(lambda: daemon.lines()[0].startswith(start), daemon.lines)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_file_saved_on_windows_reads_the_same(lcdd, encoding):
    daemon = lcdd(GREETING, start=False)
    text = daemon.config_path.read_text().replace("\n", "\r\n") + "# no line end"
    daemon.config_path.write_bytes(text.encode(encoding))
    daemon.start().wait_for_lines("Grüße", "30°C")


def test_a_wrong_setting_stops_the_check_and_the_start_alike(lcdd):
    daemon = lcdd('\ndisplay = {\n  sise = "16x2";\n};', start=False)
    for result, status in (daemon.run("--check"), 1), (daemon.run(), 78):
        assert result.returncode == status
        assert (f'{daemon.config_path}:3: display.sise: unknown setting "sise"; '
                'did you mean "size"?') in result.stderr


def test_the_check_touches_no_device_and_runs_no_command(lcdd):
    daemon = lcdd('''display = { bus = "i2c"; i2c = { device = "@FOLDER@/absent"; }; };
        sources = ({ name = "s"; command = "touch @FOLDER@/ran"; });
        pages = ({ name = "p"; text = "{s}"; });''', start=False)
    assert daemon.run("--check").returncode == 0
    assert [path.name for path in daemon.folder.iterdir()] == ["lcdd.conf"]


def test_a_file_that_cannot_be_read_says_why(tmp_path):
    (tmp_path / "huge").write_text("#" * (1024 * 1024 + 1))
    for name, cause in ("absent", "No such file"), (".", "Is a directory"), ("huge", "1 MiB"):
        result = check_file(tmp_path / name)
        assert result.returncode == 1 and cause in result.stderr


def test_pins_without_a_bus_stay_still_and_are_pointed_out(lcdd):
    daemon = lcdd('display = { gpio = { chip = "c"; rs = 1; e = 2; data = [3, 4, 5, 6]; }; };')
    assert daemon.get("/v1/display")["bus"] == "sim"
    assert 'bus = "gpio"' in daemon.log


def test_systemds_folders_and_credential_are_the_defaults(lcdd):
    daemon = lcdd("socket = {};\nstate = {};", start=False)
    (daemon.folder / "lcdd.token").write_text("from-systemd\n")
    for name in "RUNTIME", "STATE", "CREDENTIALS":
        daemon.env[f"{name}_DIRECTORY"] = str(daemon.folder)
    daemon.start()
    assert daemon.request("GET", "/v1/pages").status == 401
    daemon.token = "from-systemd"
    daemon.put("/v1/pages/p", "Kept")
    assert daemon.get("/v1/pages/p", unix=True)["lines"] == ["Kept"]
    daemon.stop()
    assert "Kept" in daemon.state_path.read_text()
