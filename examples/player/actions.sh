#!/bin/sh
# Passes the player's four keys on to MPD.
change_volume() {
    mpc -q volume "$1" && lcdctl value new_volume --ttl 2 "$(mpc volume | tr -dc 0-9)"
}

lcdctl -d player events | while read -r _ kind name _; do
    case "$kind $name" in
    "action toggle") mpc -q toggle ;;
    "action next") mpc -q next ;;
    "action louder") change_volume +5 ;;
    "action quieter") change_volume -5 ;;
    esac
done
