#!/bin/bash
# SITOR-B and NAVTEX, from one command to the next.
source "$(dirname "$0")/common.sh"

FORECAST=$'ZCZC KE07\nWIND SW 5, LATER 7\nNNNN'
ICE=$'ZCZC KC12\nNO ICE\nNNNN'
WARNING=$'ZCZC JA39\nBUOY UNLIT\nNNNN'

# broadcast MESSAGE...
broadcast() {
    printf '%s\n' "$@" | rtty-tu send --preset navtex --rate 8000 -o sent.wav
}

test_it_is_sent_about_1000_hz_and_found_with_no_options() {
    rtty-tu send --code sitor-b -o sent.wav "1+1=2 (IT'S TRUE)"
    expect_equal "$(rtty-tu decode sent.wav)" "1+1=2 (IT'S TRUE)"
    expect_note "--baud 100 --code sitor-b" rtty-tu decode -v sent.wav
    expect_between "$(rtty-tu decode --json sent.wav | jq .mark)" 1083 1087
    expect_between "$(rtty-tu decode --json sent.wav | jq .space)" 913 917
    expect_contains "$(rtty-tu tune sent.wav)" "code       SITOR-B"
    expect_equal "$(rtty-tu tune --json sent.wav | jq -r '.signals[].mode')" sitor-b
}

test_told_tones_copy_either_polarity() {
    rtty-tu send --code sitor-b -M 1785 --reverse -o sent.wav SECURITE
    expect_between "$(rtty-tu decode --json sent.wav | jq .mark)" 1613 1617
    expect_equal "$(expect_silent rtty-tu decode --preset navtex -M 1785 sent.wav)" SECURITE
}

test_a_broadcast_opens_with_ten_seconds_of_phasing() {
    broadcast "$FORECAST" "$ICE"
    local times
    times=$(rtty-tu decode --preset navtex --json sent.wav | jq 'select(.message) | .time')
    expect_between "$(head -1 <<<"$times")" 10 10.7
    expect_between "$(tail -1 <<<"$times")" 21 23
}

test_json_gives_each_whole_message_besides_its_lines() {
    broadcast "$FORECAST" "$WARNING"
    rtty-tu decode --preset navtex --json sent.wav >copy
    expect_equal "$(jq -j .text copy)" "$FORECAST"$'\n'"$WARNING"
    expect_equal "$(jq -r '.message // empty' copy)" "$FORECAST"$'\n'"$WARNING"
    expect_equal "$(jq -cj 'select(.message) | [.station, .subject, .number, .errors, .complete]' copy)" \
        '["K","E",7,0,true]["J","A",39,0,true]'
    expect_equal "$(rtty-tu decode --code sitor-b --json sent.wav | jq 'select(.message)')" ""
}

test_a_message_that_is_cut_off_and_faded_says_so() {
    broadcast $'ZCZC KE07\nWIND SOUTHWEST FIVE BECOMING NORTHWEST SEVEN LATER\nNNNN'
    sox "|sox sent.wav -p trim 0 14 pad 0 1.5" "|sox sent.wav -p trim 15.5 =19" -b 16 cut.wav
    rtty-tu decode --preset navtex --json cut.wav | jq 'select(.message)' >message
    expect_contains "$(jq -r .message message)" "******"
    expect_between "$(jq .errors message)" 0.1 0.2
    expect_equal "$(jq .complete message)" false
}

test_stations_subjects_and_repeats_can_be_chosen() {
    broadcast "$FORECAST" "$ICE" "$WARNING" "$FORECAST"
    local decode=(rtty-tu decode --preset navtex sent.wav)
    expect_equal "$("${decode[@]}" --stations j)" "$WARNING"
    expect_equal "$("${decode[@]}" --subjects C,F)" "$ICE"$'\n'"$WARNING"
    expect_equal "$("${decode[@]}" --stations K --repeats off)" "$FORECAST"$'\n'"$ICE"
    expect_equal "$("${decode[@]}" --stations J --json | jq -j '.station // empty')" J
}

test_a_repeater_turns_it_into_start_stop_or_sends_it_again() {
    rtty-tu send --code sitor-b --rate 8000 -o sent.wav GALE 8 SOON
    rtty-tu repeat --to ham sent.wav -o ham.wav
    expect_equal "$(rtty-tu decode --preset ham ham.wav | xargs)" "GALE 8 SOON"
    rtty-tu repeat sent.wav -o again.wav
    expect_equal "$(rtty-tu decode --code sitor-b again.wav | xargs)" "GALE 8 SOON"
}

test_what_cannot_apply_is_refused() {
    rtty-tu send --code sitor-b -o sent.wav A
    expect_error 2 "add --preset navtex" rtty-tu decode --stations K sent.wav
    expect_error 2 "not a list of letters" rtty-tu decode --preset navtex --subjects A1 sent.wav
    expect_error 2 "no letter" rtty-tu decode --preset navtex --stations , sent.wav
    expect_error 2 "only start-stop" rtty-tu decode --preset navtex --demod classic sent.wav
    expect_error 2 "has no stop" rtty-tu send --code sitor-b --stop 1.5 -o other.wav A
}

run_tests
