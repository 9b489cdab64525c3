"""Has another project's driver draw a picture or a text, as its own examples would.

witness.py SCENARIO OPTIONS, with the options in JSON. A picture comes on standard input, as RGB.
"""

import json
import os
import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any

import stand_ins
from PIL import Image
from stand_ins import Busio, DigitalOut, SMBus, report

Options = dict[str, Any]

# The lines of link.rs.
SELECT, RESET, ENABLE = 24, 25, 26
DATA = list(range(10, 18))


def read_picture(options: Options) -> Image.Image:
    width, height = options["size"]
    return Image.frombytes("RGB", (width, height), sys.stdin.buffer.read(3 * width * height))


def luma_interface(options: Options) -> object:
    serial = import_module("luma.core.interface.serial")
    match options["bus"]:
        case "i2c":
            return serial.i2c(bus=SMBus())
        case "spi":
            return serial.spi(bus_speed_hz=options["hz"], gpio_DC=SELECT, gpio_RST=RESET)
        case "pcf8574":
            return serial.pcf8574(bus=SMBus(), address=0x27)
        case "aip31068":
            return serial.aip31068(bus=SMBus())
        case bits:
            parallel = import_module("luma.core.interface.parallel")
            return parallel.bitbang_6800(RS=SELECT, E=ENABLE, PINS=DATA[-bits:])


def luma_pixels(options: Options) -> None:
    picture = read_picture(options)
    package, name = options["device"].split(".")
    device_class = getattr(import_module(f"luma.{package}.device"), name)
    size = (
        {} if name in ("pcd8544", "st7567", "uc1701x") else dict(width=picture.width, height=picture.height)
    )
    device = device_class(luma_interface(options), **size, **options.get("with", {}))
    # A first frame with a hole in it makes the second a partial update, where luma has those.
    holed = picture.copy()
    holed.paste(0, (9, 3, 30, 7))
    for frame in (holed, picture):
        device.display(frame.convert(device.mode))


def luma_text(options: Options) -> None:
    rows = options["rows"]
    light = None
    if options["bus"] == "aip31068":
        light = import_module("luma.core.interface.serial").pca9633(bus=SMBus())
        light.set_color(*options["color"])
    hd44780 = import_module("luma.lcd.device").hd44780
    device = hd44780(luma_interface(options), width=len(rows[0]), height=len(rows), backlight=light)
    device.text = "\n".join(rows)


def luma_fonts(options: Options) -> None:
    """Reports the character that luma takes each code of a WS0010 font for."""
    fonts = import_module("luma.oled.const").ws0010.FONTDATA
    for character, code in fonts["mappings"][options["font"]].items():
        report("say", code, character)


def rplcd(options: Options) -> None:
    rows, bus = options["rows"], options["bus"]
    common = dict(cols=len(rows[0]), rows=len(rows), charmap=options["charmap"])
    if isinstance(bus, int):
        pins = dict(pin_rs=SELECT, pin_e=ENABLE, pins_data=DATA[-bus:])
        lcd = import_module("RPLCD.gpio").CharLCD(numbering_mode=stand_ins.Gpio.BCM, **pins, **common)
    else:
        lcd = import_module("RPLCD.i2c").CharLCD(bus, 0x27, options.get("expander"), **common)
    lcd.create_char(1, options["glyph"])
    for number, row in enumerate(rows):
        lcd.cursor_pos = (number, 0)
        lcd.write_string(row)


def adafruit_pixels(options: Options) -> None:
    picture = read_picture(options)
    module, name = options["device"].split(".")
    device_class = getattr(import_module(f"adafruit_rgb_display.{module}"), name)
    pins = dict(dc=DigitalOut(SELECT), cs=None, rst=DigitalOut(RESET))
    size = dict(width=picture.width, height=picture.height)
    device_class(Busio(), **pins, **size, **options.get("with", {})).image(picture)


def adafruit_backpack(options: Options) -> None:
    rows = options["rows"]
    module = import_module("adafruit_character_lcd.character_lcd_i2c")
    module.Character_LCD_I2C(Busio(), len(rows[0]), len(rows), address=0x27).message = "\n".join(rows)


def adafruit_plate(options: Options) -> None:
    module = import_module("adafruit_character_lcd.character_lcd_rgb_i2c")
    lcd = module.Character_LCD_RGB_I2C(Busio(), 16, 2, address=0x27)
    lcd.color = options["color"]
    lcd.message = "\n".join(options["rows"])
    names = ["up", "down", "left", "right", "select"]
    for key in range(5):
        report("press", key)
        report("say", *[name for name in names if getattr(lcd, f"{name}_button")])
        report("release", key)


def st7032(options: Options) -> None:
    lcd = import_module("lcd_st7032").ST7032()
    for number, row in enumerate(options["rows"]):
        lcd.setCursor(number, 0)
        lcd.write(row)


def gfx_hat(options: Options) -> None:
    picture = read_picture(options).convert("1")
    lcd = import_module("gfxhat.st7567").ST7567(pin_rst=RESET, pin_dc=SELECT)
    for y in range(picture.height):
        for x in range(picture.width):
            lcd.set_pixel(x, y, picture.getpixel((x, y)))
    lcd.show()
    backlight = import_module("gfxhat.backlight")
    backlight.set_all(*options["color"])
    backlight.show()
    touch = import_module("gfxhat.touch")
    touch.setup()
    chip = vars(touch)["_cap1166"]
    for key in range(6):
        # A tap that is over before anyone looks is still seen, once.
        report("press", key)
        report("release", key)
        for _ in range(2):
            status = chip.i2c.read_byte_data(chip.i2c_addr, import_module("cap1xxx").R_INPUT_STATUS)
            report("say", *[touch.get_name(bit) for bit in range(6) if status >> bit & 1])
            chip.clear_interrupt()


SCENARIOS: list[Callable[[Options], None]] = [
    luma_pixels,
    luma_text,
    luma_fonts,
    rplcd,
    adafruit_pixels,
    adafruit_backpack,
    adafruit_plate,
    st7032,
    gfx_hat,
]

if __name__ == "__main__":
    stand_ins.install()
    {scenario.__name__: scenario for scenario in SCENARIOS}[sys.argv[1]](json.loads(sys.argv[2]))
    sys.stdout.flush()
    # luma blanks its displays at an ordinary exit.
    os._exit(0)
