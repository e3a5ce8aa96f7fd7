#!/bin/bash
# --follow-radio, with Hamlib's dummy radio behind rigctld and a sound card that hears what it plays.
# Quick: test_the_dial_is_read_and_a_logger_tunes_it
source "$(dirname "$0")/common.sh"
source "$TESTS/radio.sh"
source "$TESTS/serve.sh"
source "$TESTS/tmux.sh"
source "$TESTS/xmlrpc.sh"
skip_without_hamlib
use_audio_loop

# tell_radio COMMAND: as another client of rigctld. Prints the first line of the answer.
tell_radio() {
    local answer
    { echo "$1" >&"$RADIO_LINK" && read -r -t 5 answer <&"$RADIO_LINK"; } || fail "rigctld ignored $1"
    while read -r -t 0.05 _ <&"$RADIO_LINK"; do :; done
    echo "$answer"
}

# radio_says COMMAND ANSWER
radio_says() {
    [[ $(tell_radio "$1") == "$2" ]]
}

# rigctld sometimes drops a client that arrives just as another leaves, so this is tried again.
link_to_radio() {
    exec {RADIO_LINK}<>"/dev/tcp/127.0.0.1/$RIG_PORT"
    radio_says t 0 2>/dev/null
}

# start_radio HZ MODE
start_radio() {
    start_rigctld "" -P RIG -C cache_timeout=0
    wait_until 20 link_to_radio
    radio_says "F $1" "RPRT 0"
    radio_says "M $2 0" "RPRT 0"
}

test_tlf_with_radio_control_makes_a_contact_the_right_way_up() {
    start_radio 14083000 LSB
    start_serve --ptt "$RIG" --follow-radio
    # On the upper sideband, the higher tone is the higher frequency, and so is mark.
    local upright=(--device default --baud 150 --mark 2975 --space 2125)
    rtty-tu decode -q "${upright[@]}" >on_air &
    start_tlf RADIO_CONTROL RIGMODEL=2 "RIGPORT=127.0.0.1:$RIG_PORT" \
        "DKF1=CQ TEST % % CQ" "DKF2=@ 599 001 TU"
    wait_until 10 answers rig.get_mode USB
    await tlf 14085.6

    press tlf F1
    wait_until 30 grep -q "CQ TEST N0CALL N0CALL CQ" on_air
    wait_until 10 answers main.get_trx_state RX
    rtty-tu send "${upright[@]}" --lead 1000 "N0CALL DE N1CALL 599 042"
    wait_until 30 tlf_has_logged "N0CALL DE N1CALL 599 042"
    press tlf n1call F2
    wait_until 30 grep -q "N1CALL 599 001 TU" on_air
    wait_until 10 radio_says t 0
    radio_says f 14083000

    # Tlf goes on reporting the old frequency for a moment, which must not turn the dial back.
    radio_says "F 14090000" "RPRT 0"
    await tlf 14092.6
    radio_says f 14090000
    stop_serve
    expect_equal "$(grep -vc "answering loggers" said)" 0
}

# Tlf's later releases read the mark's frequency, and work out the dial to set from it.
test_the_dial_is_read_and_a_logger_tunes_it() {
    start_radio 14083000 PKTLSB
    start_serve --ptt "$RIG" --follow-radio
    wait_until 10 answers log.get_frequency 14080.875
    radio_says "M USB 0" "RPRT 0"
    wait_until 10 answers log.get_frequency 14085.975
    call rig.set_frequency "<double>7040000</double>" >/dev/null
    answers rig.get_frequency "<double>7040000.000000</double>"
    call rig.set_mode LSB
    wait_until 10 radio_says m LSB
    radio_says f 7040000
    call rig.set_mode SIDEWAYS
    wait_until 10 grep -q "no mode 'SIDEWAYS'" said
    answers rig.get_mode LSB
    stop_serve
}

test_a_keyed_radio_is_not_retuned() {
    start_radio 14083000 LSB
    start_serve --ptt "$RIG" --follow-radio
    call main.tx
    call rig.set_frequency "<double>7040000</double>" >/dev/null
    call text.add_tx "RYRYRY TU"
    wait_until 10 grep -q TU printed
    radio_says f 14083000
    call main.rx
    wait_until 10 radio_says f 7040000

    radio_says "T 1" "RPRT 0"
    call rig.set_frequency "<double>21080000</double>" >/dev/null
    wait_until 10 grep -q "was not tuned" said
    radio_says f 7040000
    stop_serve
}

test_without_it_the_wrong_sideband_is_warned_of_and_the_radio_is_left_alone() {
    start_radio 14083000 LSB
    start_serve --ptt "$RIG"
    call rig.set_frequency "<double>7040000</double>" >/dev/null
    radio_says "M PKTUSB 0" "RPRT 0"
    wait_until 10 grep -q "in PKTUSB, so our signal is upside down: add --follow-radio" said
    radio_says f 14083000
    stop_serve
}

test_a_radio_that_stalls_holds_up_no_copy_and_is_followed_again() {
    start_radio 14083000 LSB
    start_serve --ptt "$RIG" --follow-radio
    kill -s STOP "$RIG_PID"
    trap 'kill -s CONT "$RIG_PID"; end_background_jobs' EXIT
    rtty-tu send --device default "${FAST[@]}" "STILL COPYING"
    wait_until 10 grep -q "RX STILL COPYING" printed
    wait_until 20 grep -q "does not answer" said
    answers log.get_frequency 0.000
    kill -s CONT "$RIG_PID"
    wait_until 20 answers log.get_frequency 14080.875
    expect_equal "$(grep -c "does not answer" said)" 1
    stop_serve
}

run_tests
