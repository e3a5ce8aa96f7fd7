#!/bin/bash
# skim on live input: its server on loopback, with a real logger, and a sound card.
source "$(dirname "$0")/common.sh"
source "$TESTS/tmux.sh"
use_audio_loop

# Starts skim on a pipe that is written through descriptor 7, and sets PORT and SKIMMER.
start_skimmer() {
    mkfifo band
    rtty-tu skim -v --call N0CALL --raw cf32 --rate 8000 --centre 14085k --listen 0 \
        <band >spots 2>said &
    SKIMMER=$!
    exec 7>band
    wait_until 20 grep -qs "serving spots on 127.0.0.1:" said
    PORT=$(sed -n 's/.*serving spots on 127.0.0.1://p' said)
}

# band_map_has PATTERN
band_map_has() {
    [[ $(screen_of tlf | grep -cE "$1") != 0 ]]
}

test_tlf_shows_the_spots_in_its_band_map() {
    start_skimmer
    printf '%s\n' RULES=qso LOGFILE=qso.log CALL=N0CALL RTTYMODE TELNETHOST=127.0.0.1 \
        "TELNETPORT=$PORT" CLUSTERLOGIN=N0CALL BANDMAP >logcfg.dat
    touch qso.log .paras
    open_screen tlf 80 25 env HOME="$PWD" tlf -f logcfg.dat 7>&-
    crowd 12 K1ABC 312 G4XYZ 2000 >&7
    local tries=0
    until band_map_has '14085\.3.*K1ABC' && band_map_has '14087\.0.*G4XYZ'; do
        ((++tries < 60)) || fail "Tlf shows: $(screen_of tlf)"
        ! shows tlf 'any key' || press tlf Enter
        sleep 1
    done
}

test_a_client_is_served_beside_a_silent_one_and_a_rude_one() {
    start_skimmer
    exec 4<>"/dev/tcp/127.0.0.1/$PORT" 5<>"/dev/tcp/127.0.0.1/$PORT" 6<>"/dev/tcp/127.0.0.1/$PORT"
    yes >&6 7>&- &
    local line
    read -r -t 10 -d : line <&4
    expect_equal "$line" "Please enter your callsign"
    printf 'W9XYZ\r\n' >&4
    crowd 12 K1ABC 312 >&7
    line=$(timeout 30 grep -m 1 '^DX de' <&4)
    expect_equal "$line" "$(cat spots)"$'\r'
    expect_contains "$line" "14085.3  K1ABC"
    kill "$SKIMMER"
    wait "$SKIMMER"
}

test_clients_are_served_while_nothing_reads_the_output() {
    make_stalled_pipe spots
    start_skimmer
    exec 4<>"/dev/tcp/127.0.0.1/$PORT"
    printf 'W9XYZ\r\n' >&4
    local call
    for call in K1ABC G4XYZ; do
        timeout 30 crowd 12 $call 312 >&7
        timeout 30 grep -qm 1 "^DX de.*$call" <&4
    done
    timeout 10 grep -aqm 1 G4XYZ <&"$STALLED_PIPE"
    kill "$SKIMMER"
    wait "$SKIMMER"
}

# Stopping the program for a time, while it works, is the same to it as a slow machine. The stop
# must outlast the second of samples that a full pipe holds, and the second that it may lag.
test_it_sheds_signals_when_it_cannot_keep_up() {
    crowd 120 K1ABC 312 G4XYZ 2000 F5AAA 1000 >samples
    start_skimmer
    (while cat samples; do :; done) >&7 2>/dev/null &
    local tries=0
    until grep -q "cannot keep up" said; do
        ((++tries < 20)) || fail "it said only: $(cat said)"
        kill -STOP "$SKIMMER"
        sleep 3
        kill -CONT "$SKIMMER"
        sleep 0.1
    done
    expect_contains "$(cat said)" "copying only the strongest"
    wait_until 60 grep -q "keeping up again" said
}

test_a_sound_card() {
    rtty-tu skim --device default --channel 1 --dial 14085k --sideband lsb >spots &
    for _ in 1 2 3; do
        rtty-tu send --preset ham --device default ' CQ TEST K1ABC K1ABC CQ '
        sleep 3
        [[ ! -s spots ]] || break
    done
    expect_contains "$(cat spots)" "14082.9  K1ABC"
}

run_tests
