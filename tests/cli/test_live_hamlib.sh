#!/bin/bash
# What Hamlib and rigctld do to a radio's serial lines and inputs, and ports that we share with them.
source "$(dirname "$0")/common.sh"
source "$TESTS/radio.sh"
skip_without_hamlib

TS2000=2014 TS590=2031 # only the second has a data input, and handshakes in every release of Hamlib

# Records the lines of a pretend radio's control port, which is also ./alias.
watch_radio() {
    use_recording_port
    start_pretend_radio ID019
    export RTTY_PORT_WATCHED=$CONTROL
    ln -s "$CONTROL" alias
}

# send_e PTT KEY_LINE: one dot, with no sound.
send_e() {
    rtty-tu-recorded cw --ptt "$1" --key-line "$2" --tail 0 E
}

orders() { tail -n +2 radio.out | xargs; }

# pulse_s LINE N: how long the line stayed raised for the Nth time.
pulse_s() {
    edges "$1" | awk -v n="$2" '$2 { up = $1 } !$2 && up && ++count == n { print $1 - up }'
}

handshakes() { [[ " $(stty -a -F "$CONTROL" | xargs) " == *" crtscts "* ]]; }

# The guard is the one process that has the program's arguments once the program has ended.
guard_has_ended() { ! pgrep -f -- "--ptt $RIG " >/dev/null; }

test_the_control_ports_lines_are_lowered_unless_they_have_a_job() {
    watch_radio
    local case settings wanted
    for case in '/10 10' ',dtr_state=ON/10 1' ',serial_handshake=Hardware/1 10' \
        ',ptt_type=RTS/1010 10' ',ptt_type=DTR,ptt_pathname=alias/10 1010' \
        ",ptt_type=RTS,ptt_pathname=$PORT/10 10"; do
        settings=${case%/*} wanted=${case##*/}
        use_recording_port
        send_e "hamlib:$TS2000:$CONTROL,serial_handshake=None$settings" "dtr:$PORT"
        expect_equal "$settings $(levels rts) $(levels dtr)" "$settings $wanted"
    done
}

test_a_ptt_line_of_our_own_is_raised_though_rigctld_has_its_own_ptt() {
    watch_radio
    start_rigctld "" -P RIG -vvvvv
    send_e "$RIG,ptt_type=RTS,ptt_pathname=$CONTROL" "dtr:$PORT"
    expect_equal "$(levels rts)" 1010 # the first rise is the opening of the port
    expect_equal "$(grep -ac 'rigctl_set_ptt' rigctld.log)" 0
    expect_error 2 "add ,ptt_pathname=" send_e "$RIG,ptt_type=RTS" "dtr:$PORT"
}

test_a_key_line_on_the_control_port_is_not_keyed_while_hamlib_opens_it() {
    watch_radio
    send_e "hamlib:$TS2000:$CONTROL,serial_handshake=None" dtr:alias
    # Our opening, Hamlib's, and the dot. RTS shows how long Hamlib leaves a line raised.
    expect_equal "$(orders) $(levels rts) $(levels dtr)" "TX RX 1010 101010"
    echo "        raised for $(pulse_s dtr 2) s, and by Hamlib alone for $(pulse_s rts 2) s"
    expect_between "$(pulse_s dtr 2)" 0 "$(awk -v s="$(pulse_s rts 2)" 'BEGIN { print s / 2 }')"
    use_recording_port
    send_e "hamlib:$TS2000:$CONTROL" -dtr:alias
    expect_equal "$(levels dtr)" 101
}

test_a_key_line_that_hamlib_has_a_use_for_is_refused() {
    watch_radio
    expect_error 2 "radio's commands" send_e "hamlib:$TS2000:$CONTROL" txd:alias
    expect_error 2 "serial_handshake=None" send_e "hamlib:$TS590:$CONTROL" rts:alias
    expect_error 2 "two jobs" send_e "hamlib:$TS2000:$CONTROL,ptt_type=DTR" dtr:alias
    expect_error 2 "two jobs" send_e "hamlib:$TS2000:$CONTROL,dtr_state=ON" dtr:alias
    expect_error 2 "two jobs" send_e "hamlib:1:x,ptt_type=RTS,ptt_pathname=$CONTROL" rts:alias
    expect_equal "$(orders)" ""
}

test_rigctld_keeps_its_handshake_when_we_key_dtr_of_its_port() {
    watch_radio
    start_rigctld "" -m $TS2000 -r "$CONTROL" -C serial_handshake=Hardware
    local before
    before=$(stty -g -F "$CONTROL")
    handshakes
    send_e "$RIG" dtr:alias
    expect_equal "$(orders) $(levels rts) $(levels dtr)" "TX RX 1 1010"
    expect_error 2 "handshaking" send_e "$RIG" rts:alias
    expect_error 2 "radio's commands" send_e "$RIG" txd:alias
    expect_equal "$(levels rts) $(stty -g -F "$CONTROL")" "1 $before"
}

test_the_rigctld_of_the_recipe_lowers_both_lines() {
    local settings
    settings=$(sed -n 's/^rigctld -m 3073 .* -C \([^ ]*\) .*/\1/p' "$ROOT/docs/recipes.md")
    expect_equal "$(rigctl -m 3073 -r ./absent -C "$settings" -L 2>/dev/null |
        grep -A1 -E '^(rts|dtr)_state' | grep -c 'Value: OFF')" 2
}

test_a_handshake_that_nobody_is_using_is_borrowed_and_returned() {
    watch_radio
    stty -F "$CONTROL" crtscts
    send_e rts:alias dtr:alias
    expect_equal "$(levels rts)" 1010
    handshakes
}

test_the_data_input_is_keyed_whatever_the_ptt_type_says() {
    use_recording_port
    start_pretend_radio ID021
    expect_silent send_e "hamlib:$TS590:$CONTROL,data,ptt_type=RIG" "dtr:$PORT"
    start_rigctld "" -m $TS590 -r "$CONTROL"
    expect_silent send_e "$RIG,ptt_type=RIG,data" "dtr:$PORT"
    expect_equal "$(orders)" "TX1 RX TX1 RX"
}

test_a_ptt_that_cannot_choose_the_data_input_gets_a_note() {
    use_recording_port
    start_pretend_radio ID019
    expect_note "microphone may be live" send_e "hamlib:$TS2000:$CONTROL,data" "dtr:$PORT"
    start_rigctld
    expect_note "without -P" send_e "$RIG,data" "dtr:$PORT"
}

# Some releases of rigctld would answer the order with success, so it must not be given at all.
test_a_rigctld_with_no_ptt_is_not_told_to_key_and_leaves_no_guard() {
    use_recording_port
    start_rigctld "" -P NONE -vvvvv
    expect_error 1 "such as -C ptt_type=RIGMICDATA" send_e "$RIG,data" "dtr:$PORT"
    expect_error 1 "refuses PTT" send_e "$RIG" "dtr:$PORT"
    wait_until 5 guard_has_ended
    expect_equal "$(levels dtr)" 0
    grep -aq get_ptt rigctld.log
    expect_equal "$(grep -ac 'rigctl_set_ptt' rigctld.log)" 0
}

test_a_guard_that_outlives_its_run_leaves_the_key_line_to_the_next() {
    use_recording_port
    start_rigctld
    rtty-tu-recorded send --ptt "$RIG" --key-line "dtr:$PORT" --test mark --duration 60 2>said &
    local sender=$!
    wait_until 10 ptt_is 1
    kill -s KILL "$RIG_PID"
    wait $sender && fail "a lost rigctld was no error"
    rtty-tu-recorded send --key-line "dtr:$PORT" --lead 0 --test space --duration 1
    guard_has_ended && fail "the guard did not persist"
    expect_equal "$(levels dtr)" 010
    expect_between "$(pulse_s dtr 1)" 0.8 2
    start_rigctld "$RIG_PORT"
    wait_until 5 guard_has_ended
}

run_tests
