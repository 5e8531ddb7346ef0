"""Drives the real window as a person would: through accessibility, the mouse and the keyboard.

Run under build-aux/with-display, with SERVOBENCH and SERVOBENCH_CLI naming the two programs.
"""

import contextlib
import functools
import os
import pathlib
import select
import signal
import sqlite3
import subprocess
import sys
import tempfile
import threading
import time
import tty
import unittest

from gi.repository import GLib

import accessible

TIMEOUT_S = 20
# Each look takes the window's time, so a long wait looks less often.
POLL_PERIODS_S = (0.03, 0.3)
VIEWS = ("Overview", "Tune", "Commission", "Diagnose")
# GLib drops its first table of 2,048 quarks on purpose, with no stack for a suppression to name.
OUTGROWN_QUARKS = "Sanitizer: 16384 byte(s) leaked in 1 allocation(s)"
BORDER_PX = 5
CONTROLS = {"push button", "toggle button", "check box", "combo box", "text", "list", "list item"}


def wait_for(condition, what, timeout_s=TIMEOUT_S):
    """Returns the first true result of `condition`, which must only look, never act."""
    started = time.monotonic()
    while True:
        # A widget may go while it is being read.
        with contextlib.suppress(GLib.Error):
            if result := condition():
                return result
        waited_s = time.monotonic() - started
        if waited_s > timeout_s:
            raise AssertionError(f"Timed out waiting for {what}")
        time.sleep(min(POLL_PERIODS_S[0] + waited_s / 5, POLL_PERIODS_S[1]))


def xdotool(*arguments):
    command = ["xdotool", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=TIMEOUT_S).stdout


def is_named(actual, name, partial):
    if partial:
        return name in actual
    # GTK 4.8 calls a button with a mnemonic "_Scan Scan".
    return name == actual or f"{name} {name}" == actual.replace("_", "", 1)


def end(process):
    process.terminate()
    try:
        process.wait(TIMEOUT_S)
    finally:
        process.kill()


def move_home(home):
    """The environment, with all that is stored going to `home`."""
    kinds = ("config", "data", "state")
    return os.environ | {f"XDG_{kind.upper()}_HOME": f"{home}/{kind}" for kind in kinds}


class Simulator:
    """`servobench-cli simulate --on pty`, behind a link that outlasts it as a by-id link does."""

    def __init__(self, folder, *arguments):
        self.arguments = arguments
        pairs = zip(arguments, arguments[1:])
        self.motors = [motor.split(":")[0] for option, motor in pairs if option == "--motor"]
        self.port = pathlib.Path(tempfile.mkdtemp(dir=folder)) / "adapter"
        self.plug()

    def plug(self):
        command = [os.environ["SERVOBENCH_CLI"], "simulate", "--on", "pty", *self.arguments]
        self.process = subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        )
        with self.process.stdout as output:
            kind, place = output.readline().strip().split(":", 1)
        terminal, rate = place.split("@")
        self.port.symlink_to(terminal)
        self.bus = f"{kind}:{self.port}@{rate}"

    def unplug(self):
        # The link goes first, since the terminal's number may soon be someone else's.
        self.port.unlink(missing_ok=True)
        end(self.process)


class Window:
    """One run of the program, with `home` for all that it stores."""

    def __init__(self, home, *arguments):
        self.home = pathlib.Path(home)
        self.log = tempfile.TemporaryFile("w+", errors="replace")
        self.messages = ""  # its standard error, once it has closed
        self.has_chosen_file = False
        self.process = subprocess.Popen(
            [os.environ["SERVOBENCH"], *arguments],
            env=move_home(home) | {"G_MESSAGES_DEBUG": "servobench"},
            stderr=self.log,
        )

    @functools.cached_property
    def tree(self):
        return accessible.Tree(wait_for(lambda: accessible.find_peer(self.process.pid), "a window"))

    def look(self, name, role=None, partial=False, is_thorough=True):
        """The visible things of that accessible name, at this moment."""
        return self.tree.search(
            lambda node: is_named(node.name, name, partial) and role in (None, node.role),
            is_thorough,
        )

    def find(self, name, role=None, partial=False, timeout_s=TIMEOUT_S):
        """Waits for it. Of several it gives the last, which is the innermost or the newest."""
        return wait_for(lambda: self.look(name, role, partial, False), f"“{name}”", timeout_s)[-1]

    def find_text(self, text):
        return self.find(text, "label", partial=True)

    def wait_until_gone(self, name, role=None, partial=False):
        def is_gone():
            return not self.look(name, role, partial, False) and not self.look(name, role, partial)

        wait_for(is_gone, f"“{name}” to go")

    def press(self, name, partial=False):
        def ready():
            # A message dialog has a second set of buttons, for narrow screens, with no size.
            buttons = self.look(name, "push button", partial, False)
            return [node for node in buttons if node.is_sensitive() and node.get_box().width > 0]

        wait_for(ready, f"“{name}” to be ready")[-1].press()

    def point_at(self, name, role=None):
        """Only in the main window."""
        node = self.find(name, role)
        wait_for(lambda: node.get_box().width > 0, f"“{name}” to be laid out")
        box = node.get_box()
        x, y = box.x + box.width // 2, box.y + box.height // 2
        xdotool("mousemove", "--window", self.find_toplevel(), x, y)

    def click(self, name, role=None):
        """With the mouse, for what has no action."""
        self.point_at(name, role)
        xdotool("click", 1)

    def tick(self, name):
        """A dialog that is still closing can swallow a click."""
        for _ in range(TIMEOUT_S // 4):
            self.click(name, "check box")
            with contextlib.suppress(AssertionError):
                return wait_for(self.find(name, "check box").is_checked, "the tick", 4)
        raise AssertionError(f"“{name}” cannot be ticked")

    def drag(self, start, end):
        """Between two points of the main window, counted as boxes are: from inside its border."""
        toplevel = self.find_toplevel()
        start, end = ([BORDER_PX + place for place in point] for point in (start, end))
        xdotool("mousemove", "--window", toplevel, *start, "sleep", 0.2, "mousedown", 1)
        xdotool("sleep", 0.2, "mousemove", "--window", toplevel, *end, "sleep", 0.2, "mouseup", 1)

    def is_in_view(self, node):
        """Whether all of it lies inside all that holds it, so that nothing need be scrolled."""
        box = node.get_box()
        holders = [parent.get_box() for parent in node.list_lineage()[1:]]
        return box.height > 0 and all(
            holder.y <= box.y and box.y + box.height <= holder.y + holder.height
            for holder in holders
            if holder.height > 0
        )

    def choose(self, name, index, label):
        """From a drop-down, by the keys."""
        xdotool("windowfocus", "--sync", self.find_toplevel())
        self.click(name, "combo box")
        item = self.find(label, "label")
        wait_for(lambda: item.get_box().width > 0, "the list to be up")
        xdotool("key", "Home", *["Down"] * index, "Return")

        def chosen():
            nodes = list(self.find(name, "combo box").walk())
            return not any(node.role == "list" for node in nodes) and label in (
                node.name for node in nodes
            )

        wait_for(chosen, f"“{label}” to be chosen")

    def set_text(self, name, text, partial=False):
        self.find(name, "text", partial).set_text(text)

    def await_motors(self, ids):
        """From the scan that the window makes as it connects."""
        for number in ids:
            self.find(f"Motor {number}", "list item")
        wait_for(self.find("Scan", "push button").is_sensitive, "the scan to end")

    def show_view(self, name):
        self.key(f"alt+{VIEWS.index(name) + 1}", title="Servobench.*")

    def resize(self, width, height):
        xdotool("windowsize", self.find_toplevel("Servobench.*"), width, height)

    def select_motor(self, label):
        self.find(label, "list item").select()

    def find_toplevel(self, title="Servobench( Replay)?"):
        search = ["search", "--all", "--onlyvisible", "--pid", self.process.pid, "--name"]
        windows = wait_for(lambda: xdotool(*search, f"^{title}$").split(), f"the window {title}")
        # Tooltips and popovers bear the program's name too, but are made later.
        return min(windows, key=int)

    def key(self, *keys, title="Servobench"):
        """There is no window manager, so the focus is first given to the window of that title.
        With a title of None it stays where it is."""
        if title is not None:
            xdotool("windowfocus", "--sync", self.find_toplevel(title))
        xdotool("key", *keys)

    def choose_file(self, title, path):
        """Types it into the file chooser of that title."""
        self.has_chosen_file = True
        self.key("ctrl+l", "ctrl+a", title=title)
        xdotool("type", "--delay", 0, path)
        search = ["search", "--all", "--onlyvisible", "--pid", self.process.pid, "--name", title]

        # GTK's chooser ignores the key until it has looked the folder up, and does not say when.
        for _ in range(TIMEOUT_S):
            xdotool("key", "Return")
            with contextlib.suppress(AssertionError):
                return wait_for(lambda: not xdotool(*search), "the chooser to close", 1)
        raise AssertionError("The chooser does not close")

    def sessions(self):
        return sorted(self.home.glob("data/servobench/sessions/*.db"))

    def query(self, sql, *values):
        """Rows from the newest session, which may still be being recorded."""
        path = wait_for(self.sessions, "a session file")[-1]
        with contextlib.closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as db:
            return db.execute(sql, values).fetchall()

    def wait_for_rows(self, sql, *values):
        def rows():
            # The file exists a moment before its tables do.
            with contextlib.suppress(sqlite3.OperationalError):
                return self.query(sql, *values)

        return wait_for(rows, f"rows from {sql} {values}")

    def close(self, how=signal.SIGTERM):
        """Fails unless it ends well, and has printed no warning. With None it only waits."""
        if self.log.closed:
            return
        with self.log:
            if how is not None:
                self.process.send_signal(how)
            try:
                status = self.process.wait(TIMEOUT_S)
            finally:
                self.process.kill()
            self.log.seek(0)
            self.messages = self.log.read()
        # GTK's chooser leaks. Stacks that would tell its leaks from ours make the window too slow.
        if self.has_chosen_file and "ERROR: LeakSanitizer" in self.messages:
            status = 0
        if OUTGROWN_QUARKS in self.messages:
            status = 0
        if status != 0 or "CRITICAL" in self.messages or "WARNING" in self.messages:
            raise AssertionError(f"The window ended with status {status}:\n{self.messages}")


class WindowTest(unittest.TestCase):
    """Gives each case a home of its own, and ends whatever the case has started."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.home = pathlib.Path(folder.name)

    def run(self, result):
        """A failure comes with the log of each window."""
        self.windows = []
        n_errors = len(result.errors)
        super().run(result)
        if len(result.errors) > n_errors:
            print(*(window.messages for window in self.windows), sep="\n", file=sys.stderr)

    def cli(self, *arguments):
        """Runs the command line in the same home."""
        command = [os.environ["SERVOBENCH_CLI"], *map(str, arguments)]
        subprocess.run(
            command, cwd=self.home, env=move_home(self.home), check=True, capture_output=True
        )

    def simulate(self, *arguments):
        simulator = Simulator(self.home, *arguments)
        self.addCleanup(simulator.unplug)
        return simulator

    def open_wire(self, kind, peer=None):
        """A pseudo-terminal as a bus. `peer` is given what was sent in each few milliseconds, and
        returns what is to come back."""
        far, near = os.openpty()
        tty.setraw(near)
        self.addCleanup(os.close, far)
        self.addCleanup(os.close, near)
        os.set_blocking(far, False)
        done = threading.Event()

        def serve():
            while not done.is_set():
                sent = os.read(far, 4096) if select.select([far], [], [], 0.005)[0] else b""
                with contextlib.suppress(BlockingIOError):
                    os.write(far, peer(sent) if peer else b"")

        thread = threading.Thread(target=serve)
        thread.start()
        self.addCleanup(thread.join)
        self.addCleanup(done.set)
        return f"{kind}:{os.ttyname(near)}"

    def open_window(self, *arguments):
        window = Window(self.home, *arguments)
        self.windows.append(window)
        self.addCleanup(window.close)
        window.find("STOP")
        return window

    def open_on(self, simulator):
        window = self.open_window("--bus", simulator.bus)
        window.await_motors(simulator.motors)
        return window

    def assert_controls_are_named(self, window):
        nameless = window.tree.search(
            lambda node: node.role in CONTROLS and (not node.name or node.name.startswith("Gtk")),
            is_thorough=True,
        )
        self.assertEqual(nameless, [])
