"""A real mosquitto on loopback, with its own command-line clients to publish and listen."""

import getpass
import json
import shutil
import subprocess

from harness import PATIENCE, reserve_port, wait_for

PROGRAM = shutil.which("mosquitto") or shutil.which("mosquitto", path="/usr/sbin")


class Broker:
    """`port` is open to all. `guarded_port` has the options given to start(). It keeps nothing
    across a restart."""

    def __init__(self, folder, cleanup):
        self.folder, self.cleanup = folder, cleanup
        self.port, self.guarded_port = reserve_port(cleanup), reserve_port(cleanup)
        self.process = None
        cleanup.callback(self.stop)

    def start(self, *guard):
        config, log = self.folder / "mosquitto.conf", self.folder / "mosquitto.log"
        config.write_text("\n".join([
            f"user {getpass.getuser()}", "per_listener_settings true", "set_tcp_nodelay true",
            f"listener {self.port} 127.0.0.1", "allow_anonymous true",
            f"listener {self.guarded_port} 127.0.0.1", *guard, ""]))
        with open(log, "w") as out:
            self.process = subprocess.Popen([PROGRAM, "-c", config], stdout=out, stderr=out)
        wait_for(lambda: " running" in log.read_text(), log.read_text)
        return self

    def stop(self):
        if self.process:
            self.process.kill()
            self.process.wait()

    def group(self, name="one", more="", guarded=False, host="127.0.0.1"):
        """lcdd's settings for this broker."""
        port = self.guarded_port if guarded else self.port
        return f'mqtt = {{ host = "{host}"; port = {port}; name = "{name}"; {more} }};\n'

    def client(self, program, *arguments):
        return [program, "-h", "127.0.0.1", "-p", str(self.port), "--nodelay", *arguments]

    def publish(self, topic, payload, retain=False):
        """A dict goes as JSON. The broker has it when this returns."""
        if isinstance(payload, dict):
            payload = json.dumps(payload)
        if isinstance(payload, str):
            payload = payload.encode()
        flags = ["-s" if payload else "-n", *["-r"] * retain]
        subprocess.run(self.client("mosquitto_pub", "-q", "1", "-t", topic, *flags),
                       input=payload, check=True, timeout=PATIENCE)

    def listen(self, pattern):
        return Listener(self, pattern)


class Listener:
    """Collects what is published under a pattern, from the moment it is made."""

    def __init__(self, broker, pattern):
        self.path = broker.folder / f"heard{id(self)}"
        broker.publish("test/ready", "1", retain=True)
        with open(self.path, "w") as out:
            command = broker.client("mosquitto_sub", "-F", "%t %x", "-t", pattern,
                                    "-t", "test/ready")
            process = subprocess.Popen(command, stdout=out, stderr=subprocess.DEVNULL)
        broker.cleanup.callback(process.wait)
        broker.cleanup.callback(process.kill)
        self.wait("test/ready")

    def payloads(self, topic):
        lines = [line.split(" ") for line in self.path.read_text().split("\n")[:-1]]
        return [bytes.fromhex(payload).decode() for name, payload in lines if name == topic]

    def wait(self, topic, condition=lambda payload: True):
        """Waits until the newest payload on the topic meets the condition, and returns it."""
        def newest():
            return [payload for payload in self.payloads(topic)[-1:] if condition(payload)]
        return wait_for(newest, lambda: f"{topic} had {self.payloads(topic)}")[0]

    def wait_json(self, topic, condition=lambda data: True):
        return json.loads(self.wait(topic, lambda payload: condition(json.loads(payload))))

    def wait_status(self, name, status):
        self.wait(f"lcdd/{name}/status", lambda payload: payload == status)
