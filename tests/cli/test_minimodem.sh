#!/bin/bash
# minimodem and rtty-tu copy each other.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

TEXT='THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 0123456789 599 04 AL -?:().,/'

# both_ways TEXT 'OUR OPTIONS' 'THEIR OPTIONS'
both_ways() {
    local ours theirs demod
    read -ra ours <<<"$2"
    read -ra theirs <<<"$3"
    rtty-tu send "${ours[@]}" --columns 0 -o ours.wav -- "$1"
    expect_equal "$(minimodem --rx -q -f ours.wav "${theirs[@]}" | tr -d '\r')" "$1"
    echo "$1" | minimodem --tx -f theirs.wav "${theirs[@]}"
    for demod in classic sequence; do
        expect_equal "$(rtty-tu decode "${ours[@]}" --demod "$demod" theirs.wav)" "$1"
    done
}

test_850_hz_shift() {
    both_ways "$TEXT" '--preset wide' '-M 2125 -S 2975 rtty'
}

test_170_hz_shift() {
    both_ways "$TEXT" '--preset ham' '-M 2125 -S 2295 rtty'
}

test_text_telephone() {
    both_ways 'HELLO 123 GA' '--preset tdd --usos on' 'tdd'
}

test_ascii_at_300_baud() {
    both_ways 'Hello, {world} #1' '-M 1270 -S 1070 --baud 300 --code ascii8' '-M 1270 -S 1070 300'
}

# bytes_both_ways PRESET THEIR_OPTION...
bytes_both_ways() {
    local ours=(--preset "$1" --code bytes) byte escapes='' i
    shift
    RANDOM=1
    for ((i = 0; i < 2000; i++)); do
        printf -v byte '\\x%02x' $((RANDOM % 256))
        escapes+=$byte
    done
    printf %b "$escapes" >data
    expect_equal $(($(wc -c <data))) 2000
    rtty-tu send "${ours[@]}" -i data -o ours.wav
    minimodem --rx -q -f ours.wav "$@" | cmp - data
    minimodem --tx -f theirs.wav "$@" <data
    rtty-tu decode "${ours[@]}" theirs.wav | cmp - data
}

test_random_bytes_at_300_baud() {
    bytes_both_ways bell103 300
    bytes_both_ways v21 -M 980 -S 1180 300
}

test_random_bytes_at_1200_baud() {
    bytes_both_ways bell202 1200
    bytes_both_ways v23 -M 1300 -S 2100 1200
}

run_tests
