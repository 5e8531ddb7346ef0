"""Sessions under mishap, and their import and export."""

import contextlib
import csv
import filecmp
import os
import pathlib
import re
import resource
import shutil
import signal
import sqlite3
import subprocess

import places
import tap
from harness import CliTest, query, wait_for
from locales import make_locale

FIXTURES = pathlib.Path(__file__).resolve().parent.parent / "fixtures"
COLUMNS = "time_s motor_id iq_a speed_dps position_deg temperature_c voltage_v".split()
LOG = """\
(1700000000.000000) can0 141#9C00000000000000
(1700000000.000300) can0 141#9C1E64005A003412
(1700000000.001000) can0 12345678#01
(1700000000.002000) can0 141#R
(1700000000.010000) can0 141#9C00000000000000
(1700000000.010300) can0 141#9C1F9CFFA6FF3412
"""


class SessionTest(CliTest):
    def copy_fixture(self):
        return shutil.copy(FIXTURES / "format-1.db", self.folder / "old.db")

    def test_session_of_format_1_opens_whole(self):
        session = self.copy_fixture()
        before = session.read_bytes()
        info = self.json("info", session)
        (samples,), (frames,) = query(
            session, "SELECT count(*) FROM samples UNION ALL SELECT count(*) FROM frames"
        )
        self.assertEqual((info["samples"], info["frames"]), (samples, frames))
        self.assertGreater(samples, 100)
        self.assertEqual([(m["id"], m["protocol"]) for m in info["motors"]], [(4, "rmd-can")])
        self.assertEqual(self.json("export", session, "-o", "old.csv")["samples"], samples)
        self.cli("report", session, "-o", "old.html")
        report = (self.folder / "old.html").read_text()
        for text in ("Speed Kp = 60 in RAM", "Rise time", "Bolts torqued", "took the new zero"):
            self.assertIn(text, report)
        self.assertEqual(session.read_bytes(), before)

        self.cli("get", "--bus", "sim:can", "--id", 4, "--session", session)
        self.assertGreater(self.json("info", session)["frames"], frames)

    def assert_only_reads(self, folder, read):
        """`read` runs where it could write, and where it cannot."""
        before = places.describe(folder)
        read()
        with places.read_only(folder):
            read()
        self.assertEqual(places.describe(folder), before)

    def test_crashed_session_of_format_1_is_only_read(self):
        shelf = self.folder / "DATA/servobench/sessions"
        shelf.mkdir(parents=True)
        with contextlib.closing(sqlite3.connect(self.copy_fixture())) as database:
            database.executescript(
                "PRAGMA journal_mode = WAL; INSERT INTO notes VALUES (NULL, 0, NULL, 'In the log')"
            )
            for suffix in ("", "-wal", "-shm"):
                shutil.copy(self.folder / f"old.db{suffix}", shelf)
        session = shelf / "old.db"

        def read():
            self.assertRegex(self.cli("info", session)[0], r"Samples +627")
            self.assertEqual(len(self.cli("trace", session)[0].splitlines()), 1444)
            self.assertRegex(self.cli("sessions")[0], r"old\.db.*kept")
            self.cli("export", session, "-o", "old.csv", "--force")
            self.assertEqual(len((self.folder / "old.csv").read_text().splitlines()), 628)
            self.cli("report", session, "-o", "old.html", "--force")
            self.assertIn("In the log", (self.folder / "old.html").read_text())

        self.assert_only_reads(shelf, read)
        (shelf / "old.db-shm").unlink()
        self.assert_only_reads(shelf, read)
        with places.read_only(shelf):
            _, message = self.cli("note", session, "Squeaks", status=1)
        self.assertIn("Permission denied", message)

    def test_backup_of_format_1_is_only_read(self):
        motor = self.motor(self.simulate("1:rmd-can"), "rmd-can")
        shelf = self.folder / "shelf"
        shelf.mkdir()
        backup = shutil.copy(FIXTURES / "format-1.ini", shelf)

        def read():
            self.cli("set", *motor, "speed.kp=7", "--ram")
            self.cli("compare", *motor, backup, status=1)
            self.cli("restore", *motor, backup, "--ram", "--yes")
            self.assertEqual(self.json("get", *motor)["parameters"]["speed.kp"]["ram"], 40)

        self.assert_only_reads(shelf, read)

    def test_profile_of_the_first_release_is_only_read(self):
        motor = self.motor(self.simulate("1:rmd-can"), "rmd-can")
        self.cli("profile", *motor, "--name", "New")
        [profile] = self.folder.glob("CONFIG/servobench/*/rmd*.ini")
        shutil.copyfile(FIXTURES / "profile-1.ini", profile)

        def read():
            shown = self.json("profile", *motor)
            self.assertEqual(
                [shown[key] for key in ("name", "series", "ratio", "encoder_bits_assumed")],
                ['Knee #2; 膝（L） \\ "x"', "mg", 9.67, False],
            )
            self.assertEqual(list(shown["envelope"].values()), [50, 2.5, 80, -30, 120])

        self.assert_only_reads(self.folder / "CONFIG", read)

    def test_written_values_of_the_first_release_are_only_read(self):
        for kind, edit, fixture, key, written in (
            ("haitai-rs485", "speed.kp=7 --rom", "format-1-written.ini", "ram_last_written", 3),
            ("rmd-can", "speed.ki=7 --ram", "written-1.ini", "rom_last_written", 30),
        ):
            motor = ["--bus", self.simulate(f"2:{kind}"), "--id", 2, "--protocol", kind]
            self.cli("set", *motor, *edit.split(), "--yes")
            [record] = self.folder.glob(f"STATE/servobench/written/{kind}*")
            shutil.copyfile(FIXTURES / fixture, record)

            def read():
                shown = self.json("get", *motor)["parameters"]
                self.assertEqual(shown["speed.ki"][key], written)

            self.assert_only_reads(record.parent, read)

    def test_two_buses(self):
        """No command records two at once, so one follows the other, and is then given its name."""
        for bus in ("sim:can", "sim:rs485"):
            self.cli("status", "--bus", bus, "--id", 1, "--session", "two.db")
        with contextlib.closing(sqlite3.connect(self.folder / "two.db")) as database:
            database.executescript(
                "UPDATE connections SET bus_name = 'rear', bus_number = 1 WHERE id = 2;"
                "UPDATE frames SET interface = 1 WHERE can_id IS NULL"
            )
        info = self.json("info", "two.db")
        self.assertEqual(info["bus"], "sim:can")
        self.assertEqual(
            [(bus["name"], bus["bus"]) for bus in info["buses"]],
            [(None, "sim:can"), ("rear", "sim:rs485")],
        )
        self.assertEqual(sum(bus["frames"] for bus in info["buses"]), info["frames"])
        for key in ("motors", "units"):
            found = [(motor["bus"], motor["id"]) for motor in info[key]]
            self.assertEqual(found, [("sim:can", 1), ("rear", 1)])
        trace = self.cli("trace", "two.db")[0]
        self.assertRegex(trace, r"→ 141: .*[Mm]otor 1")
        self.assertRegex(trace, r"→ \[1\] 3E .*[Mm]otor 1")
        self.cli("report", "two.db", "-o", "two.html")
        report = (self.folder / "two.html").read_text()
        self.assertIn("<h2>rear · Motor 1", report)
        self.assertNotIn("More than one unit", report)
        frames = self.json("export", "two.db", "-o", "rear.txt")["frames"]
        self.assertEqual(self.json("import", "rear.txt", "-o", "rear.db")["frames"], frames)

    def test_killed_recording_is_sound(self):
        session = self.folder / "killed.db"
        process = self.start("record", "--bus", "sim:can", "--for", 60, "-o", session)

        def has_a_second():
            with contextlib.suppress(sqlite3.OperationalError):
                return query(session, "SELECT count(*) FROM samples")[0][0] > 400

        wait_for(has_a_second)
        self.assertFalse(self.json("info", session)["cut_short"])
        process.send_signal(signal.SIGKILL)
        process.wait()
        info = self.json("info", session)
        self.assertEqual(query(session, "PRAGMA integrity_check"), [("ok",)])
        self.assertEqual(query(session, "SELECT count(*) FROM samples"), [(info["samples"],)])
        self.assertGreater(info["samples"], 400)
        self.assertEqual((info["dropped"], info["cut_short"]), (None, True))

    def test_full_disk_is_told_and_counted(self):
        def shrink_disk():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000))

        command = ["record", "--bus", "sim:can", "--for", 2, "--rate", "max", "-o", "full.db"]
        _, message = self.cli(*command, status=1, preexec_fn=shrink_disk)
        self.assertRegex(message, r"(?s)full\.db.*File too large")
        self.assertRegex(message, r"Samples lost: [1-9]")
        self.assertEqual(query(self.folder / "full.db", "PRAGMA integrity_check"), [("ok",)])
        lost = int(re.findall(r"Samples lost: (\d+)", message)[-1])
        info = self.json("info", "full.db")
        self.assertEqual(info["dropped"], lost)
        self.assertGreater(info["samples"], 0)

    def test_disk_that_takes_nothing_more(self):
        session = self.folder / "full.db"
        process = self.start("record", "--bus", "sim:can", "--for", 60, "-o", session)

        def has_samples():
            with contextlib.suppress(sqlite3.OperationalError):
                return query(session, "SELECT count(*) FROM samples")[0][0] > 0

        wait_for(has_samples)
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (0, 0))
        next(line for line in process.stderr if "Samples lost" in line)
        process.terminate()
        self.assertEqual(process.wait(), 1)
        self.assertIsNone(self.json("info", session)["dropped"])
        self.cli("get", "--bus", "sim:can", "--id", 1, "--session", session)
        self.assertRegex(self.cli("info", session)[0], r"Dropped +unknown")
        self.cli("report", session, "-o", "full.html")
        self.assertIn("cut short", (self.folder / "full.html").read_text())

    def test_closed_session_is_one_file_that_reading_leaves_alone(self):
        shelf = self.folder / "shelf"
        shelf.mkdir()
        self.cli("record", "--bus", "sim:rs485", "--for", 0.2, "-o", shelf / "a.db")
        os.utime(shelf, (0, 0))
        self.cli("info", shelf / "a.db")
        self.cli("export", shelf / "a.db", "-o", "a.csv")
        self.assertEqual((os.listdir(shelf), shelf.stat().st_mtime), (["a.db"], 0))

    def test_bad_sessions_are_refused_and_left_untouched(self):
        def alter(statement):
            with contextlib.closing(sqlite3.connect(session)) as database:
                database.executescript(statement)

        endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT i FROM n"
        faults = {
            "not a Servobench session": lambda: session.write_text("No database. " * 20),
            "incomplete": lambda: os.truncate(session, session.stat().st_size // 2),
            "newer than this program": lambda: alter("PRAGMA user_version = 99"),
            "altered": lambda: alter(f"DROP TABLE events; CREATE VIEW events AS {endless}"),
        }
        for cause, spoil in faults.items():
            session = self.copy_fixture()
            spoil()
            before = session.read_bytes()
            for command in (["info"], ["report", "-o", "r.html"], ["export", "-o", "e.csv"]):
                with self.subTest(f"{cause}: {command[0]}"):
                    self.assertIn(cause, self.cli(*command, session, status=1)[1])
            self.assertEqual(session.read_bytes(), before)
            self.assertEqual(os.listdir(self.folder), ["old.db"])

    def test_import(self):
        (self.folder / "robot.txt").write_bytes(LOG.replace("\n", "\r\n").encode("utf-16"))
        self.assertIn("--protocol", self.cli("import", "robot.txt", "-o", "r.db", status=2)[1])
        self.assertFalse((self.folder / "r.db").exists())

        command = ["import", "robot.txt", "-o", "r.db", "--protocol", "rmd-can"]
        result = self.json(*command)
        self.assertEqual((result["format"], result["frames"], result["samples"]), ("candump", 5, 2))
        self.assertEqual(result["skipped_by_reason"]["remote_frame"], 1)
        self.assertEqual(
            query(self.folder / "r.db", "SELECT round(iq_a, 3), speed_dps FROM samples"),
            [(1.611, 90), (-1.611, -90)],
        )
        self.assertIn("--force", self.cli(*command, status=2)[1])
        self.cli(*command, "--force")

    def test_csv_is_the_same_in_every_locale_and_has_no_formula(self):
        self.cli("profile", "--bus", "sim:can", "--id", 4, "--name", '=SUM(1,"2")')
        self.cli("record", "--bus", "sim:can", "--ids", "1,4", "--for", 0.5, "-o", "s.db")
        self.cli("export", "s.db", "-o", "c.csv")
        self.environment |= make_locale(self.folder, "de_DE")
        self.cli("export", "s.db", "-o", "de.csv")
        self.assertTrue(filecmp.cmp(self.folder / "de.csv", self.folder / "c.csv", shallow=False))

        self.cli("export", "s.db", "-o", "part.csv", "--id", 4, "--from", 0.2, "--to", 0.4)
        with open(self.folder / "part.csv", newline="") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual(list(rows[0])[: len(COLUMNS)], COLUMNS)
        self.assertEqual({row["motor_name"] for row in rows}, {"'=SUM(1__2_)"})
        span = "SELECT time_s FROM samples WHERE motor_id = 4 AND time_s BETWEEN 0.2 AND 0.4"
        self.assertEqual([(float(r["time_s"]),) for r in rows], query(self.folder / "s.db", span))

    def test_can_utils_read_the_exported_log(self):
        session = self.copy_fixture()
        frames = self.json("export", session, "-o", "s.log")["frames"]
        with open(self.folder / "s.asc", "w") as asc:
            subprocess.run(["log2asc", "-I", self.folder / "s.log", "can0"], stdout=asc, check=True)
        result = self.json("import", "s.asc", "-o", "again.db", "--protocol", "rmd-can")
        self.assertEqual(result["frames"], frames)
        statement = "SELECT can_id, data FROM frames"
        self.assertEqual(query(self.folder / "again.db", statement), query(session, statement))


if __name__ == "__main__":
    tap.main()
