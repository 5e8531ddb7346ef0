"""Each wizard, health, the trace and listening, in the real window."""

import contextlib
import pathlib
import shutil
import time

import places
import tap
from harness import WindowTest, wait_for, xdotool

VERDICTS = "SELECT result FROM events WHERE kind = ? AND result IS NOT NULL"
FIXTURES = pathlib.Path(__file__).resolve().parent.parent / "fixtures"


class CommissionTest(WindowTest):
    def begin(self, bus="sim:can", motor="Motor 1 (Well tuned)"):
        window = self.open_window("--bus", bus)
        window.select_motor(motor)
        window.key("Escape")
        window.wait_for_rows("SELECT 1 FROM events WHERE text LIKE '%: stopped.'")
        window.show_view("Commission")
        return window

    def choose_step(self, window, title):
        window.find(title, "list item").select()

    def assert_verdict(self, window, kind, verdict):
        self.assertEqual(window.wait_for_rows(VERDICTS, kind)[-1], (verdict,))

    def test_calibration_and_change_of_id(self):
        window = self.begin()
        self.assert_controls_are_named(window)
        self.choose_step(window, "Encoder Calibration")
        window.press("Calibrate…")
        self.assertFalse(window.find("Calibrate", "push button").is_sensitive())
        window.click("The shaft is free to turn, with no load on it.", "check box")
        window.press("Calibrate")
        window.find_text("its calibration succeeded")
        self.assert_verdict(window, "calibration", "verified")
        window.press("Done")
        window.find("Check Encoder…", "push button")
        window.find_text("2 of 5 done")

        self.choose_step(window, "ID and Bit Rate")
        window.set_text("New ID", "1.5")
        window.press("Change…")
        window.find_text("a whole number from 1 to 32")
        window.set_text("New ID", "2")
        window.press("Change…")
        window.find_text("ID 2 is taken")
        window.press("Back")
        window.set_text("New ID", "9")
        window.press("Change…")
        window.press("Save to ROM")
        # The click comes late, when the step has changed.
        next_step = window.find("Report", "list item")
        window.press("Done")
        next_step.select()
        self.assert_verdict(window, "readdress", "verified")
        time.sleep(0.5)
        self.assertTrue(window.find("Motor 9 (Well tuned)", "list item").is_selected())

    def test_encoder_check_finds_the_gear_ratio(self):
        window = self.begin("sim:rs485", "Motor 4 (Geared)")
        self.choose_step(window, "Encoder Calibration")
        window.find_text("This motor has no calibration command")
        self.assertEqual(window.look("Calibrate…", "push button"), [])
        self.choose_step(window, "Encoder Check")
        window.press("Check Encoder…")
        window.press("Start")
        window.press("Simulate a Turn by Hand")
        window.find_text("turn it back")
        window.press("Simulate a Turn by Hand")
        window.press("Save to Profile")
        window.wait_for_rows("SELECT 1 FROM motors WHERE motor_id = 4 AND ratio = 10")

    def test_escape_ends_a_check_under_power(self):
        window = self.begin(motor="Motor 4 (At rest)")
        speed = "SELECT speed_dps FROM samples WHERE motor_id = 4 ORDER BY time_s DESC LIMIT 1"
        window.click("Under power", "list item")
        window.press("Check Encoder…")
        window.click("The output shaft is free to make a full turn.", "check box")
        window.press("Turn Motor")
        wait_for(lambda: window.query(speed)[0][0] > 30, "it to turn")
        window.key("Escape")
        window.find("Try Again", "push button")
        wait_for(lambda: abs(window.query(speed)[0][0]) < 5, "it to rest")

    def test_zero_is_verified_after_a_power_cycle(self):
        window = self.begin()
        self.choose_step(window, "Zero Position")
        window.press("Set Zero…")
        window.press("Use This Position")
        window.press("Set Zero")
        window.find("Simulate a Power Cycle", "push button")
        self.assertEqual(window.look("Not in ROM", "label"), [])
        # A busy computer may have caused some by now.
        errors = window.find_text(" error").name
        window.press("Simulate a Power Cycle")
        window.find_text("After the power cycle the angle reads as zero")
        self.assert_verdict(window, "zero", "verified")
        window.find(errors, "label")

        window.press("Done")
        window.press("Save Report…")
        window.choose_file("Save the Report", self.home / "report.html")
        wait_for((self.home / "report.html").exists, "the report")
        report = (self.home / "report.html").read_text()
        self.assertIn("reads as zero", report)
        self.assertNotRegex(report, "silent|restarted")
        window.find_text("3 of 4 done")

    def test_replacement_starts_afresh(self):
        simulator = self.simulate("--motor", "1:lk-can", "--unique", "--seed", "1")
        self.cli("profile", "--bus", simulator.bus, "--id", 1, "--name", "Knee")
        window = self.open_window("--bus", simulator.bus)
        window.find("Motor 1 (Knee)", "list item")
        window.show_view("Commission")
        self.choose_step(window, "Encoder Calibration")
        window.press("Calibrate…")
        window.click("The shaft is free to turn, with no load on it.", "check box")
        window.press("Calibrate")
        window.press("Done")
        window.find_text("Verified · ")

        simulator.unplug()
        simulator.arguments = (*simulator.arguments[:-1], "2")
        simulator.plug()
        window.find("Motor 1", "list item")
        window.wait_until_gone("Motor 1 (Knee)", "list item")
        window.wait_until_gone("Verified · ", "label", partial=True)

        window.key("F2")
        window.set_text("Serial number on its label", "B-2")
        window.set_text("Name", "Hip")
        self.assert_controls_are_named(window)
        window.press("Save")
        window.find("Motor 1 (Hip)", "list item")
        window.wait_for_rows("SELECT 1 FROM properties WHERE name = 'label.2' AND value = 'B-2'")

    def test_damaged_profile_is_reset(self):
        path = self.home / "config/servobench/motors/lk-can-simulated-1.ini"
        path.parent.mkdir(parents=True)
        path.write_text("[rotor-envelope]\ntravel-mx=90\n")
        window = self.open_window("--bus", "sim:can")
        window.find_text("Profile unknown")
        window.key("F2")
        window.find_text("are unknown")
        window.press("Reset the Profile")
        window.wait_until_gone("Profile unknown", "label", partial=True)
        window.find("Gear ratio", "text")
        self.assertIn("travel-mx", path.with_name(f"{path.name}~").read_text())

    def test_settings_of_the_first_release(self):
        path = self.home / "config/glib-2.0/settings/keyfile"
        path.parent.mkdir(parents=True)
        shutil.copy(FIXTURES / "settings-1.ini", path)
        before = places.describe(path.parent)
        for place in (places.read_only(path.parent), contextlib.nullcontext()):
            with place:
                window = self.open_window()
                size = xdotool("getwindowgeometry", window.find_toplevel())
                self.assertIn("1100x700", size)
                self.assertEqual(places.describe(path.parent), before)
                window.close()
        for line in (FIXTURES / "settings-1.ini").read_text().splitlines():
            self.assertIn(line, path.read_text())

    def test_health_and_trace(self):
        window = self.open_window("--bus", "sim:can")
        window.select_motor("Motor 3 (Over-heated)")
        window.show_view("Diagnose")
        window.find_text("Let it cool")
        window.press("Clear Faults")
        window.find_text("Not cleared: Over-temperature")
        window.press("Bus Trace")
        window.set_text("Trace Filter", "143: 9B")
        window.find_text("Motor 3, clear faults")
        self.assertEqual(window.look("Motor 1, ", "label", partial=True), [])

    def test_listening_plots_and_sends_nothing(self):
        sent = bytearray()

        def poll_motor_1(data):
            sent.extend(data)
            return bytes.fromhex("3E 9C 01 00 DB  3E 9C 01 07 E2 2A 00 00 5A 00 00 00 84")

        window = self.open_window("--listen", "--bus", self.open_wire("rs485", poll_motor_1))
        window.find_text("STOP is unavailable")
        window.find_text("42 °C")
        window.wait_for_rows("SELECT 1 FROM samples WHERE speed_dps = 90")
        self.assertFalse(window.find("STOP", "push button").is_sensitive())
        window.key("Escape", "F5")
        window.close()
        self.assertEqual(sent, b"")


if __name__ == "__main__":
    tap.main()
