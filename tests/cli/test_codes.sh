#!/bin/bash
# Bytes, Cyrillic, pictures and bells, through send and decode.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

MODEM=(--preset bell202 --code bytes)

test_bytes_are_not_read_as_text() {
    printf '\xff\xfe\xc4\xe0\xe0\xe0\xe0\r\r\n\t\0\033[2J\x1a%0100d' 7 >data
    expect_silent rtty-tu send "${MODEM[@]}" -i data -o data.wav
    rtty-tu decode "${MODEM[@]}" data.wav | cmp - data
    rtty-tu decode -q "${MODEM[@]}" --out-dir out data.wav
    cmp out/* data
}

test_bytes_are_harmless_on_a_terminal() {
    printf 'A\033[2J\a\xc2\x9b\xffB' | rtty-tu send "${MODEM[@]}" -o data.wav
    expect_equal "$(on_terminal "rtty-tu decode ${MODEM[*]} data.wav")" $'A␛[2J␇��B\r'
}

test_json_holds_the_exact_bytes() {
    printf 'A\r\n\0\xc3' | rtty-tu send "${MODEM[@]}" -o data.wav
    expect_equal "$(rtty-tu decode "${MODEM[@]}" --json data.wav | jq -j .hex)" 410d0a00c3
}

test_one_tone_keeps_a_modems_polarity() {
    rtty-tu send --preset bell103 --mark 2225 -o answer.wav Hello
    expect_equal "$(rtty-tu decode -M 2225 -S 2025 --baud 300 --code ascii8 answer.wav)" Hello
}

test_options_that_would_alter_exact_output_are_refused() {
    rtty-tu send -o a.wav A
    expect_error 2 "add --json" rtty-tu decode --code bytes --timestamps a.wav
    expect_error 2 "add --json" rtty-tu decode --verbatim --all a.wav
    expect_error 2 "leave out --columns" rtty-tu send --verbatim --columns 40 -o b.wav A
    expect_error 2 "leave out --columns" rtty-tu send --code bytes --crlf off -o b.wav A
}

# two_overs SEND_OPTION...: as raw samples, and then silence that never ends.
two_overs() {
    local text
    for text in FIRST SECOND; do
        rtty-tu send "$@" --raw s16 --rate 8000 -o - "$text"
        head -c 80000 /dev/zero
    done
    cat /dev/zero
}

test_once_ends_after_the_first_transmission() {
    local once=(timeout 60 rtty-tu decode --once --raw s16 --rate 8000)
    "${once[@]}" --preset ham >text < <(two_overs --preset ham 2>/dev/null)
    "${once[@]}" "${MODEM[@]}" >data < <(two_overs "${MODEM[@]}" 2>/dev/null)
    cmp text <(echo FIRST)
    cmp data <(printf FIRST)
}

test_cyrillic_goes_both_ways() {
    local demod
    expect_silent rtty-tu send --code mtk2 -o ru.wav $'Ещё 25 чашек, de UA3: мои\xcc\x86 объём'
    for demod in classic sequence; do
        expect_equal "$(rtty-tu decode -q --code mtk2 --demod $demod ru.wav)" \
            'ЕЩЕ 25 4АШЕК, DE UA3: МОЙ ОБЬЕМ'
    done
}

test_a_picture_keeps_its_overprinting() {
    local code
    printf 'MMM  MMM\rWWW  XXX\r\r\n\n%080d\r\n\a\a' 0 >picture
    for code in us ita2 ascii8; do
        rtty-tu send --preset ham75 --code $code --verbatim -i picture -o picture.wav
        rtty-tu decode --preset ham75 --code $code --verbatim picture.wav | cmp - picture
    done
}

test_a_bell_shows_in_json_and_not_in_text() {
    printf 'A\aB\nC\n\a\a' | rtty-tu send --preset ham -o bell.wav
    rtty-tu decode --preset ham bell.wav | cmp - <(printf 'AB\nC\n')
    expect_equal "$(rtty-tu decode --preset ham --json bell.wav | jq -c '[.bells, .text]')" \
        $'[1,"AB\\n"]\n[null,"C\\n"]\n[2,""]'
}

test_a_gap_between_a_text_telephones_keys_is_no_line_end() {
    rtty-tu send --preset tdd --rate 8000 -o first.wav HEL
    rtty-tu send --preset tdd --rate 8000 -o second.wav LO
    sox first.wav gap.wav pad 0 15
    sox gap.wav second.wav call.wav
    expect_equal "$(rtty-tu decode --preset tdd call.wav)" HELLO
    expect_equal "$(rtty-tu decode -q call.wav)" HELLO
}

run_tests
