"""Times the first stop frame after Escape, SIGKILL and a freeze. A benchmark, not a test."""

import contextlib
import ctypes
import os
import pathlib
import random
import signal
import sqlite3
import statistics
import subprocess
import tempfile
import threading
import time

from harness import TIMEOUT_S, Simulator, Window, wait_for, xdotool
from terminal import Tap

N_KEYS = 50
N_SIGNALS = 5
KEPT_BYTES = 20000
ESCAPE = 0xFF1B
CHANNELS = ["effort", "speed", "angle", "temperature", "voltage", "supply-current", "phases"]
# How the stop and the speed command for motor 1 begin.
FRAMES = {
    "rmd-can": (b"t141881", b"t1418A2"),
    "lk-can": (b"t141881", b"t1418A2"),
    "lk-rs485": (bytes.fromhex("3E 81 01 00"), bytes.fromhex("3E A2 01 04")),
    "haitai-rs485": (bytes.fromhex("01 50 00"), bytes.fromhex("01 54 02")),
}


class Stopwatch(Tap):
    def __init__(self, bus, stop_frame):
        self.stop_frame = stop_frame
        self.stopped = threading.Event()
        super().__init__(bus)

    def forward(self, data):
        # Only the latest traffic is looked at, and keeping more would slow the tap.
        self.heard = self.heard[-KEPT_BYTES:]
        if self.stop_frame in data and not self.stopped.is_set():
            self.stopped_s = time.monotonic()
            self.stopped.set()
        return super().forward(data)

    def measure_ms(self, action):
        self.stopped.clear()
        started_s = time.monotonic()
        action()
        if not self.stopped.wait(TIMEOUT_S):
            raise AssertionError("No stop frame came")
        return 1000 * (self.stopped_s - started_s)


class Keyboard:
    """Sends keys without the delay of starting xdotool."""

    def __init__(self):
        self.x11 = ctypes.CDLL("libX11.so.6")
        self.xtest = ctypes.CDLL("libXtst.so.6")
        self.x11.XOpenDisplay.restype = ctypes.c_void_p
        self.display = ctypes.c_void_p(self.x11.XOpenDisplay(None))
        self.code = self.x11.XKeysymToKeycode(self.display, ctypes.c_ulong(ESCAPE)) & 0xFF

    def escape(self):
        for is_down in 1, 0:
            self.xtest.XTestFakeKeyEvent(self.display, self.code, is_down, ctypes.c_ulong(0))
        self.x11.XFlush(self.display)


@contextlib.contextmanager
def serve(home, protocol, ids):
    motors = [word for number in ids for word in ("--motor", f"{number}:{protocol}")]
    simulator = Simulator(home, *motors, "--moving")
    try:
        with contextlib.closing(Stopwatch(simulator.bus, FRAMES[protocol][0])) as stopwatch:
            yield stopwatch
    finally:
        simulator.unplug()


def choose_all_channels(home):
    settings = pathlib.Path(home, "config/glib-2.0/settings/keyfile")
    settings.parent.mkdir(parents=True)
    settings.write_text(f"[org/servobench/Servobench]\nscope-channels={CHANNELS}\n")


def crowd_scope(window, ids):
    window.await_motors(ids)
    window.click("Plot all", "check box")
    window.press("Poll Rate")
    window.find("10 Hz", "label")
    window.key("End", "Return", title=None)
    window.press("Zoom Out")
    time.sleep(20)


def time_escape(home, protocol):
    ids = [1, 2, 3, 4]
    keyboard = Keyboard()
    pauses = random.Random(1)
    times_ms = []
    choose_all_channels(home)
    with serve(home, protocol, ids) as stopwatch:
        with contextlib.closing(Window(home, "--bus", stopwatch.bus)) as window:
            crowd_scope(window, ids)
            xdotool("windowfocus", "--sync", window.find_toplevel())
            # To the recorder, a file that stays locked is a disk that does not answer.
            with contextlib.closing(sqlite3.connect(window.sessions()[-1])) as session:
                session.execute("BEGIN IMMEDIATE")
                for _ in range(N_KEYS):
                    time.sleep(pauses.uniform(0.4, 0.5))
                    times_ms.append(stopwatch.measure_ms(keyboard.escape))
    return times_ms


def time_signal(home, protocol, number):
    with serve(home, protocol, [1]) as stopwatch:
        motion = ["--bus", stopwatch.bus, "--id", "1", "--speed", "300", "--for", "60", "--yes"]
        command = [os.environ["SERVOBENCH_CLI"], "move", *motion]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
            try:
                wait_for(lambda: FRAMES[protocol][1] in stopwatch.heard, "motion")
                return stopwatch.measure_ms(lambda: process.send_signal(number))
            finally:
                process.kill()
                # The guard is still sending.
                time.sleep(0.3)


def report(what, times_ms):
    median_ms = statistics.median(times_ms)
    print(f"{what}: median {median_ms:.1f} ms, worst {max(times_ms):.1f} ms of {len(times_ms)}")


def main():
    for protocol in "lk-can", "lk-rs485":
        with tempfile.TemporaryDirectory() as home:
            report(f"Escape, {protocol}", time_escape(home, protocol))
    with tempfile.TemporaryDirectory() as home:
        for protocol in FRAMES:
            for number in signal.SIGKILL, signal.SIGSTOP:
                times_ms = [time_signal(home, protocol, number) for _ in range(N_SIGNALS)]
                report(f"{number.name}, {protocol}", times_ms)


if __name__ == "__main__":
    main()
