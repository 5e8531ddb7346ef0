"""Automatic tuning, which takes its whole time here: it is a program of its own for that."""

import json
import signal

import tap
from harness import CliTest


class AutotuneTest(CliTest):
    def test_interrupted_autotune_puts_the_gains_back(self):
        bus = self.simulate("1:lk-can")
        motor = self.motor(bus, "lk-can")
        first = self.json("get", *motor)
        process = self.start("autotune", *motor, "--loop", "speed", "--size", 200, "--yes")
        while "Trial 2" not in (line := process.stderr.readline()):
            self.assertTrue(line, "It ended by itself")
        process.send_signal(signal.SIGINT)
        self.assertIn("The original gains are back in RAM.", process.stderr.read())
        self.assertEqual(process.wait(), 1)
        self.assertEqual(self.json("get", *motor), first)

    def test_autotune(self):
        bus = self.simulate("1:lk-can")
        motor = self.motor(bus, "lk-can")
        self.cli("set", *motor, "--ram", "speed.kp=60", "speed.ki=300")
        process = self.start(
            "autotune", *motor, "--loop", "speed", "--size", 360, "--yes", "--json"
        )
        output, messages = process.communicate(timeout=150)
        self.assertEqual(process.returncode, 0, messages)
        result = json.loads(output)
        before, after = result["before"], result["after"]
        self.assertEqual((before["gains"]["speed.kp"], before["gains"]["speed.ki"]), (60, 300))
        self.assertGreater(before["overshoot_pct"], 15)
        self.assertLess(after["overshoot_pct"], 10)
        self.assertTrue(result["improved"] and result["kept"])
        step = self.json("step", *motor, "--loop", "speed", "--size", 360, "--for", 0.1, "--yes")
        self.assertEqual(step["gains"], after["gains"])


if __name__ == "__main__":
    tap.main()
