"""F1 opens the manual."""

import os
import pathlib
import unittest.mock
import urllib.parse

import tap
from harness import WindowTest, wait_for

BROWSER = """\
[Desktop Entry]
Type=Application
Name=Browser
Exec=sh {script} %u
MimeType=text/html;
"""
SCRIPT = """\
ls -l /proc/self/fd >{home}/descriptors
echo "$1" >>{home}/opened
"""


class HelpTest(WindowTest):
    def setUp(self):
        """The system's applications are hidden, so that no real browser starts."""
        super().setUp()
        shared = self.home / "shared"
        shared.mkdir()
        for name in "glib-2.0", "icons", "mime":
            (shared / name).symlink_to(pathlib.Path("/usr/share") / name)
        self.enterContext(unittest.mock.patch.dict(os.environ, XDG_DATA_DIRS=str(shared)))

    def install_browser(self):
        script = self.home / "browser"
        script.write_text(SCRIPT.format(home=self.home))
        folder = self.home / "shared/applications"
        folder.mkdir()
        (folder / "browser.desktop").write_text(BROWSER.format(script=script))
        (folder / "mimeapps.list").write_text("[Default Applications]\ntext/html=browser.desktop\n")
        (self.home / "opened").touch()

    def test_opens_the_page_of_the_view(self):
        self.install_browser()
        window = self.open_on(self.simulate("--motor", "1:lk-can"))
        window.show_view("Commission")
        window.key("F1", title="Servobench.*")
        [place] = wait_for(lambda: (self.home / "opened").read_text().splitlines(), "the browser")
        page = pathlib.Path(urllib.parse.unquote(place.removeprefix("file://")))
        self.assertEqual(page.name, "commissioning.html")
        self.assertIn("<h1", page.read_text(encoding="utf-8"))

        # A browser that outlives the program must not hold its port, or the pipe to its guard.
        descriptors = (self.home / "descriptors").read_text()
        self.assertNotRegex(descriptors, r" (\d\d+|[3-9]) -> (?!/proc/)")

    def test_says_where_it_is_without_a_browser(self):
        window = self.open_window()
        window.key("F1")
        self.assertIn("/manual/index.html", window.find_text("Could not open the manual").name)


if __name__ == "__main__":
    tap.main()
