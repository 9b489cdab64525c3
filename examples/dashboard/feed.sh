#!/bin/sh
# Pushes what Home Assistant publishes over MQTT.
follow() {
    mosquitto_sub -h "${BROKER:-localhost}" -t "$2" | lcdctl value "$1" --follow &
}

# Its integration MQTT Statestream publishes these.
follow inside homeassistant/sensor/living_room_temperature/state
follow outside homeassistant/sensor/garden_temperature/state
follow humidity homeassistant/sensor/living_room_humidity/state
follow watts homeassistant/sensor/house_power/state
follow lamp homeassistant/light/hall/state
# An automation publishes the list that weather.get_forecasts gives, as JSON.
follow forecast home/forecast
wait
