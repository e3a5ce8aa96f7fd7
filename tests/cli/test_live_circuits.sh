#!/bin/bash
# RCA circuit 35's switch positions, and the keyer at 1 wpm, with sound cards and a radio.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"
# shellcheck source=tests/cli/radio.sh
source "$TESTS/radio.sh"
use_audio_loop

# A second card stands for the receiver, so that what goes to the phones does not come round again.
pactl load-module module-null-sink sink_name=receiver rate=48000 norewinds=1 >/dev/null
pactl set-default-sink air

HAND_KEYED_K=$'1000 dash\n1030 dot\n1500 dash\n1530 off\n5000 off'
KEYER=(keyer --mode iambic-a --wpm 10 --latency 100 --device default)

# heard_at HZ FILE [OPTION...]. The sounds fall against one another differently in each run. So a
# filter takes out the other pitches, and noise covers what is left of their clicks.
heard_at() {
    sox -R -n -r 8000 hiss.wav synth "$(soxi -D "$2")" whitenoise vol 0.05
    sox -V1 -R "$2" -r 8000 filtered.wav sinc -t 100 $(($1 - 150))-$(($1 + 150))
    sox -V1 -R -m filtered.wav hiss.wav -t wav - |
        rtty-tu decode -q --code morse --mark "$1" "${@:3}" - | tr -d ' \n'
}

# A few seconds that begin in mid-mark may be too little to open the squelch, so it is left open.
expect_receiver_in() {
    expect_contains "$(heard_at 1200 "$1" --squelch off)" EE5
}

start_receiver() {
    PULSE_SINK=receiver rtty-tu cw -q --device default --pitch 1200 "$(printf 'EE5 %.0s' {1..40})" &
}

# in_the_shack ARGUMENT...: runs the program, and keeps what its phones hear in phones.wav.
in_the_shack() {
    use_recording_port
    parec --device air.monitor --file-format=wav --rate=8000 --channels=1 --latency-msec=50 \
        phones.wav &
    local phones=$!
    sleep 0.5
    PULSE_SOURCE=receiver.monitor rtty-tu-recorded "$@" >/dev/null
    sleep 0.5
    kill -INT "$phones"
    wait "$phones"
}

test_position_1_hears_and_records_the_receiver_and_the_hand_key_which_keys_the_radio() {
    start_receiver
    echo "$HAND_KEYED_K" >hand.txt
    in_the_shack "${KEYER[@]}" --script hand.txt --mix-device default --record tape.wav \
        --key-line dtr:/dev/ptmx
    expect_equal "$(levels dtr)" 0101010
    for sound in tape.wav phones.wav; do
        expect_receiver_in $sound
        expect_equal "$(heard_at 700 $sound)" K
    done
}

test_position_2_hears_the_tape_and_the_hand_key_and_the_tape_keys_nothing() {
    rtty-tu cw --pitch 1200 --lead 1000 -o tape.wav TEST
    echo "$HAND_KEYED_K" >hand.txt
    in_the_shack "${KEYER[@]}" --script hand.txt --mix tape.wav --key-line dtr:/dev/ptmx
    expect_equal "$(levels dtr)" 0101010
    expect_equal "$(heard_at 1200 phones.wav) $(heard_at 700 phones.wav)" 'TEST K'
}

test_position_3_records_the_side_tone_that_the_receiver_keys_and_not_the_receiver() {
    start_receiver
    PULSE_SOURCE=receiver.monitor timeout --preserve-status 7 \
        rtty-tu tape --in-device default -o tape.wav
    expect_contains "$(heard_at 700 tape.wav)" EE5
    expect_equal "$(heard_at 1200 tape.wav)" ''
}

test_positions_4_and_5_key_the_radio_from_the_tape_and_only_4_hears_the_receiver() {
    start_receiver
    rtty-tu cw --pitch 2000 --wpm 10 --lead 1000 -o tape.wav CQ
    for position in 4 5; do
        local mix=()
        ((position == 5)) || mix=(--mix-device default)
        in_the_shack tape "${mix[@]}" --device default --key-line dtr:/dev/ptmx tape.wav
        expect_equal "$(levels dtr)" 01010101010101010
        expect_equal "$(heard_at 700 phones.wav),$(heard_at 2000 phones.wav)" CQ,
        mv phones.wav "phones-$position.wav"
    done
    expect_receiver_in phones-4.wav
    expect_equal "$(heard_at 1200 phones-5.wav)" ''
}

# Each E takes 4.2 s with its tail, and the two together would pass the limit.
test_at_1_wpm_the_time_limit_ends_a_stuck_paddle_but_not_one_letter_after_another() {
    local keyer=(rtty-tu-recorded keyer --wpm 1 --tx-limit 6 --ptt rts:/dev/ptmx
        --key-line dtr:/dev/ptmx)
    use_recording_port
    expect_equal "$("${keyer[@]}" <<<$'0 dot\n50 off\n4000 dot\n4050 off')" EE
    expect_equal "$(levels rts) $(levels dtr)" '01010 01010'
    use_recording_port
    expect_error 1 'limit' "${keyer[@]}" <<<$'0 dot\n60000 off'
    expect_equal "$(levels rts)" 010
}

run_tests
