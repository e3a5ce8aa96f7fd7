#!/bin/bash
# Pipes that stay open, interrupts, and very long runs.
source "$(dirname "$0")/common.sh"

TEXT='CQ CQ CQ DE N0CALL N0CALL K'
send() { rtty-tu send --preset ham "$@"; }

test_text_appears_while_the_input_stays_open() {
    for type in wav au flac; do
        printf '%s\nRYRYRYRYRYRY' "$TEXT" | send -o a.$type
        for form in --no-json --json; do
            mkfifo pipe
            rtty-tu decode --preset ham $form <pipe >text &
            exec 3>pipe
            cat a.$type >&3
            wait_until 20 grep -q "$TEXT" text
            [[ $form != --json ]] || jq -e .text text >/dev/null
            exec 3>&-
            wait $!
            rm pipe text
        done
    done
}

test_an_interrupt_flushes_the_text_and_closes_the_taps() {
    send --tail 0 -o a.wav "$TEXT"
    for signal in INT TERM HUP; do
        mkfifo pipe
        rtty-tu decode --preset ham --demod classic --taps taps.wav <pipe >text &
        exec 3>pipe
        cat a.wav >&3
        wait_until 20 grep -q 'N0CALL N0CALL' text
        sleep 0.3
        kill -$signal $!
        wait $!
        expect_equal "$(tr '\n' / <text)" "$TEXT/"
        expect_between "$(soxi -D taps.wav)" 5 7
        exec 3>&-
        rm pipe text
    done
}

test_an_interrupted_send_leaves_a_proper_file_and_says_so_by_its_status() {
    for type in wav flac; do
        rtty-tu send --preset ham --test ry --duration 1e5 -o a.$type &
        wait_until 20 sh -c "[ -s a.$type ] && [ \$(wc -c <a.$type) -gt 500000 ]"
        local status=0
        kill -TERM $!
        wait $! || status=$?
        expect_equal $status 143
        expect_equal "$(soxi -s a.$type)" $(($(expect_silent sox a.$type -t u8 - | wc -c)))
    done
}

test_idle_live_text_diddles_in_real_time() {
    { echo FIRST && sleep 4 && echo SECOND; } | send --rate 8000 --raw s16 | cat >a.raw
    expect_between $(($(wc -c <a.raw) / 1600)) 45 90
    expect_equal "$(rtty-tu decode --preset ham --rate 8000 a.raw | xargs)" 'FIRST SECOND'
    # Seconds 2.5 to 3.5 are idle: with diddle, the start bits put power on the space tone.
    expect_between "$(sox -t s16 -r 8000 a.raw -n sinc -t 20 2260-2330 trim 2.5 1 stat 2>&1 |
        awk '/RMS +amp/ { print $3 }')" 0.05 0.3
}

test_a_stream_of_over_4_gib_is_copied_to_its_last_word_in_flat_memory() {
    # Wide frames make it 4.4 GB in 48 minutes, which is quick even under a sanitizer.
    local form=(--raw s32 --rate 48000 --channels 8 --lead 500) second=$((48000 * 32))
    { send "${form[@]}" -o first.wav FIRST WORD && send "${form[@]}" -o last.raw LAST WORD; }
    poke first.wav 40 '\xff\xff\xff\xff'
    { cat first.wav && head -c $((2860 * second)) /dev/zero && cat last.raw; } |
        under_memory_cap rtty-tu decode --preset ham --channel 1 --json >log
    expect_equal "$(jq -j .text log | xargs)" 'FIRST WORD LAST WORD'
    expect_between "$(jq -s --argjson bytes $(($(wc -c <first.wav) - 44)) \
        "(.[1].time - .[0].time - 2860 - \$bytes / $second) * 1000" log)" -15 15
}

test_a_file_of_over_4_gib_whose_size_has_wrapped_is_read_to_its_end() {
    local form=(--raw s32 --rate 48000 --channels 8)
    send "${form[@]}" -o a.wav FIRST WORD
    truncate -s +4G a.wav # a hole, which takes no room on the disk
    send "${form[@]}" LAST WORD >>a.wav
    expect_equal "$(under_memory_cap rtty-tu decode --preset ham --channel 1 a.wav | xargs)" \
        'FIRST WORD LAST WORD'
}

run_tests
