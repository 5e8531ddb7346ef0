"""The command line, linked with the example maker, over a serial CAN adapter."""

import os
import pathlib
import shutil
import signal
import tempfile

import harness
import tap
from harness import CliTest, query, wait_for

SPEED = b"T00B013C84"
STOP = b"T00B010C80\r"


class MakerTest(CliTest):
    @classmethod
    def setUpClass(cls):
        """The program looks for its guard in ../libexec."""
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        for name, variable in (("bin", "SERVOBENCH_CLI"), ("libexec", "SERVOBENCH_GUARD")):
            os.mkdir(pathlib.Path(folder.name, name))
            shutil.copy(os.environ[variable], pathlib.Path(folder.name, name))
        harness.CLI = f"{folder.name}/bin/servobench-cli"

    def test_help_and_errors(self):
        text = self.cli("status", "--help")[0]
        for words in ("haitai-rs485 or example-can (default", "ms, q9 or q36,", "from 1 to 254"):
            self.assertIn(words, text)
        text = self.cli("readdress", "--help")[0]
        for words in ("100000, 50000 (CAN)", "For lk-can, haitai-rs485 or example-can."):
            self.assertIn(words, text)
        for options, words in (
            ("--bus sim:can --id 255", "from 1 to 254"),
            ("--bus sim:can --id 33 --protocol lk-can", "from 1 to 32, not 33"),
            ("--bus sim:can --id 1 --series x", "q9 or q36"),
        ):
            self.assertIn(words, self.cli("status", *options.split(), status=2)[1])

    def test_record_export_and_import(self):
        bus = self.simulate("1:lk-can", "65:example-can", "254:example-can", options=["--moving"])
        self.cli("record", "--bus", bus, "--ids", "1,65,250-254", "--for", 1, "-o", "a.db")
        self.cli("export", "a.db", "-o", "a.log")
        log = (self.folder / "a.log").read_text()
        for start in (" 141#9A", " 00000141#9A", " 00000241#"):
            self.assertIn(start, log)
        self.assertRegex(self.cli("trace", "a.db")[0], "00000241: .* Motor 65, reply to read mot")
        self.cli("import", "a.log", "-o", "b.db")
        for name in ("a.db", "b.db"):
            motors = self.json("info", name)["motors"]
            self.assertEqual([(motor["id"], motor["protocol"]) for motor in motors],
                             [(1, "lk-can"), (65, "example-can"), (254, "example-can")])
            # The exercise turns the rotor at 180 to 360 °/s.
            [(speed_dps,)] = query(self.folder / name,
                                   "SELECT avg(abs(speed_dps)) FROM samples WHERE motor_id = 254")
            self.assertAlmostEqual(speed_dps, 30, delta=15)

    def test_readdress(self):
        bus = self.simulate("7:example-can")
        self.cli("readdress", "--bus", bus, "--id", 7, "--new-id", 254, "--yes")
        motors = self.json("scan", "--bus", bus, "--ids", "7,254")["motors"]
        self.assertEqual([motor["id"] for motor in motors], [254])

    def test_guard_stops_it(self):
        bus, terminal = self.tap(self.simulate("200:example-can"))
        process = self.start("move", "--bus", bus, "--id", 200, "--speed", 30, "--yes",
                             start_new_session=True)
        wait_for(lambda: SPEED in terminal.heard)
        os.killpg(process.pid, signal.SIGKILL)
        wait_for(lambda: STOP in terminal.heard.rpartition(SPEED)[2])


if __name__ == "__main__":
    tap.main()
