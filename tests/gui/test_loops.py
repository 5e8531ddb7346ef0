"""Sweeps and automatic tuning, in the real window and against the built-in simulator."""

import csv
import subprocess

import tap
from harness import WindowTest, wait_for

SPEED_SWEEP = (3, "Speed sweep")
TUNE_SPEED = (5, "Tune speed")
TUNING_S = 130


class LoopTest(WindowTest):
    def begin(self, test, button):
        window = self.open_window("--bus", "sim:can")
        window.select_motor(window.find("Motor 2", "list item", partial=True).name)
        window.find("speed.ki in RAM: 150", "label")
        window.choose("Test", *test)
        window.press("Arm…")
        window.press("Arm")
        window.press(button)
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

    def test_sweep_fills_in_and_is_kept_when_cut_short(self):
        window = self.begin(SPEED_SWEEP, "Sweep… (F8)")
        window.find("Bode Plot")
        window.find_text("Run 1: Bandwidth")
        window.press("End the Test")
        window.find("Sweep… (F8)", "push button")
        points = window.wait_for_rows("SELECT hz FROM sweep_points WHERE run = 1")
        self.assertEqual(points[0], (0.8,))
        self.check_picture(window)

        window.key("ctrl+e")
        window.find("The sweeps’ points, as CSV")
        window.key("Down", "Down", title="Export the Session")
        window.press("Export…")
        window.choose_file("Export", self.home / "sweeps.csv")
        wait_for((self.home / "sweeps.csv").exists, "the table")
        with open(self.home / "sweeps.csv", encoding="utf-8") as table:
            rows = list(csv.DictReader(table))
        self.assertEqual([(row["kp"], row["ki"]) for row in rows], [("12", "150")] * len(points))

    def test_better_gains_are_only_offered(self):
        window = self.begin(TUNE_SPEED, "Autotune… (F8)")
        window.find("Keep in RAM", timeout_s=TUNING_S)
        window.find_text("Better gains: speed.kp=")
        window.find_text("Run 2: rise")
        window.find("speed.ki in RAM: 150", "label")
        window.press("Keep in RAM")
        [(kp,)] = window.wait_for_rows(
            "SELECT value FROM run_gains WHERE run = 2 AND name = 'speed.kp'"
        )
        window.find(f"speed.kp in RAM: {kp:g}", "label")
        self.assertEqual(window.query("SELECT 1 FROM events WHERE store = 'rom'"), [])

    def test_escape_puts_the_first_gains_back(self):
        window = self.begin(TUNE_SPEED, "Autotune… (F8)")
        window.wait_for_rows("SELECT 1 FROM events WHERE kind = 'write'")
        window.key("Escape")
        window.find_text("The original gains are back in RAM.")
        window.find("speed.ki in RAM: 150", "label")
        window.find("Arm…", "push button")


if __name__ == "__main__":
    tap.main()
