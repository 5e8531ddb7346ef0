"""RAM, ROM and backups, across runs of the program."""

import os
import pathlib
import shutil

import tap
from harness import PROTOCOLS, CliTest, query

FIXTURES = pathlib.Path(__file__).resolve().parent.parent / "fixtures"


class WritingTest(CliTest):
    def get(self, motor, name):
        return self.json("get", *motor, name)["parameters"][name]

    def test_ram(self):
        for protocol in PROTOCOLS:
            with self.subTest(protocol):
                motor = self.motor(self.simulate(f"1:{protocol}"), protocol)
                self.cli("set", *motor, "speed.kp=7", "--ram", "--session", "s.db")
                result = self.json("set", *motor, "SPEED.KI=3,0", "--ram")["changes"][0]["result"]
                reads_ram = protocol != "haitai-rs485"
                self.assertEqual(result, "read-back" if reads_ram else "unverified")
                gain = self.get(motor, "speed.kp")
                self.assertEqual(gain["ram" if reads_ram else "ram_last_written"], 7)
                self.assertEqual(gain["ram"] is not None, reads_ram)
        statement = "SELECT parameter, store, old_value, new_value FROM events"
        self.assertEqual(
            query(self.folder / "s.db", statement),
            [("speed.kp", "ram", old, 7) for old in (40, 40, 40, None)],
        )

    def test_reads_are_recorded(self):
        motor = self.motor(self.simulate("1:rmd-can"), "rmd-can")
        self.cli("get", *motor, "speed.ki", "--session", "s.db")
        self.assertEqual(
            query(self.folder / "s.db", "SELECT name, store, state, value FROM parameters"),
            [("speed.ki", "ram", "read", 30), ("speed.ki", "rom", "unreadable", None)],
        )

    def test_start_again_from_flash(self):
        motor = self.motor(self.simulate("1:haitai-rs485"), "haitai-rs485")
        self.cli("set", *motor, "speed.kp=0.1", "--ram")
        self.assertIn("last wrote", self.cli("set", *motor, "speed.ki=1", "--ram")[1])
        self.assertEqual(self.get(motor, "speed.kp")["ram_last_written"], 0.1)
        self.cli("set", *motor, "speed.ki=1", "--ram", "--from-flash")
        self.assertEqual(self.get(motor, "speed.kp")["ram_last_written"], 4)

    def answer(self, text, *arguments, status=0):
        """Runs a command with a terminal for its input, on which `text` has been typed."""
        master, slave = os.openpty()
        self.addCleanup(os.close, master)
        self.addCleanup(os.close, slave)
        os.write(master, text)
        return self.cli(*arguments, status=status, stdin=slave)

    def test_rom_asks(self):
        bus, terminal = self.tap(self.simulate("1:lk-can"))
        motor = self.motor(bus, "lk-can")
        command = ["set", *motor, "speed.kp=60", "--rom"]
        _, message = self.cli(*command, status=2)
        self.assertRegex(message, r"(?s)Motor 1.*speed.kp +40 +→ +60.*wears the flash.*--yes")
        self.answer(b"\n", *command, status=2)
        self.assertNotRegex(terminal.heard, b"t14184[24]")

        self.answer(b"y\nn\n", *command)
        gain = self.get(motor, "speed.kp")
        self.assertEqual((gain["ram"], gain["rom"], gain["awaits_restart"]), (40, 60, True))
        self.assertEqual(len(list(self.folder.glob("DATA/servobench/backups/*.ini"))), 1)
        self.assertTrue(self.json("verify", *motor, "--restart", "--yes")["checks"][0]["survived"])
        self.assertEqual(self.get(motor, "speed.kp")["ram"], 60)

    def test_verify_names_its_evidence(self):
        motor = self.motor(self.simulate("1:rmd-can"), "rmd-can")
        self.cli("set", *motor, "speed.kp=44", "--ram")
        self.cli("set", *motor, "speed.kp=44", "--rom", "--yes")
        _, message = self.cli("verify", *motor, "--wait", 0.3, "--yes", status=1)
        self.assertRegex(message, r"(?s)ramp.speed is lowered.*power off.*has not restarted")
        self.assertEqual(self.get(motor, "ramp.speed")["ram"], 60000)

        checked = self.json("verify", *motor, "--cycled", "--session", "s.db")
        self.assertEqual(checked["evidence"], "word")
        self.assertEqual({check["result"] for check in checked["checks"]}, {"survived"})
        statement = "SELECT result FROM events WHERE kind = 'restarted'"
        self.assertEqual(query(self.folder / "s.db", statement), [("word",)])

    def test_lowest_angle(self):
        motor = self.motor(self.simulate("1:lk-can"), "lk-can")
        self.cli("set", *motor, "limit.angle-min=-30", "limit.angle-max=120", "--ram")
        command = ["set", *motor, "limit.angle-max=120", "--rom"]
        self.assertIn("will be -120°, not -30°", self.cli(*command, status=2)[1])
        self.cli(*command, "--yes")
        checked = self.json("verify", *motor, "--restart", "--yes")
        self.assertEqual(checked["evidence"], "ram")
        replaced = {"name": "limit.angle-min", "old": -30, "found": -120}
        self.assertEqual(checked["replaced"], [replaced])

    def test_what_a_motor_held_can_be_put_back(self):
        motor = self.motor(self.simulate("1:lk-can"), "lk-can")
        self.cli("set", *motor, "limit.speed=15000", "--ram")
        self.assertIn("0 to 2000", self.cli("set", *motor, "speed.kp=5000", "--ram", status=2)[1])
        (self.folder / "b.ini").write_text(
            "[servobench-backup]\nformat = 1\nprotocol = lk-can\nheld.ram.speed.kp = 5000\n"
            "[ram]\nspeed.kp = 5000\n"
        )
        self.cli("restore", *motor, "b.ini", "--ram")
        self.assertNotIn("matches", self.cli("compare", *motor, "b.ini")[0])
        self.cli("set", *motor, "speed.kp=40", "--ram")
        self.cli("set", *motor, "speed.kp=5001", "--ram", status=2)
        self.cli("set", *motor, "speed.kp=5000", "--ram")
        self.assertEqual(self.get(motor, "speed.kp")["ram"], 5000)

    def test_a_restored_id_does_not_lose_the_motor(self):
        bus = self.simulate("1:lk-can", "2:rmd-can")
        motor = self.motor(bus, "lk-can")
        self.cli("profile", *motor, "--name", "Knee", "--ratio", 6)
        for edit in "bus.id=2", "bus.id=0", "bus.type=0":
            self.cli("set", *motor, edit, "--rom", "--yes", status=2)
        (self.folder / "b.ini").write_text(
            "[servobench-backup]\nformat = 1\nprotocol = lk-can\n[rom]\nbus.id = 7\n"
        )
        text, _ = self.cli("restore", *motor, "b.ini", "--rom", "--with-bus", "--yes")
        self.assertIn("answers on ID 7", text)
        [check] = self.json("verify", *motor, "--restart", "--yes")["checks"]
        self.assertEqual((check["name"], check["result"]), ("bus.id", "survived"))
        moved = ["--bus", bus, "--id", 7]
        self.assertIn("Knee", self.cli("status", *moved)[0])
        _, refusal = self.cli("verify", *moved, "--restart", "--yes", status=2)
        self.assertIn("saved nothing", refusal)

    def test_backup(self):
        for protocol in PROTOCOLS:
            with self.subTest(protocol):
                motor = self.motor(self.simulate(f"1:{protocol}"), protocol)
                store = "--rom" if protocol == "haitai-rs485" else "--ram"
                self.cli("backup", *motor, "-o", "b.ini", "--force")
                self.cli("set", *motor, "speed.kp=7", store, "--yes")
                [difference] = self.json("compare", *motor, "b.ini", status=1)["differences"]
                self.assertEqual((difference["name"], difference["motor"]), ("speed.kp", 7))

                backup = self.folder / "b.ini"
                backup.write_text(backup.read_text().upper().replace("\n", "\r\n"), "utf-16")
                self.cli("restore", *motor, "b.ini", store, "--yes")
                self.assertIn("matches", self.cli("compare", *motor, "b.ini")[0])
        _, message = self.cli("restore", "--bus", "sim:can", "--id", 1, "b.ini", "--ram", status=2)
        self.assertIn("haitai-rs485", message)

    def test_files_of_the_first_release(self):
        bus = self.simulate("1:lk-rs485", "2:haitai-rs485")
        lk, haitai = (["--bus", bus, "--id", number] for number in (1, 2))
        backup = FIXTURES / "format-1-out-of-range.ini"
        [difference] = self.json("compare", *lk, backup, status=1)["differences"]
        self.assertEqual((difference["name"], difference["file"]), ("limit.speed", 15000))
        self.cli("restore", *lk, backup, "--ram")
        self.assertEqual(self.get(lk, "limit.speed")["ram"], 15000)

        self.cli("set", *haitai, "speed.kp=7", "--rom", "--yes")
        [record] = self.folder.glob("STATE/servobench/written/haitai*")
        shutil.copyfile(FIXTURES / "format-1-written.ini", record)
        self.assertEqual(self.get(haitai, "speed.ki")["ram_last_written"], 3)
        self.assertTrue(self.json("verify", *haitai, "--cycled")["checks"][0]["survived"])

    def test_factory_reset(self):
        motor = self.motor(self.simulate("1:haitai-rs485"), "haitai-rs485")
        self.cli("set", *motor, "threshold.voltage=28", "--rom", "--yes")
        self.cli("factory-reset", *motor, status=2)
        self.assertEqual(self.get(motor, "threshold.voltage")["rom"], 28)
        self.cli("factory-reset", *motor, "--yes")
        self.assertEqual(self.get(motor, "threshold.voltage")["rom"], 30)


if __name__ == "__main__":
    tap.main()
