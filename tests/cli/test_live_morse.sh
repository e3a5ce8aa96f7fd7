#!/bin/bash
# cw, keyer and tape in real time: paddles, the sound card, the radio and cwdaemon's protocol.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"
# shellcheck source=tests/cli/radio.sh
source "$TESTS/radio.sh"
use_audio_loop

W=$'0 dot\n30 dash\n900 off' # at 10 wpm
SLOW=(--mode iambic-a --wpm 10)

# The key line's marks as dots and dashes, if each is within a third of a unit at 10 wpm.
line_marks() {
    edges dtr | awk '$2 { down = $1 } !$2 && down {
        s = $1 - down; printf "%s", (s > 0.08 && s < 0.16 ? "." : s > 0.32 && s < 0.4 ? "-" : " " s " ") }'
}
# between LINE N LINE N: the seconds from one change to another; 0 is the last.
between() {
    awk -v from="$(change "$1" "$2")" -v to="$(change "$3" "$4")" 'BEGIN { print to - from }'
}
change() { edges "$1" | awk -v n="$2" 'NR == n + 1 || !n { time = $1 } END { print time }'; }

listen() {
    rtty-tu tape --device default -v "$@" >heard 2>listener &
    LISTENER=$!
    wait_until 20 grep -qs listening listener
    sleep 0.5
}
stop_listening() {
    sleep 0.5
    kill -INT "$LISTENER"
    wait "$LISTENER"
}

# Each send_by_ function sends W at 10 wpm.
send_by_cw() { rtty-tu-recorded cw --wpm 10 W "$@"; }
send_by_keyer() { rtty-tu-recorded keyer "${SLOW[@]}" "$@" <<<"$W" >/dev/null; }
send_by_tape() { rtty-tu cw --wpm 10 --lead 300 -o w.wav W && rtty-tu-recorded tape w.wav "$@"; }

test_the_first_element_after_ptt_is_whole_on_the_key_line() {
    for send in send_by_cw send_by_keyer send_by_tape; do
        use_recording_port
        $send --ptt "rts:$PORT" --key-line "dtr:$PORT" --lead 300 --tail 400
        expect_equal "$send $(levels rts) $(line_marks)" "$send 010 .--"
        expect_between "$(between rts 1 dtr 1)" 0.29 0.6
        expect_between "$(between dtr 0 rts 0)" 0.36 0.7
    done
}

test_the_first_element_after_ptt_is_whole_in_the_sound() {
    listen --print text
    for send in send_by_cw send_by_keyer send_by_tape; do
        use_recording_port
        $send --device default --ptt "rts:$PORT" --lead 500 --tail 300
        expect_equal "$(levels rts)" 010
        expect_between "$(between rts 1 rts 2)" 1.87 2.7
    done
    stop_listening
    expect_equal "$(tr -d " \n" <heard)" WWW
}

test_cw_unkeys_while_it_waits_for_more_text() {
    use_recording_port
    { echo W && wait_until 10 levels_are rts 010 && echo T; } |
        rtty-tu-recorded cw --wpm 10 --ptt "rts:$PORT" --key-line "dtr:$PORT"
    expect_equal "$(levels rts) $(line_marks)" '01010 .---'
}

test_a_lesson_keys_only_what_the_command_line_names() {
    use_recording_port
    printf 'ptt = rts:%s\nkey-line = dtr:%s\n' "$PORT" "$PORT" >station
    local lesson=(cw --config station --practice koch:2 --words 1 --wpm 60)
    rtty-tu-recorded "${lesson[@]}" --device default >text
    expect_equal "$(wc -c <text) $(wc -c <"$RTTY_PORT_LOG")" '6 0'
    rtty-tu-recorded "${lesson[@]}" --key-line "dtr:$PORT" >text
    expect_contains "$(levels dtr)" 0101
    expect_equal "$(levels rts)" 0
}

test_tape_keys_the_line_while_it_monitors() {
    use_recording_port
    listen --print text --in-pitch 1500
    rtty-tu cw --wpm 10 --pitch 1500 --lead 300 -o w.wav W
    rtty-tu-recorded tape --monitor --device default --key-line "dtr:$PORT" w.wav
    stop_listening
    expect_equal "$(cat heard) $(line_marks)" 'W .--'
}

test_the_time_limit_and_a_signal_unkey() {
    use_recording_port
    local wires=(--ptt "rts:$PORT" --key-line "dtr:$PORT")
    rtty-tu cw -o long.wav 00000
    printf '0 dash\n9000 off\n' >long.txt
    for words in 'cw 00000' 'keyer --mode straight --script long.txt' 'tape long.wav'; do
        read -ra command <<<"$words"
        use_recording_port
        expect_error 1 tx-limit rtty-tu-recorded "${command[@]}" "${wires[@]}" --tx-limit 0.5
        expect_equal "$(levels rts) $(levels dtr | tail -c 1)" '010 0'
        expect_between "$(between rts 1 rts 2)" 0.4 1.2

        use_recording_port
        rtty-tu-recorded "${command[@]}" "${wires[@]}" >/dev/null &
        wait_until 10 grep -qs 'dtr 1' "$RTTY_PORT_LOG"
        kill -TERM $!
        wait $! || true
        expect_equal "$(levels rts) $(levels dtr | tail -c 1)" '010 0'
        expect_between "$(between rts 1 rts 2)" 0 1.5
    done
}

test_the_keyer_keys_a_rigctld_for_each_over() {
    start_rigctld
    use_recording_port
    mkfifo paddles
    rtty-tu-recorded keyer "${SLOW[@]}" --script paddles --ptt "$RIG" --key-line "dtr:$PORT" --tail 500 >echoed &
    exec 4>paddles
    for script in "$W" $'1000 dash\n1010 off'; do
        ptt_is 0
        echo "$script" >&4
        wait_until 10 ptt_is 1
        wait_until 10 ptt_is 0
    done
    exec 4>&-
    wait $!
    expect_equal "$(line_marks) $(xargs <echoed)" '.--- W T'
}

test_the_sidetone_is_exact_and_its_saved_script_replays() {
    local script=$TESTS/fixtures/script-v1-saved.txt
    use_recording_port
    listen --print text -o tape.wav
    rtty-tu-recorded keyer --mode iambic-b --device default --latency 80 --key-line "dtr:$PORT" --save saved.txt \
        --print events < <(cat "$script") >live
    stop_listening
    expect_equal "$(cat heard) $(levels dtr)" 'CQ 01010101010101010'
    expect_equal "$(rtty-tu tape --print text tape.wav)" CQ # Ctrl-C lost none of it
    rtty-tu keyer --mode iambic-b --print events --script "$script" | cmp - live
    rtty-tu keyer --mode iambic-b --print events --script saved.txt | cmp - live
}

test_serial_paddles() {
    use_recording_port
    rtty-tu-recorded keyer "${SLOW[@]}" --paddles "serial:$PORT" --paddle-supply rts --key-line "dtr:$PORT" \
        --save saved.txt -v >echoed 2>said &
    wait_until 10 grep -qs keying said
    expect_equal "$(levels rts) $(levels dtr)" '01 0'
    for line in cts dsr; do
        echo $line >"$RTTY_PORT_INPUTS"
        sleep 0.05
        : >"$RTTY_PORT_INPUTS"
        sleep 1.5
    done
    touch "$RTTY_PORT_UNPLUGGED"
    wait $! && fail 'a lost port was no error'
    expect_equal "$(line_marks) $(cat echoed)" '.- E T'
    expect_equal "$(rtty-tu keyer "${SLOW[@]}" --print text --script saved.txt)" 'E T'
    rm "$RTTY_PORT_UNPLUGGED"
    expect_error 2 DTR rtty-tu-recorded keyer --paddles "serial:$PORT" --paddle-supply dtr --key-line "dtr:$PORT"
}

# key_event CODE VALUE: Linux's struct input_event, little-endian, with no time.
key_event() {
    head -c $(($(getconf LONG_BIT) / 4)) /dev/zero
    printf '%b' "$(printf '\\x%02x' 1 0 $(($1 % 256)) $(($1 / 256)) "$2" 0 0 0)"
}

test_input_device_paddles() {
    mkfifo device
    for case in '29 97' '272 273' '44 45 --dot-key 44 --dash-key 45'; do
        read -r dot dash options <<<"$case"
        { key_event "$dash" 1 && key_event 30 1 && key_event "$dash" 2 && key_event "$dash" 0 &&
            key_event "$dot" 1 && key_event "$dot" 0; } >events
        { cat events && sleep 1; } >device &
        # shellcheck disable=SC2086 # several words
        rtty-tu keyer --wpm 30 --paddles input:device --print text $options >echoed 2>said && fail 'no error'
        expect_equal "$(cat echoed)" N
        expect_contains "$(cat said)" 'plug them in'
    done
}

# The server takes a free port on loopback, and descriptor 3 is a client of that port.
start_daemon() {
    rtty-tu-recorded cw --listen 0 -v "$@" >keyed 2>said &
    DAEMON=$!
    wait_until 20 grep -qs 'listening on 127.0.0.1:' said
    exec 3<>"/dev/udp/127.0.0.1/$(grep -oP '127.0.0.1:\K[0-9]+' said)"
}
packets() { for packet; do printf '%b' "$packet" >&3; done; }
reply() { timeout 20 dd bs=2000 count=1 status=none <&3; }
mark_lengths() { awk '$2 == "up" { print $1 - down } { down = $1 }' keyed | xargs; }

test_cwdaemon_text_speed_and_reply() {
    start_daemon --print events
    packets '\e230\0' 'A+++++E-----\0' '\e215' '\ehone' '~TE'
    expect_equal "$(reply)" $'hone\r'
    expect_equal "$(mark_lengths)" '40 120 30 240 80'
    expect_equal "$(awk 'NR == 8 { up = $1 } NR == 9 { print $1 - up }' keyed)" 400
    packets '\e0' '\e725' 'E^'
    expect_equal "$(reply)" $'E\r'
    expect_equal "$(mark_lengths)" '40 120 30 240 80 78'
    packets '\e5'
    wait $DAEMON
}

test_cwdaemon_abort_and_ptt() {
    use_recording_port
    start_daemon --ptt "rts:$PORT" --key-line "dtr:$PORT" --wpm 10
    packets '\ec9' '\ehnever' 'PARIS'
    wait_until 10 levels_are dtr 01
    packets '\e4'
    expect_equal "$(reply)" $'break\r'
    expect_equal "$(levels rts) $(levels dtr)" '010 010'
    use_recording_port
    packets '\ea1' 'W^'
    expect_equal "$(reply)" $'W\r'
    sleep 0.6
    expect_equal "$(line_marks) $(levels rts)" '.-- 1'
    packets '\ea0'
    wait_until 10 levels_are rts 10
    packets '\e5'
    wait $DAEMON
}

test_cwdaemon_keeps_the_lead_and_a_tune_replaces_the_last() {
    use_recording_port
    start_daemon --ptt "rts:$PORT" --key-line "dtr:$PORT" --lead 300
    packets '\e0' '\ed0' '\ec10'
    wait_until 10 levels_are dtr 01
    packets '\ec10' '\ec1'
    wait_until 6 levels_are rts 010
    levels_are dtr 010
    expect_between "$(between rts 1 dtr 1)" 0.29 0.6
    expect_between "$(between dtr 1 dtr 2)" 1 5
    packets '\ec1'
    wait_until 6 levels_are dtr 01010
    packets '\e5'
    wait $DAEMON
}

test_cwdaemon_goes_on_after_the_time_limit() {
    use_recording_port
    start_daemon --ptt "rts:$PORT" --key-line "dtr:$PORT" --wpm 10 --tx-limit 2
    packets '\ea1' '\ec9' 'PARIS^'
    expect_equal "$(reply)" $'break\r'
    expect_equal "$(levels rts) $(levels dtr) $(grep -c tx-limit said)" '010 010 1'
    use_recording_port
    packets 'A^'
    expect_equal "$(reply)" $'A\r'
    wait_until 10 levels_are rts 10
    expect_equal "$(line_marks)" .-
    packets '\e5'
    wait $DAEMON
}

test_cwdaemon_does_not_key_what_waited_while_it_was_stopped() {
    use_recording_port
    start_daemon --ptt "rts:$PORT" --key-line "dtr:$PORT"
    kill -STOP $DAEMON
    packets '\e210' 'PARIS^'
    sleep 2.2 # the halt itself is what is tested
    kill -CONT $DAEMON
    expect_equal "$(reply)" $'break\r'
    expect_equal "$(levels rts)" 0
    packets 'A^'
    expect_equal "$(reply)" $'A\r'
    wait_until 10 levels_are rts 010
    expect_equal "$(line_marks)" .-
    packets '\e5'
    wait $DAEMON
}

test_a_signal_ends_each_command_while_nothing_reads_its_output() {
    local words
    rtty-tu cw -o long.wav PARIS PARIS PARIS PARIS
    printf '0 dash\n9000 off\n' >long.txt
    make_stalled_pipe stalled
    for words in 'keyer --script long.txt' 'tape long.wav' 'cw PARIS PARIS'; do
        read -ra command <<<"$words"
        use_recording_port
        rtty-tu-recorded "${command[@]}" --print events --ptt "rts:$PORT" --key-line "dtr:$PORT" >stalled &
        wait_until 10 grep -qs 'dtr 1' "$RTTY_PORT_LOG"
        kill -TERM $!
        wait_until 5 has_ended $!
        expect_equal "$(levels rts) $(levels dtr | tail -c 1)" '010 0'
    done
}

test_cwdaemon_ignores_malformed_packets() {
    listen --print text
    start_daemon --device default --print text
    packets '\e' '\e2' '\e2fast' '\e20' '\ec99' '\ez' '\0' '\001\002CQ' 'CQ\377\376' '\e8/dev/null'
    head -c 5000 /dev/zero | tr '\0' E | dd bs=5000 iflag=fullblock status=none >&3
    packets '\ehok' 'TU <'
    expect_equal "$(reply)" $'hok\r'
    expect_error 1 'another port' rtty-tu cw --print text --listen "$(grep -oP '127.0.0.1:[0-9]+' said)"
    kill -INT $DAEMON
    wait $DAEMON
    stop_listening
    expect_equal "$(cat keyed heard)" $'TU <SK>\nTU <SK>'
    expect_equal "$(grep -c ignored said)" 11
}

run_tests
