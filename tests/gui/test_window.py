"""Connecting, scanning, recording and profiles, in the real window."""

import os
import signal
import threading
import tty

import tap
from harness import WindowTest, is_sensitive, wait_for

CONTROLS = {"push button", "toggle button", "check box", "combo box", "text", "list", "list item"}


class WindowCase(WindowTest):
    def open_bare_wire(self):
        """An RS485 adapter with nothing on it. Returns its bus name and the far end."""
        far, near = os.openpty()
        tty.setraw(near)
        self.addCleanup(os.close, far)
        self.addCleanup(os.close, near)
        return f"rs485:{os.ttyname(near)}", far

    def assert_controls_are_named(self, window):
        nameless = [
            f"{node.getRoleName()} “{node.name}”"
            for node in window.nodes()
            if node.getRoleName() in CONTROLS and (not node.name or node.name.startswith("Gtk"))
        ]
        self.assertEqual(nameless, [])

    def test_bench_is_listed_and_recorded(self):
        window = self.open_window("--bus", "sim:can")
        window.find("Motor 4 (At rest)", "list item")
        window.find_text("Fault: Over-heated")
        window.find_text("104 °C")
        window.find_text("MyActuator")
        self.assertEqual(len(window.look("Simulated", "label")), 4)
        self.assert_controls_are_named(window)
        window.wait_for_rows("SELECT 1 FROM samples WHERE motor_id = 4")

        window.close(signal.SIGINT)
        self.assertEqual(window.query("PRAGMA integrity_check"), [("ok",)])
        self.assertEqual(
            window.query("SELECT DISTINCT motor_id FROM samples ORDER BY 1"),
            [(1,), (2,), (3,), (4,)],
        )

    def test_start_page_connects_and_lists_the_session(self):
        window = self.open_window()
        self.assertFalse(is_sensitive(window.find("Scan", "push button")))
        window.press("Connect to sim:rs485", partial=True)
        window.wait_for_rows("SELECT 1 FROM samples")
        window.key("ctrl+d")
        window.press("Summary of", partial=True)
        window.find(str(window.sessions()[0]), "label")
        window.find_text("haitai-rs485")
        self.assert_controls_are_named(window)
        window.key("ctrl+q")
        window.close(None)

    def test_bad_bus_name_and_bad_file(self):
        (self.home / "<b>&.db").write_text("This is no database, but it is long enough for one.")
        window = self.open_window("--bus", "<i>usb&", str(self.home / "<b>&.db"))
        window.find_text("“<i>usb&” is not a bus name")
        window.find_text("<b>&.db is not a Servobench session")
        self.assertEqual(window.sessions(), [])

    def test_unplug_and_return(self):
        simulator = self.simulate("--motor", "1:lk-rs485")
        window = self.open_window("--bus", simulator.bus)
        window.find_text("30 °C")
        simulator.unplug()
        window.find_text("Link lost")
        window.wait_until_gone("30 °C")

        simulator.plug()
        window.wait_until_gone("Link lost", partial=True)
        window.wait_for_rows(
            "SELECT 1 FROM samples, events WHERE kind = 'link-back' AND time_s > time_us / 1e6"
        )

    def test_empty_scan_says_what_to_check(self):
        window = self.open_window("--bus", self.open_bare_wire()[0])
        window.find_text("Nothing answers. Check the motor’s power")
        window.press("Search Other Bit Rates")
        window.press("Cancel Scan")
        window.find_text("Scan Cancelled")

    def test_another_controller_holds_the_scan_back(self):
        bus, far = self.open_bare_wire()
        done = threading.Event()

        def poll_motor_1():
            while not done.wait(0.005):
                os.write(far, bytes.fromhex("3E 9C 01 00 DB"))

        os.set_blocking(far, False)
        controller = threading.Thread(target=poll_motor_1)
        controller.start()
        try:
            window = self.open_window("--bus", bus)
            window.find_text("Another controller is talking")
        finally:
            done.set()
            controller.join()
        self.assertRaises(BlockingIOError, os.read, far, 1)
        window.press("Scan Anyway")
        window.wait_for_rows("SELECT 1 FROM frames WHERE flags & 1")

    def test_recording_trouble_stays_in_view(self):
        (self.home / "data").write_text("A file where the folder should be.")
        window = self.open_window("--bus", "sim:can")
        window.find("Motor 1 (Well tuned)", "list item")
        window.find_text("Recording trouble: Cannot make the folder")

    def test_profile_with_markup_is_plain_and_remembered(self):
        name = "<b>Hip & _knee"
        window = self.open_window("--bus", "sim:rs485")
        window.select_motor("Motor 4 (At rest)")
        window.press("Profile…")
        window.find_text("1 is assumed")
        window.set_text("Name", name, partial=True)
        window.set_text("Gear ratio", "-3", partial=True)
        window.find_text("“-3” is not a gear ratio")
        wait_for(lambda: not is_sensitive(window.find("Save", "push button")), "Save to be refused")
        self.assert_controls_are_named(window)
        window.press("10:1", partial=True)
        window.press("Save")
        window.find(f"4  {name}", "label")
        window.wait_for_rows("SELECT 1 FROM motors WHERE name = ? AND ratio = 10", name)
        window.close()

        self.open_window("--bus", "sim:rs485").find(f"Motor 4 ({name})", "list item")


if __name__ == "__main__":
    tap.main()
