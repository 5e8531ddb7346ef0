"""The spectrum and the X-Y plot."""

import re

import tap
from harness import WindowTest, wait_for


def read(window, plot, pattern):
    """The numbers in its description."""
    def match():
        return re.fullmatch(pattern, window.find(plot).get_description().replace("−", "-"))

    return [float(number) for number in wait_for(match, pattern).groups()]


class AnalysisTest(WindowTest):
    def test_ripple_in_a_replay(self):
        simulator = self.simulate("--motor", "1:lk-can", "--ripple", "10")
        self.cli("move", "--bus", simulator.bus, "--id", 1, "--speed", 150, "--for", 4, "--yes",
                 "--session", "spin.db")
        window = self.open_window(self.home / "spin.db")
        window.press("Spectrum")
        amplitude_dps, hz, order = read(
            window, "Spectrum Plot", r"Peaks: (\S+) °/s · (\S+) Hz · (\S+) per turn.*")
        self.assertAlmostEqual(amplitude_dps, 15, delta=3)
        self.assertAlmostEqual(hz, 10, delta=0.3)
        self.assertAlmostEqual(order, 24, delta=0.5)
        window.find_text("Turns are of the rotor")

        window.press("X-Y")
        first_deg, last_deg = read(window, "X-Y Plot", r"X from (\S+)° to (\S+)°, Y from .* A")
        self.assertAlmostEqual(last_deg - first_deg, 600, delta=100)

    def test_follows_a_live_motor_into_another_view(self):
        window = self.open_on(self.simulate("--motor", "1:lk-can", "--noise", "5"))
        window.show_view("Tune")
        window.key("F9")
        window.press("Spectrum")
        window.find_text("No peak of four cycles or more stands out.")
        window.press("X-Y")
        window.choose("Y Channel", 1, "Speed")
        low_dps, high_dps = read(window, "X-Y Plot", r".*, Y from (\S+) °/s to (\S+) °/s")
        self.assertTrue(-7 < low_dps < 0 < high_dps < 7, (low_dps, high_dps))
        self.assert_controls_are_named(window)


if __name__ == "__main__":
    tap.main()
