"""Driving and step tests, in the real window and against the served simulator."""

import json
import os
import signal
import subprocess

import tap
from harness import WindowTest, wait_for, xdotool

NEWEST_SPEED = "SELECT speed_dps FROM samples ORDER BY time_s DESC LIMIT 1"


class DriveTest(WindowTest):
    def connect(self, protocol):
        self.simulator = self.simulate("--motor", f"1:{protocol}")
        self.window = self.open_on(self.simulator)
        return self.window

    def arm(self):
        self.window.press("Arm…")
        self.window.press("Arm")
        self.window.find("Disarm", "push button")

    def wait_for_speed(self, speed_dps):
        def reached():
            return abs(self.window.wait_for_rows(NEWEST_SPEED)[0][0] - speed_dps) < 10

        wait_for(reached, f"a speed of {speed_dps}")

    def spin(self, protocol):
        window = self.connect(protocol)
        window.press("Drive")
        self.arm()
        window.set_text("Target", "200")
        window.press("Go")
        self.wait_for_speed(200)
        return window

    def is_at_rest(self):
        """Asks the motor itself. The port may still be held."""
        command = [os.environ["SERVOBENCH_CLI"], "status", "--bus", self.simulator.bus]
        result = subprocess.run([*command, "--id", "1", "--json"], capture_output=True, text=True)
        return result.returncode == 0 and abs(json.loads(result.stdout)["speed_dps"]) < 10

    def test_nothing_moves_unarmed_or_outside_the_envelope(self):
        window = self.connect("lk-can")
        window.press("Drive")
        window.press("Arm…")
        window.press("Cancel")
        window.wait_until_gone("Arm Motor 1", partial=True)
        for name in "Go", "Jog Forward":
            self.assertFalse(window.find(name, "push button").is_sensitive())
        self.assertEqual(window.query("SELECT kind FROM events"), [])

        self.arm()
        window.set_text("Target", "1081")
        window.find_text("outside this motor’s safety envelope")
        self.assertFalse(window.find("Go", "push button").is_sensitive())
        window.key("Escape")
        window.find_text("Motor 1 is not armed")
        self.assertEqual(window.query("SELECT 1 FROM events WHERE kind = 'command'"), [])

    def test_jog_ends_on_release_and_on_loss_of_focus(self):
        window = self.connect("rmd-can")
        window.press("Drive")
        self.arm()
        self.addCleanup(xdotool, "mouseup", 1)
        window.key("shift")

        window.point_at("Jog Backward", "push button")
        xdotool("mousedown", 1)
        self.wait_for_speed(-90)
        xdotool("mousemove_relative", 0, 200, "mouseup", 1)
        self.wait_for_speed(0)

        wait_for(lambda: window.find("Jog Forward", "push button").is_sensitive(), "the next jog")
        window.point_at("Jog Forward", "push button")
        xdotool("mousedown", 1)
        self.wait_for_speed(90)
        self.open_window().key("shift")
        self.wait_for_speed(0)
        window.find_text("Motor 1 is ARMED")

    def test_travel_limit_trips(self):
        window = self.spin("lk-rs485")
        window.press("Envelope…")
        window.set_text("Highest angle", "5", partial=True)
        window.press("Save")
        window.find_text("travel-max is 5")
        window.find_text("Motor 1 is not armed")
        self.wait_for_speed(0)

    def test_a_lost_position_is_confirmed_before_arming(self):
        simulator = self.simulate("--motor", "1:lk-can")
        motor = ("--bus", simulator.bus, "--id", 1)
        self.cli("profile", *motor, "--ratio", 10, "--travel-max", 100)
        self.cli("move", *motor, "--to", 50, "--yes")
        simulator.unplug()
        simulator.plug()
        window = self.window = self.open_on(simulator)
        window.press("Drive")
        window.find_text("Position unknown")
        window.press("Arm…")
        self.assertEqual(window.look("Arm Motor 1", partial=True), [])

        def give(text):
            window.set_text("The joint is at", text, partial=True)
            window.key("Return", title="Where Is .*")

        window.press("Confirm Position…")
        give("level")
        self.assertFalse(window.find("Confirm", "push button").is_sensitive())
        give("54")
        window.find_text("at 36.0° or 72.0°, but not at 54°")
        # The second corrects the first.
        for typed, angle in ("40", "36.0°"), ("70,5", "72.0°"):
            window.press("Confirm Position…")
            give(typed)
            window.find_text(f"confirmed as {angle}")
        self.arm()

    def test_nothing_starts_during_or_after_a_check_of_rom(self):
        window = self.connect("rmd-can")
        self.arm()
        window.set_text("speed.kp", "61")
        for name in "Save to ROM…", "Save", "Cycle the Power", "Drive":
            window.press(name)
        window.find_text("Motor 1 awaits a power cycle")
        window.set_text("Target", "200")
        window.click("Go", "push button")
        window.key("F8")
        window.press("Commission")
        self.assertFalse(window.find("Under Power…", "push button").is_sensitive())

        for name in "Tune", "Cancel Check", "Drive":
            window.press(name)
        window.set_text("Target", "100")
        window.press("Go")
        self.wait_for_speed(100)
        commands = window.query("SELECT text FROM events WHERE kind = 'command'")
        self.assertEqual(commands, [("Motor 1: Turn at 100 °/s.",)])

    def test_closing_stops(self):
        window = self.spin("rmd-can")
        window.key("ctrl+q")
        window.close(None)
        self.assertTrue(window.query("SELECT 1 FROM events WHERE kind = 'stopped'"))
        wait_for(self.is_at_rest, "rest")

    def test_sigterm_stops(self):
        window = self.spin("haitai-rs485")
        window.close(signal.SIGTERM)
        self.assertTrue(window.query("SELECT 1 FROM events WHERE kind = 'stopped'"))
        wait_for(self.is_at_rest, "rest")

    def test_sigkill_stops(self):
        window = self.spin("lk-can")
        window.process.kill()
        window.process.wait()
        window.log.close()
        wait_for(self.is_at_rest, "rest")

    def test_steps_are_listed_and_their_gains_come_back(self):
        window = self.connect("lk-can")
        self.arm()
        window.set_text("Step Length", "0,5")
        window.key("F8")
        window.find_text("Run 1: rise")
        window.set_text("speed.kp", "80")
        window.press("Apply to RAM")
        window.find("speed.kp in RAM: 80", "label")
        window.press("Step (F8)")
        window.find_text("Run 2: rise")
        runs = window.wait_for_rows(
            "SELECT value, rise_time_s FROM runs JOIN run_gains ON run = id "
            "WHERE name = 'speed.kp' AND (SELECT count(*) FROM runs) = 2 ORDER BY id"
        )
        self.assertEqual([gain for gain, _ in runs], [40, 80])
        self.assertLess(runs[1][1], runs[0][1])

        window.find("Run 1: rise", "list item", partial=True).select()
        window.press("Run 1’s Gains to RAM")
        window.find("speed.kp in RAM: 40", "label")

    def test_gains_change_during_a_square_wave(self):
        window = self.connect("rmd-can")
        self.arm()
        window.set_text("Step Length", "0.3")
        window.press("Square Wave")
        window.wait_for_rows("SELECT 1 FROM runs WHERE from_value = 180 AND to_value = 0")
        window.set_text("speed.kp", "70")
        window.press("Apply to RAM")
        window.wait_for_rows("SELECT 1 FROM run_gains WHERE name = 'speed.kp' AND value = 70")

        window.key("Escape")
        [(stopped_us,)] = window.wait_for_rows("SELECT time_us FROM events WHERE kind = 'stop'")
        window.wait_for_rows("SELECT 1 FROM readings WHERE time_us > ?", stopped_us + 1000000)
        commands = "SELECT 1 FROM frames WHERE flags & 1 AND hex(data) LIKE 'A2%' AND time_us > ?"
        self.assertEqual(window.query(commands, stopped_us), [])


if __name__ == "__main__":
    tap.main()
