"""Replay, logs and the library, in the real window."""

import os
import pathlib
import shutil
import subprocess

import tap
from harness import WindowTest, wait_for

FIXTURE = pathlib.Path(__file__).resolve().parent.parent / "fixtures/format-1.db"
TITLE = "Servobench Replay"


class SessionTest(WindowTest):
    def shelve(self, name):
        folder = self.home / "data/servobench/sessions"
        folder.mkdir(parents=True, exist_ok=True)
        return shutil.copy(FIXTURE, folder / name)

    def test_replay(self):
        window = self.open_window(str(self.shelve("old.db")))
        window.find_text("Replay of old.db")
        self.assertFalse(window.find("STOP", "push button", partial=True).is_sensitive())
        self.assertEqual(window.look("Scan", "push button"), [])
        self.assertEqual(window.look("Commission"), [])
        self.assert_controls_are_named(window)

        window.find_text("Bolts torqued")
        window.press("Play")
        window.find("Play", "push button")
        window.press("Previous Event")
        window.press("Add a Note")
        window.set_text("Note", "<b>Noisy & hot")
        window.press("Add")
        window.find_text("<b>Noisy & hot")
        self.assertEqual(
            window.query(
                "SELECT text FROM notes WHERE time_us < (SELECT max(end_us) FROM connections)"
            ),
            [("<b>Noisy & hot",)],
        )

        window.key("ctrl+e", title=TITLE)
        window.press("Export…")
        window.choose_file("Export", self.home / "old.csv")
        wait_for((self.home / "old.csv").exists, "the export")
        ((samples,),) = window.query("SELECT count(*) FROM samples")
        self.assertEqual(len((self.home / "old.csv").read_text().splitlines()), 1 + samples)

    def test_events_and_an_overlay(self):
        window = self.open_window(str(self.shelve("old.db")))
        window.find_text("9 events")
        window.click("Motor 4 (At rest): Armed.", "list item")
        window.find("00:00.425", "label")
        window.find_text("Bolts torqued")
        window.press("Reset View")
        window.find("Search Events").set_text("turn at")
        window.find_text("1 of 9 events")
        window.find("Play", "push button")
        window.find("00:00.425", "label")

        window.press("Overlay Another Recording")
        window.choose_file("Overlay a Session or a Log", FIXTURE)
        window.press("Use Start")
        window.press("Overlay")
        window.find_text("offset +00:00.425")
        window.press("Remove the Overlay")
        window.wait_until_gone("Overlay: format-1.db")

    def test_log_without_times_asks_for_its_protocol(self):
        exchange = "  can0  141   [8]  9C 00 00 00 00 00 00 00\n"
        exchange += "  can0  141   [8]  9C 2A 64 00 5A 00 34 12\n"
        (self.home / "robot.txt").write_text(exchange * 20)
        window = self.open_window(str(self.home / "robot.txt"))
        window.find_text("Which Protocol?")
        window.press("Import")
        window.find_text("which has no times, by sample number")
        window.find_text("42 °C")
        window.find("#20", "label")

    def test_saved_runs_join_todays(self):
        window = self.open_window("--bus", "sim:can")
        window.show_view("Tune")
        window.press("Add Saved Runs")
        window.choose_file("Add the Runs of a Session", FIXTURE)
        window.find("A1", "label")

    def test_library_prunes_only_what_is_not_kept(self):
        kept = self.shelve("2020-01-01-000000.db")
        old, new = (kept.with_name(f"202{year}-01-01-000000.db") for year in (1, 2))
        for path in (old, new):
            self.cli("record", "--bus", "sim:can", "--for", 0.1, "-o", path)
            # As the window's own recordings are.
            mark = "REPLACE INTO properties VALUES ('automatic', 1)"
            subprocess.run(["sqlite3", path, mark], check=True)
        with open(old, "ab") as file:
            file.truncate(20 * 1024 * 1024)
        for age, path in enumerate((kept, old, new)):
            os.utime(path, (age, age))
        window = self.open_window()
        window.press("All Sessions…")
        window.find_text("kept: it contains a ROM write")
        window.set_text("Storage Limit in Megabytes", "10")
        window.press("Apply and Clean Up")
        wait_for(lambda: window.sessions() == [kept, new], "the pruning")


if __name__ == "__main__":
    tap.main()
