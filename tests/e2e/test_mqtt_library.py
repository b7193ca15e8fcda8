"""libmosquitto is loaded only for an mqtt group."""

from pathlib import Path

from broker import Broker


def libraries_of(daemon):
    return Path(f"/proc/{daemon.process.pid}/maps").read_text()


def test_without_mqtt_the_library_is_not_in_memory(lcdd, tmp_path, cleanup):
    assert "libmosquitto" not in libraries_of(lcdd())
    assert "libmosquitto" in libraries_of(lcdd(Broker(tmp_path, cleanup).group()))


def test_a_library_that_cannot_be_loaded_stops_only_mqtt_and_is_named(lcdd, tmp_path, cleanup):
    (tmp_path / "libmosquitto.so.1").write_text("not a library")
    env = {"LD_LIBRARY_PATH": str(tmp_path)}
    lcdd(env=env).put("/v1/pages/p", "Running")
    daemon = lcdd(Broker(tmp_path, cleanup).group(), env=env, start=False)
    for result in daemon.run("--check"), daemon.run():
        assert result.returncode != 0
        assert "mqtt: needs libmosquitto 2, which Debian packages as libmosquitto1" in result.stderr
