"""Escape and STOP, against the simulator served on a pseudo-terminal."""

import signal

import tap
from harness import WindowTest

EVENTS = "SELECT time_us / 1e6 FROM events WHERE kind = ? LIMIT 1 OFFSET ?"


class StopTest(WindowTest):
    def watch_moving_motor(self, protocol):
        self.simulator = self.simulate("--motor", f"5:{protocol}", "--moving")
        window = self.open_on(self.simulator)
        window.wait_for_rows(
            "SELECT 1 FROM samples WHERE motor_id = 5 AND protocol = ? AND abs(speed_dps) > 100",
            protocol,
        )
        self.assertEqual(window.query(EVENTS, "stop", 0), [])
        return window

    def assert_stops(self, window):
        [(stopped_s,)] = window.wait_for_rows(EVENTS, "stopped", 0)
        window.wait_for_rows("SELECT 1 FROM samples WHERE time_s > ?", stopped_s + 0.1)
        [(fastest_dps,)] = window.query(
            "SELECT max(abs(speed_dps)) FROM samples WHERE time_s > ?", stopped_s
        )
        self.assertLessEqual(fastest_dps, 10)

    def test_escape(self):
        window = self.watch_moving_motor("haitai-rs485")
        window.key("Escape")
        self.assert_stops(window)

    def test_button(self):
        window = self.watch_moving_motor("rmd-can")
        window.click("STOP", "push button")
        self.assert_stops(window)

    def test_escape_in_a_popover_and_in_a_dialog(self):
        window = self.watch_moving_motor("lk-rs485")
        window.press("Channels")
        window.find("Phase currents")
        window.key("Escape", title=None)
        self.assert_stops(window)
        window.wait_until_gone("Phase currents")

        window.key("F2")
        window.key("Escape", title="Motor Profile")
        window.wait_for_rows(EVENTS, "stop", 1)
        window.wait_until_gone("Motor Profile")

    def test_unconfirmed_stop_is_an_alarm_until_confirmed(self):
        window = self.watch_moving_motor("lk-can")
        self.simulator.unplug()
        window.find_text("Link lost")
        window.key("Escape")
        window.find_text("Cut the power! The stop is not confirmed for Motor 5.")

        window.key("ctrl+q")
        window.find_text("Stop Not Confirmed")
        window.press("Cancel")
        window.wait_until_gone("Stop Not Confirmed")

        self.simulator.plug()
        window.wait_until_gone("Cut the power", partial=True)
        self.assert_stops(window)
        window.close(signal.SIGHUP)

    def test_quitting_in_spite_of_the_alarm(self):
        window = self.watch_moving_motor("lk-can")
        self.simulator.unplug()
        window.key("Escape")
        window.find_text("Cut the power")
        window.key("ctrl+q")
        window.press("Disconnect Anyway")
        window.close(None)
        self.assertEqual(len(window.query(EVENTS, "stop-unconfirmed", 0)), 1)


if __name__ == "__main__":
    tap.main()
