#!/bin/bash
# The articles' circuits from the command line, as far as files can show them.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

TEXT='CQ DE W0HZR 599 K'
C_IN_ADVANCE=$'10 dash\n40 dot\n70 dash\n100 dot\n130 off'

# heard_at HZ FILE
heard_at() { rtty-tu tape -q --print text --in-pitch "$1" "$2" | xargs; }

test_each_limiter_and_detector_copies() {
    rtty-tu send --preset type20:5 -o channel.wav "$TEXT"
    local classic=(rtty-tu decode --preset type20:5 --demod classic channel.wav)
    expect_equal "$("${classic[@]}" --limiter threshold)" "$TEXT"
    expect_equal "$("${classic[@]}" --detector discriminator --taps taps.wav)" "$TEXT"
    expect_error 2 'needs both tones' "${classic[@]}" --detector discriminator --only mark
    expect_error 2 'act on the filters' "${classic[@]}" --detector discriminator --atc off
    expect_error 2 'add --demod classic' rtty-tu decode --detector discriminator channel.wav
}

test_make_and_break_has_its_text_on_the_mark_tone_alone() {
    rtty-tu send --make-break -o keyed.wav "$TEXT"
    expect_equal "$(rtty-tu decode keyed.wav)" "$TEXT"
    expect_equal "$(rtty-tu decode --preset wide --only mark keyed.wav)" "$TEXT"
    # The share of silent samples, which for a steady tone is next to none.
    expect_between "$(od -An -v -td2 -w2 keyed.wav | awk '{ n += !$1 } END { print n / NR }')" 0.2 0.6
}

test_secondary_memories_store_a_c_at_1_wpm_and_a_saved_script_says_so() {
    expect_equal "$(rtty-tu keyer --wpm 1 --print text <<<"$C_IN_ADVANCE")" N
    expect_equal "$(rtty-tu keyer --wpm 1 --print text --secondary-memories --save c.txt \
        <<<"$C_IN_ADVANCE")" C
    expect_contains "$(cat c.txt)" --secondary-memories
    expect_error 2 'wpm' rtty-tu keyer --wpm 0.5
}

test_the_mixer_adds_the_receiver_to_the_hand_keyed_tone() {
    rtty-tu cw --pitch 1200 --rate 8000 --lead 300 -o receiver.wav TEST
    printf '300 dash\n330 dot\n500 dash\n520 off\n3000 off\n' |
        rtty-tu keyer --mode iambic-a --mix receiver.wav -o tape.wav >/dev/null
    expect_equal "$(heard_at 1200 tape.wav) $(heard_at 700 tape.wav)" 'TEST K'
}

# Rounding to 16 bits leaves traces of these two tones at multiples of 400 Hz; the tape lies between.
test_the_mixer_adds_the_receiver_and_not_the_tape_to_the_tape_keyed_tone() {
    rtty-tu cw --pitch 1200 --rate 8000 --lead 300 -o receiver.wav TEST
    rtty-tu cw --pitch 2200 --lead 300 -o tape.wav CQ CQ
    rtty-tu tape --pitch 800 --mix receiver.wav -o phones.wav tape.wav
    expect_equal "$(heard_at 1200 phones.wav), $(heard_at 800 phones.wav)" 'TEST, CQ CQ'
    expect_equal "$(heard_at 2200 phones.wav)" ''
}

test_a_mix_or_a_recording_that_cannot_be_right_is_refused() {
    rtty-tu cw -o tape.wav CQ
    cp tape.wav kept.wav
    expect_error 2 'no sound to mix' rtty-tu keyer --mix tape.wav --print text
    expect_error 2 'only one of' rtty-tu keyer --mix tape.wav --mix-device USB -o out.wav
    expect_error 2 'standard input' rtty-tu keyer --mix - -o out.wav
    expect_error 2 'on the air' rtty-tu keyer --mix tape.wav --device default --ptt rts:./port
    expect_error 2 'leave out --monitor' rtty-tu tape --monitor --mix tape.wav -o out.wav tape.wav
    expect_error 2 tape.wav rtty-tu keyer --mix tape.wav -o tape.wav
    expect_error 1 'check the name' rtty-tu keyer --mix missing.wav -o tape.wav
    expect_error 2 'use -o' rtty-tu keyer --record new.wav -o out.wav
    expect_error 2 'would replace' rtty-tu keyer --record tape.wav --device default
    cmp tape.wav kept.wav
}

run_tests
