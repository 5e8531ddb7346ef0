"""The manual in $SERVOBENCH_MANUAL has every page, and leads nowhere that it does not have."""

import os
import pathlib
import re
import shutil
import tempfile
import unittest

import manual
import tap

TOP = pathlib.Path(__file__).resolve().parent.parent
MANUAL = pathlib.Path(os.environ["SERVOBENCH_MANUAL"])


class ManualTest(unittest.TestCase):
    def test_pages(self):
        built = {path.name for path in MANUAL.glob("*.html")}
        self.assertEqual(built, {"index.html", *(f"{p.stem}.html" for p in TOP.glob("docs/*.md"))})
        opened = set(re.findall(r'"([\w-]+\.html)"', (TOP / "app/gui/shell/help.c").read_text()))
        self.assertLess(opened, built)

    def test_links(self):
        self.assertEqual(manual.find_faults(MANUAL), [])

    def test_no_text_is_taken_for_a_tag(self):
        for path in MANUAL.glob("*.html"):
            self.assertFalse("raw HTML omitted" in path.read_text(encoding="utf-8"), path.name)

    def test_faults_are_found(self):
        with tempfile.TemporaryDirectory() as folder:
            copy = shutil.copytree(MANUAL, pathlib.Path(folder) / "manual")
            (copy / "new.html").write_text('<a href="window.html#none"><img src="none.png"></a>')
            self.assertEqual(set(manual.find_faults(copy)) - set(manual.find_faults(MANUAL)), {
                "index.html lacks new.html", "new.html links to none.png",
                "new.html links to window.html#none"})


if __name__ == "__main__":
    tap.main()
