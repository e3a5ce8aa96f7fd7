#!/bin/bash
# decode --trace, and the scripts that show what the receiver has done.
# shellcheck source=tests/cli/common.sh
. "$(dirname "$0")/common.sh"

TEXT='THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG'

# record PRESET: makes in.wav, and iq.wav.
record() {
    rtty-tu send --preset "$1" --rate 8000 --level -26 -o bare.wav "$TEXT"
    sox -R bare.wav sent.wav pad 1 1
    sox -R -n -r 8000 noise.wav synth "$(soxi -D sent.wav)" whitenoise vol 0.25
    sox -R -m sent.wav noise.wav -b 16 in.wav
    sox -R in.wav q.wav hilbert
    sox -R -M in.wav q.wav iq.wav
}

# expect_trace FRAMING READINGS OPTION...: the copy is as without it, and each character is there.
expect_trace() {
    local framing=$1 readings=$2
    shift 2
    rtty-tu decode --json "$@" >plain
    rtty-tu decode --json --trace trace "$@" >traced
    cmp plain traced
    expect_equal "$(jq -j .text plain | xargs)" "$TEXT"
    jq -c 'select(.kind == "character" and .verdict == "printed")' trace >printed
    expect_between "$(wc -l <printed)" ${#TEXT} $((${#TEXT} + 8))
    expect_equal "$(jq -r .framing printed | sort -u)" "$framing"
    expect_equal "$(jq -r '.readings[] | select(.margin >= 0) | .by' printed | sort -u | xargs)" \
        "$readings"
    # The first line of copy begins at the time and tone of a character in the trace.
    jq -se --slurpfile line plain 'any((.time - $line[0].time | fabs) < 0.01 and
        (.mark - $line[0].mark | fabs) < 20)' printed >/dev/null
}

test_every_framing_is_traced_and_nothing_changes() {
    record ham
    expect_trace start-stop 'envelope sequence' in.wav
    expect_equal "$(jq -r 'select(.verdict == "passed") | .rule' trace | sort -u)" proved
    expect_trace start-stop 'envelope sequence' --iq --jobs 2 iq.wav
    expect_between "$(jq -s 'map(select(.verdict == "passed"))[0].mark' trace)" 2115 2135
    expect_trace classic classic --preset ham --demod classic in.wav
    expect_trace classic 'classic envelope' --demod classic in.wav
    record navtex
    expect_trace sitor-b 'dx rx' in.wav
}

test_it_says_why_nothing_was_copied() {
    record ham
    rtty-tu decode -M 2295 -S 2125 --trace trace in.wav 2>/dev/null
    expect_contains "$(jq -r .rule trace)" reversed
    rtty-tu decode --preset ham --squelch 10 --trace trace in.wav 2>/dev/null
    expect_contains "$(jq -r .rule trace)" too-weak
}

# In these scenes a channel leaves part of its sender unexplained, which brings on trials.
test_no_trial_is_held_twice_on_the_same_audio() {
    local scene
    for scene in 249 255 256 257; do
        rtty-events -w "$scene" >in.f32
        rtty-tu decode --all --raw f32 --rate 8000 --trace "$scene.trace" in.f32 >/dev/null
        jq -c 'select(.verdict == "passed")' "$scene.trace" | sort | uniq -c >counts
        expect_equal "$(sort -rn counts | awk 'NR == 1 { print $1 }')" 1
    done
    grep -q '"upheld"' ./*.trace || fail "no channel was put on trial"
}

# trials_in OPTION...: the tones and verdict of each whole trial of start-stop.
trials_in() {
    rtty-tu decode --trace trace "$@" >copied
    jq -r 'select(.kind == "trial" and .framing == "start-stop") |
        "\(.mark | round) \(.space | round) \(.verdict) \(.rule)"' trace
}

test_a_clear_over_costs_few_trials_and_its_tail_none() {
    rtty-tu send --preset ham --rate 8000 -o bare.wav "$TEXT"
    sox bare.wav in.wav pad 0.3 0.3
    trials_in in.wav >trials
    expect_equal "$(<copied)" "$TEXT"
    expect_between "$(wc -l <trials)" 1 2
    expect_contains "$(tail -n 1 trials)" passed
}

# A trial of half a signal finds the whole of it, which a channel has already taken.
test_a_tone_of_a_crowded_passband_is_seldom_tried_without_its_partner() {
    local scene
    for scene in 79 173; do
        rtty-events -w "$scene" >in.f32
        trials_in --all --raw f32 --rate 8000 in.f32 >>trials
    done
    expect_between "$(grep -c passed trials)" 8 40
    expect_between "$(grep -c taken trials || true)" 0 1
}

test_it_writes_on_no_recording_and_fails_aloud() {
    record ham
    expect_error 2 'not text' rtty-tu decode --trace iq.wav in.wav
    expect_error 2 'one recording at a time' rtty-tu decode --trace trace in.wav iq.wav
    expect_error 2 'a file of its own' rtty-tu decode --trace - in.wav
    expect_error 1 /dev/full rtty-tu decode --trace /dev/full in.wav
    expect_error 1 missing/trace rtty-tu decode --trace missing/trace in.wav
}

# Silence flushes the filters after the audio, and the step down to it looks like a new signal.
test_only_the_last_look_comes_after_the_audio() {
    local from_s length_s
    rtty-tu send --preset ham --rate 8000 --level -20 -o bare.wav N0CALL
    sox -R bare.wav sent.wav pad 0.5 0.35
    length_s=$(soxi -D sent.wav)
    sox -R -n -r 8000 hiss.wav synth 30 whitenoise vol 0.1
    for from_s in {1..16}; do
        sox -R hiss.wav noise.wav trim "$from_s" "$length_s"
        sox -R -m sent.wav noise.wav -b 16 in.wav
        expect_equal "$(rtty-tu decode --trace trace in.wav | xargs)" N0CALL
        expect_equal "$(jq -s --argjson length "$length_s" '(map(.decided) | max) as $last |
            map(select(.kind == "trial" and .decided > $length and .decided < $last)) | length' trace)" 0
    done
}

test_a_trace_is_drawn() {
    record ham
    rtty-tu decode --trace trace in.wav >/dev/null
    : >empty
    export MPLCONFIGDIR=$PWD
    "$ROOT/scripts/draw-trace" trace in.wav with.png
    "$ROOT/scripts/draw-trace" empty in.wav without.png
    expect_equal "$(head -c 4 with.png | tail -c 3)" PNG
    if cmp -s with.png without.png; then fail "the trace was not drawn"; fi
    expect_error 1 'ends before --start' "$ROOT/scripts/draw-trace" trace in.wav a.png --start 99
}

test_events_says_what_has_changed() {
    local events=$ROOT/scripts/events build
    build=$(dirname "$RTTY_TOOLS")
    mkdir recordings
    rtty-tu send --rate 8000 -o recordings/a.wav ONE ONE ONE
    "$events" record before recordings --scenes 1 --build "$build"
    "$events" record again recordings --scenes 1 --build "$build"
    expect_contains "$("$events" compare before again)" '0 of '
    rtty-tu send --rate 8000 -o recordings/a.wav TWO TWO TWO
    "$events" record after recordings --scenes 1 --build "$build"
    if "$events" compare before after >said; then fail "no change was seen"; fi
    expect_contains "$(<said)" '+ TWO TWO TWO'
}

run_tests
