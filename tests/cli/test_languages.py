"""Translations change what people read, and nothing that programs read."""

import json
import re

import tap
from harness import CliTest, query
from locales import make_locale

MOTOR = ["--bus", "sim:rs485", "--id", "2"]


class LanguageTest(CliTest):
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
                self.environment |= make_locale(self.folder, language)
                self.assertIn(word, self.cli("--help")[0])
                self.assertEqual(self.collect(), english)

    def test_a_wizard_writes_numbers_as_the_language_does(self):
        motor = self.motor(self.simulate("1:lk-can"), "lk-can")
        self.cli("move", *motor, "--to", "40.5", "--yes")
        self.environment |= make_locale(self.folder, "de_DE")
        text = self.cli("zero", *motor, "--ram")[0]
        self.assertRegex(text, r"Winkel vorher \(°\) +\d+(,\d+)?\n")


if __name__ == "__main__":
    tap.main()
