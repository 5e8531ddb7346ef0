"""Checks what tests/install/run has left in the current folder: debs, unpacked and prefix."""

import fnmatch
import json
import os
import pathlib
import re
import shutil
import sqlite3
import subprocess
import unittest
import xml.etree.ElementTree as ElementTree

import manual
import tap

TOP = pathlib.Path(__file__).resolve().parents[2]
WORK = pathlib.Path.cwd()
USR = WORK / "unpacked/usr"
SHARE = USR / "share"
PREFIX = WORK / "prefix"
APP_ID = "org.servobench.Servobench"
SESSION_TYPE = "application/x-servobench-session"
ENVIRONMENT = {
    "PATH": f"{USR}/bin:/usr/bin:/bin",
    "HOME": str(WORK),
    "LC_ALL": "C.UTF-8",
    "XDG_DATA_DIRS": f"{SHARE}:/usr/share",
}
COMPLETE = r"""
source /usr/share/bash-completion/bash_completion
COMP_LINE=$2 COMP_POINT=${#2}
read -ra COMP_WORDS <<<"${2//:/ : }"
[[ $2 != *" " ]] || COMP_WORDS+=("")
COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
source "$1/${COMP_WORDS[0]}"
_servobench "${COMP_WORDS[0]}"
printf '%s\n' "${COMPREPLY[@]}"
"""


def attempt(*command):
    return subprocess.run(command, env=ENVIRONMENT, capture_output=True, text=True, timeout=60)


def run(*command):
    result = attempt(*command)
    if result.returncode != 0:
        raise AssertionError(f"{command}: {result.returncode}\n{result.stdout}{result.stderr}")
    return result.stdout


def list_commands():
    commands = re.findall(r"^  (?!servobench)([a-z-]+) ", run("servobench-cli", "--help"), re.M)
    assert len(commands) > 20, commands
    return commands


def list_options(*command):
    return set(re.findall(r"^  (?:-., )?(--[a-z-]+)", run(*command, "--help"), re.M))


def read_manual(name):
    path = SHARE / f"man/man1/{name}.1.gz"
    run("mandoc", "-T", "lint", "-W", "warning", path)
    source = run("zcat", path).replace("\\-", "-")
    return set(re.findall(r"^\.TP\n\.BI? ([a-z-]+)(?: |$)", source, re.M))


def complete(line):
    folder = SHARE / "bash-completion/completions"
    return set(run("bash", "-c", COMPLETE, "-", folder, line).split())


def find_package(name):
    [path] = WORK.glob(f"debs/{name}_*.deb")
    return path


class DataTest(unittest.TestCase):
    def test_desktop_entry_and_icon(self):
        entry = SHARE / f"applications/{APP_ID}.desktop"
        self.assertNotRegex(run("desktop-file-validate", entry), "warning|error")
        self.assertIn(f"MimeType={SESSION_TYPE};", entry.read_text())
        icon = re.search("^Icon=(.+)", entry.read_text(), re.M)[1]
        run("xmllint", "--noout", SHARE / f"icons/hicolor/scalable/apps/{icon}.svg")

    def validate_metainfo(self, path):
        result = attempt("appstreamcli", "validate", "--no-net", "--no-color", path)
        if result.returncode != 0:
            # Newer validators want a home page, which the project lacks.
            tags = re.findall(r"^[EW]: \S+ (\S+)", result.stdout, re.M)
            self.assertEqual(tags, ["url-homepage-missing"], result.stdout + result.stderr)

    def test_metainfo(self):
        path = SHARE / f"metainfo/{APP_ID}.metainfo.xml"
        self.validate_metainfo(path)
        launchable = ElementTree.parse(path).findtext("launchable")
        self.assertTrue((SHARE / "applications" / launchable).is_file())

    def test_metainfo_with_an_address_for_its_pictures(self):
        text = (SHARE / f"metainfo/{APP_ID}.metainfo.xml").read_text()
        pictures = re.findall(r">(manual/pictures/.*?)</image>", text)
        self.assertEqual({SHARE / "servobench" / name for name in pictures},
                         set(SHARE.glob("servobench/manual/pictures/*")))
        path = WORK / f"{APP_ID}.metainfo.xml"
        path.write_text(re.sub("<!--|-->", "", text).replace(">manual/", ">https://host.invalid/"))
        self.validate_metainfo(path)

    def test_file_type_takes_sessions_alone(self):
        run("update-mime-database", SHARE / "mime")
        run("servobench-cli", "record", "--bus", "sim:can", "--ids", "1", "--for", "0.2",
            "-o", "session.db")
        other = sqlite3.connect("other.db")
        other.execute("CREATE TABLE t (x)")
        other.close()
        for name, expected in ("session.db", SESSION_TYPE), ("other.db", "application/vnd.sqlite3"):
            self.assertIn(expected, run("gio", "info", "-a", "standard::content-type", name))

    def test_schema(self):
        folder = SHARE / "glib-2.0/schemas"
        run("glib-compile-schemas", "--strict", folder)
        self.assertTrue(run("gsettings", "--schemadir", folder, "list-keys", APP_ID))

    def test_policy_names_the_helper_that_the_window_runs(self):
        path = SHARE / f"polkit-1/actions/{APP_ID}.policy"
        run("xmllint", "--noout", "--nonet", "--dtdvalid",
            "/usr/share/polkit-1/policyconfig-1.dtd", path)
        [action] = ElementTree.parse(path).findall("action")
        self.assertEqual([rule.text[:10] for rule in action.find("defaults")], ["auth_admin"] * 3)
        helper = action.findtext("annotate[@key='org.freedesktop.policykit.exec.path']")
        self.assertIn(helper.encode() + b"\0", (USR / "bin/servobench").read_bytes())
        self.assertEqual((USR.parent / helper.lstrip("/")).stat().st_mode & 0o7777, 0o755)

    def test_udev_rule_knows_the_same_adapters(self):
        rules = (USR / "lib/udev/rules.d/77-servobench.rules").read_text()
        # Debian 12 has no `udevadm verify`.
        term = (r'((ACTION|SUBSYSTEM|ATTRS\{\w+\})[=!]="[^"]+"|(GOTO|LABEL)="servobench_end"'
                r'|ENV\{ID_MM_DEVICE_IGNORE\}="1")')
        for line in rules.splitlines():
            self.assertRegex(line, rf"^(|#.*|{term}(, {term})*)$")

        source = (TOP / "proto/link/adapters.c").read_text().lower()
        ids = re.findall(r"\{ 0x(\w{4}), 0x(\w{4}) \}", source)
        names = re.findall(r'"(\w+)"', re.search(r"names\[\] = \{(.*?)\}", source, re.S)[1])
        self.assertTrue(ids and names)
        self.assertEqual(re.findall(r'idVendor\}=="(\w+)", \S+Product\}=="(\w+)", ENV', rules), ids)
        patterns = re.findall(r'\{product\}=="(.+?)", ENV', rules)
        for name, pattern in zip(names, patterns, strict=True):
            for product in name, f"A {name.upper()} 2":
                self.assertTrue(fnmatch.fnmatchcase(product, pattern), product)

    def test_manual_of_the_command_line(self):
        commands = list_commands()
        entries = read_manual("servobench-cli")
        documented = {entry for entry in entries if entry.startswith("--")}
        self.assertEqual(entries - documented, set(commands))
        options = set().union(*(list_options("servobench-cli", command) for command in commands))
        self.assertEqual(documented - options, set())

    def test_manual_of_the_window(self):
        options = {name for name in list_options("servobench") if not name.startswith("--help-")}
        self.assertEqual(read_manual("servobench"), options)

    def test_manual_in_html(self):
        folder = SHARE / "servobench/manual"
        self.assertEqual(manual.find_faults(folder), [])
        for page in TOP.glob("docs/*.md"):
            self.assertTrue((folder / f"{page.stem}.html").is_file(), page.name)

    def test_completion(self):
        (WORK / "some-file.db").touch()
        for line, expected in {
            "servobench-cli ": {*list_commands(), "--help", "--json", "--version"},
            "servobench-cli move --": list_options("servobench-cli", "move"),
            "servobench-cli --json scan --oth": {"--other-rates"},
            "servobench-cli scan --bus si": {"sim:can", "sim:rs485"},
            "servobench-cli scan --bus sim:r": {"rs485"},
            "servobench-cli scan --protocol lk": {"lk-can", "lk-rs485"},
            "servobench-cli status --series ": {"mf", "mg", "mh", "ms"},
            "servobench-cli readdress --new-rate 9": {"9600", "921600"},
            "servobench-cli move --speed ": set(),
            "servobench-cli move --session some": {"some-file.db"},
            "servobench-cli info some": {"some-file.db"},
            "servobench --li": {"--listen"},
        }.items():
            self.assertEqual(complete(line), expected, line)


class ProgramTest(unittest.TestCase):
    def move(self, prefix):
        """On a served simulator, since the built-in one needs no guard."""
        cli = prefix / "bin/servobench-cli"
        command = [cli, "simulate", "--on", "pty", "--motor", "1:lk-can"]
        with subprocess.Popen(command, env=ENVIRONMENT, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL, text=True) as simulator:
            try:
                bus = simulator.stdout.readline().strip()
                return attempt(cli, "move", "--bus", bus, "--id", "1", "--speed", "90",
                               "--for", "0.5", "--yes", "--json")
            finally:
                simulator.terminate()

    def test_move(self):
        for prefix in USR, PREFIX:
            result = self.move(prefix)
            self.assertEqual(result.returncode, 0, result.stderr)
            self.assertGreater(json.loads(result.stdout)["position_deg"], 5)

    def test_move_depends_on_the_installed_guard(self):
        guard = PREFIX / "libexec/sb-motor-guard"
        self.addCleanup(shutil.move, guard.rename(WORK / "hidden"), guard)
        result = self.move(PREFIX)
        self.assertNotEqual(result.returncode, 0)
        self.assertIn("guard", result.stderr)

    def test_window(self):
        run("glib-compile-schemas", SHARE / "glib-2.0/schemas")
        script = """
            G_DEBUG=fatal-criticals servobench --bus sim:can &
            timeout 40 xdotool search --sync --onlyvisible --pid $! --name '^Servobench$' &&
                kill $! && wait $!"""
        run(TOP / "build-aux/with-display", "bash", "-c", script)

    def test_f1_opens_the_installed_manual(self):
        script = r"""
            mkdir "$XDG_DATA_HOME/applications"
            printf '%s\n' '[Desktop Entry]' Type=Application Name=Browser \
                'Exec=ln -s %f opened' >"$XDG_DATA_HOME/applications/browser.desktop"
            printf '%s\n' '[Default Applications]' text/html=browser.desktop \
                >"$XDG_CONFIG_HOME/mimeapps.list"
            servobench &
            timeout 30 xdotool search --sync --onlyvisible --pid $! --name '^Servobench$' \
                windowfocus --sync %1 key --window 0 F1
            timeout 20 sh -c 'until [ -L opened ]; do sleep 0.1; done'
            kill $! && wait $!"""
        run(TOP / "build-aux/with-display", "bash", "-c", script)
        self.assertEqual((WORK / "opened").readlink(), SHARE / "servobench/manual/index.html")

    def test_helper_refuses(self):
        for reason, cases in {
            "nothing else": [[], ["can0"], ["can0", "500000", "up"]],
            "bit rates": [["lo", rate] for rate in ("", "0", "500001", "0500000", "+500000",
                                                    "500000 ", "5e5", "4295467296")],
            "no CAN interface": [[name, "500000"] for name in ("", "lo", "../lo", "x" * 300)],
        }.items():
            for arguments in cases:
                result = attempt(USR / "libexec/sb-can-helper", *arguments)
                self.assertEqual(result.returncode, 2, arguments)
                self.assertIn(reason, result.stderr)

    def test_command_line_needs_no_gtk(self):
        self.assertIn("libgtk", run("dpkg-deb", "--field", find_package("servobench"), "Depends"))
        package = find_package("servobench-cli")
        self.assertNotRegex(run("dpkg-deb", "--field", package, "Depends"), "gtk|adwaita")
        self.assertNotRegex(run("ldd", PREFIX / "bin/servobench-cli"), "gtk|adwaita")
        contents = run("dpkg-deb", "--contents", package)
        for name in ("bin/servobench-cli", "libexec/sb-motor-guard",
                     "lib/udev/rules.d/77-servobench.rules", "share/man/man1/servobench-cli.1",
                     "share/bash-completion/completions/servobench-cli"):
            self.assertTrue((PREFIX / name).is_file(), name)
            self.assertIn(f"./usr/{name}", contents)
        self.assertEqual(os.listdir(PREFIX / "bin"), ["servobench-cli"])


if __name__ == "__main__":
    tap.main()
