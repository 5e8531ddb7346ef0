"""The reasons of events are named by strings, which the compiler cannot check."""

import pathlib
import re
import unittest

import tap

TOP = pathlib.Path(__file__).resolve().parents[1]
TABLE = TOP / "app/core/model/reason-table.c"
NAME = r'"([a-z][a-z-]*)"'
KNOWN = set(re.findall(r"^  { " + NAME, TABLE.read_text(), re.MULTILINE))
PATHS = [path for folder in ("app", "proto") for path in (TOP / folder).rglob("*.c")]
SOURCES = "".join(path.read_text() for path in PATHS if path != TABLE)


class ReasonTest(unittest.TestCase):
    def test_each_that_is_reported_has_words(self):
        places = r"(?:SB_REASONS \(|\(SbReason\){|aftermath =|sb_wizard_add_fact \(\w+,)([^,;]*)"
        used = set(re.findall(NAME, " ".join(re.findall(places, SOURCES))))
        self.assertGreater(len(used), 150)
        self.assertEqual(used - KNOWN, set())

    def test_each_that_has_words_is_reported(self):
        """This finds a misspelt name anywhere else. Add one here when only old sessions have it."""
        retired = set()
        self.assertEqual(KNOWN - set(re.findall(NAME, SOURCES)), retired)


if __name__ == "__main__":
    tap.main()
