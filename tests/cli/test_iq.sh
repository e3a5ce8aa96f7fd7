#!/bin/bash
# The options for I/Q and radio frequencies, and decode and tune on a band.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"
source "$TESTS/iq.sh"

test_bare_samples_by_option_or_extension() {
    one_station 8000 cs16 | expect_station -3000 now --iq --rate 8000
    one_station 8000 cs8 >band.cs8
    expect_station -3000 null --rate 8000 band.cs8
    expect_error 1 --rate rtty-tu decode band.cs8
}

test_the_strongest_a_named_one_or_all() {
    three_stations >band.wav
    expect_equal "$(expect_silent rtty-tu decode --iq band.wav)" "$TEXT"
    expect_equal "$(rtty-tu decode --iq --preset ham band.wav)" "$TEXT"
    expect_equal "$(rtty-tu decode --iq --frequency -15k band.wav)" "$OTHER"
    expect_equal "$(rtty-tu decode --iq --centre 7.05M --frequency 7070.52k band.wav)" "$THIRD"
    rtty-tu decode --iq --centre 7050k --all -j 1 band.wav >one
    expect_equal "$(sort one)" "7035.00 kHz: $OTHER"$'\n'"7059.00 kHz: $TEXT"$'\n'"7070.50 kHz: $THIRD"
    rtty-tu decode --iq --centre 7050k --all -j 3 band.wav | cmp - one
    expect_contains "$(rtty-tu decode -v --iq --centre 7050k band.wav 2>&1)" 'found --frequency 705'
    expect_note 'at 4.00 kHz' rtty-tu decode --iq --frequency 4k band.wav
}

test_a_published_frequency_is_the_middle_of_the_shift() {
    local options
    one_station 8000 cs16 | expect_station 7037000 now --raw cs16 --rate 8000 --centre 7040k --frequency 7036.915k
    rtty-tu send --preset navtex -M 915 -S 1085 --rate 8000 -o audio.wav $'ZCZC EA01\nGALE\nNNNN'
    sox audio.wav iq.wav remix 1 0
    for options in '--iq --centre 517k --frequency 518k iq.wav' \
        '--dial 517k --frequency 518k audio.wav' \
        '--dial 519k --sideband lsb --frequency 518'{,.085}'k audio.wav'; do
        # shellcheck disable=SC2086 # the options are several words
        expect_contains "$(rtty-tu decode --preset navtex $options)" GALE
    done
}

test_swapped_and_recentred() {
    local name=SDRSharp_20190521_170204Z_14080000Hz_IQ.wav
    one_station 8000 cs16 | as_wav 8000 >straight.wav
    sox straight.wav $name remix 2 1
    expect_station 14077000 2019-05-21T17:02:04Z --swap-iq $name
    expect_station 97000 2019-05-21T17:02:04Z --swap-iq --centre 100k $name
    # A centre in the configuration file is only for recordings that give none.
    printf 'centre = 100k\nswap-iq\n' >settings
    expect_station 14077000 2019-05-21T17:02:04Z --config settings $name
}

test_a_folder_of_audio_and_iq() {
    mkdir in
    sigmf_meta cu8 8000 >in/a.sigmf-meta
    one_station 8000 cu8 >in/a.sigmf-data
    iq-stations 8000 cf32 500 -20 "$OTHER" >in/gqrx_20240101_000000_7000000_8000_fc.raw
    rtty-tu send -o in/z.wav "$THIRD"
    expect_equal "$(expect_silent rtty-tu decode -j 2 in)" "$TEXT"$'\n'"$OTHER"$'\n'"$THIRD"
}

test_stereo_audio_stays_audio() {
    local name=20260102T030405Z_14080000_iq.wav options
    rtty-tu send --preset ham --channels 2 --raw s16 -o stereo.raw "$TEXT"
    binary_auxi 7075400 >auxi
    as_wav 48000 auxi <stereo.raw >pcmrecord.wav
    as_wav 48000 <stereo.raw >$name
    for options in pcmrecord.wav "--mark 2125 $name" "--channel left $name" "--no-iq $name"; do
        # shellcheck disable=SC2086 # the options are several words
        expect_silent rtty-tu decode --json $options >lines
        expect_equal "$(jq -c '[.frequency, (.mark | round), .text]' lines)" "[null,2125,\"$TEXT\\n\"]"
    done
}

test_audio_with_a_dial() {
    rtty-tu send --preset ham -o a.wav "$TEXT"
    expect_station 14082125 null --dial 14080k a.wav
    expect_station 14077875 null --dial 14080k --sideband lsb a.wav
    expect_equal "$(rtty-tu decode --all --dial 14080.005k a.wav)" "14082.13 kHz: $TEXT"
    rtty-tu send -M 1000 -S 830 --level -20 -o b.wav "$OTHER"
    sox -m a.wav b.wav both.wav
    expect_equal "$(rtty-tu decode --dial 7M --frequency 7001k both.wav)" "$OTHER"
    expect_equal "$(rtty-tu decode --dial 7M --sideband lsb --frequency 6999k both.wav)" "$OTHER"
    # Weather stations publish the middle of their shift.
    rtty-tu send --preset wide -o wide.wav "$TEXT"
    expect_equal "$(rtty-tu decode --dial 7M --frequency 7002.55k wide.wav)" "$TEXT"
}

test_says_what_to_add() {
    local said
    three_stations >band.wav
    expect_note 'add --iq' rtty-tu decode band.wav
    expect_note 'add --iq' rtty-tu tune band.wav
    rtty-tu send -M 9000 -S 9450 --channels 2 -o clean.wav "$TEXT"
    sox -R -n -r 48000 -c 2 noise.wav synth 5 whitenoise whitenoise vol 0.2
    sox -m clean.wav noise.wav high.wav
    said=$(rtty-tu decode high.wav 2>&1)
    expect_contains "$said" 'above the range searched: add --mark'
    # shellcheck disable=SC2086 # the advice is several words
    expect_equal "$(rtty-tu decode ${said##*add} high.wav)" "$TEXT"
    expect_note 'usual speeds' rtty-tu decode noise.wav
    expect_note 'usual speeds' rtty-tu decode --iq noise.wav
    sox -n -r 48000 whistle.wav synth 4 sine 9000 vol 0.5
    expect_note 'usual speeds' rtty-tu decode whistle.wav
}

test_options_that_do_not_fit() {
    one_station 8000 cs16 | as_wav 8000 >iq.wav
    rtty-tu send -o mono.wav RY
    expect_error 2 'I/Q has two' rtty-tu decode --iq mono.wav
    expect_error 2 --frequency rtty-tu decode --iq --mark 1000 iq.wav
    expect_error 2 'add --iq' rtty-tu decode --centre 7M iq.wav
    expect_error 2 --centre rtty-tu decode --iq --dial 7M iq.wav
    expect_error 2 --dial rtty-tu decode --frequency 7M mono.wav
    expect_error 2 '6996.0 to 7004.0 kHz' rtty-tu decode --iq --centre 7M --frequency 7005k iq.wav
    expect_error 2 'one signal' rtty-tu decode --iq --all --frequency 1k iq.wav
    expect_error 2 14.08M rtty-tu decode --iq --centre 7,05M iq.wav
    expect_error 2 'out of range' rtty-tu decode --iq --centre -1k iq.wav
    expect_error 2 --taps rtty-tu decode --iq --demod classic --taps taps.wav iq.wav
    expect_error 2 3200000 rtty-tu decode --raw cu8 --rate 3200001 iq.wav
    expect_error 1 '8000 to 3200000' rtty-tu decode --raw cu8 --rate 7999 samples
    expect_error 1 --iq rtty-tu decode --channels 2 --rate 1000000 samples
    expect_error 2 'not I/Q' rtty-tu send --raw cu8 -o out.raw RY
    expect_error 2 'not I/Q' rtty-tu tape --raw cu8 samples
    expect_error 2 '4000 to 768000' rtty-tu send --rate 1000000 -o out.wav RY
}

test_tune_measures_a_band() {
    three_stations >band.wav
    rtty-tu tune --iq --centre 7050k --png band.png band.wav >report
    expect_contains "$(cat report)" 'band       7026.000 to 7074.000 kHz'
    expect_equal "$(awk '/^frequency/ { printf "%.2f ", $2 }' report)" '7035.00 7059.00 7070.50 '
    expect_equal "$(head -c 4 band.png | tail -c 3)" PNG
    rtty-tu tune --json --iq --centre 7050k --frequency 7035k band.wav >report
    expect_equal "$(jq -c '[.centre, .span, (.signals | length)]' report)" '[7050000,48000,1]'
    jq '.signals[0]' report >signal
    expect_between "$(jq .frequency signal)" 7034998 7035002
    expect_between "$(jq .shift signal)" 168 172
    expect_between "$(jq .baud signal)" 45.35 45.55
    expect_between "$(jq .bias signal)" -2 2
    expect_between "$(jq .balance signal)" -0.5 0.5
    expect_between "$(jq .bandwidth signal)" 250 420
    expect_contains "$(jq -r .text signal)" "$OTHER"
}

test_tune_in_json_on_audio() {
    rtty-tu send -M 2140 -S 2310 --tilt -3 -o a.wav "$TEXT"
    rtty-tu tune --json --preset ham a.wav >report
    expect_equal "$(jq -c '[.file, .centre, .signals[].frequency, .signals[].bits]' report)" \
        '["a.wav",null,null,5]'
    expect_between "$(jq '.signals[0].mark' report)" 2139 2141
    expect_between "$(jq '.signals[0].balance' report)" -3.3 -2.7
    expect_contains "$(jq '.signals[0].tuning' report)" 'lower the tones 15 Hz'
    sox -n -r 8000 tone.wav synth 2 sine 2975 vol 0.5
    rtty-tu tune --json --dial 7M --sideband lsb tone.wav >report
    expect_between "$(jq .tone.frequency report)" 6997024 6997026
    rtty-tu cw --wpm 25 -o morse.wav "$TEXT $TEXT"
    expect_between "$(rtty-tu tune --json morse.wav | jq .morse.wpm)" 24 26
    sox -D -n -r 8000 silent.wav trim 0 1
    expect_equal "$(rtty-tu tune --json silent.wav | jq -c '[.peak, .signals]')" '[null,[]]'
}

run_tests
