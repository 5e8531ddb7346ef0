"""The Tune page, in the real window and against the served simulator."""

import collections

import tap
from harness import WindowTest, wait_for, xdotool

# Where a request has its command byte, the commands that write each store, and what a write to
# each is reported as. A store that cannot be read is unverified.
Wire = collections.namedtuple("Wire", "command_at ram rom ram_result rom_result")
WIRES = {
    "rmd-can": Wire(0, {0x31, 0x34}, {0x32}, "read-back", "unverified"),
    "lk-can": Wire(0, {0xC1}, {0x42, 0x44}, "read-back", "read-back"),
    "lk-rs485": Wire(1, {0x42}, {0x44}, "read-back", "unverified"),
    "haitai-rs485": Wire(3, {0x0D, 0x57}, {0x0E, 0x0F}, "unverified", "read-back"),
}


class TuneCase(WindowTest):
    def connect(self, kind, *more_motors):
        self.wire = WIRES[kind]
        self.simulator = self.simulate("--motor", f"1:{kind}", *more_motors)
        self.window = self.open_on(self.simulator)
        self.window.show_view("Tune")
        self.entry = self.window.find("Speed Kp", "text")
        self.original = self.get_text()

    def get_text(self):
        return self.entry.get_text()

    def edit(self, text):
        self.entry.set_text(text)

    def count_frames(self, commands):
        sent = self.window.query("SELECT data FROM frames WHERE flags & 1")
        return sum(data[self.wire.command_at] in commands for (data,) in sent)

    def wait_for_write(self, store, value):
        """Once its event is in the session, so is every frame before it."""
        return self.window.wait_for_rows(
            "SELECT result FROM events WHERE parameter = 'speed.kp' AND kind = 'write'"
            " AND store = ? AND abs(new_value - ?) < 1e-6",
            store,
            float(value),
        )

    def wait_for_ram(self, value):
        self.assertEqual(self.wait_for_write("ram", value)[-1], (self.wire.ram_result,))
        self.window.find(f"Speed Kp in RAM: {value}")
        self.assertEqual(self.get_text(), value)

    def tune_and_save(self, kind, typed, value):
        self.connect(kind)
        window = self.window

        self.edit(typed)
        window.press("Save to ROM…")
        window.find_text("Save to ROM?")
        window.press("Cancel")
        window.wait_until_gone("Save to ROM?")
        window.press("Apply")
        self.wait_for_ram(value)
        self.assertEqual(self.count_frames(self.wire.rom), 0)

        window.press("Save to ROM…")
        window.find(f"→ {value}", "label")
        window.press("Save")
        self.assertEqual(self.wait_for_write("rom", value), [(self.wire.rom_result,)])
        self.assertEqual(self.count_frames(self.wire.rom), 2 if kind == "lk-can" else 1)
        self.assertEqual(len(list(self.home.glob("data/servobench/backups/*.ini"))), 1)

    def test_rmd_can_and_a_cancelled_check(self):
        self.tune_and_save("rmd-can", "61", "61")
        self.window.press("Cycle the Power")
        self.window.press("Cancel Check")
        self.window.find_text("The check was cancelled.")
        self.window.find("Check…", "push button")

    def test_lk_rs485_and_disconnecting_during_a_check(self):
        self.tune_and_save("lk-rs485", "61", "61")
        self.window.press("Cycle the Power")
        self.window.find_text("Switch the motor’s power off now.")
        self.window.key("ctrl+d")
        self.window.wait_until_gone("Cancel Check")

    def test_haitai_with_a_comma_and_from_flash_again(self):
        self.tune_and_save("haitai-rs485", "1,25", "1.25")
        self.window.press("Check Later")
        self.edit("0.5")
        self.window.press("Apply")
        self.wait_for_ram("0.5")
        self.window.find_text("Sent to RAM, which cannot be read back")
        self.assertIn("Last written: 0.5", self.entry.get_description())
        self.window.click("Backups and More", "push button")
        self.window.find("Reset RAM to the Values in ROM", partial=True)
        self.window.key("v", title=None)
        self.wait_for_ram("1.25")

    def test_lk_can_and_its_restart_check(self):
        self.tune_and_save("lk-can", "61", "61")
        self.window.press("Restart and Check")
        self.window.find_text("The saved values survived the restart")
        self.assertIn("In ROM: 61, checked after a restart", self.entry.get_description())
        checks = self.window.wait_for_rows("SELECT result FROM events WHERE kind = 'check'")
        self.assertEqual(checks, [("survived",)])

    def test_the_lowest_angle_is_not_shown_as_kept(self):
        self.connect("lk-can")
        window = self.window
        window.press("Limits and Ramps…")
        self.assertEqual(window.find("Lowest angle", "text").get_text(), "None")
        window.find("CAN bit rate", "combo box")
        self.assert_controls_are_named(window)
        for name, text in ("Lowest angle", "-30"), ("Highest angle", "120"):
            window.set_text(name, text)
        window.press("Apply")
        window.find_text("Applied to RAM: Lowest angle = -30°, Highest angle = 120°")

        window.press("Limits and Ramps…")
        window.set_text("Highest angle", "110")
        window.press("Save to ROM…")
        window.find_text("the lowest angle will be -110°, not -30°")
        window.press("Save")
        window.press("Restart and Check")
        window.find_text("Lowest angle is now -110°, not -30°")
        window.press("Limits and Ramps…")
        window.find_text("In ROM: ±110°, checked after a restart. The unit in ROM is assumed.")

    def test_an_unticked_value_is_not_saved(self):
        self.connect("lk-can")
        window = self.window
        self.edit("61")
        window.press("Apply")
        self.wait_for_ram("61")
        window.set_text("Position Kp", "7")
        window.press("Save to ROM…")
        window.find("→ 7", "label")
        window.key("Return", title="Save to ROM.")
        window.wait_until_gone("Save to ROM?")
        self.assertEqual(self.count_frames(self.wire.rom), 0)

        window.press("Save to ROM…")
        window.find("→ 7", "label")
        window.key("shift+Tab", "space", title="Save to ROM.")
        window.find_text("61 is not saved")
        window.press("Save")
        window.find_text("Check the Saved Values?")
        saved = "SELECT parameter, new_value FROM events WHERE kind = 'write' AND store = 'rom'"
        self.assertEqual(window.wait_for_rows(saved), [("position.kp", 7)])

    def test_refusal_enter_undo_and_redo(self):
        self.connect("rmd-can")
        window = self.window
        window.click("Speed Kp", "text")
        self.assertIn("0 to 255", self.entry.get_description())
        window.key("2", "5", "6", "Return")
        window.find_text("Speed Kp cannot be 256")
        for action in "Apply", "Save to ROM…":
            self.assertFalse(window.find(action, "push button").is_sensitive())

        window.key("BackSpace", "Return")
        self.wait_for_ram("25")
        self.assertEqual(self.count_frames(self.wire.ram), 1)
        window.key("alt+z")
        self.wait_for_ram(self.original)
        window.press("Redo")
        wait_for(lambda: self.get_text() == "25", "the redo")
        window.key("Up", "Up", "Next", "Return")
        self.wait_for_ram("17")
        self.assertEqual(self.count_frames(self.wire.ram), 4)

        window.click("Speed Kp", "text")
        window.key("9", "Return")
        self.wait_for_ram("9")
        window.key("Up")
        wait_for(lambda: self.get_text() == "10", "the nudge")
        window.key("7", "Return")
        self.wait_for_ram("7")

    def test_a_drag_is_one_undo_step_and_the_wheel_does_nothing(self):
        self.connect("rmd-can")
        self.window.press("Live")
        self.window.click("Speed Kp, live", "slider")
        xdotool("click", "--repeat", 3, 4)
        self.window.point_at("Speed Kp", "text")
        xdotool("click", "--repeat", 3, 4)
        self.window.point_at("Speed Kp, live", "slider")
        self.assertEqual(self.get_text(), self.original)

        xdotool("mousedown", 1)
        for _ in range(2):
            before = self.get_text()
            xdotool("mousemove_relative", 30, 0)
            wait_for(lambda: self.get_text() != before, "the slide")
        xdotool("mouseup", 1)
        self.window.press("Undo")
        self.wait_for_ram(self.original)
        self.assertFalse(self.window.find("Undo", "push button").is_sensitive())

    def test_a_save_stays_with_its_motor_and_a_failed_edit_stays(self):
        self.connect("rmd-can", "--motor", "2:rmd-can")
        self.edit("61")
        self.window.press("Save to ROM…")
        self.window.find_text("Save to ROM?")
        self.window.select_motor("Motor 2")
        self.window.press("Save")
        self.wait_for_write("rom", 61)
        saves = "SELECT can_id FROM frames WHERE flags & 1 AND substr(data, 1, 1) = x'32'"
        self.assertEqual(self.window.query(saves), [(0x141,)])
        self.window.press("Check Later")

        self.entry = self.window.find("Speed Kp", "text")
        self.edit("62")
        self.window.press("Save to ROM…")
        self.window.find_text("Save to ROM?")
        self.simulator.unplug()
        self.window.press("Save")
        self.window.find_text("The Write Failed")
        self.assertEqual(self.get_text(), "62")
        self.window.find("Speed Kp in RAM: unknown")


if __name__ == "__main__":
    tap.main()
