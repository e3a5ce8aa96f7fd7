#!/bin/bash
# A band with several stations on it: where lines break, what is not a signal, and notes on tuning.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

FOX='CQ CQ DE N0CALL THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 0123456789 K'

# record {START_S MARK_HZ SPACE_HZ HABIT TEXT}...: makes band.wav; see tools/overs.c.
record() {
    overs "$@" | sox -V1 -R -t f32 -r 8000 -c 1 - -b 16 band.wav
}

# expect_copy TEXT: band.wav gives this text, both with the tones given and with no options.
expect_copy() {
    expect_equal "$(rtty-tu decode -q --preset ham band.wav)" "$1"
    expect_equal "$(rtty-tu decode -q band.wav)" "$1"
}

# expect_tone TEXT HZ: some number in the text is within 3 Hz of this.
expect_tone() {
    grep -oE '[0-9]+(\.[0-9]+)?' <<<"$1" |
        awk -v hz="$2" '$1 >= hz - 3 && $1 <= hz + 3 { found = 1 } END { exit !found }' ||
        fail "expected a tone near $2 Hz within '$1'"
}

# lines_near HZ: the text of the lines of --all, in the file copy, that have about this mark.
lines_near() {
    awk -v hz="$1" '$1 > hz - 40 && $1 < hz + 40 { sub(/^ *[0-9]+ Hz: /, ""); print }' copy
}

test_a_new_sender_starts_on_a_new_line_and_in_letters() {
    local gap
    for gap in +0 +0.3 +3; do
        record 0.5 2125 2295 restates '<CQ DE N0CALL 599 001' \
            "$gap" 2140 2310 restates 'DL2XYZ DL2XYZ 599 002' \
            "$gap" 2125 2295 restates 'TU N0CALL CQ'
        expect_copy $'CQ DE N0CALL 599 001\nDL2XYZ DL2XYZ 599 002\nTU N0CALL CQ'
    done
}

test_one_senders_unshift_habit_does_not_pass_to_another() {
    local odd=(+0.5 2125 2295 stays '<599 12 34 TU 599 56 78 TU 90 12 K')
    local plain=(+0.5 2137 2307 unshifts '<599 OR OR K7XYZ')
    record "${odd[@]}" "${plain[@]}" "${odd[@]}" "${plain[@]}"
    rtty-tu decode -q --preset ham band.wav >told
    rtty-tu decode -q band.wav >untold
    expect_equal "$(grep K7XYZ told)" $'599 OR OR K7XYZ\n599 OR OR K7XYZ'
    expect_equal "$(grep K7XYZ untold)" $'599 OR OR K7XYZ\n599 OR OR K7XYZ'
}

test_all_prints_each_over_as_one_whole_line() {
    record 0.5 1000 1170 restates '<CQ TEST N0CALL N0CALL CQ' \
        +0.4 1015 1185 restates '<DL2XYZ DL2XYZ' \
        +0.4 1000 1170 restates '<DL2XYZ 599 001 001' \
        1 2125 2295 restates "<$FOX"
    rtty-tu decode -q --all band.wav >copy
    expect_equal "$(lines_near 1000)" $'CQ TEST N0CALL N0CALL CQ\nDL2XYZ DL2XYZ\nDL2XYZ 599 001 001'
    expect_equal "$(lines_near 2125)" "$FOX"
    expect_equal "$(grep -c '' copy)" 4
    # The long over began second, but each is printed when it ends.
    expect_contains "$(tail -n 1 copy)" "$FOX"
}

test_tune_reports_no_ghosts_of_a_distorted_signal() {
    rtty-tu send --preset ham --rate 8000 -o clean.wav "$FOX"
    sox -V1 -D clean.wav -e mu-law mu-law.wav
    sox -V1 -D clean.wav clipped.wav gain 20
    local file
    for file in mu-law.wav clipped.wav; do
        rtty-tu tune "$file" >report
        [[ $(grep -c '^signal ' report) == 1 ]] || fail "$file is one signal, not: $(cat report)"
        expect_tone "$(grep '^mark ' report)" 2125
    done
}

test_tune_reports_no_teleprinter_in_morse() {
    local wpm
    for wpm in 18 27 40; do
        rtty-tu cw --wpm "$wpm" -o clean.wav 'CQ CQ DE N0CALL UR RST 599 5NN TU 73'
        sox -V1 -R clean.wav -r 8000 morse.wav sinc 450-950 compand 0,0.05 -80,-20,0,-10
        rtty-tu tune morse.wav >report
        expect_contains "$(cat report)" "code       Morse"
        [[ $(grep -c '^signal ' report) == 1 ]] || fail "Morse at $wpm wpm is reported as: $(cat report)"
    done
}

test_a_signal_just_outside_the_afc_gets_a_note_of_its_tones() {
    local mark said
    for mark in 2195 2045; do
        record 0.5 "$mark" $((mark + 170)) restates "<$FOX"
        said=$(rtty-tu decode --preset ham band.wav 2>&1 >/dev/null)
        expect_contains "$said" --mark
        expect_tone "$said" "$mark"
        expect_tone "$said" $((mark + 170))
    done
}

test_a_reversed_signal_gets_a_note_to_reverse() {
    local mark
    for mark in 2295 2325; do
        record 0.5 "$mark" $((mark - 170)) restates "<$FOX"
        expect_contains "$(rtty-tu decode --preset ham band.wav 2>&1 >copy)" --reverse
        expect_equal "$(cat copy)" ''
    done
}

run_tests
