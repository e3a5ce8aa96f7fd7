#!/bin/bash
# A teleprinter's keyboard: on RXD as a pseudo-terminal, and on DCD through the recording port.
# Quick: test_send_keys_for_each_burst_of_typing_and_passes_the_codes_unchanged
source "$(dirname "$0")/common.sh"
source "$TESTS/radio.sh"
source "$TESTS/term.sh"
source "$TESTS/tmux.sh"
use_audio_loop

BLANK=0 E=1 A=3 SPACE=4 R=10 Y=21 Q=23 FIGS=27 LTRS=31

# start_machine [series]: sets MACHINE to its port. In series, what is printed comes back on RXD.
start_machine() {
    use_recording_port
    mkfifo keys
    python3 - "${1:-}" >machine <<'END' &
import os, pty, select, sys, time, tty
far, near = pty.openpty()
tty.setraw(near)
print(os.ttyname(near), flush=True)
os.close(near)
keys, log = os.open("keys", os.O_RDWR), open(os.environ["RTTY_PORT_LOG"])
while True:
    if select.select([keys], [], [], 0.01)[0]:
        os.write(far, bytes(map(int, os.read(keys, 4096).split())))
    for when, what, *rest in map(str.split, log.readlines()):
        if what == "sent" and sys.argv[1]:
            time.sleep(max(0, float(when) - time.monotonic()))
            os.write(far, bytes([int(rest[0])]))
END
    MACHINE_PID=$!
    wait_until 10 test -s machine
    MACHINE=$(<machine)
}

type_codes() {
    echo "$@" >keys
}

# start_send OPTION...: sets SEND_PID.
start_send() {
    : >said
    rtty-tu-recorded send -v --preset ham --ptt "rts:$PORT" --keyboard-hold 0.5 "$@" 2>said &
    SEND_PID=$!
    wait_until 20 grep -q "typing on the teleprinter transmits" said
}

stop_send() {
    kill "$SEND_PID"
    wait "$SEND_PID"
}

codes_sent() {
    awk '$2 == "byte" { print $3 }' "$RTTY_PORT_LOG" | xargs
}

test_send_keys_for_each_burst_of_typing_and_passes_the_codes_unchanged() {
    start_machine
    start_send --keyboard "rxd:$MACHINE" --key-line "txd:$PORT" --lead 0
    type_codes $BLANK $BLANK $FIGS $((Q + 224)) $BLANK $SPACE $E
    wait_until 10 levels_are rts 010
    type_codes $LTRS $A
    wait_until 10 levels_are rts 01010
    stop_send
    expect_equal "$(codes_sent)" "$FIGS $Q $BLANK $SPACE $E $LTRS $A"
}

test_send_makes_a_recording_of_what_is_typed() {
    start_machine
    start_send --keyboard "rxd:$MACHINE" --keyboard-hold 600 --ptt none -o typed.wav
    type_codes $LTRS $R $Y $R $Y $SPACE $A $R $E $A
    wait_until 10 is_longer_than typed.wav 150000
    stop_send
    expect_equal "$(rtty-tu decode --preset ham typed.wav)" "RYRY AREA"
}

is_longer_than() {
    (($(stat -c %s "$1") > $2))
}

test_send_times_the_bits_of_a_modem_line_itself() {
    use_recording_port
    start_send --keyboard "dcd:$PORT" --loop-baud 20 --keyboard-hold 1 --key-line "txd:$PORT"
    python3 -c "import time; print(time.monotonic() + 0.5, 20, $R, $Y, $E)" >typing
    mv typing "$RTTY_PORT_TYPING"
    wait_until 10 levels_are rts 010
    stop_send
    expect_equal "$(codes_sent)" "$R $Y $E"
}

test_an_open_loop_keys_nothing() {
    use_recording_port
    echo cts >"$RTTY_PORT_INPUTS"
    local line
    for line in cts -dsr; do
        start_send --keyboard "$line:$PORT" --device default
        wait_until 10 grep -q "check that its loop is closed" said
        stop_send
    done
    levels_are rts 0
}

test_what_was_typed_while_send_was_suspended_keys_nothing() {
    start_machine
    start_send --keyboard "rxd:$MACHINE" --device default
    kill -s STOP "$SEND_PID"
    type_codes $R $Y
    sleep 1.2 # longer than a request may wait
    kill -s CONT "$SEND_PID"
    wait_until 10 grep -q "stood still" said
    stop_send
    levels_are rts 0
}

test_a_keyboard_that_is_unplugged_unkeys_and_fails_the_run() {
    start_machine
    start_send --keyboard "rxd:$MACHINE" --keyboard-hold 600 --device default
    type_codes $R
    wait_until 10 levels_are rts 01
    kill "$MACHINE_PID"
    wait "$SEND_PID" && fail "the lost port was no error"
    grep -q "lost the serial port $MACHINE" said
    levels_are rts 010
}

test_wiring_that_cannot_work_is_one_line() {
    use_recording_port
    local send=(rtty-tu-recorded send -q --device default)
    expect_error 2 "use rxd:DEVICE" "${send[@]}" --keyboard "txd:$PORT"
    expect_error 2 "cannot invert RXD" "${send[@]}" --keyboard "-rxd:$PORT"
    expect_error 2 "give only one of" "${send[@]}" --keyboard "rxd:$PORT" RY
    expect_error 2 "leave out --columns" "${send[@]}" --keyboard "rxd:$PORT" --diddle on
    expect_error 2 "term --printer" "${send[@]}" --keyboard "rxd:$PORT" --key-line "txd:$PORT"
    expect_error 2 "another --code" "${send[@]}" --keyboard "cts:$PORT" --code sitor-b
    expect_error 1 "use cts, dsr or dcd" env RTTY_PORT_DRIVER=ftdi_sio "${send[@]}" --keyboard "rxd:$PORT"
    echo "keyboard = rxd:/absent" >station.conf
    echo RY | rtty-tu send --config station.conf -o text.wav
}

# Types until the station answers, as an operator does who has waited for the printer to stop.
break_in() {
    type_codes $LTRS
    ! levels_are rts 0
}

has_echoed() {
    awk -v now="$(python3 -c 'import time; print(time.monotonic())')" \
        '$2 == "sent" { last = $1 } END { exit last > now - 0.1 }' "$RTTY_PORT_LOG"
}

test_in_one_loop_term_prints_what_it_hears_and_sends_only_what_is_typed() {
    start_machine series
    open_term a --ptt "rts:$PORT" --keyboard "rxd:$MACHINE" --printer "txd:$MACHINE" --keyboard-hold 1
    rtty-tu send --preset ham --device default RYRY AREA
    wait_until 10 grep -q "RX RYRY AREA" a.log
    wait_until 10 has_echoed
    expect_contains "$(codes_sent)" "$R $Y $R $Y $SPACE $A $R $E $A"
    levels_are rts 0
    wait_until 10 break_in
    type_codes $Y $E $A $R $SPACE $FIGS $Q
    wait_until 20 levels_are rts 010
    press a C-c
    expect_exit a 0
    expect_equal "$(traffic a)" $'RX RYRY AREA\nTX YEAR 1'
}

test_a_tape_that_runs_on_does_not_undo_the_time_limit() {
    start_machine
    open_term a --ptt "rts:$PORT" --keyboard "rxd:$MACHINE" --tx-limit 1
    type_codes $R $Y
    await a "limit of 1 s"
    type_codes $Q $Q $Q
    await a QQQ
    levels_are rts 010
}

run_tests
