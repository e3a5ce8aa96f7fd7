#!/bin/bash
# skim, on files and pipes.
source "$(dirname "$0")/common.sh"

BAND=gqrx_20260926_181400_14085000_8000_fc.raw

# Two CQs as a receiver's audio, with the answer to one.
make_audio() {
    overs 0.5 2125 2295 unshifts 'CQ TEST K1ABC K1ABC CQ ' +0.2 2130 2300 unshifts ' W9XYZ W9XYZ ' \
        1 915 1085 stays 'CQ DX DE DL/N0CALL/P DL/N0CALL/P K ' |
        sox -t f32 -r 8000 -c 1 - -b 16 audio.wav
}

test_a_band_gives_spot_lines() {
    crowd 25 K1ABC 312 DL/N0CALL/P -1500 >"$BAND"
    expect_silent rtty-tu skim --call n0call "$BAND" >spots
    expect_equal "$(sort spots | sed -E 's/ (9|1[01]) dB/ dB/; s/  +dB/ dB/')" \
        "DX de N0CALL-#:  14083.5  DL/N0CALL/P    RTTY dB  45 BPS  CQ      1814Z
DX de N0CALL-#:  14085.3  K1ABC          RTTY dB  45 BPS  CQ      1814Z"
    expect_equal "$(wc -L <spots)" 75
}

test_json_is_the_same_on_any_number_of_threads() {
    crowd 12 K1ABC 312 G4XYZ 2000 >"$BAND"
    rtty-tu skim --json -j 1 "$BAND" >one
    expect_equal "$(rtty-tu skim --json -j 3 "$BAND")" "$(cat one)"
    jq 'select(.call == "K1ABC")' one >spot
    expect_equal "$(jq -c keys_unsorted spot)" '["time","utc","frequency","call","snr","mode","baud"]'
    expect_between "$(jq .frequency spot)" 14085309 14085315
    expect_between "$(jq .time spot)" 5 8
    expect_equal "$(jq -r '[.baud, .utc[:18]] | join(" ")' spot)" "45.45 2026-09-26T18:14:0"
}

# morse_cq CALL WPM PITCH_HZ: makes CALL.wav, a CQ that gives the call twice.
morse_cq() {
    rtty-tu cw --wpm "$2" --pitch "$3" --level -20 --rate 8000 -o "$1.wav" "CQ TEST $1 $1"
}

test_morse_is_spotted_alone_or_with_teleprinters() {
    make_audio
    morse_cq K2ABC 28 600
    morse_cq G4XYZ 22 1600
    sox -R -r 8000 -n noise.wav synth 16 whitenoise vol 0.02
    sox -R -m audio.wav K2ABC.wav G4XYZ.wav noise.wav mixed.wav
    rtty-tu skim --code morse --dial 14025k mixed.wav | sort >spots
    expect_equal "$(awk '{ print $4, $5, $6, $9, $10 }' spots)" "14025.6 K2ABC CW 28 WPM
14026.6 G4XYZ CW 22 WPM"
    expect_equal "$(rtty-tu skim --code any --json --dial 14025k mixed.wav |
        jq -r '[.call, .mode, .wpm // .baud] | join(" ")' | sort)" "DL/N0CALL/P baudot 45.45
G4XYZ morse 22
K1ABC baudot 45.45
K2ABC morse 28"
    expect_equal "$(rtty-tu skim --code morse --dial 14025k audio.wav 2>/dev/null)" ""
}

test_a_time_that_may_be_local_gets_a_note() {
    local name=baseband_14085000Hz_18-14-00_26-09-2026.wav
    crowd 12 K1ABC 312 | sox -t f32 -r 8000 -c 2 - $name
    expect_contains "$(TZ=UTC0 rtty-tu skim $name 2>said)" 1814Z
    expect_contains "$(cat said)" "may have used local time"
}

test_a_pipe_is_timed_by_the_clock() {
    overs 0.5 2125 2295 unshifts 'CQ TEST K1ABC K1ABC CQ ' |
        rtty-tu skim --json --raw f32 --rate 8000 --dial 7.04M >spot
    expect_between "$(jq .frequency spot)" 7042122 7042128
    expect_between "$(jq 'now - (.utc | fromdate)' spot)" 0 60
}

test_audio_is_placed_by_the_dial() {
    make_audio
    local program='[.call, (.frequency / 10 | round), .utc] | tostring'
    expect_equal "$(rtty-tu skim --json --dial 14085.005k --sideband lsb audio.wav | jq -r "$program")" \
        '["K1ABC",1408288,null]
["DL/N0CALL/P",1408409,null]'
    sox audio.wav right.wav remix 0 1
    expect_contains "$(rtty-tu skim --dial 14085k --channel 2 right.wav)" "14087.1  K1ABC"
    expect_error 2 "add --dial" rtty-tu skim audio.wav
}

test_noise_morse_and_carriers_give_no_spot() {
    crowd 120 >"$BAND"
    expect_equal "$(rtty-tu skim "$BAND" 2>said)" ""
    expect_contains "$(cat said)" "$BAND: no "
}

test_the_list_of_calls() {
    make_audio
    printf 'Call\r\nK1ABD\r\nW9XYZ\r\n' >calls.txt
    expect_equal "$(rtty-tu skim --json --dial 7M --calls calls.txt audio.wav 2>said | jq -r .call)" \
        $'K1ABC\nDL/N0CALL/P'
    expect_contains "$(cat said)" "passing over 1 line"
    expect_contains "$(expect_silent rtty-tu skim --dial 7M --calls none audio.wav)" K1ABC
    expect_error 1 missing.txt rtty-tu skim --dial 7M --calls missing.txt audio.wav
    echo '# nothing' >empty.txt
    expect_error 1 "holds no calls" rtty-tu skim --dial 7M --calls empty.txt audio.wav
    truncate -s 33M huge.txt
    expect_error 1 "too long" rtty-tu skim --dial 7M --calls huge.txt audio.wav
}

test_bad_options() {
    crowd 1 >"$BAND"
    expect_error 2 "[HOST:]PORT" rtty-tu skim --listen cluster "$BAND"
    expect_error 2 "call sign" rtty-tu skim --call 'N0 CALL' "$BAND"
    expect_error 2 "leave out --mark" rtty-tu skim --mark 2125 "$BAND"
    expect_error 2 "five-unit" rtty-tu skim --code ascii7 "$BAND"
}

run_tests
