#!/bin/sh
# Pushes what the heating reports over MQTT.
follow() {
    mosquitto_sub -h "${BROKER:-localhost}" -t "$2" | lcdctl value "$1" --follow &
}

follow room heating/room
follow burner heating/burner
wait
