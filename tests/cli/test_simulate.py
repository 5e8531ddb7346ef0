"""The options of `simulate`, seen from its pseudo-terminal with no part of the product between."""

import os
import select
import time

import tap
from harness import PATIENCE_S, CliTest, wait_for

STOP = "81"
SPIN = "A2000000A08C"  # 360 dps
SPIN_BACK = "A20000006073FFFF"
READ_MOTION = "9C"
READ_ANGLE = "92"
READ_ENCODER = "90"
READ_SPEED_GAINS = "C00B"
SET_SPEED_KP_44 = "C10B2C001E"


class Slcan:
    """Talks to motor 1."""

    def __init__(self, bus):
        self.fd = os.open(bus.removeprefix("slcan:").split("@")[0], os.O_RDWR | os.O_NOCTTY)
        self.exchange(b"O\r", lambda heard: heard == b"\r")

    def exchange(self, sent, is_complete, patience_s=PATIENCE_S):
        os.write(self.fd, sent)
        heard = b""
        while not is_complete(heard) and select.select([self.fd], [], [], patience_s)[0]:
            heard += os.read(self.fd, 4096)
        return heard

    @staticmethod
    def encode(request):
        return f"t1418{request:0<16}\r".encode()

    def ask(self, request, patience_s=PATIENCE_S):
        """Returns the reply's bytes, or None."""
        heard = self.exchange(
            self.encode(request),
            lambda heard: b"\a" in heard or b"t" in heard and heard.endswith(b"\r"),
            patience_s,
        )
        return bytes.fromhex(heard[-17:].decode()) if b"t" in heard else None

    def offer(self, request, count):
        """Sends a burst, and returns how many frames the adapter took."""
        heard = self.exchange(
            self.encode(request) * count,
            lambda heard: heard.count(b"z") + heard.count(b"\a") == count,
        )
        return heard.count(b"z")

    def read(self, request, start, size=2):
        return int.from_bytes(self.ask(request)[start:start + size], "little", signed=True)

    def read_speeds(self):
        return [self.read(READ_MOTION, 4) for _ in range(300)]

    def read_angle(self):
        return self.read(READ_ANGLE, 1, 7) / 100


class SimulateTest(CliTest):
    def connect(self, *options, motors=("1:lk-can",)):
        adapter = Slcan(self.simulate(*motors, options=options))
        self.addCleanup(os.close, adapter.fd)
        return adapter

    def test_bad_options(self):
        for options, cause in (
            ("--lose-replies 101", "--lose-replies cannot be 101. It takes 0 to 100."),
            ("--noise loud", "--noise: "),
            ("--tx-buffers 0", "--tx-buffers cannot be 0"),
            ("--seed 1.5", "--seed takes a whole number"),
            ("--hard-stop-min 10", "--hard-stop-min cannot be 10"),
            ("--hard-stop-min 0 --hard-stop-max 0", "must be more than --hard-stop-min"),
            ("--brown-out-every 0.1", "must be more than --brown-out-for, which is 0.15"),
            ("--brown-out-for 1", "--brown-out-for needs --brown-out-at"),
            ("--bus-off-for 1", "--bus-off-for needs --bus-off-at"),
            ("--motor 1:lk-rs485 --can-queue 11", "--can-queue is only for CAN motors"),
        ):
            with self.subTest(options):
                output, messages = self.cli("simulate", "--on", "pty", *options.split(), status=2)
                self.assertEqual(output, "")
                self.assertIn(cause, messages)

    def test_clean_unless_asked(self):
        self.assertEqual(set(self.connect().read_speeds()), {0})

    def test_noise_follows_the_seed(self):
        first, again, other = (
            self.connect("--noise", 30, "--seed", seed).read_speeds() for seed in (7, 7, 8)
        )
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)
        self.assertTrue(20 < max(map(abs, first)) <= 30)

    def test_blips(self):
        speeds = self.connect("--blips", 9).read_speeds()
        self.assertTrue(0 < max(map(abs, speeds)) <= 9)
        self.assertGreater(speeds.count(0), 250)

    def test_ripple(self):
        adapter = self.connect("--ripple", 50)
        adapter.ask(SPIN)
        time.sleep(1)
        self.assertTrue(500 < max(adapter.read_speeds()) < 550)

    def test_spikes(self):
        self.assertEqual(abs(self.connect("--spikes", 100).read(READ_MOTION, 2)), 1986)

    def test_stale_angles(self):
        adapter = self.connect("--stale-angles", 100, "--moving")
        angles = [adapter.read_angle() for _ in range(100)]
        self.assertLess(len(set(angles)), 50)

    def test_losses(self):
        for option in "--lose-replies", "--lose-requests":
            with self.subTest(option):
                self.assertIsNone(self.connect(option, 100).ask(STOP, 0.3))
                adapter = self.connect(option, 20)
                burst = adapter.encode(STOP) * 100
                heard = adapter.exchange(burst, lambda heard: False, 1)
                self.assertTrue(65 < heard.count(b"t") < 95)

    def test_transmit_buffers(self):
        self.assertEqual(self.connect().offer(STOP, 5), 5)
        adapter = self.connect("--tx-buffers", 2)
        self.assertTrue(2 <= adapter.offer(STOP, 100) < 50)

    def test_queue_reaches_a_motor_that_boots(self):
        adapter = self.connect("--can-queue", 11, "--brown-out-at", 0, "--brown-out-for", 2)
        self.assertEqual(adapter.offer(SPIN, 20), 11)
        self.assertEqual(adapter.offer(STOP, 1), 0)
        adapter.exchange(b"", lambda heard: heard.count(b"\r") == 11)
        wait_for(lambda: adapter.read(READ_MOTION, 4) > 300)

    def test_bus_off(self):
        adapter = self.connect("--bus-off-at", 0, "--bus-off-for", 2)
        self.assertEqual(adapter.offer(STOP, 1), 0)
        wait_for(lambda: adapter.ask(STOP) is not None)

    def test_brown_outs_repeat(self):
        adapter = self.connect("--brown-out-every", 0.5)

        def has_kp(kp, request):
            reply = adapter.ask(request, 0.1)
            return reply is not None and reply[2] == kp

        for _ in range(2):
            wait_for(lambda: has_kp(44, SET_SPEED_KP_44))
            wait_for(lambda: has_kp(40, READ_SPEED_GAINS))

    def test_load_falls_to_a_hard_stop(self):
        adapter = self.connect(
            "--ratio", 10, "--load", 1, "--hard-stop-min", -9, "--hard-stop-max", 18
        )
        wait_for(lambda: adapter.read_angle() == -90)
        adapter.ask(SPIN)
        wait_for(lambda: adapter.read_angle() == 180)

    def test_arm_falls_back(self):
        adapter = self.connect("--ratio", 10, "--gravity", 3, "--hard-stop-min", -45)
        adapter.ask(SPIN_BACK)
        wait_for(lambda: adapter.read_angle() == -450)
        adapter.ask(STOP)
        wait_for(lambda: abs(adapter.read_angle()) < 100)

    def test_never_turns(self):
        adapter = self.connect("--never-turns")
        self.assertIsNotNone(adapter.ask(SPIN))
        self.assertEqual(set(adapter.read_speeds()), {0})

    def test_speed_wraps(self):
        adapter = self.connect("--wrap-speed", "--load", -1)
        wait_for(lambda: adapter.read(READ_MOTION, 4) < 0)

    def test_unique_motors(self):
        encoders = [self.connect("--unique", "--seed", seed).ask(READ_ENCODER) for seed in (1, 2)]
        self.assertEqual(len({self.connect().ask(READ_ENCODER), *encoders}), 3)


if __name__ == "__main__":
    tap.main()
