"""The scope's commands, units, ranges, statistics and trigger, in the real window."""

import math
import re
import sqlite3
import struct

import tap
from harness import WindowTest, wait_for, xdotool


def describe(window):
    return window.find("Scope").get_description()


def read_number(pattern, text):
    match = re.search(pattern, text)
    return match and float(match[1].replace("−", "-"))


def make_frame(command, data=b""):
    """Of lk-rs485, for ID 1."""
    head = bytes([0x3E, command, 1, len(data)])
    return head + bytes([sum(head) % 256]) + data + (bytes([sum(data) % 256]) if data else b"")


class ScopeTest(WindowTest):
    def open_range_form(self, window):
        """With a click in the second of four lanes, and Enter."""
        area = window.find("Plot area")
        wait_for(lambda: area.get_box().height > 0, "the lanes to be drawn")
        box = area.get_box()
        x, y = box.x + box.width // 2, box.y + box.height * 3 // 8
        xdotool("mousemove", "--window", window.find_toplevel(), x, y, "click", 1)
        window.key("Return")
        window.find("Speed (", "label", partial=True)
        window.find("Lane Maximum", "text")

    def test_range_follows_the_unit_and_is_remembered(self):
        simulator = self.simulate("--motor", "1:rmd-can")
        window = self.open_on(simulator)
        self.open_range_form(window)
        window.set_text("Lane Maximum", "-500")
        window.find_text("The maximum must be above the minimum")
        window.set_text("Lane Maximum", "180")
        window.set_text("Lane Minimum", "-90")
        window.press("Fix Range")
        window.wait_until_gone("Lane Maximum")
        window.press("Channels")
        window.press("Radians per Second")
        wait_for(lambda: "rad/s" in describe(window), "the lane in rad/s")
        window.close()

        window = self.open_on(simulator)
        self.open_range_form(window)
        top = float(window.find("Lane Maximum", "text").get_text())
        self.assertAlmostEqual(top, math.pi, places=4)

    def test_replay_measures_torque_from_every_sample(self):
        motor = ["--bus", "sim:can", "--id", 1]
        session = self.home / "long.db"
        self.cli("profile", *motor, "--series", "mg", "--ratio", "6:1", "--torque-constant", 0.5)
        self.cli("record", "--bus", "sim:can", "--ids", 1, "--for", 0.3, "-o", session)
        # Ten minutes, in which one sample in ten is a pulse. Their outline has a far higher mean.
        with sqlite3.connect(session) as db:
            db.executescript(
                """
                DELETE FROM readings; DELETE FROM overview;
                UPDATE connections SET end_us = 600e6;
                WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 60000)
                INSERT INTO readings (time_us, motor, effort, speed_ddps, angle_mdeg)
                SELECT i * 10000, 1, iif(i % 10, 0, 1000), 0, 0 FROM n
                """
            )
            [(pulse_a,)] = db.execute("SELECT max(iq_a) FROM samples")
        db.close()

        window = self.open_window(session)
        window.click("Channels", "push button")
        window.press("Newton Metres")
        wait_for(lambda: "Torque" in describe(window), "the lane of torque")
        window.key("Escape", title=None)
        # The buttons must still work once the scope has moved.
        window.show_view("Tune")
        window.find("Runs", "push button")
        self.assertTrue(window.find("Play", "push button").is_sensitive())
        window.press("Cursors")
        figures = wait_for(
            lambda: re.search(r"Torque.*Mean [\d.]+.*", describe(window)), "the torque's mean"
        )[0]
        pulse_nm = pulse_a * 0.5 * 6
        self.assertAlmostEqual(read_number(r"Mean ([\d.]+)", figures), pulse_nm / 10, delta=0.01)
        self.assertAlmostEqual(
            read_number(r"RMS ([\d.]+)", figures), pulse_nm / math.sqrt(10), delta=0.01
        )

    def test_listening_shows_the_command_and_catches_a_fault(self):
        faults = [0]

        def robot(sent):
            return (
                make_frame(0xA2, struct.pack("<i", 10000))
                + make_frame(0xA2, struct.pack("<bhhH", 30, 0, 90, 0))
                + make_frame(0x9A)
                + make_frame(0x9A, struct.pack("<b5xB", 30, faults[0]))
            )

        window = self.open_window("--listen", "--bus", self.open_wire("rs485", robot))
        for pattern in (r"Commanded 100 °/s", r"Following error, speed: .*\b10 °/s"):
            wait_for(lambda: re.search(pattern, describe(window)), pattern)
        for _ in range(4):
            window.press("Zoom In")
        window.click("Trigger", "push button")
        window.find("No trigger")
        window.key("Down", title=None)
        window.find_text("Waiting for a new fault")
        faults[0] = 1
        window.find_text("Captured")


if __name__ == "__main__":
    tap.main()
