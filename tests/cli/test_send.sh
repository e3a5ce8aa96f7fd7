#!/bin/bash
# What send makes of text and options, judged where possible by other programs.
source "$(dirname "$0")/common.sh"

TEXT='THE QUICK BROWN FOX, 1234567890 DE N0CALL/P'
send() { rtty-tu send --rate 8000 "$@"; }
statistic() { sox "$1" -n "${@:3}" stat 2>&1 | awk -v name="$2" '$0 ~ name { print $NF }'; }

test_every_way_of_giving_text_makes_the_same_audio() {
    send -o expected.wav CQ DE N0CALL
    printf 'CQ DE N0CALL' >text
    send -i text -o a.wav && cmp a.wav expected.wav
    send <text >a.wav && cmp a.wav expected.wav
    send - <text >a.wav && cmp a.wav expected.wav
    { printf 'CQ D' && sleep 0.5 && printf 'E N0CALL'; } | send -o a.wav && cmp a.wav expected.wav
    send -i text | tail -c +45 | cmp - <(tail -c +45 expected.wav)
}

test_text_as_people_save_it() {
    printf 'CAFE AU LAIT\nQSL 73\n' | send >expected.wav
    printf 'café au\u00a0lait\r\nqsl\t73\r\n' >text
    for encoding in UTF-8 UTF-16 UTF-16BE WINDOWS-1252; do
        iconv -t $encoding text >saved
        send -i saved -o a.wav && cmp a.wav expected.wav
    done
    printf '\uFEFFCAFE\u0301 AU LAIT\rQSL 73\r' | send >a.wav && cmp a.wav expected.wav
}

test_no_character_is_sent_as_another() {
    expect_note '*' send --code ita2 -o a.wav 'A+B=C 50% @ é ß “x” 2*3'
    expect_equal "$(rtty-tu decode --preset wide --code ita2 a.wav)" "A+B=C 50 PERCENT AT E SS X 2 3"
    expect_equal "$(send 14.080+5 | rtty-tu decode --preset wide)" '14.080 PLUS 5'
    expect_equal "$(send --code ascii8 'café Ж' | rtty-tu decode --preset wide --code ascii8)" 'café Ж'
}

test_a_foreign_code_page_is_never_sent_as_other_letters() {
    local encoding command
    for encoding in WINDOWS-1251 KOI8-R; do
        printf 'CQ\nЯ иду\n' | iconv -t $encoding >text
        for command in send cw; do
            expect_error 1 'line 2 of text' rtty-tu $command -i text -o a.wav
            [[ ! -e a.wav ]]
            expect_error 1 iconv rtty-tu $command < <(sleep 0.1 && cat text)
        done
    done
    { echo CQ && sleep 0.5 && printf 'иду K' | iconv -t WINDOWS-1251; } |
        expect_note 'convert it to UTF-8' send -o a.wav
    expect_equal "$(rtty-tu decode --preset wide a.wav)" $'CQ\n K'
}

test_both_kinds_of_printer_copy() {
    send -o a.wav '599 04 AL 1 B'
    for usos in on off; do
        expect_equal "$(rtty-tu decode --preset wide --usos $usos a.wav)" '599 04 AL 1 B'
    done
}

test_the_lead_covers_a_slow_vox() {
    send -o a.wav "$TEXT"
    expect_equal "$(sox -V1 a.wav -t wav - trim 0.3 | rtty-tu decode --preset wide)" "$TEXT"
}

test_long_lines_wrap_between_words() {
    expect_equal "$(send "$TEXT $TEXT" | rtty-tu decode --preset wide | wc -L)" 64
    expect_equal "$(send --columns 0 "$TEXT $TEXT" | rtty-tu decode --preset wide | wc -L)" 87
}

test_a_text_longer_than_the_queue() {
    seq 1 3000 >text
    local fast=(--preset wide --baud 300 --code ascii7)
    send "${fast[@]}" < <(cat text) | rtty-tu decode "${fast[@]}" | cmp - text
}

test_level_tilt_lead_and_test_signals() {
    send --test mark --duration 2 --lead 0 --tail 0 --level -20 -o mark.wav
    expect_between "$(soxi -D mark.wav)" 1.98 2.1
    expect_between "$(statistic mark.wav 'RMS +amp' trim 0.5 1)" 0.0705 0.0709
    send --test space --duration 2 --tilt -6 --level -20 -o space.wav
    expect_between "$(statistic space.wav 'RMS +amp' trim 1 1)" 0.0352 0.0357
    expect_contains "$(send --test ry --duration 3 | rtty-tu decode --preset wide)" RYRYRYRY
    expect_contains "$(send --test fox | rtty-tu decode --preset wide)" 'QUICK BROWN FOX'
}

# The frequency of the second's worth of steady tone in the middle of a test signal.
tone() {
    rtty-tu send --raw f32 --duration 3 "$@" | od -An -v -f -w4 -j $((4 * 48000)) -N $((4 * 48000)) |
        awk '{ n += last < 0 && $1 >= 0; last = $1 } END { print 5 * int(n / 5 + 0.5) }'
}
tones() { echo "$(tone --test mark "$@")/$(tone --test space "$@")"; }

test_options_override_the_preset() {
    expect_equal "$(tones)" 2125/2975
    expect_equal "$(tones --shift 170)" 2125/2295
    expect_equal "$(tones --preset ham --reverse)" 2295/2125
    expect_equal "$(tones -M 1275 --preset ham)" 1275/1445
    expect_equal "$(tones --preset ham -S 1445)" 1275/1445
    expect_equal "$(tones -M 1500 --shift -200)" 1500/1300
    expect_equal "$(tones --preset weather)" 2125/2575
    expect_equal "$(tones --preset type20:2)" 490/560
}

test_no_text_sends_nothing() {
    expect_note 'no text' send -o a.wav
    expect_equal "$(soxi -s a.wav)" 0
}

test_a_file_s_name_as_text_gets_a_hint() {
    touch notes.txt
    expect_note 'use -i' send -o a.wav notes.txt
}

test_a_morse_identification_follows_the_text_on_the_mark_tone() {
    rtty-tu send --preset ham -o plain.wav "TU 73"
    rtty-tu send --preset ham --cw-id n0call/p -o id.wav "TU 73"
    expect_equal "$(rtty-tu decode --preset ham id.wav)" "TU 73"
    sox id.wav morse.wav trim "$(soxi -s plain.wav)s" sinc 2075-2175
    expect_equal "$(rtty-tu tape --print text morse.wav | xargs)" N0CALL/P
    echo "cw-id = N0CALL" >station.conf
    rtty-tu send --config station.conf --preset ham "TU 73" | cmp - <(rtty-tu send --preset ham "TU 73")
    expect_error 2 "not a call sign" rtty-tu send --cw-id "N0 CALL" -o id.wav E
    expect_error 2 "needs one channel" rtty-tu send --preset type20 --test ry --cw-id N0CALL -o id.wav
}

run_tests
