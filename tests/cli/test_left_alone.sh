#!/bin/bash
# What a receiver needs to run for months: the store, notes on its input, and flat memory.
source "$(dirname "$0")/common.sh"

WARNING=$'ZCZC EA39\n../../UNLIT\nNNNN'
NAVTEX=(rtty-tu decode --preset navtex --store store)

broadcast() { rtty-tu send --preset navtex --rate 8000 -o sent.wav <<<"$1"; }
stored() { find store -type f | sort; }

test_each_message_is_a_file_whose_name_is_not_off_the_air() {
    broadcast "$WARNING"$'\nZCZC ../.\nX\nNNNN'
    expect_contains "$("${NAVTEX[@]}" sent.wav)" "$WARNING"
    expect_equal "$(stored | grep -cE '^store/[0-9-]{10}/[0-9]{6}\.[0-9]{6}-[0-9]+-navtex\.json$')" 2
    expect_equal "$(find . -type f | wc -l)" 3
    expect_equal "$(jq -j '.version, .kind, .message' "$(stored | head -1)")" "1navtex$WARNING"
}

test_repeats_are_remembered_across_runs() {
    broadcast "$WARNING"
    expect_equal "$("${NAVTEX[@]}" --repeats off sent.wav)" "$WARNING"
    expect_equal "$(expect_silent "${NAVTEX[@]}" --repeats off sent.wav)" ''
    expect_equal "$(stored | wc -l)" 1
}

# keep HOURS_AGO JQ_FILTER: a store as version 1 wrote it, which every later release must read.
keep() {
    local when=$((EPOCHSECONDS - $1 * 3600)) day
    day=store/$(date -u -d "@$when" +%F)
    rm -rf store
    mkdir -p "$day"
    jq -r --argjson when "$when" ".stored = \$when | $2" >"$day/000000.000000-1-navtex.json" <<'END'
{"version":1,"stored":0,"file":"-","time":10.3,"kind":"navtex","station":"E","subject":"A",
"number":39,"errors":0.0000,"complete":true,"positions":[],"message":"ZCZC EA39\nUNLIT\nNNNN"}
END
}

test_only_a_good_and_recent_copy_holds_a_repeat_back() {
    broadcast "$WARNING"
    local again=("${NAVTEX[@]}" --repeats off sent.wav)
    keep 69 . && expect_equal "$("${again[@]}")" ''
    keep 71 . && expect_equal "$("${again[@]}")" "$WARNING"
    keep 1 '.errors = 0.1' && expect_equal "$("${again[@]}")" "$WARNING"
    keep 1 '.version = 2' && expect_note 'later release' "${again[@]}"
    keep 1 'tojson | .[:50]' && expect_note 'damaged' "${again[@]}"
}

# The text has the header as it was read, which may be another message's.
test_a_copy_whose_header_was_in_doubt_holds_nothing_back() {
    broadcast "$WARNING"
    local part
    for part in station subject number; do
        keep 1 ".$part = null"
        expect_equal "$(expect_silent "${NAVTEX[@]}" --repeats off sent.wav)" "$WARNING"
    done
}

test_a_store_that_cannot_be_written_is_an_error() {
    broadcast "$WARNING"
    touch store
    expect_error 1 'cannot write' "${NAVTEX[@]}" sent.wav
    rm store && mkdir store
    touch "store/$(date -u +%F)" "store/$(date -u -d tomorrow +%F)"
    expect_error 1 'cannot write' "${NAVTEX[@]}" sent.wav
}

test_a_pipe_that_ends_before_any_audio_is_an_error() {
    expect_error 1 'ended before any audio' rtty-tu decode --rate 8000 < <(false)
    expect_error 1 'ended before any audio' rtty-tu tune --rate 8000 < <(false)
}

test_a_stalled_pipe_gets_a_note() {
    broadcast "$WARNING"
    mkfifo pipe
    rtty-tu decode --preset navtex pipe >text 2>said &
    exec 3>pipe
    wait_until 30 grep -q 'no audio has come for 10 s' said
    cat sent.wav >&3
    wait_until 10 grep -q 'audio is back' said
    exec 3>&-
    wait $!
    expect_equal "$(cat text)" "$WARNING"
}

test_retry_is_for_a_sound_card() {
    expect_error 2 'give --device' rtty-tu decode --retry < <(true)
    expect_error 2 'unbroken' rtty-tu decode --retry --trace trace
}

test_systemd_accepts_the_unit() {
    XDG_RUNTIME_DIR=$PWD expect_silent systemd-analyze --user verify \
        "$ROOT/scripts/packaging/rtty-tu@.service"
}

resident_kb() { awk '/^VmRSS/ { print $2 }' "/proc/$1/status"; }

# Each hour is a bulletin of ten minutes and then silence, which costs little to listen to.
test_a_day_through_a_pipe_runs_in_flat_memory() {
    local hours=24 reports=100 hour early
    ! is_sanitized || return 0 # its own memory grows
    {
        printf 'ZCZC 001\nSMDL01 EDZW 251200\nAAXX 25121\n'
        printf '%s 11570 82507 10094 21047=\n' $(seq 10001 $((10000 + reports)))
        echo NNNN
    } | rtty-tu send --preset weather -M 1000 --rate 4000 -o bulletin.wav
    sox -V1 -R -D bulletin.wav hour.s16 pad 0 3600 trim 0 3600
    mkfifo pipe
    rtty-tu decode --preset weather -M 1000 --rate 4000 --messages --json --timestamps <pipe >copy &
    exec 3>pipe
    for ((hour = 1; hour <= hours; hour++)); do
        cat hour.s16 >&3
        ((hour != 2)) || early=$(resident_kb $!)
    done
    expect_between "$(resident_kb $!)" 1 $((early + 256))
    exec 3>&-
    wait $!
    expect_equal "$(grep -c '"temperature_c":9.4' copy)" $((hours * reports))
    expect_equal "$(grep -c '"complete":true' copy)" "$hours"
}

run_tests
