"""Has luma show a film on a bus that only counts.

luma_frames.py DEVICE WIDTH HEIGHT, with the frames on standard input as RGB.
Prints the microseconds of a frame on the wire, and those of the processor.
"""

import os
import statistics
import sys
import time
from collections.abc import Sized
from importlib import import_module
from types import SimpleNamespace
from typing import Any

from PIL import Image

I2C_HZ = 100_000
SPI_HZ = 32_000_000
ROUNDS = 7


class Wire:
    """smbus2.SMBus, spidev.SpiDev and RPi.GPIO in one. It times messages as lcdd's simulator does."""

    LOW, HIGH, OUT = 0, 1, 0
    seconds = 0.0

    def ignore(self, *arguments: object) -> None:
        pass

    open = setup = output = ignore

    def _i2c(self, length: int) -> None:
        # The start, the address and the stop take 11 bits.
        self.seconds += (11 + 9 * length) / I2C_HZ

    def i2c_rdwr(self, message: Sized) -> None:
        self._i2c(len(message))

    def write_i2c_block_data(self, address: int, register: int, data: Sized) -> None:
        self._i2c(1 + len(data))

    def writebytes(self, data: Sized) -> None:
        self.seconds += (1 + 8 * len(data)) / SPI_HZ


def open_device(name: str, width: int, height: int, wire: Wire) -> Any:  # noqa: ANN401
    # luma sends long messages only on an I2C bus that it has opened itself.
    messages = SimpleNamespace(write=lambda address, data: data)
    vars(sys)["modules"]["smbus2"] = SimpleNamespace(SMBus=lambda port: wire, i2c_msg=messages)
    serial = import_module("luma.core.interface.serial")
    if name == "ssd1306":
        return import_module("luma.oled.device").ssd1306(serial.i2c(), width=width, height=height)
    spi = serial.spi(spi=wire, gpio=wire, bus_speed_hz=SPI_HZ)
    return getattr(import_module("luma.lcd.device"), name)(spi, width=width, height=height, gpio=wire)


def main() -> None:
    width, height = int(sys.argv[2]), int(sys.argv[3])
    wire = Wire()
    device = open_device(sys.argv[1], width, height, wire)
    film = iter(lambda: sys.stdin.buffer.read(3 * width * height), b"")
    first, *frames = (Image.frombytes("RGB", (width, height), rgb).convert(device.mode) for rgb in film)
    times = []
    for _ in range(ROUNDS):
        device.display(first)
        wire.seconds = 0.0
        start = time.process_time()
        for frame in frames:
            device.display(frame)
        times.append(time.process_time() - start)
    print(*(1e6 * seconds / len(frames) for seconds in (wire.seconds, statistics.median(times))), flush=True)


if __name__ == "__main__":
    main()
    # luma blanks its displays at an ordinary exit.
    os._exit(0)
