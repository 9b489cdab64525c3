#!/bin/sh
# Passes what is set on the thermostat to the heating, over MQTT.
lcdctl -d thermostat events | while read -r _ kind name argument; do
    [ "$kind" = action ] || continue
    mosquitto_pub -h "${BROKER:-localhost}" -t "heating/$name/set" -m "$argument"
done
