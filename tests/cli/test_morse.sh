#!/bin/bash
# cw, keyer and tape, and tune on Morse, on files and pipes.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

TEXT='CQ DE N0CALL THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 0123456789 ?/=.,'
PLAIN=$TESTS/fixtures/script-v1-plain.txt
SAVED=$TESTS/fixtures/script-v1-saved.txt

events() { rtty-tu "$@" --print events | xargs; }
# measure FILE NAME [EFFECT...]: one of the figures of sox's stat.
measure() { sox "$1" -n "${@:3}" stat 2>&1 | awk -v name="$2" '$0 ~ name { print $NF }'; }

test_multimon_copies_cw_at_20_wpm() {
    rtty-tu cw --wpm 20 --raw s16 --rate 22050 --tail 1000 "$TEXT" >cw.raw
    expect_equal "$(multimon-ng -q -t raw -a MORSE_CW cw.raw | xargs)" "$TEXT"
}

# In digital silence, key clicks stand far above the noise all over the band.
test_key_clicks_neither_print_nor_interrupt() {
    rtty-tu keyer --mode iambic-b --script "$SAVED" -o cq.wav >/dev/null
    for lead_s in 0.44 0.5 0.55; do
        sox -D cq.wav both.wav remix 1 1 pad $lead_s 1
        expect_equal "$(rtty-tu tape -q --print text both.wav)" CQ
    done
    for pitch_hz in 500 1000 1100 1225 2000; do
        expect_equal "$(rtty-tu tape -q --print text --in-pitch $pitch_hz both.wav)" ''
    done
}

# A click at each edge of a 20 wpm mark is itself well-timed Morse at 40 wpm.
test_a_long_run_of_key_clicks_does_not_print() {
    rtty-tu cw --pitch 1200 -o heard.wav "$(printf 'EE5 %.0s' {1..8})"
    sox heard.wav part.wav trim 1.0759 6.877
    rtty-tu tape -q -o tape.wav part.wav
    expect_contains "$(rtty-tu tape -q --print text --in-pitch 700 tape.wav)" EE5
    expect_equal "$(rtty-tu tape -q --print text --in-pitch 1200 tape.wav)" ''
}

# The last dash of TEST leaks through between its two clicks, and the three are shaped like an R.
test_a_neighbours_dash_between_its_clicks_does_not_print() {
    local lead
    rtty-tu cw --pitch 1200 --lead 1080 -o neighbour.wav TEST
    rtty-tu cw --pitch 700 --wpm 10 --lead 1000 -o own.wav K
    for lead in 0.500 0.504 0.507 0.511 0.514 0.518 0.521 0.528; do
        sox -D -m neighbour.wav own.wav -r 8000 both.wav pad "$lead" 3
        expect_equal "$(rtty-tu tape -q --print text --in-pitch 700 both.wav)" K
    done
}

test_40_paris_at_40_wpm_last_a_minute() {
    for _ in {1..40}; do echo PARIS; done >paris.txt
    rtty-tu cw --wpm 40 -o cw.wav -i paris.txt
    expect_equal "$(soxi -D cw.wav)" 60.000000
    rtty-tu cw --wpm 40 --farnsworth 20 --lead 250 --tail 500 -o cw.wav <paris.txt
    expect_equal "$(soxi -D cw.wav)" 120.750000
}

test_cw_style_and_tone() {
    expect_equal "$(events cw --wpm 10 --weight 60 --ratio 4 A)" '0 down 144 up 240 down 744 up'
    expect_equal "$(rtty-tu cw --print text 'tu <sk>')" 'TU <SK>'
    rtty-tu cw --pitch 1000 --level -20 -o cw.wav 0
    expect_between "$(measure cw.wav 'Maximum amplitude')" 0.099 0.101
    expect_between "$(measure cw.wav frequency)" 995 1005
}

test_cw_takes_text_however_it_was_saved() {
    rtty-tu cw --raw s16 'CAFÉ "OK" 73' >clean.raw
    printf '\r\n café\t“ok”\302\24073\r\n\r\n' >utf8.txt
    { printf '\357\273\277' && sed 's/é/e\xcc\x81/' utf8.txt; } >decomposed.txt
    for encoding in UTF-16 UTF-16BE WINDOWS-1252; do iconv -f UTF-8 -t $encoding utf8.txt >$encoding.txt; done
    for file in *.txt; do
        rtty-tu cw --raw s16 -i "$file" | cmp - clean.raw
        { head -c 5 "$file" && sleep 0.1 && tail -c +6 "$file"; } | rtty-tu cw --raw s16 | cmp - clean.raw
    done
    expect_equal "$(rtty-tu cw --print text 'A+B=C 50% @ éäöüñ è ß “x” 2*3' 2>said)" \
        'A+B=C 50 PERCENT @ ÉÄÖÜÑ E SS "X" 2 3'
    expect_equal "$(grep -c 'left out 1 .*\*' said) $(wc -l <said)" '1 1'
}

test_a_lesson_is_sent_and_its_text_is_printed() {
    local kind
    for kind in koch:41 groups calls; do
        rtty-tu cw --practice $kind --seed 7 --words 12 --wpm 25 --rate 8000 -o lesson.wav >text
        expect_equal "$(wc -w <text)" 12
        expect_equal "$(rtty-tu tape --print text lesson.wav)" "$(xargs <text)"
    done
    rtty-tu cw --practice calls --seed 7 --words 12 >piped.wav 2>said
    cmp said text
    expect_equal "$(head -c 4 piped.wav)" RIFF
}

lesson() { rtty-tu cw --print text --words 1000 --practice "$@"; }
characters_of() { tr -d ' \n' | fold -w 1 | LC_ALL=C sort -u | tr -d '\n'; }

test_each_lesson_has_its_own_characters() {
    expect_equal "$(lesson koch:2 | characters_of)" KM
    expect_equal "$(lesson koch:5 | characters_of)" EKMRU
    expect_equal "$(lesson groups | characters_of)" "$(printf %s {0..9} {A..Z})"
    expect_equal "$(lesson koch:41 | characters_of)" ",./$(printf %s {0..9} = '?' {A..Z})"
    expect_equal "$(lesson calls | xargs -n 1 | grep -cE '^[A-Z9][A-Z]?[0-9][A-Z]{1,3}(/P)?$')" 1000
    [[ $(lesson groups) != "$(lesson groups)" ]] || fail 'the same lesson came twice'
}

test_a_lesson_that_cannot_be_given() {
    local value
    for value in koch koch:1 koch:42 koch:2.5 words; do
        expect_error 2 'koch:2 to koch:41' rtty-tu cw --practice $value
    done
    expect_error 2 'only one of' rtty-tu cw --practice calls CQ
    expect_error 2 'add --practice' rtty-tu cw --words 5 CQ
}

test_a_script_changes_the_speed() {
    local script=$'0 dot\n100 wpm 20\n250 off\n600 wpm 40\n1000 dash\n1010 off'
    # The first dot keeps its length. The Ultimatic's pulses run on from the end of the second.
    expect_equal "$(rtty-tu keyer --wpm 10 --print events <<<"$script" | xargs)" \
        '0 down 120 up 180 down 240 up 1020 down 1110 up'
    expect_equal "$(rtty-tu keyer --wpm 10 --print text <<<$'0 dot\n9 off\n2000 wpm 40\n2000 dash\n2009 off')" 'E T'
}

test_version_1_scripts_key_as_they_always_did() {
    expect_equal "$(events keyer --wpm 10 --script "$PLAIN")" '240 down 600 up 720 down 840 up'
    expect_equal "$(events keyer --mode iambic-b --script "$SAVED")" \
        '100 down 280 up 340 down 400 up 460 down 640 up 700 down 760 up 940 down 1120 up 1180 down 1360 up 1420 down 1480 up 1540 down 1720 up'
    expect_equal "$(rtty-tu keyer --mode iambic-b --print text <"$SAVED")" CQ
}

test_keyer_sounds_echoes_and_saves() {
    expect_equal "$(rtty-tu keyer --mode iambic-b --script "$SAVED" -o cq.wav --save again.txt)" CQ
    expect_equal "$(rtty-tu tape --print text cq.wav)" CQ
    expect_equal "$(head -2 again.txt)" "$(head -2 "$SAVED")"
    expect_equal "$(events keyer --mode iambic-b --script again.txt)" "$(events keyer --mode iambic-b --script "$SAVED")"
    expect_equal "$(rtty-tu keyer --mode iambic-b <"$SAVED" | rtty-tu tape --print text)" CQ
}

test_keyer_options() {
    expect_equal "$(events keyer --wpm 10 --swap --weight 40 <"$PLAIN")" '240 down 336 up 480 down 816 up'
    printf '0 dot\n20 off\n150 dot\n170 off\n' >early.txt
    expect_equal "$(events keyer --mode automatic --autospace <early.txt)" '0 down 60 up 240 down 300 up'
    expect_equal "$(events keyer --mode straight --debounce 30 <early.txt)" '0 down 30 up 150 down 180 up'
    rtty-tu cw --wpm 12 --print events 'BY HAND' | sed 's/down/dash/; s/up/off/' >hand.txt
    expect_equal "$(rtty-tu keyer --mode straight --print text <hand.txt)" 'BY HAND'
    printf '0 dot\n20 off\n481 dash\n500 off\n' >word.txt
    expect_equal "$(rtty-tu keyer --wpm 10 --print text <word.txt)" 'E T'
}

test_a_script_that_ends_closed_does_not_key_for_ever() {
    expect_equal "$(rtty-tu keyer --print events <<<'0 dash' 2>said | grep -c up)" 128
    expect_contains "$(cat said)" '128 elements'
    expect_equal "$(events keyer --mode straight <<<'7 dash')" '7 down 12 up'
}

test_a_stuck_straight_key_is_let_go_with_a_note() {
    printf '0 dash\n900000 off\n' >stuck.txt
    expect_equal "$(events keyer --mode straight --script stuck.txt 2>said)" '0 down 45000 up'
    expect_contains "$(cat said)" '45 s'
}

test_an_empty_input_gets_a_note() {
    expect_error 0 'no steps' rtty-tu keyer --print text
    expect_error 0 'no text' rtty-tu cw
}

test_a_bad_script_is_refused_by_line_and_keys_nothing() {
    printf '0 dot\n500 off\n\n400 dash\n' >backwards.txt
    expect_error 1 'backwards.txt: line 4' rtty-tu keyer --script backwards.txt -o out.wav
    [[ ! -e out.wav ]] || fail 'a bad script made a file'
    expect_error 1 'line 2' rtty-tu keyer --print events < <(printf '0 dot\nsoon off\n')
    expect_error 1 'later release' rtty-tu keyer --print events <<<'version 2'
    expect_error 1 'line 1' rtty-tu keyer --script /dev/zero --print events
}

# In noise: a tone of amplitude 0.1, and uniform noise of the same power in 3 of its 4 kHz.
test_tape_reads_our_own_morse_at_0_db() {
    for wpm in 10 20 30 40; do
        rtty-tu cw --wpm $wpm --rate 8000 --level -20 --pitch $((400 + 17 * wpm)) --lead 1000 -o cw.wav "$TEXT"
        sox -R -r 8000 -n noise.wav synth "$(soxi -D cw.wav)" whitenoise vol 0.1414
        expect_between "$(measure noise.wav 'RMS +amplitude')" 0.0810 0.0823
        sox -m -v 1 cw.wav -v 1 noise.wav weak.wav
        expect_equal "$(rtty-tu tape --print text weak.wav)" "$TEXT"
    done
    expect_equal "$(events tape noise.wav 2>said)" ''
    expect_contains "$(cat said)" 'no Morse'
}

test_decode_reads_morse_as_it_does_any_code() {
    mkdir folder
    rtty-tu cw --wpm 25 --pitch 650 --tail 500 -o folder/a.wav 'CQ DE N0CALL'
    rtty-tu cw --wpm 18 --pitch 900 -o folder/b.wav 'N0CALL DE N1CALL'
    sox folder/a.wav folder/b.wav both.wav
    expect_equal "$(rtty-tu decode -q --code morse both.wav)" $'CQ DE N0CALL\nN0CALL DE N1CALL'
    expect_equal "$(rtty-tu decode -q --code any both.wav)" $'CQ DE N0CALL\nN0CALL DE N1CALL'
    expect_equal "$(rtty-tu decode -q --code morse --mark 880 --wpm 18 both.wav)" 'N0CALL DE N1CALL'
    rtty-tu decode -q --code morse --json folder >lines
    expect_equal "$(jq -c '[.mode, (.mark | round), (.wpm | round), .baud, .space, .qsa]' lines)" \
        $'["morse",650,25,null,null,5]\n["morse",900,18,null,null,5]'
    # One tone as I/Q, with its mirror image 1.3 kHz below it.
    sox folder/a.wav -r 8000 iq.wav remix 1 0 pad 1 2
    expect_equal "$(rtty-tu decode -q --code morse --iq --centre 7M --frequency 7000.65k iq.wav)" \
        'CQ DE N0CALL'
}

test_morse_takes_no_option_of_a_teleprinter() {
    rtty-tu cw --wpm 25 -o cw.wav 'CQ DE N0CALL'
    expect_error 2 'not for Morse' rtty-tu decode --code morse --baud 45 cw.wav
    expect_error 2 'not for Morse' rtty-tu decode --code morse --preset ham cw.wav
    expect_error 2 'add --code morse' rtty-tu decode --wpm 20 cw.wav
    expect_error 2 'rtty-tu cw' rtty-tu send --code morse -o out.wav TEST
    expect_error 2 'rtty-tu tape' rtty-tu repeat --code morse -o out.wav cw.wav
    rtty-tu repeat -q --code any --raw f32 -o repeated cw.wav 2>/dev/null
    expect_equal "$(tr -d '\0' <repeated | wc -c)" 0
    # In the configuration file, a preset is for teleprinters and wpm is for sending.
    printf 'preset = ham\nwpm = 5\n' >settings
    expect_equal "$(rtty-tu decode -q --config settings --code morse cw.wav)" 'CQ DE N0CALL'
}

test_tape_takes_any_rate_and_either_side() {
    rtty-tu cw --wpm 30 -o cw.wav 'DE N0CALL'
    for effect in 'rate 4000' 'rate 11025 remix 0 1' 'rate 192000' 'remix 1 1v-1' 'vol -60dB' 'dcshift 0.4'; do
        # shellcheck disable=SC2086 # several words
        expect_equal "$(sox -R cw.wav -t wav - $effect 2>/dev/null | rtty-tu tape --print text)" 'DE N0CALL'
    done
    rtty-tu cw --wpm 30 --pitch 1100 --level -26 -o other.wav 'TEST TEST'
    sox -M cw.wav other.wav both.wav
    expect_equal "$(rtty-tu tape --print text --channel right both.wav)" 'TEST TEST'
    expect_equal "$(rtty-tu tape --print text --in-pitch 1080 both.wav)" 'TEST TEST'
}

test_tape_tells_the_speed_and_pitch_of_each_over() {
    rtty-tu cw --wpm 28 --pitch 620 --tail 9000 -o first.wav 'CQ DE N0CALL'
    rtty-tu cw --wpm 14 --pitch 900 -o second.wav 'DE N1CALL'
    sox first.wav second.wav both.wav
    rtty-tu tape -v --print text both.wav >said 2>&1
    expect_equal "$(sed 's/.* s: //; s/ at .*//' said | xargs)" 'CQ DE N0CALL 28 wpm DE N1CALL 14 wpm'
    expect_between "$(awk 'NR == 2 { print $(NF - 1) }' said)" 618 622
    expect_between "$(awk 'NR == 4 { print $(NF - 1) }' said)" 898 902
    expect_contains "$(rtty-tu tape -v --speed 2 -o fast.wav second.wav 2>&1)" ' 14 wpm at '
    expect_equal "$(rtty-tu tape -o again.wav second.wav 2>&1)" ''
}

test_tune_calls_morse_by_its_name() {
    rtty-tu cw --wpm 22 --pitch 650 -o cw.wav 'CQ DE N0CALL K'
    expect_contains "$(rtty-tu tune cw.wav | xargs)" 'pitch 650 Hz speed 22 wpm code Morse'
    expect_equal "$(rtty-tu tune cw.wav | grep -c steady)" 0
    expect_equal "$(rtty-tu send --preset ham "$TEXT" | rtty-tu tune | grep -c Morse)" 0
}

test_tape_changes_speed_and_keeps_pitch() {
    rtty-tu cw --pitch 450 -o cw.wav PARIS PARIS
    expect_equal "$(rtty-tu tape --speed 0.5 --print text -o slow.wav cw.wav)" 'PARIS PARIS'
    expect_between "$(soxi -D slow.wav)" 11.99 12.01
    expect_between "$(measure slow.wav frequency)" 695 705
    expect_between "$(rtty-tu tape --print events slow.wav | awk 'NR == 3 { t = $1 } NR == 4 { print $1 - t }')" 352 368
}

test_tape_monitor_mixes_the_two_in_step() {
    rtty-tu cw --pitch 1500 --rate 8000 --lead 500 -o cw.wav PARIS PARIS
    rtty-tu tape --monitor -o both.wav cw.wav
    expect_equal "$(soxi -s both.wav)" "$(soxi -s cw.wav)"
    paste <(rtty-tu tape --in-pitch 700 --print events both.wav) <(rtty-tu tape --in-pitch 1500 --print events both.wav) >pairs
    expect_equal "$(awk 'NF == 4 && ($1 - $3) ^ 2 < 81' pairs | wc -l)" 56
}

test_no_output_overwrites_its_input() {
    cp "$PLAIN" in.wav
    expect_error 2 'both input and output' rtty-tu cw -i in.wav -o in.wav
    expect_error 2 'both input and output' rtty-tu keyer --script in.wav -o ./in.wav
    expect_error 2 'both input and output' rtty-tu keyer --script in.wav --save in.wav --print text
    cmp in.wav "$PLAIN"
    rtty-tu cw -o cw.wav E
    expect_error 2 'both input and output' rtty-tu tape cw.wav -o cw.wav
    expect_equal "$(soxi -D cw.wav)" 0.480000
}

test_bad_settings_and_failed_writes() {
    expect_error 2 wpm rtty-tu cw --wpm 76 E
    expect_error 2 pitch rtty-tu cw --rate 8000 --pitch 4000 E
    expect_error 2 farnsworth rtty-tu cw --wpm 10 --farnsworth 18 E
    expect_error 2 'standard output' rtty-tu cw --print text -o - E
    expect_error 2 'only one' rtty-tu cw --listen 0 E
    expect_error 2 'HOST:' rtty-tu cw --listen 65536 --print text
    expect_error 2 ultimatic-squeeze rtty-tu keyer --ratio 4 --script "$PLAIN"
    expect_error 2 serial:DEVICE rtty-tu keyer --paddles usb
    expect_error 2 --speed rtty-tu tape --monitor --speed 2 any.wav
    expect_error 1 /dev/full rtty-tu keyer --script "$PLAIN" --save /dev/full --print text
    for words in 'cw E' 'cw --print text E' "keyer --print events --script $PLAIN"; do
        expect_error 1 'standard output' bash -c "rtty-tu $words >/dev/full"
    done
    yes PARIS | { timeout 60 rtty-tu cw 2>said; echo $? >status; } | head -c 100 >/dev/null || true
    expect_equal "$(cat status said)" 0
}

run_tests
