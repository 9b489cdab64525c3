#!/usr/bin/env python3
"""The processor time of the `status` page on a 128x64 OLED, beside that of a script of the usual kind.

Usage: benches/pages.py LCDD [SECONDS], with the folder of scripts/witnesses in PYTHONPATH.
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from luma.core.interface.serial import noop
from luma.oled.device import ssd1306
from PIL import Image, ImageDraw, ImageFont

PIPELINES = [
    "hostname -I | cut -d' ' -f1",
    "cut -d' ' -f1 /proc/loadavg",
    "free -m | awk '/^Mem/ { printf \"RAM %d/%d MB\", $3, $2 }'",
    "df -h / | awk 'NR == 2 { printf \"Disk %s\", $5 }'",
]
WARM_UP_SECONDS = 3
LEAST_RATIO = 20


@contextmanager
def running(*command: str | Path) -> Iterator[subprocess.Popen[bytes]]:
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.terminate()


def script_seconds() -> float:
    """The processor time of this process and of its children that have ended."""
    usages = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def run_script(loops: int) -> float:
    """Its frames go to a bus that costs nothing."""
    device = ssd1306(noop(), width=128, height=64)
    font = ImageFont.load_default_imagefont()
    before = script_seconds()
    for _ in range(loops):
        image = Image.new("1", (128, 64))
        draw = ImageDraw.Draw(image)
        for row, pipeline in enumerate(PIPELINES):
            line = subprocess.check_output(pipeline, shell=True, text=True).strip()
            draw.text((0, 16 * row), line, font=font, fill=255)
        device.display(image)
        time.sleep(1)
    return script_seconds() - before


def daemon_seconds(pid: int) -> float:
    threads = Path(f"/proc/{pid}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def frames_sent(lcdd: Path, address: str) -> int:
    status = subprocess.check_output([lcdd.with_name("lcdctl"), "--bus", address, "status", "--json"])
    return int(json.loads(status)["oled"]["Statistics"]["frames"])


def compare(lcdd: Path, seconds: int, folder: Path) -> float:
    config = folder / "lcdd.toml"
    config.write_text('[display.oled]\nmodule = "SSD1306"\npages = ["status"]\n')
    address = f"unix:path={folder}/bus"
    with running("dbus-daemon", "--session", "--nofork", "--print-address", "--address", address) as bus:
        if bus.stdout is None or not bus.stdout.readline():
            sys.exit("dbus-daemon did not start")
        options = ["--simulate", "--config", str(config), "--runtime-dir", str(folder), "--bus", address]
        with running(lcdd, *options) as daemon:
            run_script(WARM_UP_SECONDS)
            frames_before = frames_sent(lcdd, address)
            start = time.monotonic()
            before = daemon_seconds(daemon.pid)
            script = 1000 * run_script(seconds) / seconds
            elapsed = time.monotonic() - start
            own = 1000 * (daemon_seconds(daemon.pid) - before) / elapsed
            frames = frames_sent(lcdd, address) - frames_before
    print("| A status screen on a 128x64 | Updates | Processor time of each second | Share |")
    print("|---|---|---|---|")
    print(f"| shell pipelines, Pillow and luma | {seconds} | {script:.2f} ms | 1 |")
    print(f"| lcdd, with its simulated chip | {frames} | {own:.2f} ms | 1/{script / own:.0f} |")
    return script / own


def main() -> None:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        ratio = compare(Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) == 3 else 45, Path(folder))
    if ratio < LEAST_RATIO:
        sys.exit(f"lcdd takes more than 1/{LEAST_RATIO} of the script's time")


if __name__ == "__main__":
    main()
