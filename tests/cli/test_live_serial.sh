#!/bin/bash
# PTT, true FSK and the printer loop on serial lines, seen through a recording stand-in.
# Quick: test_opening_keys_nothing
# Quick: test_sigkill_rests_both_lines
source "$(dirname "$0")/common.sh"
source "$TESTS/radio.sh"
use_audio_loop

# edge_time LINE N: when the line made its Nth change.
edge_time() {
    edges "$1" | awk -v n="$2" 'NR == n + 1 { print $1 }'
}

last_edge_time() {
    edges "$1" | awk 'END { print $1 }'
}

minus() {
    awk -v a="$1" -v b="$2" 'BEGIN { print a - b }'
}

# codes_on LINE BAUD [SPACE_LEVEL]: reads the line as a five-unit UART would.
codes_on() {
    edges "$1" | awk -v baud="$2" -v space="${3:-1}" '
        function mark_at(when,  k) { for (k = NR; time[k] > when; k--); return level[k] != space }
        { time[NR] = $1; level[NR] = $2 }
        END {
            for (i = 2; i <= NR; i++) {
                if (level[i] != space || time[i] < free) continue
                code = 0
                for (bit = 0; bit < 5; bit++) code += mark_at(time[i] + (bit + 1.5) / baud) * 2 ^ bit
                free = time[i] + 6.5 / baud
                printf "%s%s", sep, mark_at(free) ? code : "framing"
                sep = " "
            }
        }'
}

bytes_sent() {
    awk '$2 == "byte" { printf "%s%s", sep, $3; sep = " " }' "$RTTY_PORT_LOG"
}

test_opening_keys_nothing() {
    use_recording_port
    rtty-tu-recorded send -q --device default --ptt "rts:$PORT" --key-line "dtr:$PORT" -i /dev/null
    expect_equal "$(levels rts) $(levels dtr)" "0 0"
}

test_an_inverted_line_is_never_lowered_by_opening() {
    use_recording_port
    ln -s "$PORT" alias
    rtty-tu-recorded send -q --device default --ptt "dtr:$PORT" --key-line -rts:alias -i /dev/null
    expect_equal "$(levels rts) $(levels dtr)" "1 0"
}

test_ptt_lasts_until_the_last_sample_has_left() {
    use_recording_port
    rtty-tu send --lead 300 --tail 100 -o same.wav RYRY
    local length
    length=$(soxi -D same.wav)
    rtty-tu-recorded send --device default --ptt "-dtr:$PORT" --lead 300 --tail 100 RYRY
    expect_equal "$(levels rts) $(levels dtr)" "0 101"
    expect_between "$(minus "$(minus "$(edge_time dtr 2)" "$(edge_time dtr 1)")" "$length")" 0.02 0.8
}

test_fsk_on_a_modem_line_has_lead_codes_and_tail_in_order() {
    use_recording_port
    rtty-tu-recorded send --ptt "rts:$PORT" --key-line "dtr:$PORT" --baud 20 --lead 400 --tail 300 \
        'RY 1' >audio
    expect_equal "$(wc -c <audio) $(levels rts)" "0 010"
    expect_equal "$(codes_on dtr 20)" "31 10 21 4 27 23"
    expect_between "$(minus "$(edge_time dtr 1)" "$(edge_time rts 1)")" 0.4 0.7
    expect_between "$(minus "$(edge_time rts 2)" "$(last_edge_time dtr)")" 0.3 0.9
}

test_fsk_keeps_to_absolute_deadlines() {
    use_recording_port
    rtty-tu-recorded send --device default --key-line "-rts:$PORT" --stop 2 --test ry --duration 6
    # Every edge belongs on a grid of whole units. Lateness that added up would spread over it.
    edges rts | awk 'NR == 2 { first = $1 } NR > 1 { print ($1 - first) * 45.45 }' |
        awk '{ print 1000 * ($1 - int($1 + 0.5)) / 45.45 }' | sort -g >errors_ms
    expect_between "$(wc -l <errors_ms)" 190 240
    local spread
    spread=$(awk '{ e[NR] = $1 } END { print e[int(NR * 0.75)] - e[int(NR * 0.25)] }' errors_ms)
    echo "        edges: $(head -1 errors_ms) to $(tail -1 errors_ms) ms, the middle half within $spread ms"
    expect_between "$spread" 0 3
}

test_steady_test_signals_reach_the_line() {
    use_recording_port
    rtty-tu-recorded send --key-line "rts:$PORT" --lead 0 --test space --duration 1
    expect_equal "$(levels rts)" 010
    expect_between "$(minus "$(edge_time rts 2)" "$(edge_time rts 1)")" 0.9 1.15
}

test_sitor_b_is_keyed_edge_by_edge_and_never_on_txd() {
    use_recording_port
    local send=(rtty-tu-recorded send --code sitor-b --ptt "rts:$PORT" --tail 0)
    expect_error 2 "only start-stop" "${send[@]}" --key-line "txd:$PORT" A
    expect_equal "$(levels rts) $(bytes_sent)" "0 "
    "${send[@]}" --key-line "dtr:$PORT" A
    # After the level at rest: 4 edges in each of 16 phasing pairs, and 46 in the 20 slots that follow.
    expect_equal "$(edges dtr | wc -l)" $((1 + 4 * 16 + 46))
}

test_fsk_on_txd_is_a_five_bit_uart() {
    use_recording_port
    rtty-tu-recorded send --ptt "rts:$PORT" --key-line "txd:$PORT" --tail 0 'RY 1'
    expect_contains "$(cat "$RTTY_PORT_LOG")" "uart 45 5 2"
    expect_equal "$(bytes_sent)" "31 10 21 4 27 23"
    local last
    last=$(awk '$2 == "byte" { at = $1 } END { print at }' "$RTTY_PORT_LOG")
    expect_between "$(minus "$(edge_time rts 2)" "$last")" 0.15 0.6
}

test_an_adapter_that_cannot_go_so_low_keys_nothing() {
    use_recording_port
    RTTY_PORT_SLOWEST=183 expect_error 1 "cannot send 5-bit characters at 45.45 Bd on TXD: key rts" \
        rtty-tu-recorded send --ptt "rts:$PORT" --key-line "txd:$PORT" RY
    expect_equal "$(levels rts) $(bytes_sent)" "0 "
}

test_an_ftdi_chip_is_refused_what_its_driver_only_pretends_to_do() {
    use_recording_port
    export RTTY_PORT_DRIVER=ftdi_sio
    local send=(rtty-tu-recorded send --ptt "rts:$PORT" --key-line "txd:$PORT" --lead 0 --tail 0)
    expect_error 1 "cannot send 5-bit characters at 300 Bd" "${send[@]}" --baud 300 RY
    expect_error 1 "cannot send 8-bit characters at 110 Bd" "${send[@]}" --code ascii8 --baud 110 RY
    expect_equal "$(levels rts) $(bytes_sent)" "0 "
    "${send[@]}" --code ascii8 --baud 300 RY
    expect_contains "$(bytes_sent)" "82 89"
}

# The time from the end of the last stop bit to the end of PTT.
ptt_margin_s() {
    minus "$(edge_time rts 2)" "$(awk '$2 == "sent" { at = $1 } END { print at }' "$RTTY_PORT_LOG")"
}

test_ptt_outlasts_a_uart_that_is_late_or_has_a_longer_stop() {
    use_recording_port
    local send=(rtty-tu-recorded send --ptt "rts:$PORT" --key-line "txd:$PORT" --baud 100 --lead 0)
    RTTY_PORT_DELAY_S=0.4 "${send[@]}" --tail 0 RY
    expect_between "$(ptt_margin_s)" 0 0.5
    use_recording_port
    RTTY_PORT_DRIVER=cdc-acm "${send[@]}" --tail 200 "$(printf 'RY%.0s' {1..25})"
    expect_between "$(ptt_margin_s)" 0.1 0.7
}

test_bad_wiring_is_refused() {
    use_recording_port
    expect_error 2 "two jobs" rtty-tu-recorded send --ptt "rts:$PORT" --key-line "rts:$PORT" RY
    expect_error 2 "radio's commands" rtty-tu-recorded send --ptt "hamlib:1:$PORT" --key-line "txd:$PORT" RY
    expect_error 2 "cannot invert TXD" rtty-tu-recorded send --key-line "-txd:$PORT" RY
    expect_error 1 "cannot open the serial port absent" rtty-tu send --key-line rts:absent RY
    expect_error 1 "no RTS and DTR" rtty-tu send --key-line rts:/dev/null RY
    expect_equal "$(levels rts)" 0
}

test_sigkill_rests_both_lines() {
    use_recording_port
    rtty-tu-recorded send --ptt "rts:$PORT" --key-line "dtr:$PORT" --test space --duration 60 &
    wait_until 10 levels_are dtr 01
    kill -s KILL $!
    wait_until 1 levels_are rts 010
    levels_are dtr 010
}

test_an_unplugged_port_is_an_error() {
    use_recording_port
    (wait_until 10 levels_are rts 01 && touch "$RTTY_PORT_UNPLUGGED") &
    expect_error 1 "lost the serial port" \
        rtty-tu-recorded send --ptt "rts:$PORT" --key-line "dtr:$PORT" --test ry --duration 60
}

test_a_teleprinter_gets_fresh_codes_at_its_own_speed_and_its_motor_first() {
    use_recording_port
    rtty-tu send --preset ham75 -o in.wav 'RY 1'
    rtty-tu-recorded decode --preset ham75 --key-line "rts:$PORT" --loop-baud 20 \
        --motor-line "dtr:$PORT" in.wav >text
    expect_equal "$(cat text) $(levels dtr)" "RY 1 010"
    expect_equal "$(codes_on rts 20)" "31 10 21 4 27 23"
    expect_between "$(minus "$(edge_time rts 1)" "$(edge_time dtr 1)")" 0.9 1.2
    expect_between "$(minus "$(edge_time dtr 2)" "$(last_edge_time rts)")" 0.05 1
}

test_the_motor_stops_between_messages() {
    use_recording_port
    rtty-tu send --preset ham --raw s16 --rate 8000 -o - RYRYRY >message
    head -c 64000 /dev/zero >>message
    { cat message && wait_until 10 levels_are dtr 010 && cat message; } |
        rtty-tu-recorded decode --preset ham --rate 8000 --key-line "txd:$PORT" \
            --motor-line "dtr:$PORT" --motor-hold 0.3 >text
    expect_equal "$(levels dtr)" 01010
    expect_equal "$(bytes_sent)" "31 10 21 10 21 10 21 31 10 21 10 21 10 21"
}

test_the_repeater_is_keyed_only_while_there_is_a_signal() {
    use_recording_port
    rtty-tu send --preset ham --raw s16 --rate 8000 -o - RYRYRY >message
    head -c 64000 /dev/zero >silence
    { cat silence && sleep 1 && levels_are rts 0 && cat message silence &&
        wait_until 10 levels_are rts 010 && cat message; } |
        rtty-tu-recorded repeat --preset ham --rate 8000 --ptt "rts:$PORT" --key-line "txd:$PORT"
    expect_equal "$(levels rts)" 01010
    expect_equal "$(bytes_sent)" "31 10 21 10 21 10 21 31 10 21 10 21 10 21"
}

test_the_repeater_unkeys_if_its_input_stalls() {
    use_recording_port
    rtty-tu send --preset ham --raw s16 --rate 8000 --tail 0 -o - RYRYRYRYRYRYRYRY >message
    { cat message && wait_until 12 levels_are rts 010; } |
        rtty-tu-recorded repeat --preset ham --rate 8000 --ptt "rts:$PORT" --out-device default
}

test_the_repeater_stays_off_after_its_limit_until_the_next_signal() {
    use_recording_port
    rtty-tu send --preset ham --rate 8000 --test ry --duration 20 -o long.wav
    expect_contains "$(rtty-tu-recorded repeat --preset ham long.wav --ptt "rts:$PORT" \
        --key-line "txd:$PORT" --tx-limit 1 2>&1 || echo "status $?")" "status 1"
    expect_equal "$(levels rts)" 010
}

test_the_repeater_keys_once_for_each_signal_in_a_file() {
    use_recording_port
    rtty-tu send --preset ham --rate 8000 -o over.wav RYRYRY
    sox over.wav in.wav pad 0 60 repeat 1
    rtty-tu-recorded repeat --preset ham in.wav --ptt "rts:$PORT" --out-device default
    expect_equal "$(levels rts)" 01010
}

test_the_repeaters_buffer_is_bounded() {
    use_recording_port
    rtty-tu send --baud 300 --raw s16 --rate 8000 --test fox --duration 130 -o in.raw
    rtty-tu-recorded repeat --preset wide --baud 300 --to ham --rate 8000 --key-line "txd:$PORT" \
        < <(cat in.raw) 2>said &
    wait_until 120 grep -q "the buffer is full" said
}

run_tests
