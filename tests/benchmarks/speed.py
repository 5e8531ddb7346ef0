"""Prints each figure of speed beside its baseline. A benchmark, not a test: see ./run."""

import contextlib
import json
import os
import pathlib
import random
import re
import resource
import struct
import subprocess
import sys
import tempfile
import time

import baselines
from harness import Simulator, Window, move_home

BUILD = pathlib.Path(os.environ["SERVOBENCH_BUILD"])
WATCH_S = 5


def show(what, figure, baseline, verdict):
    print(f"{what:<44} {figure:>14}   {baseline:<30} {verdict}", flush=True)


def run(*command, home):
    return subprocess.check_output(
        list(map(str, command)), cwd=home, env=move_home(home), stderr=subprocess.DEVNULL
    )


def cli(*arguments, home):
    return json.loads(run(os.environ["SERVOBENCH_CLI"], *arguments, "--json", home=home))


@contextlib.contextmanager
def serve(home, protocol, n_motors, *options):
    motors = [word for i in range(n_motors) for word in ("--motor", f"{i + 1}:{protocol}")]
    simulator = Simulator(home, *motors, "--moving", *options)
    try:
        yield simulator
    finally:
        simulator.unplug()


@contextlib.contextmanager
def watch(home, *simulation):
    """The window, recording at the highest rate."""
    with serve(home, *simulation) as simulator:
        own_home = tempfile.mkdtemp(dir=home)
        with contextlib.closing(Window(own_home, "--bus", simulator.bus)) as window:
            window.await_motors(simulator.motors[:4])
            window.press("Poll Rate")
            window.find("10 Hz", "label")
            window.key("End", "Return", title=None)
            yield window


def bench_rate(home):
    for protocol, n_motors, bitrate in [
        ("lk-can", 1, 1000000),
        ("lk-can", 8, 1000000),
        ("lk-rs485", 1, 115200),
        ("lk-rs485", 1, 1000000),
    ]:
        with watch(home, protocol, n_motors, "--bitrate", str(bitrate)) as window:
            time.sleep(WATCH_S + 2)
        ((end_s,),) = window.query("SELECT max(time_s) - 0.5 FROM samples")
        span = (end_s - WATCH_S, end_s)
        ((count,),) = window.query(
            "SELECT count(*) FROM samples WHERE time_s BETWEEN ? AND ?", *span
        )
        ((dropped,),) = window.query("SELECT sum(dropped) FROM connections")
        frames = window.query(
            "SELECT can_id, data FROM frames WHERE time_us / 1e6 BETWEEN ? AND ? "
            "AND substr(data, 1 + (can_id IS NULL), 1) = x'9C'",
            *span,
        )
        limit_hz = (
            baselines.get_can_limit_hz(frames, n_motors)
            if protocol == "lk-can"
            else baselines.get_rs485_limit_hz(frames, bitrate)
        )
        show(
            f"{n_motors} × {protocol} at {bitrate}",
            f"{count / WATCH_S:.0f}/s",
            f"the wire: {limit_hz:.0f}/s",
            f"{count / WATCH_S / limit_hz:.0%}, {dropped} dropped",
        )
    with serve(home, "lk-can", 1) as simulator:
        bare_hz = baselines.time_bare_hz(str(simulator.port), 10000)
    show("1 × lk-can, a bare loop with no window", f"{bare_hz:.0f}/s", "", "")


def bench_poll(home):
    with serve(home, "lk-can", 1) as simulator:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        record = ["record", "--bus", simulator.bus, "--id", 1, "--rate", "max", "-o", "poll.db"]
        info = cli(*record, "--for", 3 * WATCH_S, home=home)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        theirs_us = baselines.time_poll_us(str(simulator.port), 3000)
    ours_us = 1e6 * (sum(after[:2]) - sum(before[:2])) / (info["frames"] / 2)
    verdict = f"{ours_us / theirs_us:.2f} of it"
    show("processor for a poll", f"{ours_us:.0f} µs", f"python-can: {theirs_us:.0f} µs", verdict)
    size = (home / "poll.db").stat().st_size / info["samples"]
    show("session size for a sample", f"{size:.0f} bytes", "", "")


def bench_draw(home):
    for n_samples in (1_000_000, 10_000_000):
        ours_ms = float(run(BUILD / "tests/benchmarks/bench-draw", n_samples, home=home))
        theirs_ms = baselines.time_frame_ms(n_samples)
        show(
            f"a frame of 3 × {n_samples:,} samples",
            f"{ours_ms:.1f} ms",
            f"pyqtgraph: {theirs_ms:.0f} ms",
            f"{theirs_ms / ours_ms:.0f} times as fast",
        )


def write_log(path, n_samples):
    noise = random.Random(1)
    replies = [
        struct.pack("<BbhhH", 0x9C, 30, noise.randint(-99, 99), 360, i * 4096 // 250).hex().upper()
        for i in range(1000)
    ]
    with open(path, "w") as log:
        for first in range(0, n_samples, 1000):
            second = 1700000000 + first // 1000
            log.writelines(
                f"({second}.{i:03}000) can0 141#9C00000000000000\n"
                f"({second}.{i:03}400) can0 141#{reply}\n"
                for i, reply in enumerate(replies)
            )


def import_log(home):
    return cli("import", "in.log", "--protocol", "rmd-can", "-o", "in.db", "--force", home=home)


def bench_import(home):
    write_log(home / "in.log", 500_000)
    start_s = time.perf_counter()
    n_frames = import_log(home)["frames"]
    ours_s = time.perf_counter() - start_s
    theirs_s = baselines.time_import_s(home / "in.log", home / "theirs.db")
    show(
        f"import of {n_frames:,} frames",
        f"{n_frames / ours_s:,.0f}/s",
        f"python-can: {n_frames / theirs_s:,.0f}/s",
        f"{theirs_s / ours_s:.1f} times as fast",
    )


def bench_open(home):
    times_ms = []
    for n_samples in (1_000_000, 10_000_000):
        write_log(home / "in.log", n_samples)
        end_s = import_log(home)["duration_s"]
        program = BUILD / "tests/benchmarks/bench-session"
        times_ms.append(float(run(program, "in.db", end_s, home=home)))
    short_ms, long_ms = times_ms
    verdict = f"{long_ms / short_ms:.1f} times as long"
    show("overview of 10⁷ samples", f"{long_ms:.1f} ms", f"a tenth: {short_ms:.1f} ms", verdict)


def bench_gap(home):
    for rate_hz in (1200, 20000):
        own_home = pathlib.Path(tempfile.mkdtemp(dir=home))
        output = run(BUILD / "tests/benchmarks/bench-gap", rate_hz, 500, home=own_home).decode()
        rows = map(str.split, output.splitlines())
        jobs = {name: (float(gap_ms), int(hz)) for name, gap_ms, hz in rows}
        idle_ms, idle_hz = jobs.pop("idle")
        worst = max(jobs, key=jobs.get)
        show(
            f"longest gap at {idle_hz}/s, 0.5 s a sync",
            f"{jobs[worst][0]:.1f} ms",
            f"with no job: {idle_ms:.1f} ms",
            f"in {worst}; 20 ms allowed",
        )


def get_memory_mb(window):
    status = pathlib.Path(f"/proc/{window.process.pid}/status").read_text()
    return int(re.search(r"VmRSS:\s*(\d+)", status)[1]) * 1024 / 1e6


def get_processor_s(window):
    fields = pathlib.Path(f"/proc/{window.process.pid}/stat").read_text().rsplit(")")[-1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def measure_memory_mb(window, n_samples):
    while window.query("SELECT sum(samples) FROM motors")[0][0] < n_samples:
        time.sleep(0.5)
    return get_memory_mb(window)


def bench_memory(home):
    with watch(home, "lk-can", 2) as window:
        short_mb, long_mb = (measure_memory_mb(window, count) for count in (30_000, 300_000))
    verdict = f"{long_mb / short_mb - 1:+.0%}"
    show("memory at 300,000 samples", f"{long_mb:.0f} MB", f"a tenth: {short_mb:.0f} MB", verdict)


def bench_crowd(home):
    # Enough to fill every motor's buffer.
    with watch(home, "lk-can", 32) as window:
        show("memory with 32 motors", f"{measure_memory_mb(window, 550_000):.0f} MB", "", "")


def bench_idle(home):
    with contextlib.closing(Window(home)) as window:
        window.find("STOP")
        time.sleep(3)
        start_s = get_processor_s(window)
        time.sleep(WATCH_S)
        share = (get_processor_s(window) - start_s) / WATCH_S
    show("processor, with nothing connected", f"{share:.1%}", "", "")


ROWS = {name[len("bench_"):]: row for name, row in globals().items() if name.startswith("bench_")}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(ROWS):
        sys.exit(f"The rows are: {' '.join(ROWS)}")
    for name in sys.argv[1:] or ROWS:
        with tempfile.TemporaryDirectory() as folder:
            ROWS[name](pathlib.Path(folder))
