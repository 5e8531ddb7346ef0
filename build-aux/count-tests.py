#!/usr/bin/env python3
"""Counts the test cases in Meson's log, where Meson itself counts programs.

Usage: count-tests.py TESTLOG.JSON MESON-EXIT-STATUS
Succeeds only if something passed and nothing failed.
"""

import collections
import json
import pathlib
import re
import sys


def count_tap(output):
    counts = collections.Counter()
    for verdict, rest in re.findall(r"^(ok|not ok)\b(.*)$", output, re.MULTILINE):
        if re.search(r"#\s*(SKIP|TODO)", rest, re.IGNORECASE):
            counts["skipped"] += 1
        else:
            counts["passed" if verdict == "ok" else "failed"] += 1
    return counts


def count_unittest(output):
    summary = re.search(r"^Ran (\d+) tests? in \S+\s+((?:OK|FAILED).*)$", output, re.MULTILINE)
    if summary is None:
        return collections.Counter()
    details = {name: int(number) for name, number in re.findall(r"(\w[\w ]*)=(\d+)", summary[2])}
    failed = details.get("failures", 0) + details.get("errors", 0)
    skipped = details.get("skipped", 0)
    passed = max(int(summary[1]) - failed - skipped, 0)
    return collections.Counter(passed=passed, failed=failed, skipped=skipped)


def count_program(entry):
    output = entry.get("stdout", "")
    counts = count_tap(output) or count_unittest(output + entry.get("stderr", ""))
    if entry["result"] not in ("OK", "SKIP", "EXPECTEDFAIL"):
        # A crash or a time-out leaves no line of its own.
        counts["failed"] = max(counts["failed"], 1)
    elif not counts:
        counts["skipped" if entry["result"] == "SKIP" else "passed"] = 1
    return counts


def main(log_path, meson_status):
    log = pathlib.Path(log_path)
    total = collections.Counter()
    if log.exists():
        with log.open(encoding="utf-8") as lines:
            for line in lines:
                total.update(count_program(json.loads(line)))
    if meson_status != "0" or total["passed"] == 0:
        total["failed"] = max(total["failed"], 1)

    if total["skipped"] > 0:
        print(f"Test cases skipped: {total['skipped']}")
    print(f"{total['passed']} passed, {total['failed']} failed")
    return 1 if total["failed"] > 0 else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 3 else __doc__)
