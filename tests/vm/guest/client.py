#!/usr/bin/python3
"""What the tests need of a D-Bus client and busctl cannot do: client COMMAND DISPLAY [ARGUMENT...]"""

import collections
import mmap
import signal
import sys

from jeepney import (
    DBusAddress,
    HeaderFields,
    MessageFlag,
    new_method_call,
)
from jeepney.bus_messages import message_bus
from jeepney.io.blocking import open_dbus_connection
from jeepney.wrappers import unwrap_msg

command, display, *arguments = sys.argv[1:]
bus = open_dbus_connection("SYSTEM", enable_fds=True)


def message(method, signature=None, *body, path=f"/org/lcdd1/{display}"):
    interface, member = method.split(".")
    address = DBusAddress(path, "org.lcdd1", f"org.lcdd1.{interface}")
    return new_method_call(address, member, signature, body)


def call(request):
    return unwrap_msg(bus.send_and_get_reply(request))


def pipeline(requests, window):
    """Keeps up to `window` calls unanswered, and prints how many of each outcome there were."""
    seen = collections.Counter()

    def await_reply():
        while HeaderFields.reply_serial not in (reply := bus.receive()).header.fields:
            pass
        seen[reply.header.fields.get(HeaderFields.error_name, "done")] += 1

    for sent, request in enumerate(requests):
        if sent >= window:
            await_reply()
        bus.send(request)
    print("sent", flush=True)
    for _ in requests[:window]:
        await_reply()
    for outcome, count in sorted(seen.items()):
        print(outcome, count)


def dots(count):
    """One call for each of the first pixels of a display that is 240 wide."""
    return [message("Canvas.Fill", "iiuus", n % 240, n // 240, 1, 1, "black") for n in range(int(count))]


def dots_with_replies(count, window):
    pipeline(dots(count), int(window))


def dots_without_replies(count):
    for request in dots(count):
        request.header.flags |= MessageFlag.no_reply_expected
        bus.send(request)
    call(message("Display.Flush"))


def unread_snapshots(count):
    for _ in range(int(count)):
        bus.send(message("Display.Snapshot"))
    signal.pause()


def present(path):
    """Shows a file's bytes on a layer, through the layer's buffer."""
    (layer,) = call(message("Display.AddLayer", "sa{sv}", "buffer", {}))
    descriptor, _, _ = call(message("Layer.OpenBuffer", path=layer))
    with open(path, "rb") as picture, mmap.mmap(descriptor.fileno(), 0) as buffer:
        buffer[:] = picture.read()
        call(message("Layer.Present", path=layer))
    descriptor.close()


def listen():
    """Prints the signals of the display and its layers, up to the first change of its refresh rate."""
    call(message_bus.AddMatch(f"type='signal',path_namespace='/org/lcdd1/{display}'"))
    print("listening", flush=True)
    while True:
        heard = bus.receive()
        member = heard.header.fields.get(HeaderFields.member)
        if member != "PropertiesChanged":
            print(member, *heard.body, flush=True)
        elif "RefreshRate" in heard.body[1]:
            print("end")
            return


globals()[command](*arguments)
