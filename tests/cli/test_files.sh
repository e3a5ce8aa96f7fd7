#!/bin/bash
# A mistyped command never overwrites a recording, and a file's name is safe wherever it is shown.
source "$(dirname "$0")/common.sh"

record() { rtty-tu send --preset ham --rate 8000 -o "$@"; }

test_a_picture_or_taps_replace_only_their_own_kind() {
    record a.wav RYRY A
    record b.wav RYRY B
    record a.raw RYRY
    cksum a.* >before
    for file in a.wav a.raw; do
        expect_error 2 'not a PNG' rtty-tu tune --png $file b.wav
        expect_error 2 'not a file of taps' rtty-tu decode --demod classic --taps $file b.wav
        expect_error 2 'not a file of taps' rtty-tu decode --demod classic --taps $file < <(cat b.wav)
    done
    cksum a.* | cmp - before
    for _ in first again; do
        rtty-tu tune --png band.png b.wav >/dev/null
        rtty-tu decode --preset ham --demod classic --taps taps.wav b.wav >/dev/null
    done
}

test_a_script_or_a_log_is_written_only_on_text() {
    record a.wav RYRY
    cp a.wav a.bak
    sox a.wav -t ul a.ulaw
    cksum a.* >before
    printf '0 dot\n10 off\n' >script
    for file in a.*; do
        expect_error 2 'not text' rtty-tu keyer --script script --print text --save "$file"
        expect_error 2 'not text' rtty-tu term --log "$file"
    done
    cksum a.* | cmp - before
    for _ in first again; do
        rtty-tu keyer --script script --print text --save saved >/dev/null
    done
}

test_audio_is_replaced_only_when_there_is_audio_to_write() {
    record a.wav RYRY RYRY
    record a.opus RYRY
    record b.wav RY
    cksum a.* >before
    expect_note 'no text' rtty-tu send -o a.wav
    expect_note 'no text' rtty-tu cw -o a.wav
    expect_error 1 'another --rate' rtty-tu send --rate 44100 -o a.opus RY
    expect_error 2 'give -o a new name' rtty-tu send -o ./*.wav
    for command in tape repeat; do
        expect_contains "$(on_terminal "rtty-tu $command -o a.wav")" 'no input is named'
    done
    cksum a.* | cmp - before
    record a.wav RY
    cmp a.wav b.wav
}

test_a_suggested_command_can_be_pasted() {
    local name said
    # shellcheck disable=SC2016 # the name is to be taken literally
    for name in "Ed's memo.m4a" 'a "$b" `c`.m4a' 12:30.m4a -a.m4a; do
        { printf '\0\0\0\x1cftypM4A ' && head -c 4000 /dev/zero; } >"./$name"
        said=$(rtty-tu decode -- "$name" 2>&1) || true
        eval "set -- ${said#*: ffmpeg -i }"
        [[ $# == 2 && $1 -ef ./$name && $1 != [-1]* ]] || fail "$said"
    done
    expect_error 2 "decode 'Ed'\\''s memo.m4a'" rtty-tu "Ed's memo.m4a"
    cp 12:30.m4a $'a\nb.m4a'
    expect_error 1 'ffmpeg -i FILE' rtty-tu decode $'a\nb.m4a'
}

test_controls_in_a_name_never_reach_the_terminal() {
    local name=$'é\e1\xc2\x9b2\x9b3\xe2\x80\xae4\xe2\x80\x8f5\xe2\x81\xa6.wav'
    expect_error 1 'é?1?2?3?4?5?.wav' rtty-tu decode "$name"
    record "$name" RYRY
    expect_equal "$(rtty-tu decode --preset ham -H "$name")" 'é?1?2?3?4?5?.wav: RYRY'
}

test_each_line_can_name_its_recording() {
    record a.wav $'RYRY ONE\nTWO'
    record b.wav RYRY THREE
    expect_equal "$(rtty-tu decode --preset ham -H a.wav b.wav)" \
        $'a.wav: RYRY ONE\na.wav: TWO\nb.wav: RYRY THREE'
    [[ $(rtty-tu decode --all --timestamps --with-filename b.wav) == 'b.wav: 00:00:0'*' Hz: RYRY THREE' ]]
}

run_tests
