#!/bin/bash
# The regenerative repeater, from file to file.
source "$(dirname "$0")/common.sh"

# peak FILE [EFFECT...]
peak() {
    sox "$1" -n "${@:2}" stat 2>&1 | awk '/Maximum amplitude/ { print $3 }'
}

minimodem_errors() {
    error-percent "$(cat sent)" "$(minimodem --rx -q -f "$1" -M 2125 -S 2295 rtty)"
}

test_minimodem_copies_a_signal_at_minus_9_db_once_it_is_repeated() {
    weak-station -9 "${SEED:-1}" 1000 sent | sox -t f32 -r 8000 -c 1 - -r 48000 weak.wav
    rtty-tu repeat --preset ham weak.wav -o clean.wav
    local before after
    before=$(minimodem_errors weak.wav)
    after=$(minimodem_errors clean.wav)
    echo "        minimodem's errors: $before % before, $after % after"
    expect_between "$before" 10 100
    expect_between "$after" 0 1.5
}

test_it_finds_the_signal_and_sends_it_at_the_standard_speed() {
    rtty-tu send -M 1275 -S 1445 --baud 44.5 -o in.wav CQ CQ CQ DE N0CALL N0CALL K
    rtty-tu repeat in.wav -o out.wav
    expect_equal "$(minimodem --rx -q -f out.wav -M 1275 -S 1445 rtty)" "CQ CQ CQ DE N0CALL N0CALL K"
    expect_between "$(rtty-tu decode --json out.wav | jq -s '.[0].baud')" 45.3 45.6
}

test_codes_pass_unchanged_to_other_tones_and_speed() {
    # To a printer of another country these codes are other figures; text would lose the + and =.
    rtty-tu send --preset ham --code ita2 -o in.wav $'1+1=2 OK\nEND'
    rtty-tu repeat --preset ham --to ham75 in.wav -o out.wav
    expect_equal "$(minimodem --rx -q -f out.wav -M 2125 -S 2295 -5 --stopbits 1.5 --binary-output 75)" \
        "$(minimodem --rx -q -f in.wav -M 2125 -S 2295 --binary-output rtty)"
    rtty-tu repeat --preset ham75 --to type20:7 out.wav -o channel.wav
    expect_equal "$(rtty-tu decode --preset type20:7 --code ita2 channel.wav)" $'1+1=2 OK\nEND'
}

test_ascii_passes_too() {
    local ascii=(--code ascii7 --parity even --baud 110)
    rtty-tu send "${ascii[@]}" -o in.wav 'Mixed case {ok}'
    rtty-tu repeat --preset wide "${ascii[@]}" --to ham75 in.wav -o out.wav
    expect_equal "$(rtty-tu decode --preset ham75 --code ascii7 --parity even out.wav)" 'Mixed case {ok}'
}

test_it_is_silent_but_for_the_signal_and_keeps_time() {
    rtty-tu send --preset ham --rate 8000 -o over.wav CQ CQ DE N0CALL K
    sox over.wav padded.wav pad 5 15 repeat 1
    sox -R -n -r 8000 noise.wav synth "$(soxi -D padded.wav)" whitenoise vol 0.2
    sox -m padded.wav noise.wav in.wav
    rtty-tu repeat --preset ham in.wav -o out.wav
    expect_equal "$(rtty-tu decode --preset ham out.wav)" $'CQ CQ DE N0CALL K\nCQ CQ DE N0CALL K'
    expect_between "$(peak out.wav trim 0 5)" 0 0
    expect_between "$(peak out.wav trim 8 1)" 0.49 0.51
    expect_between "$(peak out.wav trim 15 14)" 0 0
    expect_between "$(soxi -D out.wav)" 48 48.6
}

test_a_file_and_a_pipe_give_the_same_audio() {
    weak-station 0 2 60 sent >in.f32
    rtty-tu repeat --preset ham --raw f32 --rate 8000 in.f32 -o - >a
    dd if=in.f32 bs=1001 status=none | rtty-tu repeat --preset ham --raw f32 --rate 8000 >b
    cmp a b
}

test_a_slower_output_loses_nothing_from_a_file() {
    local text
    text=$(seq -f 'LINE %g OF A LONG BULLETIN' 400)
    rtty-tu send --baud 300 --rate 8000 -o in.wav "$text"
    rtty-tu repeat --preset wide --baud 300 --to ham75 --rate 8000 in.wav -o out.wav
    expect_equal "$(rtty-tu decode --preset ham75 out.wav)" "$text"
}

test_no_signal_gets_a_note() {
    sox -n -r 8000 in.wav trim 0 2
    expect_contains "$(rtty-tu repeat --preset ham in.wav -o out.wav 2>&1)" "no signal"
}

test_bad_use_is_refused() {
    rtty-tu send -o in.wav RY
    cp in.wav kept.wav
    expect_error 2 "no preset" rtty-tu repeat --to narrow in.wav
    expect_error 2 "" rtty-tu repeat --preset wide in.wav -o in.wav
    expect_error 2 "sample rate" rtty-tu repeat --preset wide --rate 4000 in.wav -o kept.wav
    expect_error 1 "/dev/full" rtty-tu repeat --preset wide --raw s16 --rate 8000 in.wav -o /dev/full
    cmp in.wav kept.wav
}

run_tests
