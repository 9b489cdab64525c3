"""Stand-ins for a Pi's GPIO, SPI and I2C libraries, and for sleep.

Each call becomes a line on standard output, which link.rs plays into a simulator.
A read waits for the simulator's answer on standard input.
"""

import sys
import time
from collections.abc import Iterable, Sequence
from types import SimpleNamespace
from typing import Self
from unittest.mock import MagicMock


def report(*words: object) -> None:
    print(*words)


def write_i2c(address: int, message: Iterable[int]) -> None:
    report("i2c", address, bytes(message).hex())


def read_i2c(address: int, register: int) -> int:
    report("read", address, register)
    sys.stdout.flush()
    return int(sys.stdin.buffer.readline())


def sleep(seconds: float) -> None:
    report("sleep", round(seconds * 1e9))


class Gpio:
    """RPi.GPIO."""

    LOW, HIGH, OUT, IN, BOARD, BCM = 0, 1, 0, 1, 10, 11

    def setmode(self, mode: int) -> None:
        pass

    def setwarnings(self, wanted: bool) -> None:
        pass

    def setup(self, line: int, direction: int) -> None:
        self.output(line, self.LOW)

    def output(self, line: int, level: int) -> None:
        report("line", line, int(bool(level)))


class SpiDev:
    """spidev.SpiDev."""

    max_speed_hz = 0

    def open(self, bus: int, device: int) -> None:
        pass

    def writebytes(self, data: Iterable[int]) -> None:
        report("spi", self.max_speed_hz, bytes(data).hex())


class SMBus:
    """The class of that name in smbus, smbus2 and Adafruit_PureIO."""

    def __init__(self, bus: int = 1) -> None:
        pass

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        pass

    def write_byte(self, i2c_addr: int, value: int) -> None:
        write_i2c(i2c_addr, [value])

    def write_byte_data(self, i2c_addr: int, register: int, value: int) -> None:
        # The real ones pass it through an unsigned char.
        write_i2c(i2c_addr, [register, value & 0xFF])

    def write_i2c_block_data(self, i2c_addr: int, register: int, data: Sequence[int]) -> None:
        write_i2c(i2c_addr, [register, *data])

    def read_byte_data(self, i2c_addr: int, register: int) -> int:
        return read_i2c(i2c_addr, register)

    def read_i2c_block_data(self, i2c_addr: int, register: int, length: int) -> list[int]:
        return [read_i2c(i2c_addr, register + step) for step in range(length)]


class Busio:
    """CircuitPython's busio.I2C and busio.SPI."""

    baudrate = 0

    def try_lock(self) -> bool:
        return True

    def unlock(self) -> None:
        pass

    def configure(self, baudrate: int, polarity: int, phase: int) -> None:
        assert (polarity, phase) == (0, 0)
        self.baudrate = baudrate

    def write(self, data: bytes) -> None:
        report("spi", self.baudrate, bytes(data).hex())

    def writeto(self, address: int, data: bytes, start: int = 0, end: int | None = None) -> None:
        write_i2c(address, data[start:end])

    def writeto_then_readfrom(self, address: int, sent: bytes, received: bytearray, **bounds: int) -> None:
        register = sent[bounds["out_start"]]
        for step, at in enumerate(range(bounds["in_start"], bounds["in_end"])):
            received[at] = read_i2c(address, register + step)


class DigitalOut:
    """CircuitPython's digitalio.DigitalInOut."""

    def __init__(self, line: int) -> None:
        self.line = line
        self.level = 0

    def switch_to_output(self, value: int) -> None:
        self.value = value

    @property
    def value(self) -> int:
        return self.level

    @value.setter
    def value(self, level: int) -> None:
        self.level = level
        Gpio().output(self.line, level)


def install() -> None:
    """Must come before any driver is imported."""
    gpio, smbus = Gpio(), SimpleNamespace(SMBus=SMBus)
    modules: dict[str, object] = {
        "RPi": SimpleNamespace(GPIO=gpio),
        "RPi.GPIO": gpio,
        "spidev": SimpleNamespace(SpiDev=SpiDev),
        "smbus": smbus,
        "smbus2": smbus,
        "Adafruit_PureIO": SimpleNamespace(smbus=smbus),
        "Adafruit_PureIO.smbus": smbus,
        "micropython": SimpleNamespace(const=int),
    }
    # The drivers take only types and constants from these.
    for name in ["busio", "digitalio", "circuitpython_typing", "circuitpython_typing.pil"]:
        modules[name] = MagicMock()
    vars(sys)["modules"].update(modules)
    vars(time)["sleep"] = sleep
