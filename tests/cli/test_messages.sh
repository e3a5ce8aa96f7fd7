#!/bin/bash
# Whole messages from audio: as lines, JSON and NMEA, and by the recipes.
source "$(dirname "$0")/common.sh"

BULLETIN=$'ZCZC 123\nSMDL01 EDZW 251200\nAAXX 25121\n10147 11570 82507 10094 21047 40197=\nNNNN'
WARNING=$'ZCZC EA39\nBUOY 51-12.6N 002-30.0E, UNLIT.\nWIDE BERTH (2 NM) REQUESTED OF ALL VESSELS\nNNNN'
# shellcheck disable=SC2016 # the dollars are sent
SENTENCE='$$N0CALL,7,12:00:15,51.19584,-1.75240,02129,4.1*CA24'

send() { rtty-tu send --preset "$1" --rate 8000 -o "$1.wav" "${@:3}" <<<"$2"; }

test_a_bulletin_and_its_report_as_lines() {
    send weather "RYRYRY"$'\n'"$BULLETIN"
    echo '10;147;EDDH;Hamburg;;Germany;6;53-38N;010-00E' >places
    expect_silent rtty-tu decode --preset weather --messages --places places weather.wav >copy
    expect_equal "$(cat copy)" "synop: 10147, Hamburg, latitude 53.633, longitude 10.000, day 25, \
12 UTC, wind 7.0 m/s, from 250°, 9.4 °C, dew point -4.7 °C, 1019.7 hPa, visibility 20 km, cloud 8/8
bulletin: number 123, SMDL01 EDZW 251200
$BULLETIN"
    rtty-tu decode --messages --all --timestamps -H weather.wav >copy
    expect_equal "$(grep -cE '^weather.wav: 00:00:0[0-9.]+ 2125 Hz: (synop|bulletin): ' copy)" 2
    expect_equal "$(rtty-tu decode --preset weather --json weather.wav | jq 'select(.kind)')" ''
}

test_with_no_preset_each_signal_has_its_own_kind() {
    send weather "$BULLETIN"
    send navtex "$WARNING"
    send balloon "$SENTENCE"
    sox weather.wav navtex.wav balloon.wav all.wav
    expect_equal "$(rtty-tu decode --messages --json all.wav | jq -r .kind | xargs)" \
        'synop bulletin navtex ukhas'
}

test_a_balloon_is_found_in_any_form() {
    send balloon "$SENTENCE" --baud 300 --code ascii8 -M 1800 --shift -850 --stop 1
    rtty-tu decode --preset balloon --messages --json balloon.wav >copy
    expect_equal "$(jq -j '.message, .checked, .altitude_m' copy)" "${SENTENCE}true2129"
}

test_the_recipe_makes_geojson() {
    send navtex "$WARNING"$'\nZCZC EE01\nCALM\nNNNN'
    mv navtex.wav night.wav
    bash -ec "$(block_with docs/recipes.md FeatureCollection)"
    expect_equal "$(jq -c '[.features[].geometry]' warnings.geojson)" \
        '[{"type":"MultiPoint","coordinates":[[2.5,51.21]]}]'
}

# pynmea2 checks each sum and cuts the fields, once it is told that there is such a sentence.
test_nmea_passes_another_parser() {
    send navtex "$WARNING"
    sox navtex.wav -t s16 - | rtty-tu decode --rate 8000 --preset navtex --nmea --timestamps \
        --dial 517k --sideband usb >nmea
    /usr/bin/python3 -B - >parsed <<'END'
import pynmea2, re
class NRX(pynmea2.TalkerSentence):
    fields = tuple((name, name) for name in
                   "total number serial code channel utc day month year count bad status body".split())
lines = open("nmea", newline="").readlines()
assert all(len(line) <= 82 and line.endswith("\r\n") for line in lines)
parts = [pynmea2.parse(line, check=True) for line in lines]
assert [(int(p.number), int(p.total), len(p.data)) for p in parts] == \
    [(n + 1, len(parts), 13) for n in range(len(parts))]
text = re.sub(r"\^(..)", lambda m: chr(int(m[1], 16)), "".join(p.body for p in parts))
first = parts[0]
assert int(first.count) == len(text) and len(first.utc + first.day + first.month + first.year) == 14
print(first.code, first.channel, first.bad, first.status, text.replace("\r\n", "|"))
END
    expect_equal "$(cat parsed)" \
        'EA39 2 0 A BUOY 51-12.6N 002-30.0E, UNLIT.|WIDE BERTH (2 NM) REQUESTED OF ALL VESSELS|'
}

test_what_cannot_apply_is_refused() {
    send weather A
    local decode=(rtty-tu decode weather.wav)
    expect_error 2 'add --preset navtex' "${decode[@]}" --nmea
    expect_error 2 'leave one out' "${decode[@]}" --preset navtex --nmea --json
    expect_error 2 'leave one out' "${decode[@]}" --messages --verbatim
    expect_error 2 'add --messages' "${decode[@]}" --places places
    expect_error 2 'add --code' "${decode[@]}" --preset balloon --baud 300
    expect_error 1 'missing' "${decode[@]}" --messages --places missing
    echo 'station,name' >places
    expect_error 1 'holds no stations' "${decode[@]}" --messages --places places
    echo '10;147;;Hamburg;;;;53-38N;010-00E' >>places
    expect_note 'from line 1' "${decode[@]}" --preset weather -M 2125 --messages --places places
}

run_tests
