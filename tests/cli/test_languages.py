"""Translations change what people read, and nothing that programs read."""

import json
import os
import pathlib
import re
import subprocess
import tempfile

import tap
from harness import CliTest, query
from locales import make_locale

MOTOR = ["--bus", "sim:rs485", "--id", "2"]


class LanguageTest(CliTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        path = pathlib.Path(folder.name)
        cls.locales = {name: make_locale(path, name) for name in ("de_DE", "zh_CN")}

    def collect(self):
        self.cli("backup", *MOTOR, "-o", "motor.ini", "--force")
        backup = re.sub(r"date = .*", "", (self.folder / "motor.ini").read_text())
        parameters = self.json("get", *MOTOR)["parameters"]
        info = json.loads(self.cli("info", "s.db", "--json")[0])
        self.cli("export", "s.db", "-o", "s.csv", "--force")
        others = self.json("scan", "--bus", "sim:can")["others"]
        reasons = [other["reason"] for other in others]
        return backup, reasons, parameters, info, (self.folder / "s.csv").read_text()

    def test_files_and_json_are_the_same_in_every_language(self):
        self.cli("record", *MOTOR, "--for", "0.2", "-o", "s.db")
        self.assertGreater(query(self.folder / "s.db", "SELECT count(*) FROM samples"), [(0,)])
        english = self.collect()
        for language, word in (("de_DE", "Motoren"), ("zh_CN", "电机")):
            with self.subTest(language):
                self.environment |= self.locales[language]
                self.assertIn(word, self.cli("--help")[0])
                self.assertEqual(self.collect(), english)

    def test_a_wizard_writes_numbers_as_the_language_does(self):
        motor = self.motor(self.simulate("1:lk-can"), "lk-can")
        self.cli("move", *motor, "--to", "40.5", "--yes")
        self.environment |= self.locales["de_DE"]
        text = self.cli("zero", *motor, "--ram")[0]
        self.assertRegex(text, r"Winkel vorher \(°\) +\d+(,\d+)?\n")

    def read_events(self, session):
        """What its report says of the events and the checklist, without the times."""
        self.cli("report", session, "-o", "report.html", "--force")
        html = (self.folder / "report.html").read_text()
        return re.findall(r'(?:<td class="note">|<th class="mark-.">.*?<td>)(.*?)</td>', html)

    def test_every_reason_is_reported_in_the_language_of_the_reader(self):
        plain = self.environment
        languages = {name: plain | locale for name, locale in self.locales.items()}
        languages["en"] = plain
        for name, environment in languages.items():
            recorder = [os.environ["SERVOBENCH_TEST_EVENTS"], "--record", self.folder / name]
            subprocess.run(recorder, env=environment, check=True)
        stored = {name: query(self.folder / name, "SELECT text FROM events") for name in languages}
        self.assertGreater(len(stored["en"]), 200)
        self.assertIn(("Motor 1: Turn at 12.3 °/s.",), stored["en"])
        self.assertRegex(str(stored["de_DE"]), "Mit 12,3 °/s drehen")

        for reader, self.environment in languages.items():
            own = self.read_events(reader)
            self.assertGreaterEqual(len(own), len(stored[reader]))
            for writer in languages:
                with self.subTest(writer=writer, reader=reader):
                    self.assertEqual(self.read_events(writer), own)

    def test_a_german_session_gives_an_english_report(self):
        motor = self.motor(self.simulate("1:lk-can"), "lk-can") + ["--session", "s.db"]
        english = self.environment
        self.environment = english | self.locales["de_DE"]
        self.cli("move", *motor, "--to", "40.5", "--yes")
        self.cli("zero", *motor, "--ram")
        self.cli("set", *motor, "--ram", "speed.kp=61")
        texts = query(self.folder / "s.db", "SELECT text FROM events WHERE kind = 'zero'")
        self.assertIn("Winkel vorher", str(texts))

        self.environment = english
        events = "\n".join(self.read_events("s.db"))
        self.assertRegex(events, r"Motor 1: New zero sent to RAM, at \d+\.\d\d°")
        self.assertRegex(events, r"Motor 1: The angle reads as zero\. .* Angle before \(°\): \d")
        self.assertIn("Speed Kp = 61 in RAM: it was read back", events)
        self.assertNotRegex(events, r"Winkel|Null|\d,\d")


if __name__ == "__main__":
    tap.main()
