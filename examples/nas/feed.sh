#!/bin/sh
# Pushes Docker's containers every ten seconds. lcdd reads the disks by itself.
while :; do
    lcdctl value containers --ttl 30 "$(docker ps --all --format '{{json .}}' | jq -sc 'map({Names, State, Status})')"
    sleep 10
done
