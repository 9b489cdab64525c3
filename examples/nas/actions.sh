#!/bin/sh
# Shuts the NAS down once its question has been answered with yes. Run it as root.
lcdctl -d nas events | while read -r _ kind name _; do
    if [ "$kind $name" = "action off" ]; then
        systemctl poweroff
    fi
done
