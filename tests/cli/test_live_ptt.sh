#!/bin/bash
# PTT through a real rigctld: on while we send, and off after every kind of ending.
# Quick: test_the_time_limit_unkeys
source "$(dirname "$0")/common.sh"
source "$TESTS/radio.sh"
use_audio_loop
skip_without_hamlib

# start_sending_by PTT OPTION...: a long transmission as SENDER, in a process group of its own.
start_sending_by() {
    set -m # or the shell would make it ignore SIGINT and SIGQUIT
    rtty-tu send --device default --test ry --duration 60 --ptt "$@" 2>said &
    SENDER=$!
    set +m
}

start_sending() {
    start_sending_by "$RIG" "$@"
    wait_until 10 ptt_is 1
}

expect_unkeyed_within() {
    local from=$EPOCHREALTIME took
    wait_until 10 ptt_is 0
    took=$(seconds_since "$from")
    echo "        unkeyed after $took s"
    expect_between "$took" 0 "$1"
}

# expect_ending STATUS PART: SENDER exits so within a few seconds, and says PART in one line.
expect_ending() {
    local from=$EPOCHREALTIME status=0
    wait "$SENDER" || status=$?
    expect_equal "$status" "$1"
    expect_between "$(seconds_since "$from")" 0 10
    expect_equal "$(wc -l <said)" 1
    expect_contains "$(cat said)" "$2"
}

start_listening() {
    parec --latency-msec=20 --format=s16le --rate=8000 --channels=1 >heard.raw &
    wait_until 10 test -s heard.raw
}

# The peak of what the sound card has played, from 0 to 1.
loudest() {
    sox -t s16 -r 8000 -c 1 "$1" -n stat 2>&1 | awk '/Maximum amplitude/ { print $3 }'
}

# Polls PTT over one open connection, so as to return the moment that it drops.
await_unkeying() {
    local state=1
    while [[ $state == 1 ]]; do
        echo t >&3
        read -r -t 5 state <&3
    done 3<>"/dev/tcp/127.0.0.1/$RIG_PORT"
    expect_equal "$state" 0
}

test_ptt_covers_the_whole_text_however_late_the_sound_card() {
    start_rigctld
    start_listening
    for latency_ms in 200 500; do
        local first dropped last
        first=$(($(wc -c <heard.raw) / 2))
        PULSE_LATENCY_MSEC=$latency_ms \
            rtty-tu send --device default --ptt "$RIG" --preset ham --tail 0 CQ DE N0CALL K &
        wait_until 10 ptt_is 1
        await_unkeying
        dropped=$EPOCHREALTIME
        sleep 0.05 # for the recorder's own delay
        last=$(($(wc -c <heard.raw) / 2))
        wait $!
        expect_between "$(seconds_since "$dropped")" 0 1
        dd if=heard.raw of=keyed.raw bs=2 skip=$first count=$((last - first)) status=none
        expect_equal "$(rtty-tu decode --preset ham --rate 8000 keyed.raw)" "CQ DE N0CALL K"
    done
}

test_every_signal_unkeys() {
    start_rigctld
    ulimit -c 0
    for signal in INT TERM HUP KILL QUIT SEGV USR1; do
        start_sending
        sleep 0.3
        ptt_is 1
        kill -s "$signal" -- "-$SENDER"
        expect_unkeyed_within 1
        wait "$SENDER" 2>/dev/null && fail "SIG$signal gave status 0"
    done
    true
}

test_every_command_that_sends_keys_the_radio_and_is_guarded() {
    start_rigctld
    rtty-tu send --preset ham --rate 8000 --test ry --duration 30 -o rtty.wav
    rtty-tu cw --rate 8000 -o morse.wav PARIS PARIS PARIS PARIS PARIS
    printf '0 dash\n20000 off\n' >paddles
    local words
    for words in "repeat rtty.wav" "cw PARIS PARIS PARIS PARIS" "keyer --script paddles" "tape morse.wav"; do
        # shellcheck disable=SC2086
        rtty-tu $words --out-device default --ptt "$RIG" >/dev/null &
        wait_until 10 ptt_is 1
        kill -s KILL $!
        expect_unkeyed_within 1
    done
}

test_a_suspended_program_is_unkeyed() {
    start_rigctld
    start_sending
    kill -s STOP "$SENDER"
    expect_unkeyed_within 3
    kill -s CONT "$SENDER"
    expect_ending 1 ""
    ptt_is 0
}

test_the_time_limit_unkeys() {
    start_rigctld
    start_sending --tx-limit 2
    sleep 1.2
    ptt_is 1
    expect_unkeyed_within 1.8
    expect_ending 1 "limit of 2 s"
}

test_the_time_limit_holds_for_vox_too() {
    expect_error 1 "limit of 1 s" rtty-tu send --device default --tx-limit 1 --test mark --duration 60
}

# The guard is the one other process with the sender's arguments, which end in our own port.
our_guard() {
    pgrep -f -- "^rtty-tu send .* --ptt $RIG\$" | grep -vx "$SENDER"
}

test_a_lost_guard_is_replaced_to_unkey() {
    start_rigctld
    start_sending
    kill -s KILL "$(our_guard)"
    expect_unkeyed_within 2
    expect_ending 1 "guards the transmitter was lost"
}

test_a_lost_sound_card_unkeys() {
    start_rigctld
    export -f start_sending start_sending_by expect_ending ptt_is wait_until expect_equal expect_between \
        expect_contains seconds_since fail
    # shellcheck disable=SC2016
    RIG_PORT=$RIG_PORT "$TESTS/audio-loop" bash -ec \
        'start_sending; kill -s KILL "$AUDIO_LOOP_PID"; expect_ending 1 ""; ptt_is 0'
}

test_with_no_rigctld_nothing_is_sent() {
    start_listening
    local port from=$EPOCHREALTIME
    port=$(free-port)
    expect_error 1 "rigctld at 127.0.0.1:$port does not answer" \
        rtty-tu send --device default --ptt "rigctld:127.0.0.1:$port" RYRY
    expect_between "$(seconds_since "$from")" 0 5
    sleep 0.3
    expect_between "$(loudest heard.raw)" 0 0
}

test_with_a_radio_that_has_no_ptt_nothing_is_sent() {
    start_rigctld "" -P NONE
    start_listening
    expect_error 1 "refuses PTT" rtty-tu send --device default --ptt "$RIG" RYRY
    sleep 0.3
    expect_between "$(loudest heard.raw)" 0 0
}

test_a_rigctld_that_is_stalled_from_the_start() {
    start_rigctld
    kill -s STOP "$RIG_PID"
    local from=$EPOCHREALTIME
    (expect_error 1 "does not answer" rtty-tu send --device default --ptt "$RIG" RYRY) || from=0
    kill -s CONT "$RIG_PID"
    expect_between "$(seconds_since "$from")" 0 6
    ptt_is 0
}

test_a_rigctld_that_stalls_is_unkeyed_when_it_wakes() {
    start_rigctld
    start_sending
    kill -s STOP "$RIG_PID"
    (sleep 8 && kill -s CONT "$RIG_PID") &
    expect_ending 1 "may still be transmitting; rigctld at"
    wait $!
    expect_unkeyed_within 3
}

test_a_rigctld_that_dies_is_unkeyed_when_it_returns() {
    start_rigctld
    start_sending
    local guard
    guard=$(our_guard)
    kill -s KILL "$RIG_PID"
    expect_ending 1 "may still be transmitting; rigctld at"
    start_rigctld "$RIG_PORT" -P RIG -vvvvv
    wait_until 5 grep -aq 'set_ptt.*\(ptt=\| \)0' rigctld.log
    wait_until 5 has_ended "$guard"
}

test_hamlib_keys_a_radio_directly() {
    start_pretend_radio ID019
    rtty-tu send --device default --ptt "hamlib:2014:$CONTROL,serial_speed=9600" E
    expect_equal "$(tail -n +2 radio.out)" $'TX\nRX'
    start_sending_by "hamlib:2014:$CONTROL"
    wait_until 10 awk 'END { exit NR != 4 }' radio.out
    kill -s KILL "$SENDER"
    wait_until 1 awk 'END { exit NR != 5 }' radio.out
    expect_equal "$(tail -1 radio.out)" RX
}

test_a_radio_that_hamlib_cannot_reach_is_named() {
    expect_error 2 "no model 999999" rtty-tu send --device default --ptt hamlib:999999:/dev/null E
    expect_error 2 "setting 'speed'" rtty-tu send --device default --ptt hamlib:1:/dev/null,speed=1 E
    expect_error 1 "the radio at $PWD/absent" rtty-tu send --device default --ptt "hamlib:3073:$PWD/absent" E
}

run_tests
