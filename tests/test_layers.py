"""Includes run one way."""

import pathlib
import re
import unittest

import tap

TOP = pathlib.Path(__file__).resolve().parent.parent
GTK = ("gtk/", "gdk/", "adwaita.h", "cairo", "pango/")

BASE = ("proto/link/", "proto/clock.h", "proto/error.h", "proto/frame.h")

# For each folder: the folders that it may include, and the libraries that it may not.
RULES = {
    "proto": (("proto/",), (*GTK, "sqlite3.h", "pthread.h")),
    "proto/link": (BASE, (*GTK, "sqlite3.h", "pthread.h")),
    "proto/sim": (("proto/sim/", *BASE), (*GTK, "sqlite3.h")),
    "widgets": (("widgets/",), ("sqlite3.h",)),
    "app/guard": (("app/guard/",), (*GTK, "glib")),
    "app/can-helper": (BASE, (*GTK, "sqlite3.h", "gio/")),
    "app/core": (("app/core/", "app/guard/orders.h", "proto/"), GTK),
    "app/cli": (("app/cli/", "app/core/", "proto/"), GTK),
    "app/gui": (("app/gui/", "app/core/", "proto/", "widgets/"), ()),
}
PROTOCOL_FOLDERS = ("proto/lk/", "proto/haitai/")


def find_breaches(path, text):
    folders = [folder for folder in RULES if path.startswith(folder + "/")]
    allowed, banned = RULES[max(folders, key=len)]
    for quote, header in re.findall(r'^#include ([<"])(.+)[>"]', text, re.MULTILINE):
        if quote == "<":
            if header.startswith(banned):
                yield header
        elif not header.startswith(allowed):
            yield header
        elif header.startswith(PROTOCOL_FOLDERS) and not path.startswith("proto/"):
            yield header


class LayerTest(unittest.TestCase):
    def test_sources(self):
        folders = [TOP / name for name in ("app", "proto", "widgets")]
        paths = [path for folder in folders for path in folder.rglob("*.[ch]")]
        self.assertGreater(len(paths), 100)
        breaches = [
            f"{path}: {header}"
            for path in paths
            for header in find_breaches(str(path.relative_to(TOP)), path.read_text())
        ]
        self.assertEqual(breaches, [])

    def test_a_breach_is_found(self):
        text = '#include "app/gui/shell/window.h"\n#include "proto/lk/lk.h"\n#include <gtk/gtk.h>\n'
        self.assertEqual(len(list(find_breaches("app/core/bus/bus.c", text))), 3)


if __name__ == "__main__":
    tap.main()
