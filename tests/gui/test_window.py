"""Connecting, scanning, recording and profiles, in the real window."""

import signal

import tap
from harness import WindowTest, wait_for, xdotool


class WindowCase(WindowTest):
    def test_bench_is_listed_and_recorded(self):
        window = self.open_window("--bus", "sim:can")
        window.find("Motor 4 (At rest)", "list item")
        window.find_text("Fault: Over-temperature")
        window.find_text("104 °C")
        window.find_text("MyActuator")
        self.assertEqual(len(window.look("Simulated", "label")), 4)
        self.assert_controls_are_named(window)
        window.wait_for_rows("SELECT 1 FROM samples WHERE motor_id = 4")

        window.close(signal.SIGINT)
        self.assertRegex(window.messages, r"^\[.*\] Servobench .*, GTK 4\.\d+.*, libadwaita 1")
        self.assertEqual(window.query("PRAGMA integrity_check"), [("ok",)])
        self.assertEqual(
            window.query("SELECT DISTINCT motor_id FROM samples ORDER BY 1"),
            [(1,), (2,), (3,), (4,)],
        )

    def test_start_page_connects_and_lists_the_session(self):
        window = self.open_window()
        self.assertFalse(window.find("Scan", "push button").is_sensitive())
        window.press("Connect to sim:rs485", partial=True)
        window.wait_for_rows("SELECT 1 FROM samples WHERE protocol = 'haitai-rs485'")
        window.key("ctrl+d")
        window.press("Replay ", partial=True)
        window.find_text(f"Replay of {window.sessions()[0].name}")
        rows = window.look("Motor ", "list item", partial=True)
        self.assertIn("Haitai 4310", "".join(row.get_description() for row in rows))
        self.assert_controls_are_named(window)
        window.key("ctrl+q", title="Servobench Replay")
        window.close(None)

    def test_chooser_changes_the_bus(self):
        simulator = self.simulate("--motor", "9:rmd-can")
        window = self.open_window("--bus", "sim:can")
        window.press("Bus")
        window.set_text("Bus Name", simulator.bus)
        self.assert_controls_are_named(window)
        window.press("Connect to the Typed Bus")
        window.await_motors([9])
        self.assertEqual(window.look("Motor 1 (Well tuned)"), [])
        self.assertEqual(len(window.sessions()), 2)

    def test_size_bus_and_units_are_remembered(self):
        simulator = self.simulate("--motor", "1:rmd-can")
        window = self.open_on(simulator)
        xdotool("windowsize", "--sync", window.find_toplevel(), 1350, 800)
        window.press("Channels")
        window.press("Turns per Minute")
        window.key("Escape", title=None)
        wait_for(lambda: "rpm" in window.find("Scope").get_description(), "the lane in rpm")
        window.key("ctrl+question")
        window.find_toplevel("Shortcuts")
        window.close()

        window = self.open_window()
        self.assertIn("1350x800", xdotool("getwindowgeometry", window.find_toplevel()))
        window.press(f"Connect to {simulator.bus.split('@')[0]}", partial=True)
        window.await_motors([1])
        wait_for(lambda: "rpm" in window.find("Scope").get_description(), "the lane in rpm")

    def test_bad_bus_name_and_bad_file(self):
        (self.home / "<b>&.db").write_text("This is no database, but it is long enough for one.")
        window = self.open_window("--bus", "<i>usb&", str(self.home / "<b>&.db"))
        window.find_text("“<i>usb&” is not a bus name")
        window.find_text("Cannot Read the File")
        window.find_text("<b>&.db")
        self.assertEqual(window.sessions(), [])

    def test_unplug_and_return(self):
        simulator = self.simulate("--motor", "1:lk-rs485")
        window = self.open_on(simulator)
        window.find_text("30 °C")
        simulator.unplug()
        window.find_text("Link lost")
        window.wait_until_gone("Online", "label")
        window.wait_until_gone("30 °C")

        simulator.plug()
        window.wait_until_gone("Link lost", partial=True)
        window.wait_for_rows(
            "SELECT 1 FROM samples, events WHERE kind = 'link-back' AND time_s > time_us / 1e6"
        )

    def test_empty_scan_says_what_to_check(self):
        window = self.open_window("--bus", self.open_wire("rs485"))
        window.find_text("Nothing answers. Check the motor’s power")
        window.press("Search Other Bit Rates")
        window.press("Cancel Scan")
        window.find_text("Scan Cancelled")

    def test_another_controller_holds_the_scan_back(self):
        sent = bytearray()

        def poll_motor_1(data):
            sent.extend(data)
            return bytes.fromhex("3E 9C 01 00 DB  3E 9C 01 07 E2 1E 00 00 00 00 00 00 1E")

        window = self.open_window("--bus", self.open_wire("rs485", poll_motor_1))
        window.find_text("Another controller is talking")
        self.assertEqual(sent, b"")
        window.press("Scan Anyway")
        wait_for(lambda: sent, "the scan's requests")

    def test_unidentified_device_takes_a_named_protocol(self):
        unread = bytearray()

        def answer_with_no_voltage(data):
            *lines, unread[:] = (unread + data).split(b"\r")
            return b"".join(
                line[:7] + b"1E000000000000\r" if line.startswith(b"t14189") else b"\r"
                for line in lines
            )

        window = self.open_window("--bus", self.open_wire("slcan", answer_with_no_voltage))
        window.find_text("141: 9A 1E 00")
        window.press("Choose Protocol")
        window.find("rmd-can", "label")
        window.key("Return", title=None)
        window.find("Motor 1", "list item")
        window.wait_until_gone("ID 1")

    def test_recording_trouble_stays_in_view(self):
        (self.home / "data").write_text("A file where the folder should be.")
        window = self.open_window("--bus", "sim:can")
        window.find("Motor 1 (Well tuned)", "list item")
        window.find_text("Recording problem: Cannot create the folder")

    def test_profile_with_markup_is_plain_and_remembered(self):
        name = "<b>Hip & _knee"
        window = self.open_window("--bus", "sim:rs485")
        window.select_motor("Motor 4 (Geared)")
        window.press("Profile…")
        window.find_text("Without it, angles and speeds are shown at the rotor")
        window.set_text("Name", name, partial=True)
        window.set_text("Gear ratio", "-3", partial=True)
        window.find_text("“-3” is not a gear ratio")
        wait_for(lambda: not window.find("Save", "push button").is_sensitive(), "Save to be off")
        self.assert_controls_are_named(window)
        window.press("10:1", partial=True)
        window.press("Save")
        window.find(name, "label")
        window.wait_for_rows("SELECT 1 FROM motors WHERE name = ? AND ratio = 10", name)
        window.close()

        self.open_window("--bus", "sim:rs485").find(f"Motor 4 ({name})", "list item")


if __name__ == "__main__":
    tap.main()
