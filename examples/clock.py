#!/usr/bin/python3
"""A big clock on a layer of its own, which goes when this program does. Needs python3-dbus.

examples/clock.py DISPLAY
"""

import sys
import time

import dbus


def main(display_name: str) -> None:
    bus = dbus.SystemBus()
    display = dbus.Interface(bus.get_object("org.lcdd1", f"/org/lcdd1/{display_name}"), "org.lcdd1.Display")
    layer = display.AddLayer("clock", {"owned": True})
    canvas = dbus.Interface(bus.get_object("org.lcdd1", layer), "org.lcdd1.Canvas")
    while True:
        # Without the freeze, a frame could go out between the blanking and the digits.
        canvas.Freeze(1000)
        canvas.Print("")
        canvas.DrawText(0, 0, time.strftime("%H:%M"), {"font": "big", "align": "center"})
        canvas.Thaw()
        time.sleep(60 - time.time() % 60)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
