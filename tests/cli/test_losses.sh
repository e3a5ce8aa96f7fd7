#!/bin/bash
# No signal in I/Q is left out in silence, for want of memory or beyond a limit.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

# Bisects for the least memory with which each command succeeds. Its output must then be whole, and
# with one block less it must say what was lost.
test_short_memory_is_never_taken_for_an_empty_band() {
    local command too_few enough blocks
    iq-stations 8000 cs16 -2000 -20 'CQ K1A K1A ' 1500 -20 'CQ W1W W1W ' >band.cs16
    for command in 'decode --all --preset ham -j 1' 'skim --calls none --centre 7M -j 1' tune; do
        # shellcheck disable=SC2086 # the command is several words
        set -- $command --rate 8000 band.cs16
        too_few=0 enough=128
        rm -f copied lost
        while ((blocks = (too_few + enough) / 2, blocks > too_few)); do
            if RTTY_BLOCKS=$blocks rtty-tu-starved "$@" >out 2>said; then
                enough=$blocks
                mv out copied
            else
                expect_equal $? 1
                too_few=$blocks
                mv said lost
            fi
        done
        expect_contains "$(cat copied)" W1W
        rtty-tu "$@" | cmp - copied
        expect_contains "$(cat lost)" 'out of memory, so signals were left out'
    done
}

test_more_signals_than_the_limit_get_a_note() {
    local n stations=()
    for n in {-17..16}; do
        stations+=($((n * 650 + 400)) -36 "$(cksum <<<"$n" | tr 0-9 A-J) TEST K")
    done
    iq-stations 24000 cs16 "${stations[@]}" >band.cs16
    expect_note 'limit of 32 signals' rtty-tu tune --rate 24000 band.cs16
}

run_tests
