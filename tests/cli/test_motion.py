"""Moving motors, and that motion never outlives the program."""

import json
import os
import pathlib
import signal
import subprocess

import tap
from harness import CLI, PROTOCOLS, CliTest, query, wait_for
from terminal import Tap

# What a speed command and a stop look like on the adapter's side, for motor 1.
CAN = (b"t1418A2", b"t14188100000000000000\r")
FRAMES = {
    "rmd-can": CAN,
    "lk-can": CAN,
    "lk-rs485": (bytes.fromhex("3E A2 01 04 E5"), bytes.fromhex("3E 81 01 00 C0")),
    "haitai-rs485": (bytes.fromhex("01 54 02 F4 01"), bytes.fromhex("01 50 00")),
}


def list_children(pid):
    lists = pathlib.Path(f"/proc/{pid}/task").glob("*/children")
    return [int(child) for path in lists for child in path.read_text().split()]


def has_ended(pid):
    try:
        return pathlib.Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z"
    except OSError:
        return True


class MotionTest(CliTest):
    def test_needs_consent(self):
        bus, terminal = self.tap(self.simulate("1:lk-can"))
        _, message = self.cli("move", *self.motor(bus, "lk-can"), "--to", -90, status=2)
        self.assertIn("a travel of -90.0°", message)
        self.assertNotRegex(terminal.heard, b"t1418[8A]")

    def test_move(self):
        for protocol in PROTOCOLS:
            with self.subTest(protocol):
                motor = self.motor(self.simulate(f"1:{protocol}"), protocol) + ["--ratio", 2]
                self.cli("switch", *motor, "off")
                self.cli("move", *motor, "--by", 20, "--yes")
                self.assertAlmostEqual(self.json("status", *motor)["position_deg"], 20, delta=0.5)

    def test_trip(self):
        motor = self.motor(self.simulate("1:lk-can"), "lk-can")
        self.cli("profile", *motor, "--travel-max", 45)
        _, message = self.cli("move", *motor, "--speed", 90, "--for", 60, "--yes", status=1)
        self.assertIn("travel-max is 45", message)
        self.assertLess(abs(self.json("status", *motor)["speed_dps"]), 10)

    def test_never_turns(self):
        motor = self.motor(self.simulate("1:lk-can", options=["--never-turns"]), "lk-can")
        _, message = self.cli("move", *motor, "--speed", 90, "--for", 0.5, "--yes", status=1)
        self.assertIn("does not turn", message)

    def test_restart_voids_a_step_and_the_remembered_gains(self):
        bus = self.simulate("1:haitai-rs485", options=["--brown-out-every", 2])
        motor = self.motor(bus, "haitai-rs485")
        self.cli("set", *motor, "--ram", "speed.kp=3")
        step = ["step", *motor, "--loop", "speed", "--size", 200, "--for", 5, "--yes"]
        self.assertIn("motor restarted", self.cli(*step, status=1)[1])
        gain = self.json("get", *motor, "speed.kp")["parameters"]["speed.kp"]
        self.assertEqual(gain["ram_state"], "unreadable")

    def test_stop_owns_up_to_what_it_cannot_stop(self):
        bus = self.simulate("1:lk-can", "2:myactuator-v3")
        output, message = self.cli("stop", "--bus", bus, "--json", status=1)
        self.assertIn("ID 2 may still be running", message)
        self.assertTrue(json.loads(output)["motors"][0]["stopped"])
        self.cli("stop", "--bus", bus, "--id", 1)

    def test_position_is_carried_over_or_confirmed(self):
        motor = self.motor(self.simulate("1:lk-can"), "lk-can")
        self.cli("profile", *motor, "--ratio", 10, "--travel-max", 100)
        self.cli("move", *motor, "--to", 50, "--yes")
        self.cli("switch", *motor, "off")
        moved = self.json("move", *motor, "--to", 50, "--yes")
        self.assertAlmostEqual(moved["from_deg"], 50, delta=0.1)
        self.assertAlmostEqual(self.json("position", *motor)["drive_position_deg"], 14, delta=0.1)

        [record] = (self.folder / "STATE/servobench/positions").iterdir()
        record.write_text("")
        self.assertIsNone(self.json("status", *motor)["position_deg"])
        self.assertIn("unknown", self.cli("move", *motor, "--to", 0, "--yes", status=2)[1])
        self.assertIn("14.0° or 50.0°", self.cli("position", *motor, "--near", 30, status=2)[1])
        confirmed = self.json("position", *motor, "--near", 45)
        self.assertAlmostEqual(confirmed["position_deg"], 50, delta=0.1)

    def test_shaft_moves_during_the_question(self):
        bus, terminal = self.tap(self.simulate("1:lk-can", options=["--moving"]))
        keyboard, stdin = os.openpty()
        self.addCleanup(os.close, keyboard)
        process = self.start("move", *self.motor(bus, "lk-can"), "--turn", 10, stdin=stdin)
        os.close(stdin)
        self.assertIn("a travel of", process.stderr.readline())
        with self.assertRaises(subprocess.TimeoutExpired):
            process.wait(0.7)
        os.write(keyboard, b"y\n")
        self.assertIn("has changed since it was shown", process.stderr.read())
        self.assertEqual(process.wait(), 2)
        self.assertNotRegex(terminal.heard, b"t1418[8A]")

    def test_step_returns_and_names_its_limit(self):
        figures = self.json(
            "step", "--bus", "sim:can", "--id", 4, "--loop", "position", "--size", 90, "--for", 1,
            "--max-speed", 200, "--return", "--yes", "--session", "s.db",
        )
        self.assertEqual(figures["limited_by"], {"speed-cap": 180})
        angles = query(
            self.folder / "s.db", "SELECT position_deg FROM samples WHERE position_deg NOT NULL"
        )
        self.assertGreater(max(angles)[0] - angles[0][0], 85)
        self.assertAlmostEqual(angles[-1][0], angles[0][0], delta=1)

    def test_step(self):
        figures = self.json(
            "step", "--bus", "sim:can", "--id", 2, "--loop", "speed",
            "--size", -300, "--repeat", 2, "--yes", "--session", "s.db",
        )
        self.assertGreater(figures["overshoot_pct"], 40)
        steps = [(run["from"], run["to"]) for run in figures["runs"]]
        self.assertEqual(steps, [(0, -300), (-300, 0)])
        kept = query(
            self.folder / "s.db",
            "SELECT overshoot_pct, value FROM runs JOIN run_gains ON run = id "
            "WHERE name = 'speed.ki'",
        )
        self.assertAlmostEqual(kept[0][0], figures["overshoot_pct"], 5)
        self.assertEqual(kept[1][1], 150)

    def test_sweep_is_kept_exported_and_reported(self):
        result = self.json(
            "sweep", "--bus", "sim:can", "--id", 2, "--loop", "speed",
            "--size", 180, "--from", 4, "--to", 21, "--yes", "--session", "s.db",
        )
        self.assertAlmostEqual(result["bandwidth_hz"], 11.7, delta=1.2)
        self.assertGreater(result["peak_db"], 6)
        self.assertEqual(result["gains"]["speed.ki"], 150)
        points = result["points"]
        self.assertEqual(points[0]["hz"], 4)

        written = self.json("export", "s.db", "--sweeps", "-o", "s.csv")
        self.assertEqual(written["points"], len(points))
        header, first, *_ = (self.folder / "s.csv").read_text().splitlines()
        row = dict(zip(header.split(","), first.split(",")))
        self.assertEqual((row["loop"], row["kp"], row["ki"]), ("speed", "12", "150"))
        self.assertAlmostEqual(float(row["phase_deg"]), points[0]["phase_deg"], 4)

        self.cli("report", "s.db", "-o", "s.html")
        page = (self.folder / "s.html").read_text(encoding="utf-8")
        self.assertEqual(page.count("<circle"), 2 * len(points))
        self.assertIn(f"{result['bandwidth_hz']:.3g} Hz", page)


class OutlivingTest(CliTest):
    def spin(self, protocol):
        """Motor 1 is spun by the program. Motor 2 turns by itself, and is none of its business."""
        bus = self.simulate(f"1:{protocol}", f"2:{protocol}", options=["--moving"])
        self.bus, self.terminal = self.tap(bus)
        self.protocol = protocol
        command, self.stop = FRAMES[protocol]
        process = self.start(
            "move", *self.motor(self.bus, protocol), "--speed", 300, "--for", 600, "--yes",
            start_new_session=True,
        )
        wait_for(lambda: command in self.terminal.heard)
        [self.guard] = list_children(process.pid)
        self.assertNotIn(self.stop, self.terminal.heard)
        return process

    def assert_stopped(self):
        wait_for(lambda: has_ended(self.guard))
        self.assertIn(self.stop, self.terminal.heard)
        motor = self.motor(self.bus, self.protocol)
        wait_for(lambda: abs(self.json("status", *motor)["speed_dps"]) < 10)
        self.assertNotRegex(self.terminal.heard, b"t14288|\x3E[\x80\x81]\x02|\x02\x50\x00")

    def test_signals(self):
        numbers = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT)
        for number, protocol in zip(numbers, PROTOCOLS):
            with self.subTest(number):
                process = self.spin(protocol)
                process.send_signal(number)
                self.assertEqual(process.wait(), 1)
                self.assert_stopped()

    def test_kill(self):
        for protocol in PROTOCOLS:
            with self.subTest(protocol):
                os.killpg(self.spin(protocol).pid, signal.SIGKILL)
                self.assert_stopped()

    def test_freeze(self):
        for protocol in PROTOCOLS:
            with self.subTest(protocol):
                process = self.spin(protocol)
                os.killpg(process.pid, signal.SIGSTOP)
                wait_for(lambda: self.stop in self.terminal.heard)
                process.send_signal(signal.SIGCONT)
                self.assertIn("stopped responding", process.communicate()[1])
                self.assertEqual(self.terminal.heard.count(FRAMES[protocol][0]), 1)
                self.assert_stopped()

    def test_kill_with_closed_streams(self):
        self.bus, self.terminal = self.tap(self.simulate("1:lk-can"))
        self.protocol = "lk-can"
        command, self.stop = CAN
        move = [CLI, "move", *self.motor(self.bus, "lk-can"), "--speed", "300", "--yes"]
        for closed in ("<&- >&-", ">&- 2>&-", "<&- >&- 2>&-"):
            self.terminal.heard = b""
            shell = ["sh", "-c", f'exec "$@" {closed}', "sh", *move]
            with subprocess.Popen(shell, env=self.environment, stderr=subprocess.PIPE) as process:
                wait_for(lambda: command in self.terminal.heard)
                [self.guard] = list_children(process.pid)
                process.kill()
            self.assert_stopped()
            self.assertNotIn(b"Motor", self.terminal.heard)

    def test_adapter_comes_back(self):
        served = self.simulate("1:lk-can")
        link = self.folder / "adapter"
        first = Tap(served)
        link.symlink_to(first.path)
        self.bus, self.protocol = f"slcan:{link}@1000000", "lk-can"
        command, self.stop = CAN
        process = self.start("move", *self.motor(self.bus, "lk-can"), "--speed", 300, "--yes")
        wait_for(lambda: command in first.heard)
        link.unlink()
        first.close()
        while "Waiting 5 s" not in (line := process.stderr.readline()):
            self.assertTrue(line, "It ended by itself")
        _, self.terminal = self.tap(served)
        link.symlink_to(self.terminal.path)
        self.assertIn("the motor has stopped", process.stderr.read())
        self.assertEqual(process.wait(), 1)
        self.guard = process.pid
        self.assert_stopped()

    def test_guard_dies(self):
        process = self.spin("lk-can")
        os.kill(self.guard, signal.SIGKILL)
        self.assertIn("guard process has ended", process.communicate()[1])
        self.assert_stopped()


if __name__ == "__main__":
    tap.main()
