"""Includes run one way."""

import pathlib
import re
import unittest

import tap

TOP = pathlib.Path(__file__).resolve().parent.parent
GTK = ("gtk/", "gdk/", "adwaita.h", "cairo", "pango/")

BASE = ("proto/link/", "proto/clock.h", "proto/error.h", "proto/frame.h")
# Each includes only itself and those before it.
CORE = tuple(f"app/core/{name}/" for name in (
    "base", "model", "analysis", "inventory", "bus", "safety", "parameters", "session", "formats",
    "procedures", "operations", "service"))
PAGES = tuple(f"app/gui/{name}/" for name in (
    "connect", "motors", "scope", "tune", "commission", "diagnose", "sessions"))
BELOW_PAGES = ("app/gui/common/", *CORE, "proto/", "widgets/")

# For each folder: the other folders that it may include, and the libraries that it may not.
RULES = {
    "proto/": ((), (*GTK, "sqlite3.h", "pthread.h")),
    "proto/link/": (BASE, (*GTK, "sqlite3.h", "pthread.h")),
    "proto/sim/": (BASE, (*GTK, "sqlite3.h")),
    "widgets/": ((), ("sqlite3.h",)),
    "app/guard/": ((), (*GTK, "glib")),
    "app/can-helper/": (BASE, (*GTK, "sqlite3.h", "gio/")),
    **{name: ((*CORE[:i], "app/guard/orders.h", "proto/"), GTK) for i, name in enumerate(CORE)},
    "app/cli/": ((*CORE, "proto/"), GTK),
    **{name: (BELOW_PAGES, ()) for name in ("app/gui/common/", *PAGES)},
    "app/gui/shell/": ((*PAGES, *BELOW_PAGES), ()),
}
MAKERS = tuple(f"proto/{path.name}/" for path in (TOP / "proto").iterdir()
               if path.is_dir() and f"proto/{path.name}/" not in RULES)

# Includes that still run the wrong way, by the folder that has them and the one that they name.
UNSORTED = {
    "app/gui/sessions/": ("app/gui/scope/",),
}


def find_breaches(path, text):
    folder = max((name for name in RULES if path.startswith(name)), key=len)
    allowed, banned = RULES[folder]
    for quote, header in re.findall(r'^#include ([<"])(.+)[>"]', text, re.MULTILINE):
        if quote == "<":
            if header.startswith(banned):
                yield header
        elif not header.startswith((folder, *allowed, *UNSORTED.get(folder, ()))):
            yield header
        elif header.startswith(MAKERS) and not path.startswith("proto/"):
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
        for path, header in (
            ("app/core/bus/bus.c", '"app/gui/shell/window.h"'),
            ("app/core/bus/bus.c", '"proto/lk/lk.h"'),
            ("app/core/bus/bus.c", "<gtk/gtk.h>"),
            ("app/core/bus/bus.c", '"app/core/session/recorder.h"'),
            ("app/gui/tune/slider.c", '"app/gui/commission/wizard-pane.h"'),
            ("app/gui/common/page.c", '"app/gui/shell/window.h"'),
        ):
            self.assertEqual(list(find_breaches(path, f"#include {header}\n")), [header[1:-1]])


if __name__ == "__main__":
    tap.main()
