"""The wizards, health, listening and the report, on the command line."""

import hashlib
import html.parser
import pathlib
import shutil
import signal

import tap
from harness import CliTest, query

CALIBRATE = b"t14181800000000000000"
FIXTURES = pathlib.Path(__file__).resolve().parent.parent / "fixtures"


class Page(html.parser.HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags = []
        self.attributes = set()
        self.text = ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes |= {name for name, _ in attributes}

    def handle_data(self, data):
        self.text += data


class CommissioningTest(CliTest):
    def test_calibration_asks_and_is_sent_once(self):
        bus, terminal = self.tap(self.simulate("1:lk-can"))
        motor = self.motor(bus, "lk-can")
        self.assertRegex(self.cli("calibrate", *motor, status=2)[1], "(?s)will turn.*--yes")
        self.assertNotIn(CALIBRATE, terminal.heard)

        result = self.json("calibrate", *motor, "--yes")
        self.assertEqual(result["verdict"], "verified")
        self.assertAlmostEqual(result["align_ratio"], 1000, delta=20)
        self.assertEqual(terminal.heard.count(CALIBRATE), 1)

    def test_protocols_without_calibration_say_so(self):
        for protocol in ("rmd-can", "lk-rs485"):
            with self.subTest(protocol):
                motor = self.motor(self.simulate(f"1:{protocol}"), protocol)
                message = self.cli("calibrate", *motor, "--yes", status=2)[1]
                self.assertIn(f"{protocol} has no calibration command", message)

    def test_interrupted_calibration_leaves_the_shaft_at_rest(self):
        motor = self.motor(self.simulate("1:haitai-rs485"), "haitai-rs485")
        process = self.start("calibrate", *motor, "--yes")
        next(line for line in process.stderr if line.startswith("Calibrating"))
        process.send_signal(signal.SIGINT)
        self.assertNotIn("Verified", process.communicate()[0])
        self.assertEqual(process.returncode, 1)
        self.assertLess(abs(self.json("status", *motor)["speed_dps"]), 10)

    def test_zero(self):
        motor = self.motor(self.simulate("1:lk-can"), "lk-can")
        self.cli("move", *motor, "--to", "40", "--yes")
        self.cli("zero", *motor, status=2)
        self.cli("zero", *motor, "--rom", status=2)
        self.assertAlmostEqual(self.json("status", *motor)["position_deg"], 40, delta=2)

        self.assertEqual(self.json("zero", *motor, "--ram")["verdict"], "verified")
        self.assertAlmostEqual(self.json("status", *motor)["position_deg"], 0, delta=0.5)
        saved = self.json("zero", *motor, "--rom", "--yes")
        self.assertEqual(saved["verdict"], "unverified")
        self.assertIn("power cycle", saved["text"])

    def test_change_of_id(self):
        bus = self.simulate("1:lk-can", "2:rmd-can")
        motor = self.motor(bus, "lk-can")
        self.cli("profile", *motor, "--name", "Knee")
        self.assertIn("taken", self.cli("readdress", *motor, "--new-id", 2, "-y", status=2)[1])
        self.assertEqual(self.json("readdress", *motor, "--new-id", 5, "-y")["verdict"], "verified")
        found = self.json("scan", "--bus", bus, "--ids", "1-5")["motors"]
        self.assertEqual([(m["id"], m["name"]) for m in found], [(2, None), (5, "Knee")])

    def test_health(self):
        motor = ["--bus", "sim:can", "--id", "3", "--for", "0.2"]
        self.assertIn("Let it cool", self.cli("health", *motor)[0])
        self.assertIn("Not cleared", "".join(self.cli("health", *motor, "--clear", status=1)))

    def test_listening_sends_nothing(self):
        exchange = bytes.fromhex("3E 9C 01 00 DB  3E 9C 01 07 E2 1E 00 00 5A 00 00 00 78")
        terminal = self.open_terminal(lambda data: b"")
        bus = f"rs485:{terminal.path}"
        process = self.start("record", "--bus", bus, "--listen", "--for", 1, "-o", "heard.db")
        self.assertIn("nothing is sent", process.stderr.readline())
        terminal.say(exchange * 5)
        self.assertEqual(process.wait(), 0)
        self.assertEqual(terminal.heard, b"")
        rows = query(self.folder / "heard.db", "SELECT speed_dps, temperature_c FROM samples")
        self.assertEqual(rows, [(90, 30)] * 5)

    def test_report(self):
        name = "<b>Hip</b> & \"co\""
        motor = self.motor(self.simulate("1:lk-can"), "lk-can")
        self.cli("profile", *motor, "--name", name)
        motor += ["--session", "job.db"]
        self.cli("set", *motor, "speed.kp=55", "--ram")
        self.cli("set", *motor, "speed.ki=21", "--rom", "--yes")
        self.cli("step", *motor, "--loop", "speed", "--size", "180", "--for", "0.5", "--yes")
        self.cli("note", "job.db", "<script>alert(1)</script> \udcff", "--id", 1)
        self.cli("report", "job.db", "-o", "job.html", "--note", "<img src=x>")

        page = Page(self.folder / "job.html")
        self.assertEqual({"script", "img", "link"} & set(page.tags), set())
        self.assertEqual({"src", "href"} & page.attributes, set())
        self.assertEqual(page.tags.count("polyline"), 1)
        for text in (name, "<script>alert(1)</script>", "<img src=x>", "Simulated motor"):
            self.assertIn(text, page.text)
        self.assertRegex(page.text, r"Verified\s*Speed Kp = 55 in RAM")
        self.assertRegex(page.text, r"Not verified\s*Speed Ki = 21 in ROM")
        self.assertRegex(page.text, r"Not done\s*Calibration")
        self.assertIn("--force", self.cli("report", "job.db", "-o", "job.html", status=2)[1])


class UnitTest(CliTest):
    def plug(self, kind, *options):
        """A motor on ID 1, behind a link that outlasts its terminal. Returns its options."""
        medium, place = self.simulate(f"1:{kind}", options=options).split(":")
        link = self.folder / "adapter"
        link.unlink(missing_ok=True)
        self.terminal, rate = place.split("@")
        link.symlink_to(self.terminal)
        return self.motor(f"{medium}:{link}@{rate}", kind)

    def test_replacement_has_the_limits_alone(self):
        motor = self.plug("lk-can", "--unique", "--seed", 1) + ["--session", "job.db"]
        self.cli("profile", *motor, "--name", "Knee", "--max-speed", 100)
        self.cli("calibrate", *motor, "--yes")
        self.cli("set", *motor, "speed.kp=44", "--rom", "--yes")

        self.plug("lk-can", "--unique", "--seed", 2)
        self.assertIn("different unit", self.cli("status", *motor)[1])
        profile = self.json("profile", *motor)
        self.assertEqual((profile["name"], profile["envelope"]["max_speed"]), (None, 100))
        self.assertIn("has saved nothing", self.cli("verify", *motor, "-y", status=2)[1])
        units = self.json("info", "job.db")["units"]
        self.assertEqual(
            [(unit["id"], unit["name"], unit["steps"]) for unit in units],
            [(1, "Knee", {"calibrate": "verified"}), (1, None, {})],
        )
        self.cli("report", "job.db", "-o", "job.html")
        new = Page(self.folder / "job.html").text.split("Motor 1\n")[-1]
        self.assertRegex(new, r"Not done\s*Calibration")
        self.assertNotRegex(new, "Knee|Verified|44")

    def test_serial_tells_twins_apart(self):
        motor = self.plug("lk-can") + ["--session", "job.db"]
        self.cli("zero", *motor, "--ram", "--serial", "A<1>")
        self.cli("readdress", *motor, "--new-id", 3, "--yes")
        self.plug("lk-can")
        self.cli("calibrate", *motor, "--yes", "--serial", "B")
        self.cli("status", *motor, "--serial", "C")
        self.cli("status", *motor, "--serial", " b ")
        self.cli("status", *motor, "--serial", "", status=2)
        units = self.json("info", "job.db")["units"]
        self.assertEqual(
            [(unit["id"], unit["serial"], unit["steps"]) for unit in units],
            [
                (3, "A<1>", {"readdress": "verified", "zero": "unverified"}),
                (1, "B", {"calibrate": "verified"}),
                (1, "C", {}),
            ],
        )
        self.cli("note", "job.db", "Spare", "--id", 1, "--serial", "C")
        self.cli("report", "job.db", "-o", "job.html")
        self.assertRegex(Page(self.folder / "job.html").text, r"(?s)A<1>.*labelC.*Spare")

    def test_files_of_the_first_release(self):
        motor = self.plug("rmd-can")
        name = hashlib.sha256(bytes(self.folder / "adapter")).hexdigest()[:8]
        for fixture, folder in (("profile", "CONFIG/servobench/motors"),
                                ("written", "STATE/servobench/written")):
            (self.folder / folder).mkdir(parents=True)
            shutil.copy(FIXTURES / f"{fixture}-1.ini",
                        self.folder / folder / f"rmd-can-adapter-{name}-1.ini")

        for bus in ("slcan:adapter", motor[1], f"slcan:{self.terminal}"):
            profile = self.json("profile", *self.motor(bus, "rmd-can"))
            self.assertEqual(profile["name"], 'Knee #2; 膝（L） \\ "x"')
            self.assertEqual((profile["ratio"], profile["encoder_bits"]), (9.67, 14))
            self.assertEqual(list(profile["envelope"].values()), [50, 2.5, 80, -30, 120])
        gain = self.json("get", *motor)["parameters"]["speed.kp"]
        self.assertEqual(gain["rom_last_written"], 44)
        self.assertEqual(self.json("zero", *motor, "--restore", "--rom", "-y")["new_offset"], 0)

    def test_damaged_profile_is_named_and_reset(self):
        motor = ["--bus", "sim:can", "--id", 4]
        path = pathlib.Path(self.json("profile", *motor, "--travel-max", 900)["file"])
        cut = path.read_text().split("900")[0] + "9"
        path.write_text(cut)
        place = f"{path}, line {len(cut.splitlines())}"
        for command in (["move", "--by", 5, "-y"], ["calibrate", "-y"], ["profile", "--ratio", 2]):
            self.assertEqual(self.cli(*command, *motor, status=2)[1].count(place), 1)
        self.cli("profile", *motor, "--reset", "--ratio", 0.001, status=2)
        self.assertEqual(path.read_text(), cut)
        self.cli("profile", *motor, "--reset", "--travel-max", 900)
        self.assertEqual(path.with_name(f"{path.name}~").read_text(), cut)
        self.assertIn("travel-max 900 → 1800", self.cli("profile", *motor, "--ratio", 0.5)[1])


if __name__ == "__main__":
    tap.main()
