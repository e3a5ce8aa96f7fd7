#!/bin/bash
# The sound card, through the real PortAudio.
# Quick: test_devices
# Quick: test_card_to_card_with_the_last_character_whole
source "$(dirname "$0")/common.sh"
use_audio_loop

TEXT='CQ DE N0CALL 599 K'

# Starts a decode on the sound card, and leaves its process in $listener.
listen() {
    rtty-tu decode -v --preset ham --device default "$@" >text 2>said &
    listener=$!
    wait_until 20 grep -qs listening said
}

line_has_ended() { (($(wc -l <text) > 0)); }

test_devices() {
    expect_contains "$(expect_silent rtty-tu devices)" default
    expect_error 1 "'rtty-tu devices'" rtty-tu decode --device 'no such card'
    expect_error 1 "'rtty-tu devices'" rtty-tu send --device 99 RY
}

test_card_to_card_with_the_last_character_whole() {
    listen --rate 44100
    rtty-tu send --preset ham --tail 0 --device FAUL "$TEXT" >sent
    wait_until 10 grep -q "$TEXT" text
    kill -INT $listener
    wait $listener
    expect_equal "$(cat text sent)" "$TEXT"
}

test_live_text_is_sent_as_it_comes() {
    listen
    mkfifo keys
    rtty-tu send --preset ham --device 0 <keys &
    exec 3>keys
    echo FIRST LINE >&3
    wait_until 15 grep -q 'FIRST LINE' text
    echo SECOND >&3
    exec 3>&-
    wait $!
    wait_until 10 grep -q SECOND text
    expect_equal "$(xargs <text)" 'FIRST LINE SECOND'
}

test_an_interrupt_stops_the_sound() {
    listen
    rtty-tu send --preset ham --device default --test ry --duration 500 &
    wait_until 15 grep -q RYRY text
    local status=0
    kill -TERM $!
    wait $! || status=$?
    expect_equal $status 143
    wait_until 15 line_has_ended
}

test_overruns_are_reported() {
    mkfifo stalled
    exec 3<>stalled
    listen --demod classic --channel left --taps stalled
    sleep 6
    cat <&3 >/dev/null &
    sleep 1
    kill -INT $listener
    wait $listener
    expect_contains "$(cat said)" overrun
}

# Tests run in the order of their names, and this one leaves no card.
test_unplugging_is_reported() {
    listen
    rtty-tu send --preset ham --device default --test ry --duration 500 2>sender &
    local sender=$! statuses=()
    wait_until 15 grep -q RYRY text
    kill "$AUDIO_LOOP_PID"
    wait $listener || statuses+=($?)
    wait $sender || statuses+=($?)
    expect_equal "${statuses[*]}" '1 1'
    expect_contains "$(cat sender)" 'plugged in'
    expect_equal "$(wc -l <sender)" 1
    expect_contains "$(cat said)" 'plugged in'
}

run_tests
