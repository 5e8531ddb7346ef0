"""The command line against its own simulator, through real kernel drivers.

Runs in the machine of build-aux/bus-vm, with the path of servobench-cli as its first argument.
"""

import contextlib
import json
import os
import pathlib
import sqlite3
import subprocess
import sys
import tempfile
import termios
import time
import tty
import unittest

# The guest's processor is emulated, so replies take far longer than on any real bus.
TIMEOUT = ["--timeout", "250"]
IDS = ["--ids", "1-3"]
PATIENCE_S = 60
ADAPTER = pathlib.Path("/dev/ttyUSB0")


def shell(command):
    return subprocess.run(
        ["bash", "-c", command], check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def query(session, statement):
    with contextlib.closing(sqlite3.connect(f"file:{session}?mode=ro", uri=True)) as database:
        return [row[0] for row in database.execute(statement)]


def count_samples(session):
    try:
        return query(session, "SELECT count(*) FROM samples")[0]
    except sqlite3.OperationalError:  # The recorder has yet to create it.
        return 0


class CommandLineTest(unittest.TestCase):
    cli = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.session = pathlib.Path(folder.name, "session.db")
        self.log = pathlib.Path(folder.name, "stderr")

    def start(self, *command, **streams):
        process = subprocess.Popen(command, text=True, **streams)
        self.addCleanup(process.communicate, timeout=PATIENCE_S)
        self.addCleanup(process.terminate)
        return process

    def simulate(self, on, *motors):
        """Returns the name of the bus that is served."""
        options = [word for motor in motors for word in ("--motor", motor)]
        simulator = self.start(self.cli, "simulate", "--on", on, *options, stdout=subprocess.PIPE)
        return simulator.stdout.readline().strip()

    def run_json(self, *arguments):
        command = [self.cli, *arguments, *TIMEOUT, "--json"]
        result = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_S)
        self.assertEqual(result.returncode, 0, result.stderr)
        return json.loads(result.stdout)

    def scan(self, bus):
        found = self.run_json("scan", "--bus", bus, *IDS)
        return {motor["id"]: motor["protocol"] for motor in found["motors"]}

    def bridge_to_adapter(self, bus):
        """Joins the simulator's terminal to the far end of the FTDI adapter."""
        path = bus.removeprefix("rs485:").partition("@")[0]
        ends = [os.open(name, os.O_RDWR | os.O_NOCTTY) for name in (path, "/dev/ttyS1")]
        for end in ends:
            self.addCleanup(os.close, end)
            tty.setraw(end)
            settings = termios.tcgetattr(end)
            settings[tty.ISPEED] = settings[tty.OSPEED] = termios.B115200
            termios.tcsetattr(end, termios.TCSAFLUSH, settings)
        self.start("cat", stdin=ends[0], stdout=ends[1])
        self.start("cat", stdin=ends[1], stdout=ends[0])

    def wait_for(self, condition, process):
        deadline = time.monotonic() + PATIENCE_S
        while not condition():
            self.assertIsNone(process.poll(), self.log.read_text())
            self.assertLess(time.monotonic(), deadline, self.log.read_text())
            time.sleep(0.1)

    def test_scan_and_record_over_vcan(self):
        bus = self.simulate("can:vcan0", "1:lk-can", "2:rmd-can")
        self.assertEqual(self.scan(bus), {1: "lk-can", 2: "rmd-can"})

        summary = self.run_json(
            "record", "--bus", bus, *IDS, "--for", "2", "--rate", "20", "-o", self.session
        )
        self.assertEqual(summary["samples"], count_samples(self.session))
        motors = query(self.session, "SELECT DISTINCT motor_id FROM samples ORDER BY 1")
        self.assertEqual(motors, [1, 2])

    def test_scan_sets_the_bit_rate(self):
        shell("ip link set can0 down; ip link set can0 type can bitrate 125000")
        shell("ip link set can1 down; ip link set can1 up type can bitrate 500000")
        self.simulate("can:can1", "3:lk-can")
        self.assertEqual(self.scan("can:can0@500000"), {3: "lk-can"})
        self.assertIn("bitrate 500000", shell("ip -details link show can0 up"))

    def test_helper_sets_the_bit_rate(self):
        helper = pathlib.Path(self.cli).parent.parent / "can-helper/sb-can-helper"
        shell("ip link set can0 down; ip link set can0 type can restart-ms 0")
        for name, rate, status, in_force in (
            ("can0", "250000", 0, 250000),
            ("can0", "125000", 0, 125000),
            ("can0", "300000", 2, 125000),
            ("can0:1", "500000", 2, 125000),
        ):
            self.assertEqual(subprocess.run([helper, name, rate]).returncode, status)
            self.assertIn(f"bitrate {in_force}", shell("ip -details link show can0 up"))
        self.assertIn("restart-ms 100", shell("ip -details link show can0 up"))

    def test_record_across_an_unplug(self):
        self.bridge_to_adapter(self.simulate("pty", "1:lk-rs485"))
        with self.log.open("w") as log:
            recorder = self.start(
                self.cli, "record", "--bus", f"rs485:{ADAPTER}@115200", "--ids", "1", *TIMEOUT,
                "--for", "15", "--rate", "10", "-o", self.session,
                stdout=subprocess.DEVNULL, stderr=log,
            )
        self.wait_for(lambda: count_samples(self.session) > 0, recorder)

        shell("unplug")
        self.wait_for(lambda: f"{ADAPTER} was disconnected" in self.log.read_text(), recorder)
        time.sleep(2)
        shell("replug")
        self.assertEqual(recorder.wait(PATIENCE_S), 0, self.log.read_text())

        # A gap of that length has samples on both of its sides.
        times_s = query(self.session, "SELECT time_s FROM samples ORDER BY 1")
        gaps_s = [later - earlier for earlier, later in zip(times_s, times_s[1:])]
        self.assertGreaterEqual(max(gaps_s, default=0), 2)


if __name__ == "__main__":
    if "BUS_VM" not in os.environ:
        sys.exit("This test reconfigures adapters; run it through tests/kernel/run")
    CommandLineTest.cli = sys.argv.pop(1)
    unittest.main(verbosity=2)
