"""The log that a user attaches to a bug report."""

import contextlib
import json
import os
import re
import subprocess

import tap
from harness import CLI, PATIENCE_S, CliTest

SCAN = ["scan", "--bus", "sim:can", "--ids", "1", "--json"]


class LoggingTest(CliTest):
    def test_silent_unless_asked(self):
        self.environment["G_MESSAGES_DEBUG"] = "another"
        self.assertEqual(self.cli(*SCAN)[1], "")

    def test_log_leaves_the_result_alone(self):
        expected = self.cli(*SCAN)[0]
        version = self.cli("--version")[0].split()[1]
        for domains in "servobench", "all":
            with self.subTest(domains):
                self.environment["G_MESSAGES_DEBUG"] = domains
                output, log = self.cli(*SCAN, "--session", "a\n\x1b[2Jb.db")
                self.assertEqual(output, expected)
                first, second, *rest = re.findall(r"^\[ *\d+\.\d{3}\] (.*)$", log, re.MULTILINE)
                self.assertRegex(first, rf"^Servobench {version} on .+, with GLib 2\.\d+.*SQLite 3")
                self.assertIn(os.uname().release, first)
                self.assertIn(" ".join(SCAN) + " --session a  [2Jb.db", second)
                self.assertIn("ID 1 speaks lk-can", "".join(rest))

    def test_reader_that_stalls_holds_nothing_up(self):
        reading, writing = os.pipe()
        self.addCleanup(os.close, reading)
        self.addCleanup(os.close, writing)
        os.set_blocking(writing, False)
        with contextlib.suppress(BlockingIOError):
            while True:
                os.write(writing, bytes(4096))
        os.set_blocking(writing, True)
        environment = self.environment | {"G_MESSAGES_DEBUG": "servobench"}
        output = subprocess.check_output(
            [CLI, *SCAN], env=environment, stderr=writing, timeout=PATIENCE_S
        )
        self.assertEqual(len(json.loads(output)["motors"]), 1)


if __name__ == "__main__":
    tap.main()
