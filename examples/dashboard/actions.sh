#!/bin/sh
# Switches a Zigbee2MQTT lamp when the dashboard's switch is tapped.
lcdctl -d hall events | while read -r _ kind name argument; do
    case "$kind $name $argument" in
    "action lamp on") state=ON ;;
    "action lamp off") state=OFF ;;
    *) continue ;;
    esac
    mosquitto_pub -h "${BROKER:-localhost}" -t zigbee2mqtt/hall/set -m "{\"state\": \"$state\"}"
done
