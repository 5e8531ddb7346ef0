"""Pseudo-terminals that stand in for an adapter."""

import os
import select
import threading
import tty


class Terminal(threading.Thread):
    """A pseudo-terminal in its default state, with all that the program writes to it in `heard`.

    `respond` turns those bytes into the answer. What comes from `source` is passed on too.
    """

    def __init__(self, respond, source=None):
        super().__init__()
        self.master, self.slave = os.openpty()
        self.path = os.ttyname(self.slave)
        self.respond = respond
        self.sources = [self.master] + ([] if source is None else [source])
        self.heard = b""
        self.closing = False
        self.start()

    def run(self):
        while not self.closing:
            for ready in select.select(self.sources, [], [], 0.05)[0]:
                data = os.read(ready, 4096)
                if ready == self.master:
                    self.heard += data
                    data = self.respond(data)
                os.write(self.master, data)

    def say(self, data):
        os.write(self.master, data)

    def close(self):
        self.closing = True
        self.join()
        os.close(self.master)
        os.close(self.slave)


class Tap(Terminal):
    """Passes everything between its own `bus` and a served one."""

    def __init__(self, bus):
        kind, place = bus.split(":", 1)
        path, rate = place.split("@")
        self.far = os.open(path, os.O_RDWR | os.O_NOCTTY)
        tty.setraw(self.far)
        settings = tty.tcgetattr(self.far)
        settings[tty.ISPEED] = settings[tty.OSPEED] = tty.B115200
        tty.tcsetattr(self.far, tty.TCSANOW, settings)
        super().__init__(self.forward, self.far)
        self.bus = f"{kind}:{self.path}@{rate}"

    def forward(self, data):
        return data[os.write(self.far, data):]

    def close(self):
        super().close()
        os.close(self.far)
