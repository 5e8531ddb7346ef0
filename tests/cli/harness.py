"""Runs the command line against its own simulator, or against a script of literal frames.

SERVOBENCH_CLI names the program.
"""

import contextlib
import json
import os
import pathlib
import sqlite3
import subprocess
import tempfile
import time
import unittest

from terminal import Tap, Terminal

CLI = os.environ["SERVOBENCH_CLI"]
PATIENCE_S = 60
PROTOCOLS = ["rmd-can", "lk-can", "lk-rs485", "haitai-rs485"]


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError("Timed out")
        time.sleep(0.02)


def query(session, statement):
    with contextlib.closing(sqlite3.connect(f"file:{session}?mode=ro", uri=True)) as database:
        return database.execute(statement).fetchall()


class CliTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        names = ("CONFIG", "DATA", "STATE")
        homes = {f"XDG_{name}_HOME": str(self.folder / name) for name in names}
        self.environment = os.environ | homes | {"G_MESSAGES_DEBUG": ""}

    def start(self, *arguments, **options):
        options = {"stdin": subprocess.DEVNULL} | options
        process = subprocess.Popen(
            [CLI, *map(str, arguments)], cwd=self.folder, env=self.environment, encoding="utf-8",
            stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options,
        )
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def cli(self, *arguments, status=0, **options):
        """Returns standard output and standard error."""
        process = self.start(*arguments, **options)
        output, messages = process.communicate(timeout=PATIENCE_S)
        self.assertEqual(process.returncode, status, messages)
        return output, messages

    def json(self, *arguments, status=0):
        return json.loads(self.cli(*arguments, "--json", status=status)[0])

    def simulate(self, *motors, options=()):
        """Returns the bus."""
        words = [word for motor in motors for word in ("--motor", motor)]
        self.simulator = self.start("simulate", "--on", "pty", *words, *options)
        return self.simulator.stdout.readline().strip()

    def motor(self, bus, protocol):
        """The options for motor 1."""
        return ["--bus", bus, "--id", "1", "--protocol", protocol]

    def open_terminal(self, respond, source=None):
        terminal = Terminal(respond, source)
        self.addCleanup(terminal.close)
        return terminal

    def tap(self, bus):
        """Returns another name for the bus, and the terminal that overhears what is sent on it."""
        terminal = Tap(bus)
        self.addCleanup(terminal.close)
        return terminal.bus, terminal

    def script(self, kind, replies):
        """A device that answers each request in `replies`, and nothing else. Returns its bus."""
        def encode(frame):
            if kind == "rs485":
                return bytes.fromhex(frame)
            can_id, data = frame.split(":")
            return f"t{can_id}8{data.replace(' ', '')}\r".encode()

        table = {encode(request): encode(reply) for request, reply in replies.items()}
        terminal = self.open_terminal(
            lambda data: b"".join(reply for request, reply in table.items() if request in data)
        )
        return f"{kind}:{terminal.path}", terminal
