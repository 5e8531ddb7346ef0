"""Jogging and moving, in the real window and against the served simulator."""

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
        self.show_move()
        return self.window

    def show_move(self):
        self.window.show_view("Tune")
        self.window.press("Move")

    def choose_from_menu(self, name):
        self.window.press("Drive")
        self.window.find(name, "menu item").press()

    def arm(self):
        self.window.press("Arm…")
        self.window.press("Arm")
        self.window.find("Disarm", "push button")

    def wait_for_speed(self, speed_dps):
        def reached():
            return abs(self.window.wait_for_rows(NEWEST_SPEED)[0][0] - speed_dps) < 10

        wait_for(reached, f"a speed of {speed_dps}")

    def hold_jog(self):
        wait_for(self.window.find("Jog Forward", "push button").is_sensitive, "the next jog")
        self.window.point_at("Jog Forward", "push button")
        xdotool("mousedown", 1)
        self.wait_for_speed(90)

    def spin(self, protocol):
        window = self.connect(protocol)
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
        window.find("Arm…", "push button")
        self.assertEqual(window.query("SELECT 1 FROM events WHERE kind = 'command'"), [])

        self.choose_from_menu("Switch Off…")
        window.press("Switch Off")
        window.wait_for_rows("SELECT 1 FROM events WHERE kind = 'switch' AND text LIKE '%off%'")

    def test_jog_ends_on_release_out_of_view_and_on_loss_of_focus(self):
        window = self.connect("rmd-can")
        self.arm()
        self.addCleanup(xdotool, "mouseup", 1)
        window.key("shift")

        window.point_at("Jog Backward", "push button")
        xdotool("mousedown", 1)
        self.wait_for_speed(-90)
        xdotool("mousemove_relative", 0, 200, "mouseup", 1)
        self.wait_for_speed(0)

        hidings = (
            (lambda: window.press("Step"), lambda: window.press("Move")),
            (lambda: window.show_view("Overview"), self.show_move),
            (lambda: window.key("F9"), lambda: window.key("F9")),
        )
        for hide, show in hidings:
            self.hold_jog()
            hide()
            self.wait_for_speed(0)
            xdotool("mouseup", 1)
            show()

        self.hold_jog()
        self.open_window().key("shift")
        self.wait_for_speed(0)
        window.find("Disarm", "push button")

    def test_travel_limit_trips(self):
        window = self.spin("lk-rs485")
        window.press("Safety Envelope…")
        window.set_text("Highest angle", "5", partial=True)
        window.press("Apply")
        window.find_text("angle is 5")
        window.find("Arm…", "push button")
        self.wait_for_speed(0)

    def test_a_lost_position_is_confirmed_before_arming(self):
        simulator = self.simulate("--motor", "1:lk-can")
        motor = ("--bus", simulator.bus, "--id", 1)
        self.cli("profile", *motor, "--ratio", 10, "--travel-max", 100)
        self.cli("move", *motor, "--to", 50, "--yes")
        simulator.unplug()
        simulator.plug()
        window = self.window = self.open_on(simulator)
        self.show_move()
        window.find_text("Position unknown")
        window.press("Arm…")
        self.assertEqual(window.look("Arm Motor 1", partial=True), [])

        def give(text):
            window.set_text("Approximate angle", text, partial=True)
            window.key("Return", title="Confirm the Position.*")

        window.press("Confirm Position…")
        give("level")
        self.assertFalse(window.find("Confirm", "push button").is_sensitive())
        give("54")
        window.find_text("at 36.0° or 72.0°, but not at 54°")
        # The second corrects the first.
        for typed, angle in ("40", "36.0°"), ("70,5", "72.0°"):
            self.choose_from_menu("Confirm Position…")
            give(typed)
            window.find_text(f"confirmed as {angle}")
        self.arm()

    def test_nothing_starts_during_or_after_a_check_of_rom(self):
        window = self.connect("rmd-can")
        self.arm()
        window.set_text("Speed Kp", "61")
        for name in "Save to ROM…", "Save", "Cycle the Power":
            window.press(name)
        window.find_text("Waiting for a power cycle of Motor 1")
        window.set_text("Target", "200")
        window.click("Go", "push button")
        window.key("F8")
        window.show_view("Commission")
        window.find("Encoder Check", "list item").select()
        self.assertFalse(window.find("Check Encoder…", "push button").is_sensitive())

        window.show_view("Tune")
        window.press("Cancel Check")
        self.arm()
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


if __name__ == "__main__":
    tap.main()
