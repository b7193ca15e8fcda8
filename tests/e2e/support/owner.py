"""The owner of a mock panel, who answers lcdd at a terminal by what the glass shows."""

import os
import pty
import re
import select
import subprocess

import mockup_roms
from harness import PATIENCE

PROMPT = re.compile(r"\? (\[[^]\n]*\] )?\Z")
MOST_QUESTIONS = 60


def ruler(cols, rows):
    return [(chr(ord("A") + row) + "234567890" + "1234567890" * 3)[:cols] for row in range(rows)]


class Owner:
    """`answers` maps words of a question to its answer, or to a list of them in turn. For a menu,
    an answer is words of the entry. A function is called for it. Other questions get the truth
    where the glass tells it, and otherwise Enter."""

    def __init__(self, daemon, answers=None, rom="A00"):
        self.daemon, self.panel, self.rom = daemon, daemon.panel, rom
        self.answers = {"Write to": "y", "Drive them": "y", "Size?": self.panel.size,
                        "What does it show?": self.look_at_ruler,
                        "character set": self.look_at_rom_page,
                        "backlight on?": self.look_at_light, "on now?": self.look_at_light}
        self.answers |= answers or {}
        self.transcript = ""

    def look_at_ruler(self):
        lines = self.panel.lines()
        if lines == ruler(self.panel.cols, self.panel.rows):
            return "That ruler"
        if lines[0].startswith("A234"):
            return "cut off"
        return "Other characters" if any(lines) else "Nothing"

    def look_at_rom_page(self):
        row = mockup_roms.read(self.panel.glass(), self.rom)[0]
        return row if row in self.transcript else "Anything else"

    def look_at_light(self):
        return "y" if self.panel.glass().backlight else "n"

    def answer(self, text):
        *_, prompt = text.splitlines()
        is_menu = prompt.startswith("Number?")
        if is_menu and "  1) " in text:
            self.menu = text.rsplit("\n\n", 1)[-1]
        question = self.menu.split("  1) ")[0] if is_menu else prompt
        answer = next((answer for words, answer in self.answers.items() if words in question), "")
        if isinstance(answer, list):
            answer = answer.pop(0) if len(answer) > 1 else answer[0]
        if callable(answer):
            answer = answer()
        if is_menu and answer not in ("", "q", None):
            entries = re.findall(r"^ *(\d+)\) (.*(?:\n {5}.*)*)", self.menu, re.MULTILINE)
            return next((number for number, entry in entries if answer in entry), answer)
        return answer

    def _read_to_prompt(self, terminal):
        """None when the program has ended."""
        received = b""
        while not PROMPT.search(text := received.decode(errors="replace").replace("\r", "")):
            assert select.select([terminal], [], [], PATIENCE)[0], self.transcript + text
            try:
                received += os.read(terminal, 4096)
            except OSError:
                self.transcript += text
                return None
        self.transcript += text
        return text

    def run(self, *arguments, **options):
        """Returns the exit status."""
        terminal, its_end = pty.openpty()
        streams = {"stdin": its_end, "stdout": its_end, "stderr": its_end} | options
        self.process = subprocess.Popen(self.daemon.command(*arguments), env=self.daemon.env,
                                        **streams)
        os.close(its_end)
        try:
            for _ in range(MOST_QUESTIONS):
                if (text := self._read_to_prompt(terminal)) is None:
                    return self.process.wait(PATIENCE)
                if (answer := self.answer(text)) is not None:
                    os.write(terminal, answer.encode() + b"\n")
            raise AssertionError(f"the questions do not end:\n{self.transcript}")
        finally:
            self.process.kill()
            self.process.wait()
            os.close(terminal)

    def set_up(self):
        assert self.run("--setup") == 0, self.transcript
        return self

    def was_told(self, words):
        return words in " ".join(self.transcript.split())
