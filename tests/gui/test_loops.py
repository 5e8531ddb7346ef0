"""Steps, sweeps and automatic tuning, in the real window and against the built-in simulator."""

import csv
import subprocess

import tap
from harness import WindowTest, wait_for

TUNING_S = 130


class LoopTest(WindowTest):
    def arm(self, test):
        window = self.open_window("--bus", "sim:can")
        window.show_view("Tune")
        window.select_motor(window.find("Motor 2", "list item", partial=True).name)
        window.find("Speed Ki in RAM: 150")
        window.press(test)
        window.press("Arm…")
        window.press("Arm")
        return window

    def begin(self, test):
        window = self.arm(test)
        window.press("Run… (F8)")
        window.find_text("It is stopped if it gets further than")
        self.assertEqual(window.query("SELECT 1 FROM events WHERE kind = 'command'"), [])
        window.press("Start")
        return window

    def check_picture(self, window):
        picture = self.home / "bode.png"
        box = window.find("Bode Plot").get_box()
        window.press("Save the Bode Plot")
        window.choose_file("Save as PNG or SVG", picture)
        wait_for(picture.exists, "the picture")
        # Only a curve has colour: the axes and their text are grey.
        measure = ["-colorspace", "HCL", "-format", "%w %h %[fx:maxima.g]", "info:"]
        width, height, chroma = subprocess.check_output(["convert", picture, *measure]).split()
        self.assertEqual((int(width), int(height)), (2 * box.width, 2 * box.height))
        self.assertGreater(float(chroma), 0.3)

    def test_type_one_key_look(self):
        window = self.arm("Step")
        window.set_text("Step Length", "0,5")
        window.tick("Return to start")
        window.press("Run (F8)")
        window.press("Pin Run 1")
        window.set_text("Speed Kp", "40")
        window.set_text("Position Kp", "90")
        wait_for(window.find("Apply and Run (F8)", "push button").is_sensitive, "the way back")
        window.key("F8")
        window.find("Kp 12 Ki 150 · Position Kp 100", "label")
        window.find("Kp 40 Ki 150 · Position Kp 90", "label")
        runs = window.wait_for_rows(
            "SELECT value, overshoot_pct FROM runs JOIN run_gains ON run = id "
            "WHERE name = 'speed.kp' AND (SELECT count(*) FROM runs) = 2 ORDER BY id"
        )
        self.assertEqual([gain for gain, _ in runs], [12, 40])
        self.assertLess(runs[1][1], runs[0][1])
        self.assertTrue(window.query("SELECT 1 FROM events WHERE raw_target = -180"))
        self.assert_controls_are_named(window)

        window.find("Run 1: rise", "list item", partial=True).select()
        window.press("Run 1’s Gains to Motor 2’s RAM")
        window.find("Speed Kp in RAM: 12")
        window.press("Rename the Run")
        window.set_text("Name of the Run", "<As found>")
        window.press("Rename")
        window.find("Run 1 (<As found>): rise", "list item", partial=True)
        self.assertEqual(window.wait_for_rows("SELECT * FROM run_names"), [(1, "<As found>")])

    def test_gains_change_during_a_square_wave(self):
        window = self.arm("Step")
        window.set_text("Step Length", "0.3")
        window.tick("Square wave")
        window.press("Run (F8)")
        window.wait_for_rows("SELECT 1 FROM runs WHERE from_value = 180 AND to_value = 0")
        window.set_text("Speed Kp", "70")
        window.key("F8")
        window.wait_for_rows("SELECT 1 FROM run_gains WHERE name = 'speed.kp' AND value = 70")

        window.key("Escape")
        [(stopped_us,), *_] = window.wait_for_rows("SELECT time_us FROM events WHERE kind = 'stop'")
        window.wait_for_rows("SELECT 1 FROM readings WHERE time_us > ?", stopped_us + 1000000)
        commands = "SELECT 1 FROM frames WHERE flags & 1 AND hex(data) LIKE 'A2%' AND time_us > ?"
        self.assertEqual(window.query(commands, stopped_us), [])

    def test_sweep_fills_in_and_is_kept_when_cut_short(self):
        window = self.begin("Sweep")
        window.find("Bode Plot")
        window.find_text("Run 1: Bandwidth")
        window.press("End Test")
        window.find("Run… (F8)", "push button")
        points = window.wait_for_rows("SELECT hz FROM sweep_points WHERE run = 1")
        self.assertEqual(points[0], (0.8,))
        self.check_picture(window)

        window.key("ctrl+e")
        window.find("Sweep results (CSV)")
        window.key("Down", "Down", title="Export the Session")
        window.press("Export…")
        window.choose_file("Export", self.home / "sweeps.csv")
        wait_for((self.home / "sweeps.csv").exists, "the table")
        with open(self.home / "sweeps.csv", encoding="utf-8") as table:
            rows = list(csv.DictReader(table))
        self.assertEqual([(row["kp"], row["ki"]) for row in rows], [("12", "150")] * len(points))

    def test_better_gains_are_only_offered(self):
        window = self.begin("Auto")
        window.find_text("Best so far: Speed Kp")
        window.find("Keep in RAM", timeout_s=TUNING_S)
        window.find_text("Better gains: Speed Kp")
        window.find("Run 2: rise", "list item", partial=True)
        window.find("Speed Ki in RAM: 150")
        window.press("Keep in RAM")
        [(kp,)] = window.wait_for_rows(
            "SELECT value FROM run_gains WHERE run = 2 AND name = 'speed.kp'"
        )
        window.find(f"Speed Kp in RAM: {kp:g}")
        self.assertEqual(window.query("SELECT 1 FROM events WHERE store = 'rom'"), [])

    def test_escape_puts_the_first_gains_back(self):
        window = self.begin("Auto")
        window.wait_for_rows("SELECT 1 FROM events WHERE kind = 'write'")
        window.key("Escape")
        window.find_text("The original gains are back in RAM.")
        window.find("Speed Ki in RAM: 150")
        window.find("Arm…", "push button")


if __name__ == "__main__":
    tap.main()
