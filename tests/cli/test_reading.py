"""Finding, reading and recording motors."""

import resource
import signal
import subprocess
import time

import tap
from harness import PROTOCOLS, CliTest, query, wait_for

ZEROS = " 00" * 7


class LoggedFramesTest(CliTest):
    """Replies that were logged from real motors, and others written out from the manuals."""

    def test_mg6010(self):
        bus, _ = self.script("slcan", {
            "141:9A" + ZEROS: "141:9A 24 08 13 00 00 00 00",
            "141:C0 0A" + ZEROS[3:]: "141:C0 0A 64 00 00 00 00 00",
            "141:9C" + ZEROS: "141:9C 24 00 FF 98 FE 11 13",
            "141:92" + ZEROS: "141:92 60 73 FF FF FF FF FF",
        })
        motor = ["--bus", bus, "--id", 1]
        status = self.json("status", *motor, "--series", "MG", "--ratio", "8,0")
        expected = {
            "protocol": "lk-can", "temperature_c": 36, "voltage_v": 48.72, "iq_a": -4.125,
            "speed_dps": -45, "position_deg": -45, "faults": [], "current_scale_assumed": False,
        }
        self.assertEqual({key: status[key] for key in expected}, expected)
        self.assertEqual(self.json("status", *motor, "--series", "mf")["iq_a"], -2.0625)
        status = self.json("status", *motor, "--series", "ms")
        self.assertEqual((status["iq_a"], status["power"]), (None, -256))

    def test_rmd_x(self):
        bus, _ = self.script("slcan", {
            "141:9A" + ZEROS: "141:9A 20 00 09 01 00 00 08",
            "141:30" + ZEROS: "141:30 00 1E 00 1E 05 1E 05",
            "141:9C" + ZEROS: "141:9C 20 00 00 00 00 00 00",
        })
        motor = ["--bus", bus, "--id", 1]
        gain = self.json("get", *motor, "speed.ki")["parameters"]["speed.ki"]
        self.assertEqual((gain["ram"], gain["rom"], gain["unit"]), (5, None, ""))
        status = self.json("status", *motor)
        self.assertEqual((status["voltage_v"], status["position_deg"]), (26.5, None))
        self.assertEqual(status["faults"], ["over-temperature"])

    def test_early_gyems(self):
        bus, _ = self.script("rs485", {"3E 90 01 00 CF": "3E 90 01 02 D1 B2 32 E4"})
        status = self.json("status", "--bus", bus, "--id", 1, "--protocol", "lk-rs485")
        self.assertAlmostEqual(status["position_deg"], 12978 * 360 / 16384, 5)
        self.assertEqual((status["speed_dps"], status["faults"]), (None, None))

    def test_myactuator_gets_only_the_probe(self):
        bus, terminal = self.script("slcan", {"141:9A" + ZEROS: "141:9A 20 00 01 E0 01 00 00"})
        found = self.json("scan", "--bus", bus, "--ids", 1)
        self.assertEqual((found["motors"], found["others"][0]["id"]), ([], 1))
        for command in (["get"], ["set", "speed.kp=1", "--ram"], ["stop"]):
            _, message = self.cli(*command, *self.motor(bus, "lk-can"), status=1)
            self.assertIn("MyActuator", message)
        frames = {line for line in terminal.heard.split(b"\r") if line.startswith(b"t")}
        self.assertEqual(frames, {b"t14189A00000000000000"})


class BenchTest(CliTest):
    def test_scan(self):
        found = self.json("scan", "--bus", "sim:rs485", "--ids", "1-3")
        self.assertEqual(found["bus"], "sim:rs485")
        self.assertEqual(
            [(motor["id"], motor["protocol"]) for motor in found["motors"]],
            [(1, "lk-rs485"), (2, "haitai-rs485"), (3, "lk-rs485")],
        )
        self.assertIn("MyActuator", self.cli("scan", "--bus", "sim:can")[0])
        self.assertIn("sim:can", self.cli("buses")[0])

    def test_empty_scan(self):
        _, message = self.cli("scan", "--bus", "sim:can", "--ids", "20")
        self.assertIn("A device acknowledges", message)

    def test_timeout_is_waited_out(self):
        started = time.monotonic()
        self.cli("scan", "--bus", "sim:can", "--ids", "20-30", "--timeout", 1000)
        # Once for each of the two probes. A busy machine can only make it longer.
        self.assertGreater(time.monotonic() - started, 2)

    def test_record_and_stop(self):
        for protocol in PROTOCOLS:
            with self.subTest(protocol):
                bus = self.simulate(f"1:{protocol}", options=["--moving"])
                motor = self.motor(bus, protocol)
                summary = self.json("record", *motor, "--for", 0.5, "-o", f"{protocol}.db")
                self.assertEqual(summary, self.json("info", f"{protocol}.db"))
                session = self.folder / f"{protocol}.db"
                statement = "SELECT count(*), max(abs(speed_dps)) FROM samples"
                [(count, fastest)] = query(session, statement)
                self.assertEqual((summary["samples"], summary["dropped"]), (count, 0))
                self.assertGreaterEqual(summary["frames"], 2 * count)
                self.assertGreater(fastest, 50)

                self.assertTrue(self.json("stop", *motor)["motors"][0]["stopped"])
                self.assertLess(abs(self.json("status", *motor)["speed_dps"]), 10)

    def test_stock_shell_reads_a_session(self):
        self.cli("record", "--bus", "sim:can", "--ids", "1,3", "--for", 0.3, "-o", "a b.db")
        statement = "SELECT DISTINCT motor_id FROM samples ORDER BY 1"
        command = ["sqlite3", self.folder / "a b.db", statement]
        self.assertEqual(subprocess.check_output(command, text=True).split(), ["1", "3"])

    def start_recording(self, bus, **options):
        command = ["record", "--bus", bus, "--id", 1, "--for", 600, "-o", "s.db"]
        process = self.start(*command, **options)
        wait_for((self.folder / "s.db-wal").exists)
        return process

    def count_samples(self):
        return self.json("info", "s.db")["samples"]

    def test_interrupted_recording_is_whole(self):
        recorder = self.start_recording(self.simulate("1:lk-can"))
        wait_for(self.count_samples)
        command = ["record", "--bus", "sim:can", "--for", 1, "-o", "s.db", "--force"]
        self.assertIn("being recorded", self.cli(*command, status=1)[1])
        recorder.send_signal(signal.SIGINT)
        self.assertEqual(recorder.wait(), 0)
        self.assertGreater(self.count_samples(), 0)
        self.assertEqual([path.name for path in self.folder.glob("s.db*")], ["s.db"])

    def test_unplug(self):
        bus = self.simulate("1:lk-rs485")
        recorder = self.start_recording(bus)
        wait_for(self.count_samples)
        self.assertIn("in use", self.cli("scan", "--bus", bus, status=1)[1])
        self.simulator.kill()
        complaint = next(line for line in recorder.stderr if "adapter" in line)
        self.assertIn("was disconnected", complaint)
        recorder.terminate()
        self.assertEqual(recorder.wait(), 1)
        self.assertGreater(self.count_samples(), 0)

    def test_full_disk(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

        recorder = self.start_recording("sim:can", preexec_fn=limit)
        self.assertIn("Samples lost", recorder.stderr.readline())
        recorder.terminate()
        self.assertEqual(recorder.wait(), 1)

    def test_profile(self):
        motor = ["--bus", "sim:rs485", "--id", 4]
        self.assertEqual(self.json("profile", *motor)["suggested_ratio"], 10)
        self.cli("profile", *motor, "--name", '膝 "x"', "--ratio", 10, "--max-speed", 50)
        self.cli("status", *motor, "--ratio", 3)
        profile = self.json("profile", *motor)
        self.assertEqual((profile["name"], profile["ratio"]), ('膝 "x"', 10))
        self.assertEqual(profile["envelope"]["max_speed"], 50)
        self.assertIsNone(profile["torque_constant"])
        self.cli("profile", *motor, "--ratio", "25:2", "--torque-constant", "0,2")
        profile = self.json("profile", *motor)
        self.assertEqual((profile["ratio"], profile["torque_constant"]), (12.5, 0.2))


class MistakeTest(CliTest):
    def test_one_line_names_the_cause(self):
        (self.folder / "taken").write_text("mine")
        one = "--bus sim:can --id 1"
        for command, status, part in [
            ("spin", 2, "no command “spin”"),
            ("scan", 2, "--bus"),
            ("scan --bus usb:0", 2, "usb"),
            ("scan --bus sim:can --ids 0-40", 2, "1 to 32"),
            ("scan --bus sim:can --fast", 2, "--fast"),
            ("scan --bus rs485:no-such-port", 1, "no-such-port"),
            ("status --bus sim:can", 2, "--id"),
            ("status --bus sim:can --id 33", 2, "1 to 32"),
            ("status --bus sim:can --id 20", 1, "No motor with ID 20"),
            (f"status {one} --protocol lk-rs485", 2, "cannot be used on CAN"),
            (f"status {one} --ratio 0", 2, "gear ratio"),
            (f"status {one} --series xl", 2, "mf, mg"),
            (f"get {one} speed.kq", 2, "speed.kp, speed.ki"),
            (f"set {one} speed.kp=1", 2, "--ram"),
            (f"set {one} speed.kp --ram", 2, "NAME=VALUE"),
            (f"set {one} speed.kp=inf --ram", 2, "finite"),
            (f"set {one} speed.kp=2001 --ram", 2, "0 to 2000"),
            (f"move {one} --speed 1 --to 2", 2, "Give one of"),
            (f"move {one} --speed 1 --for 0", 2, "--for"),
            (f"move {one} --speed 1081 --yes", 2, "max-speed"),
            (f"move {one} --to 1 --travel-min 5 --travel-max 4", 2, "below the highest"),
            (f"step {one} --loop speed --size 0", 2, "other than 0"),
            (f"backup {one} -o taken", 2, "--force"),
            (f"backup {one} -o nowhere/b.ini", 1, "nowhere/b.ini"),
            (f"restore {one} taken --ram", 2, "line 1"),
            (f"record {one} --for 1 -o taken", 2, "--force"),
            (f"record {one} --for 1 -o nowhere/s.db", 1, "nowhere/s.db"),
            (f"record {one} --for 1 --rate fast -o s.db", 2, "--rate"),
            ("info taken", 1, "not a Servobench session"),
            ("info missing", 1, "missing"),
            ("simulate --on pty --motor 1:lk-can --motor 2:lk-rs485", 2, "lk-rs485"),
        ]:
            with self.subTest(command):
                output, message = self.cli(*command.split(), status=status)
                self.assertEqual((output, message.count("\n")), ("", 1), message)
                self.assertIn(part, message)
        self.assertEqual((self.folder / "taken").read_text(), "mine")
        self.assertFalse((self.folder / "missing").exists())

    def test_every_command_has_help(self):
        lines = self.cli("--help")[0].splitlines()
        names = [line.split()[0] for line in lines if line.startswith("  ") and "--bus" not in line]
        self.assertIn("simulate", names)
        for name in names:
            self.assertIn(f"servobench-cli {name} ", self.cli(name, "--help")[0])


if __name__ == "__main__":
    tap.main()
