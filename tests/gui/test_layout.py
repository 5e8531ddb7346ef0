"""Views, panes and the table of motors, in the real window."""

import os
import unittest.mock

import tap
from harness import VIEWS, WindowTest, wait_for, xdotool
from locales import make_locale

GAINS = [f"{loop} K{term}" for loop in ("Position", "Speed", "Current") for term in "pid"]


def measure_share(window):
    """What the lanes take of a window of 1280×720."""
    box = window.find("Plot area").get_box()
    return box.width * box.height / (1280 * 720)


def list_names(window, names):
    """In the order of the table's rows."""
    cells = window.find("Table of Motors").walk()
    return [cell.name for cell in cells if cell.role == "label" and cell.name in names]


class LayoutCase(WindowTest):
    def test_tune_has_room_and_panes_are_remembered(self):
        window = self.open_window("--bus", "sim:can")
        window.await_motors(["1 (Well tuned)"])
        window.show_view("Tune")
        run = window.find("Run (F8)", "push button").get_box()
        self.assertLess(run.y + run.height, window.find("Show Gains").get_box().y)
        for name in GAINS:
            self.assertTrue(window.is_in_view(window.find(name, "text")), name)
        wait_for(lambda: measure_share(window) >= 0.35, "35 % for the traces")
        window.key("F9")
        wait_for(lambda: measure_share(window) >= 0.70, "70 % for the traces")
        window.key("F9")

        wait_for(lambda: measure_share(window) < 0.70, "the panes")
        edge = window.find("Scope").get_box().x - 1
        window.drag((edge, 500), (edge + 70, 500))
        wait_for(lambda: window.find("Scope").get_box().x > edge + 50, "the list to widen")
        window.press("Show Runs")
        wait_for(lambda: window.find("Scope").get_box().height > 550, "the runs to hide")
        before = window.find("Scope").get_box()
        window.close()

        window = self.open_window("--bus", "sim:can")
        window.find("Speed Kp", "text")
        wait_for(lambda: window.find("Scope").get_box() == before, "the same layout")

    def test_table_sorts_and_selects_and_leaving_names_unsaved_changes(self):
        names = ["Well tuned", "Badly tuned", "Over-heated", "At rest"]
        window = self.open_window("--bus", "sim:can")
        window.find("104 °C", "label")
        self.assertEqual(list_names(window, names), names)
        window.click("Name", "label")
        wait_for(lambda: list_names(window, names) == sorted(names), "the order of names")
        window.click("Temp.", "label")
        wait_for(lambda: list_names(window, names)[-1] == "Over-heated", "the hottest last")

        window.click("At rest", "label")
        wait_for(window.find("Motor 4 (At rest)", "list item").is_selected, "the list to follow")
        window.show_view("Tune")
        window.find("Speed Kp in RAM: 40")
        window.set_text("Speed Kp", "41")
        window.press("Apply")
        window.find("Not in ROM", "label")
        window.show_view("Overview")
        window.find("Speed Kp", "label")

        window.key("ctrl+q")
        window.find("Leave Without Saving to ROM?", "label")
        window.press("Cancel")
        window.wait_until_gone("Leave Without Saving to ROM?")
        window.key("ctrl+q")
        window.press("Leave")
        window.close(None)

    def test_32_long_names_fit_800_pixels_in_german(self):
        simulator = self.simulate(*(f"--motor={number}:lk-can" for number in range(1, 33)))
        for number in (1, 32):
            name = f"Vorderes rechtes Hüftgelenk, außen {number}"
            self.cli("profile", "--bus", simulator.bus, "--id", number, "--name", name)
        with unittest.mock.patch.dict(os.environ, make_locale(self.home, "de_DE")):
            window = self.open_window("--bus", simulator.bus)
        window.find(f"Motor 32 ({name})", "list item")
        window.resize(800, 600)
        for view, pane in zip(VIEWS, ("Tabelle", "Verstärkungen", "Motoren", "Zustand")):
            window.show_view(view)
            button = window.find(f"{pane} anzeigen")
            wait_for(lambda: 0 < button.get_box().x < 800, "the layout")
            self.assertIn("800x600", xdotool("getwindowgeometry", window.find_toplevel()), view)


if __name__ == "__main__":
    tap.main()
