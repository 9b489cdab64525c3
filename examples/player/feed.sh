#!/bin/sh
# Pushes MPD's song, cover and position.
last=
while sleep 1; do
    mpc status '%state% %currenttime% %totaltime%' | jq -Rc '
        def seconds: split(":") | reduce .[] as $part (0; . * 60 + ($part | tonumber));
        split(" ") | {state: .[0], elapsed: (.[1] | seconds), length: (.[2] | seconds)}' |
        lcdctl value position --ttl 5 --follow
    # A radio stream keeps its file, and changes its title.
    song=$(mpc -f '%file%\t%title%\t%artist%\t%album%' current)
    [ "$song" != "$last" ] || continue
    last=$song
    lcdctl value song "$(printf '%s' "$song" | jq -Rc 'split("\t") | {title: .[1], artist: .[2], album: .[3]}')"
    mpc readpicture "$(mpc -f %file% current)" 2>/dev/null | lcdctl value cover --picture
done
