"""What the same work costs with the usual tools, and what the wire allows."""

import os
import select
import statistics
import time

import can
import numpy
import serial

os.environ["QT_QPA_PLATFORM"] = "offscreen"
import pyqtgraph  # noqa: E402

# The longest that the manuals let a motor take to begin its reply.
CAN_REPLY_US = 250
RS485_REPLY_US = 500
CRC_POLYNOMIAL = 0x4599
# The delimiters, the acknowledgement, the end of the frame and the space after it.
CAN_TAIL_BITS = 13


def count_can_bits(can_id, data):
    bits = f"0{can_id:011b}000{len(data):04b}" + "".join(f"{byte:08b}" for byte in data)
    crc = 0
    for bit in bits:
        crc = (crc << 1 & 0x7FFF) ^ (CRC_POLYNOMIAL if int(bit) != crc >> 14 else 0)
    stuffed = ""
    for bit in bits + f"{crc:015b}":
        stuffed += bit
        if stuffed.endswith(bit * 5):
            stuffed += "10"[int(bit)]
    return len(stuffed) + CAN_TAIL_BITS


def get_can_limit_hz(frames, n_motors):
    """At 1 Mbit/s, from the requests and replies that read motion."""
    exchange_us = 2 * statistics.mean(count_can_bits(*frame) for frame in frames)
    return 1e6 * min(n_motors / (exchange_us + CAN_REPLY_US), 1 / exchange_us)


def get_rs485_limit_hz(frames, baud):
    exchange_bits = 2 * 10 * statistics.mean(len(data) for _, data in frames)
    return 1 / (exchange_bits / baud + RS485_REPLY_US / 1e6)


def time_poll_us(port, n_polls):
    """Processor time for one request and its reply. Nothing is decoded or recorded."""
    request = can.Message(arbitration_id=0x141, data=[0x9C] + [0] * 7, is_extended_id=False)
    with can.Bus(interface="slcan", channel=port, bitrate=1000000, sleep_after_open=0) as bus:
        start_s = time.process_time()
        for _ in range(n_polls):
            bus.send(request)
            while bus.recv(1) is None:
                bus.send(request)
        return 1e6 * (time.process_time() - start_s) / n_polls


def time_frame_ms(n_samples):
    application = pyqtgraph.mkQApp()
    window = pyqtgraph.GraphicsLayoutWidget(size=(1280, 720), show=True)
    times_s = numpy.linspace(0, 10, n_samples)
    noise = numpy.random.default_rng(1)
    plots = [window.addPlot(row=row, col=0) for row in range(3)]
    for plot in plots:
        plot.setDownsampling(auto=True, mode="peak")
        plot.plot(times_s, numpy.sin(times_s) + noise.uniform(-0.3, 0.3, n_samples))
        plot.setYRange(-1.4, 1.4)
    application.processEvents()
    durations_s = []
    for i in range(7):
        start_s = time.perf_counter()
        for plot in plots:
            plot.setXRange(i * 0.001, 10 + i * 0.001, padding=0)
        window.grab()
        durations_s.append(time.perf_counter() - start_s)
    window.close()
    return 1000 * statistics.median(durations_s)


def time_import_s(log, database):
    """Until the writer's thread has stored every frame."""
    start_s = time.perf_counter()
    writer = can.SqliteWriter(str(database))
    with can.CanutilsLogReader(log) as reader:
        for message in reader:
            writer.on_message_received(message)
    while not writer.buffer.empty():
        time.sleep(0.01)
    # The writer idles for a while before it ends, which is no part of the work.
    duration_s = time.perf_counter() - start_s
    writer.stop()
    return duration_s


def time_bare_hz(port, n_polls):
    """Requests and replies with nothing else to do, which shows what the pseudo-terminal costs."""
    with serial.Serial(port, timeout=1) as line:
        line.write(b"C\rS8\rO\r")
        start_s = time.perf_counter()
        for _ in range(n_polls):
            os.write(line.fileno(), b"t14189C00000000000000\r")
            heard = b""
            while b"t141" not in heard and select.select([line], [], [], 1)[0]:
                heard += os.read(line.fileno(), 4096)
        return n_polls / (time.perf_counter() - start_s)
