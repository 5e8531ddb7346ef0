"""Includes run one way, and what is known of a maker stays in its folder."""

import pathlib
import re
import unittest

import tap

TOP = pathlib.Path(__file__).resolve().parent.parent
GTK = ("gtk/", "gdk/", "adwaita.h", "cairo", "pango/")

BASE = ("proto/link/", *(f"proto/{name}.h" for name in "clock error frame ids reasons".split()))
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
FIRMWARE = "proto/sim/firmware/"
MAKERS = (FIRMWARE, *(f"proto/{path.name}/" for path in (TOP / "proto").iterdir()
                      if path.is_dir() and f"proto/{path.name}/" not in RULES))


def find_breaches(path, text):
    folder = max((name for name in RULES if path.startswith(name)), key=len)
    allowed, banned = RULES[folder]
    for quote, header in re.findall(r'^#include ([<"])(.+)[>"]', text, re.MULTILINE):
        if quote == "<":
            if header.startswith(banned):
                yield header
        elif not header.startswith((folder, *allowed)):
            yield header
        elif header.startswith(MAKERS) and not path.startswith(MAKERS):
            yield header


def make_leak_pattern():
    """Matches what the makers' own sources call their protocols, series, ranges and caps."""
    folders = [TOP / name for name in MAKERS if name != FIRMWARE]
    text = "".join(path.read_text() for folder in folders for path in folder.glob("*.[ch]"))
    names = {"gyems", *(folder.name for folder in folders)}
    names.update(re.findall(r'\.name = "([a-z0-9]+)-', text))
    words = [rf"(?i:(?<![a-z]){name}(?![a-z]))" for name in names]
    for name, label in re.findall(r'{ "(\w+)", "(\w+)", SB_EFFORT_', text):
        words.append(f"SERIES_{label}")
        if name != "ms":  # Milliseconds, too.
            words += [f'"{name}"', rf"\b{label}\b"]
    for name, number in re.findall(r"#define (\w*(?:MAX|BASE|_ID)\w*) (\d\w*)\b", text):
        value = int(number, 0)
        if name.endswith("MAX_ID"):
            words.append(rf"\b1 to {value}\b")
        elif value > 255 and value.bit_count() > 1:  # Others are too common to tell.
            words.append(rf"\b{number}\b")
    return re.compile("|".join(words))


class LayerTest(unittest.TestCase):
    def test_no_maker_is_named_above_its_folder(self):
        leak = make_leak_pattern()
        paths = [path for name in ("app", "widgets", "proto/link", "data/completion")
                 for path in (TOP / name).rglob("*.*") if path.is_file()]
        paths += (TOP / "proto").glob("*.[ch]")
        leaks = [f"{path}: {word}" for path in paths for word in leak.findall(path.read_text())]
        self.assertEqual(leaks, [])

    def test_a_leak_is_found(self):
        leak = make_leak_pattern()
        for line in ("sb_lk_can", '"rmd-can"', "Haitai’s", "MyActuator", "SB_SERIES_MS", '"mg"',
                     "<item>MF</item>", "from 1 to 32", "#define POWER_CAP 850", "0x140 + id"):
            self.assertRegex(line, leak)
        self.assertNotRegex('walk (bulk, "ms")', leak)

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
            ("app/cli/simulate.c", '"proto/sim/firmware/lk/lk.h"'),
            ("proto/codec.c", '"proto/lk/lk.h"'),
            ("proto/sim/firmware/lk/can.c", '"proto/lk/lk.h"'),
            ("app/core/bus/bus.c", "<gtk/gtk.h>"),
            ("app/core/bus/bus.c", '"app/core/session/recorder.h"'),
            ("app/gui/tune/slider.c", '"app/gui/commission/wizard-pane.h"'),
            ("app/gui/common/page.c", '"app/gui/shell/window.h"'),
        ):
            self.assertEqual(list(find_breaches(path, f"#include {header}\n")), [header[1:-1]])


if __name__ == "__main__":
    tap.main()
