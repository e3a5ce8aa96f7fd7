#!/bin/bash
# keyer on a pseudo-terminal, with the test as the terminal: its keys, its mouse and its restoring.
# Quick: test_two_keys_are_the_paddles_where_releases_are_reported
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"
# shellcheck source=tests/cli/radio.sh
source "$TESTS/radio.sh"
use_audio_loop

CSI=$'\033['
KITTY="$CSI?15u$CSI?62c"
PLAIN="$CSI?62c"
FAREWELL="$CSI?1000l$CSI?1006l$CSI?1004l$CSI<u"
DOT_DOWN="${CSI}91u"

shown() { grep -aoF -- "$1" screen | wc -l; }
has_shown() { (($(shown "$1") >= ${2:-1})); }
report() { printf %s "$@" >&4; }

# start_keyer ANSWER ARGUMENT...: as a job of a shell that leaves the terminal's modes alone. Once
# the job stops or ends, that notes the modes and the status; a line then continues a stopped job.
# HANG_UP may hold an option of env(1), for what the keyer inherits.
start_keyer() {
    local answer=$1
    shift
    rm -f keys pid status before after
    : >screen
    use_recording_port
    cat >job <<END
set -m
ulimit -c 0
trap : INT
note() { stty -g >after; echo \$1 >status; }
stty -g >before
sh -c 'echo \$\$ >pid; exec env ${HANG_UP:-} rtty-tu-recorded keyer $*'
note \$?
read -r _ && fg
note \$?
read -r _
END
    mkfifo keys
    env --default-signal SHELL=/bin/sh script -qfc 'exec dash job' /dev/null <keys >screen &
    TERMINAL=$!
    exec 4>keys
    [[ $answer == none ]] || { wait_until 20 has_shown "${CSI}c" && report "$answer"; }
}

# hold_key [ARGUMENT...]: a straight key is down, on a radio.
hold_key() {
    start_keyer "$KITTY" --mode straight --ptt rts:/dev/ptmx --key-line dtr:/dev/ptmx "$@"
    wait_until 20 has_shown 'keying at'
    report "$DOT_DOWN"
    wait_until 10 levels_are dtr 01
}

# expect_restored STATUS [FAREWELLS]
expect_restored() {
    wait_until 10 test -s status
    expect_equal "$(cat status)" "$1"
    expect_equal "$(cat after)" "$(cat before)"
    wait_until 10 has_shown "$FAREWELL" "${2:-1}"
    expect_equal "$(shown "$CSI>15u")" "$(shown "$FAREWELL")"
    rm status
}

close_terminal() {
    kill -KILL "$TERMINAL"
    wait "$TERMINAL" 2>/dev/null || true
}

test_two_keys_are_the_paddles_where_releases_are_reported() {
    start_keyer "$KITTY" --wpm 10 -o keyed.wav
    wait_until 20 has_shown 'the keys [ and ]'
    report "${CSI}93u${CSI}93;1:3u$DOT_DOWN${CSI}91;1:3u"
    wait_until 10 has_shown N
    report "${CSI}99;5u"
    expect_restored 0
    expect_equal "$(shown "$CSI?1000h")" 0
    close_terminal
}

test_elsewhere_the_mouse_buttons_are() {
    for answer in "$PLAIN" none; do
        start_keyer "$answer" --paddles terminal --wpm 10 -o keyed.wav
        wait_until 20 has_shown "the mouse's"
        has_shown "$CSI?1006h$CSI?1000h"
        report "$CSI<0;1;1M$CSI<0;1;1m$CSI<2;1;1M$CSI<2;1;1m"
        wait_until 10 has_shown A
        report $'\003'
        expect_restored 0
        close_terminal
    done
}

test_the_arrows_change_the_speed_and_the_saved_script_replays() {
    start_keyer "$KITTY" --wpm 10 --print events --save saved.txt
    wait_until 20 has_shown 'arrows change'
    report "${CSI}A${CSI}1;1:2A${CSI}1;1:2A${CSI}1;1:3A${CSI}B"
    wait_until 10 has_shown '12 wpm'
    report "$DOT_DOWN${CSI}91;1:3u"
    wait_until 10 grep -aqE '[0-9] up' screen
    report "${CSI}99;5u"
    expect_restored 0
    grep -aoE '[0-9]+ (down|up)' screen >live
    expect_equal "$(awk 'NR == 2 { print $1 - down } { down = $1 }' live)" 100
    rtty-tu keyer --wpm 10 --print events --script saved.txt | cmp - live
    close_terminal
}

test_the_keyboard_changes_the_speed_of_real_paddles_and_of_the_tail() {
    start_keyer none --wpm 30 --mode automatic --paddles serial:/dev/ptmx --ptt rts:/dev/ptmx --key-line dtr:/dev/ptmx
    wait_until 20 has_shown 'arrows change'
    report ---------------------+
    wait_until 10 has_shown '10 wpm'
    echo cts >"$RTTY_PORT_INPUTS"
    wait_until 10 grep -qs 'dtr 1' "$RTTY_PORT_LOG"
    : >"$RTTY_PORT_INPUTS"
    wait_until 10 levels_are rts 010
    expect_between "$(edges dtr | awk 'NR == 3 { print $1 - down } { down = $1 }')" 0.08 0.16
    expect_between "$({ edges dtr | tail -1 && edges rts | tail -1; } | awk 'NR == 2 { print $1 - up } { up = $1 }')" 1.1 2
    report $'\032'
    wait_until 10 test -s status
    expect_equal "$(cat status after)" "148"$'\n'"$(cat before)"
    kill -KILL "$(cat pid)"
    close_terminal
}

test_the_key_lifts_when_the_focus_leaves() {
    hold_key
    report "${CSI}O"
    wait_until 5 levels_are dtr 010
    wait_until 5 levels_are rts 010
    close_terminal
}

test_the_key_lifts_when_the_terminal_goes() {
    for hang_up in --default-signal=HUP --ignore-signal=HUP; do
        HANG_UP=$hang_up hold_key
        close_terminal
        wait_until 5 has_ended "$(cat pid)"
        expect_equal "$(levels dtr) $(levels rts)" '010 010'
    done
}

test_every_signal_restores_the_terminal_and_lifts_the_key() {
    for ending in INT:0 TERM:0 HUP:0 QUIT:131 USR1:138 ABRT:134; do
        hold_key
        kill -"${ending%:*}" "$(cat pid)"
        expect_restored "${ending#*:}"
        wait_until 5 levels_are dtr 010
        close_terminal
    done
}

test_ctrl_z_unkeys_and_restores_and_fg_takes_the_terminal_again() {
    hold_key
    report "${CSI}122;5u"
    expect_restored 148
    expect_equal "$(levels dtr) $(levels rts)" '010 010'
    report $'\n'
    wait_until 10 has_shown "$CSI>15u" 2
    sleep 0.2
    report "$DOT_DOWN"
    wait_until 10 levels_are dtr 0101
    report "${CSI}99;5u"
    expect_restored 0 2
    expect_equal "$(levels dtr)" 01010
    close_terminal
}

test_with_no_options_it_sounds_and_the_sound_card_outlasts_a_suspension() {
    start_keyer "$PLAIN"
    wait_until 20 has_shown 'keying at'
    report $'\032'
    expect_restored 148
    sleep 2.5
    report $'\n'
    wait_until 10 has_shown "$CSI?1000h" 2
    report "$CSI<2;1;1M$CSI<2;1;1m$CSI<0;1;1M$CSI<0;1;1m"
    wait_until 10 has_shown N
    report $'\003'
    expect_restored 0 2
    close_terminal
}

test_an_error_restores_the_terminal() {
    start_keyer "$KITTY" -o no/such/folder.wav
    expect_restored 1
    close_terminal
    hold_key --tx-limit 2
    expect_restored 1
    close_terminal
}

test_with_no_terminal_it_says_so() {
    expect_error 1 'no terminal' setsid -w rtty-tu keyer --paddles terminal -o keyed.wav
}

run_tests
