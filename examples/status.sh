#!/bin/bash
# A status screen with nothing but busctl, for any display.
#   examples/status.sh DISPLAY
set -euo pipefail
object=/org/lcdd1/${1:?usage: $0 DISPLAY}

canvas() { busctl call -- org.lcdd1 "$object" org.lcdd1.Canvas "$@"; }
number() { busctl get-property org.lcdd1 "$object" org.lcdd1.Canvas "$1" | cut -d ' ' -f 2; }

width=$(number Width)
row_height=$(($(number Height) / $(number Rows)))

canvas Clear
while true; do
    read -r load _ </proc/loadavg
    memory=$(awk '/^MemTotal/ { all = $2 } /^MemAvailable/ { print 1 - $2 / all }' /proc/meminfo)
    canvas SetLine us 0 "$(date +%H:%M) load $load"
    canvas DrawBar iiuud 0 "$row_height" "$width" "$row_height" "$memory"
    sleep 1
done
