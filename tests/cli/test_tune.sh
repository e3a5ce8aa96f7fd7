#!/bin/bash
# tune: its report, its picture, and its live display in tmux.
source "$(dirname "$0")/common.sh"
source "$TESTS/tmux.sh"

TEXT='CQ CQ CQ DE N0CALL N0CALL THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 0123456789 K'

# line_of LABEL: the rest of that line of the report.
line_of() {
    sed -n "s/^$1  *//p" report
}

figure_of() {
    line_of "$1" | cut -d' ' -f1
}

# report_on 'SEND OPTIONS' TUNE_OPTION...
report_on() {
    local sending
    read -ra sending <<<"$1"
    rtty-tu send "${sending[@]}" -o sent.wav "$TEXT"
    rtty-tu tune "${@:2}" sent.wav >report
}

test_measures_a_signal_it_is_not_told_of() {
    report_on '-M 1500 -S 1075 --baud 50 --stop 2 --tilt -3'
    expect_between "$(figure_of mark)" 1499 1501
    expect_between "$(figure_of space)" 1074 1076
    expect_between "$(figure_of shift)" 424 426
    expect_between "$(figure_of speed)" 49.9 50.1
    expect_between "$(figure_of stop)" 1.95 2.05
    expect_between "$(figure_of bias)" -2 2
    expect_between "$(figure_of balance)" -3.3 -2.7
    expect_between "$(figure_of snr)" 10 100
    expect_between "$(figure_of bandwidth)" 480 650
    expect_contains "$(line_of 'last text')" 'LAZY DOG 0123456789 K'
    expect_equal "$(line_of tuning)$(line_of level)" ''
}

test_flags_tones_by_the_tolerances_of_1953() {
    report_on '-M 2126 -S 2974'
    expect_contains "$(line_of tuning)" 'within 3 Hz'
    report_on '-M 2125 -S 2980'
    expect_contains "$(line_of tuning)" 'more than 3 Hz off'
    report_on '-M 2113 -S 2963' --preset wide
    expect_contains "$(line_of tuning)" 'more than 10 Hz off'
    expect_contains "$(line_of tuning)" 'raise the tones 12 Hz'
    report_on '-M 2160 -S 2330' --preset ham
    expect_contains "$(line_of tuning)" 'lower the tones 35 Hz'
    report_on '-M 2425 -S 2595' --preset ham
    expect_contains "$(line_of tuning)" 'lower the tones 300 Hz'
    report_on '-M 1000 -S 1425 --baud 50' --preset weather
    expect_contains "$(line_of tuning)" 'more than 10 Hz off 450: shift -2'
}

test_says_reversed() {
    report_on '--preset ham --reverse' --preset ham
    expect_contains "$(line_of tuning)" reversed
}

test_says_what_is_wrong_with_the_level() {
    report_on '--level -50'
    expect_contains "$(line_of level)" 'turn the level up'
    sox -V1 sent.wav loud.wav gain 60
    rtty-tu tune loud.wav >report
    expect_contains "$(line_of level)" clipping
    head -c 16000 /dev/zero | rtty-tu tune --rate 8000 --png silent.png >report
    expect_contains "$(line_of level)" silent
    expect_contains "$(cat report)" 'no teleprinter signal'
}

test_gives_a_steady_tone_to_a_tenth_of_a_hertz() {
    rtty-tu send --test mark --duration 2 -M 2128.7 | rtty-tu tune >report
    expect_equal "$(figure_of tone)" 2128.7
    expect_contains "$(line_of tuning)" 'more than 3 Hz off 2125: mark +3.7'
}

test_places_morse_on_the_air() {
    rtty-tu cw --pitch 700 -o morse.wav CQ CQ DE N0CALL
    rtty-tu tune --dial 7030k --sideband lsb morse.wav >report
    expect_between "$(figure_of frequency)" 7029.295 7029.305
}

test_hears_stereo_in_opposite_phase() {
    rtty-tu send --preset ham -o mono.wav "$TEXT"
    sox mono.wav stereo.wav remix 1 1v-1
    rtty-tu tune stereo.wav >report
    expect_between "$(figure_of mark)" 2124 2126
    expect_between "$(figure_of balance)" -0.3 0.3
}

test_even_tones_are_even_at_the_top_of_the_band() {
    report_on '-M 3330 -S 3500'
    expect_between "$(figure_of balance)" -0.3 0.3
}

test_draws_a_picture_or_says_why_not() {
    report_on '--preset ham' --png band.png
    expect_equal "$(head -c 4 band.png | tail -c 3)" PNG
    expect_equal "$(od -An -tx1 -j16 -N8 band.png | tr -d ' ')" 000003e80000024a
    expect_error 2 sent.wav rtty-tu tune --png sent.wav sent.wav
    expect_error 1 sent.wav rtty-tu tune --png sent.wav/band.png sent.wav
    expect_error 1 absent.wav rtty-tu tune absent.wav
}

test_a_pipe_or_a_link_is_given_the_picture_and_not_replaced() {
    report_on '--preset ham' --png band.png
    mkfifo viewer
    timeout 60 cat viewer >piped.png &
    rtty-tu tune --png viewer sent.wav >report
    [[ -p viewer ]] || fail "the pipe was replaced"
    wait $!
    cmp piped.png band.png
    ln -s linked.png latest.png
    rtty-tu tune --png latest.png sent.wav >report
    cmp linked.png band.png
}

test_shows_a_pipe_live_and_reports_after_ctrl_c() {
    rtty-tu send -M 2150 -S 2320 --test fox --raw s16 --rate 8000 -o fox.raw
    mkfifo air
    exec 3<>air
    # shellcheck disable=SC2016
    open_screen tune 80 24 bash -c \
        'trap : INT; rtty-tu tune --preset ham --rate 8000 <air; echo "status $?"; sleep 60'
    head -c 16000 /dev/zero >&3
    await tune silent
    head -c 160000 fox.raw >&3
    await tune 'lower the tones 25 Hz'
    await tune 'LAZY DOG'
    screen_of tune | grep -Eq '^ +M +S$' || fail 'the tones are not marked'
    screen_of tune | grep -q '█' || fail 'there is no spectrum'
    screen_of tune | grep -qP '[\x{2801}-\x{28FF}]' || fail 'there is no scope'
    screens resize-window -x 40 -y 10
    await tune Enlarge
    screens resize-window -x 100 -y 30
    await tune 'lower the tones'
    press tune C-c
    await tune 'status 0'
    await tune bandwidth
    expect_equal "$(screens display -p '#{alternate_on} #{cursor_flag}')" '0 1'
}

test_shows_iq_live_in_radio_frequencies() {
    mkfifo air
    exec 3<>air
    open_screen tune 80 24 'rtty-tu tune --raw cs16 --rate 24000 --centre 7050k <air'
    iq-stations 24000 cs16 5002 -20 "$TEXT" >band.raw
    head -c 1000000 band.raw >&3
    await tune 'mark    7055.00'
    await tune '|7045'
    screen_of tune | grep -Eq '^ {55,57}S?M$' || fail 'the signal is not marked in its place'
    screen_of tune | grep -qP '[\x{2801}-\x{28FF}]' || fail 'there is no scope'
}

run_tests
