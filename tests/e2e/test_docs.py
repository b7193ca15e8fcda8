"""The manual's examples are run, its links followed, and every shipped configuration is checked.

A line of a code block that calls curl, nc or lcdctl is run, in the page's order, against a daemon
of its own. Words after the block's language change that:

    ```sh skip     it cannot run here
    ```sh fails    lcdd must refuse it, with the reply in the next block if that is json
"""

import json
import os
import re
import select
import shlex
import shutil
import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from harness import BUILD, PATIENCE, TOP, check_file, environment, wait_for

MARKDOWN = sorted([*TOP.glob("README.md"), *TOP.glob("docs/*.md")])
PAGES = [*MARKDOWN, *sorted(TOP.glob("docs/man/*.scd"))]
CLIENTS = {"curl": shutil.which("curl"), "nc": shutil.which("nc"), "lcdctl": BUILD / "lcdctl"}
HELPERS = ["date", "df", "echo", "grep", "head", "printf", "tail", "uptime", "wc", "who"]
FENCE = re.compile(r"^ *```(.*)\n((?:.*\n)*?) *```$", re.MULTILINE)
# A prompt, sudo, or what comes before the command in a crontab or a unit.
PREFIX = re.compile(r"^\s*(\$ |ExecStart=|([\d*/,-]+ +){5}root )?(sudo )?")
CALLS_A_CLIENT = re.compile(r"(^|[|;&(=] *|^\w+=\S+ +|sudo )(curl|nc|lcdctl) ")
NEVER_ENDS = re.compile(r"/v1/events|lcdctl watch$")


@dataclass
class Example:
    line: str
    fails: bool = False
    reply: str = ""


def blocks_of(text, language):
    return [code for info, code in FENCE.findall(text) if info.split() == [language]]


def commands_in(code):
    pending = ""
    for line in code.replace("\\\n", " ").splitlines():
        pending += line if pending else PREFIX.sub("", line)
        if CALLS_A_CLIENT.search(pending):
            try:
                shlex.split(pending, comments=True)
            except ValueError:  # a quoted word goes on in the next line
                pending += "\n"
                continue
            yield pending
        pending = ""
    assert not pending, "a quote is not closed"


def examples_in(text):
    blocks = FENCE.findall(text)
    for (info, code), (next_info, next_code) in zip(blocks, [*blocks[1:], ("", "")]):
        if not {"skip", "conf", "json", "python", "yaml", "text"} & set(info.split()):
            for line in commands_in(code):
                yield Example(line, "fails" in info.split(), next_code * (next_info == "json"))
    prose = FENCE.sub("", text)
    yield from map(Example, commands_in("\n".join(re.findall(r"^    \S.*", prose, re.MULTILINE))))
    # In a sentence, lcdctl may lack its arguments; its command and options must still exist.
    for span in re.findall(r"`([^`\n]+)`", prose):
        if re.match(r"lcdctl [a-z]", span):
            yield Example(span.replace("lcdctl", "lcdctl --help", 1))
        elif CALLS_A_CLIENT.search(span) and re.search(r":4478|lcdd\.sock", span):
            yield Example(PREFIX.sub("", span.replace("\\|", "|")))


def check_is_harmless(line):
    """Only pipelines of known programs, found on PATH, with no redirection."""
    assert "`" not in line and not re.search(r"\$\([^)]*\(", line), line
    for inner in re.findall(r"\$\(([^)]*)\)", line):
        check_is_harmless(inner)
    words = shlex.shlex(line, posix=True, punctuation_chars=True)
    words.whitespace_split, starts_command = True, True
    for word in words:
        if starts_command and re.match(r"LCDD_\w+=", word):
            continue
        assert not starts_command or word in [*CLIENTS, *HELPERS, "journalctl"], line
        starts_command = word in ("|", "&&", "||", ";")
        assert starts_command or not re.fullmatch(r"[();<>|&]+", word), line


class Shell:
    """Runs examples with nothing on PATH but harmless programs and the guarded clients."""

    def __init__(self, daemon, folder):
        for name in CLIENTS:
            (folder / name).symlink_to(Path(__file__).parent / "support/example_guard.py")
        for name in HELPERS:
            (folder / name).symlink_to(shutil.which(name))
        (folder / "journalctl").write_text("#!/bin/sh\necho 'A line of the journal'\n")
        (folder / "journalctl").chmod(0o755)
        self.folder = folder
        self.env = environment({
            "PATH": str(folder), "LCDD_TOKEN": daemon.token, "GUARD_URL": daemon.url,
            "GUARD_SOCKET": str(daemon.socket_path),
            **{f"GUARD_{name.upper()}": str(path) for name, path in CLIENTS.items()}})

    def run(self, line):
        """Returns the exit status and all output. One that never ends must start well."""
        check_is_harmless(line)
        with subprocess.Popen([shutil.which("bash"), "-o", "pipefail", "-c", line], env=self.env,
                              cwd=self.folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, start_new_session=True) as process:
            try:
                is_endless = NEVER_ENDS.search(line) and "--help" not in line
                if is_endless and select.select([process.stdout], [], [], PATIENCE)[0]:
                    output = process.stdout.read1().decode()
                    return int(not output or '"detail"' in output), output
                output, errors = process.communicate(timeout=PATIENCE)
                return process.returncode, (output or errors).decode()
            finally:
                if process.poll() is None:
                    os.killpg(process.pid, signal.SIGKILL)


@pytest.fixture
def daemon(lcdd):
    return lcdd(token="TOKEN")


@pytest.fixture
def shell(daemon, tmp_path):
    return Shell(daemon, tmp_path)


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples_in(page.read_text()))],
                         ids=lambda page: page.name)
def test_the_examples_run(shell, page):
    for example in examples_in(page.read_text()):
        status, output = shell.run(example.line)
        assert (status != 0 or output.startswith("error: ")) == example.fails, (example, output)
        if example.fails and example.reply:
            assert json.loads(output) == json.loads(example.reply)


def test_examples_are_found_in_each_form():
    text = ("```sh\nsudo apt install curl\n$ curl -d 'a\nb' \\\n  x\n```\n"
            "```sh skip\ncurl skipped\n```\n```cron\n*/5 * * * * root lcdctl next\n```\n"
            "Try `curl localhost:4478/` or `lcdctl show`.\n\n    echo a | nc -U x\n")
    assert [example.line for example in examples_in(text)] == [
        "curl -d 'a\nb'    x", "lcdctl next", "echo a | nc -U x", "curl localhost:4478/",
        "lcdctl --help show"]


def test_an_example_that_would_leave_its_daemon_is_not_run(shell, lcdd):
    other = lcdd()
    for line in [f"curl -d x {other.url}/v1/messages", f"lcdctl --url={other.url} say x",
                 f"curl --proxy {other.url} localhost:4478/",
                 f"echo x | nc -UN {other.socket_path}",
                 f"lcdctl --socket {other.socket_path} say x"]:
        status, output = shell.run(line)
        assert status != 0 and "not known to be safe" in output
    assert shell.run(f"LCDD_SOCKET={other.socket_path} lcdctl say x")[0] == 0
    assert other.get("/v1/messages") == {"messages": []}
    for line in ["/bin/true | lcdctl say -", "lcdctl screen >file", 'lcdctl say "$(/bin/true)"']:
        with pytest.raises(AssertionError):
            shell.run(line)


def test_the_python_recipe_makes_its_page(daemon):
    script, = blocks_of((TOP / "docs/recipes.md").read_text(), "python")
    assert script.count("http://") == script.count("http://localhost:4478") == 1
    subprocess.run([sys.executable, "-c", script.replace("http://localhost:4478", daemon.url)],
                   env=environment({"LCDD_TOKEN": daemon.token}), check=True, timeout=PATIENCE)
    wait_for(lambda: re.fullmatch(r"Free +\d+ GB", daemon.lines()[0]), daemon.lines)


def check_configuration(text, folder):
    """Each file that it names under /etc is taken to be there."""
    def stand_in(match):
        name = f"etc-{Path(match[1]).name}"
        (folder / name).write_text(f"{name}\n")
        return f'"{folder / name}"'
    (folder / "lcdd.conf").write_text(re.sub(r'"(/etc/[^"]*)"', stand_in, text))
    result = check_file(folder / "lcdd.conf")
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("path", sorted(TOP.glob("conf/**/*.conf")), ids=lambda path: path.name)
def test_a_shipped_configuration_is_valid(path, tmp_path):
    check_configuration(path.read_text(), tmp_path)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks_of(page.read_text(), "conf")],
                         ids=lambda page: page.name)
def test_the_configurations_in_the_manual_are_valid(page, tmp_path):
    for block in blocks_of(page.read_text(), "conf"):
        check_configuration(block, tmp_path)


def prose_of(page):
    return FENCE.sub("", page.read_text())


def links_in(page):
    """Each link or picture that stays in the tree, as a path and an anchor."""
    for target in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose_of(page))):
        if "://" not in target:
            path, _, anchor = target.partition("#")
            yield (page.parent / path).resolve() if path else page.resolve(), anchor


def anchors_in(page):
    """As GitHub makes them from the headings."""
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)]


def test_every_link_leads_to_a_file_and_a_heading():
    links = [(page.name, path, anchor) for page in MARKDOWN for path, anchor in links_in(page)]
    assert len(links) > 100
    assert [(name, path.name, anchor) for name, path, anchor in links
            if not path.exists() or (anchor and anchor not in anchors_in(path))] == []


def test_the_readme_leads_to_every_page_and_every_picture_is_shown():
    from_readme = {path for path, _ in links_in(TOP / "README.md")}
    from_any = {path for page in MARKDOWN for path, _ in links_in(page)}
    assert {path.resolve() for path in TOP.glob("docs/*.md")} - from_readme == set()
    assert {path.resolve() for path in TOP.glob("docs/images/*")} - from_any == set()
