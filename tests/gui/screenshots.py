"""The scenes of the manual's pictures. Run by build-aux/screenshots, with FOLDER [NAME...]."""

import contextlib
import os
import pathlib
import subprocess
import sys
import tempfile
import time

from harness import Window, move_home, wait_for, xdotool

SIZE = 1280, 720
# Without a compositor, GTK draws this border in place of a shadow.
BORDER_PX = 5
SETTINGS = "[Settings]\ngtk-font-name=Cantarell 11\ngtk-decoration-layout=:close\n"
SCOPE_SPAN_S = 10


@contextlib.contextmanager
def open_window(home, *arguments):
    settings = home / "config/gtk-4.0/settings.ini"
    settings.parent.mkdir(parents=True, exist_ok=True)
    settings.write_text(SETTINGS)
    with contextlib.closing(Window(home, *arguments)) as window:
        window.resize(*(length + 2 * BORDER_PX for length in SIZE))
        yield window


@contextlib.contextmanager
def open_bench(home, view, motor):
    with open_window(home, "--bus", "sim:can") as window:
        window.select_motor(motor)
        window.show_view(view)
        yield window


def save(window, path):
    """With few colours, which makes the file small."""
    xdotool("mousemove", 1919, 1079)
    time.sleep(1)
    crop = "{}x{}+{border}+{border}".format(*SIZE, border=BORDER_PX)
    picture = subprocess.check_output(
        ["import", "-window", window.find_toplevel(), "-crop", crop, "+repage", "png:-"])
    path.write_bytes(subprocess.check_output(["pngquant", "--nofs", "--strip", "-"], input=picture))


def overview(home, path):
    with open_bench(home, "Overview", "Motor 2 (Badly tuned)") as window:
        time.sleep(SCOPE_SPAN_S)
        save(window, path)


def tune(home, path):
    with open_bench(home, "Tune", "Motor 2 (Badly tuned)") as window:
        window.find("Speed Ki in RAM: 150")
        window.press("Step")
        window.press("Arm…")
        window.press("Arm")
        window.set_text("Step Length", "0.8")
        window.press("Run (F8)")
        window.press("Pin Run 1")
        window.set_text("Speed Kp", "40")
        window.set_text("Speed Ki", "30")
        wait_for(window.find("Apply and Run (F8)", "push button").is_sensitive, "the run to end")
        window.key("F8")
        window.find("Run 2: rise", "list item", partial=True)
        save(window, path)


def commission(home, path):
    with open_bench(home, "Commission", "Motor 1 (Well tuned)") as window:
        window.key("Escape")
        window.find("Zero Position", "list item").select()
        save(window, path)


def diagnose(home, path):
    with open_bench(home, "Diagnose", "Motor 3 (Over-heated)") as window:
        window.key("Escape")
        time.sleep(3)
        save(window, path)


def replay(home, path):
    session = home / "ripple.db"
    subprocess.run(
        [os.environ["SERVOBENCH_CLI"], "move", "--bus", "sim:can", "--id", "1", "--speed", "210",
         "--for", "5", "--yes", "--session", session],
        env=move_home(home), check=True, capture_output=True,
    )
    with open_window(home, session) as window:
        window.press("Spectrum")
        window.find("Spectrum Plot")
        save(window, path)


def main(folder, *names):
    scenes = {scene.__name__: scene for scene in (overview, tune, commission, diagnose, replay)}
    if not set(names) <= scenes.keys():
        sys.exit(f"The pictures are: {', '.join(scenes)}")
    for name in names or scenes:
        path = pathlib.Path(folder) / f"{name}.png"
        with tempfile.TemporaryDirectory() as home:
            scenes[name](pathlib.Path(home), path)
        print(path)


if __name__ == "__main__":
    main(*sys.argv[1:])
