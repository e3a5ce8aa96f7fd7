#!/bin/bash
# Every preset is copied exactly once from every form of input, with and without --all.
# shellcheck source=tests/cli/common.sh
. "$(dirname "$0")/common.sh"

TEXT='THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 1234567890'

# Each function for a form of input makes in.wav from sent.wav.
mono() { cp sent.wav in.wav; }
both_sides() { sox -R sent.wav in.wav remix 1 1; }
right_side() { sox -R sent.wav in.wav remix 0 1; }
iq() {
    sox -R sent.wav q.wav hilbert -n 255
    sox -R -M sent.wav q.wav in.wav
}
# One radio on both sides, as a sound card with noise of its own gives it.
unlike_sides() {
    sox -R -n -r 8000 -c 2 hiss.wav synth "$(soxi -D sent.wav)" whitenoise pinknoise vol 0.02
    sox -R sent.wav twice.wav remix 1 1v0.6
    sox -R -m twice.wav hiss.wav in.wav
}

# expect_every_preset FORM [OPTION...]
expect_every_preset() {
    local form=$1 preset all copy wrong=
    shift
    for preset in wide ham ham75 weather navtex tdd bell103 bell202 v21 v23 type20:{1,9,18}; do
        echo "$TEXT" | rtty-tu send --preset "$preset" --rate 8000 -o bare.wav
        sox -R bare.wav sent.wav vol 0.5 pad 1 1
        "$form"
        for all in "" --all; do
            copy=$(rtty-tu decode --preset "$preset" --json $all "$@" in.wav | jq -j .text)
            [[ $(tr -d '\r\n' <<<"$copy") == "$TEXT" ]] || wrong+="$preset $all: '$copy'; "
        done
    done
    expect_equal "$wrong" ""
}

test_an_afc_range_of_50_holds_for_a_text_telephone() {
    echo "$TEXT" | rtty-tu send --preset tdd -M 1485 -S 1885 --rate 8000 -o in.wav
    expect_equal "$(expect_silent rtty-tu decode --preset tdd in.wav)" "$TEXT"
    expect_note 'beyond --afc' rtty-tu decode --preset tdd --afc 50 in.wav
}

test_tune_takes_every_mode() {
    echo "$TEXT" | rtty-tu send --preset navtex --rate 8000 -o in.wav
    expect_equal "$(rtty-tu tune --preset navtex --json in.wav | jq -r '.signals[].mode')" sitor-b
}

test_mono() { expect_every_preset mono; }
test_both_sides() { expect_every_preset both_sides; }
test_right_side() { expect_every_preset right_side; }
test_unlike_sides() { expect_every_preset unlike_sides; }
test_iq() { expect_every_preset iq --iq; }

run_tests
