# shellcheck shell=bash
# For tests of I/Q: simulated stations, and the headers that recorders put before them.

TEXT='CQ CQ DE N0CALL N0CALL K'
OTHER='RYRY TEST DE W1AW W1AW AR'
THIRD='QRZ QRZ DE K9XYZ K9XYZ BK'

# little_endian BYTES NUMBER...
little_endian() {
    local number i escapes=
    for number in "${@:2}"; do
        for ((i = 0; i < $1; i++)); do
            printf -v escapes '%s\\x%02x' "$escapes" $((number >> 8 * i & 255))
        done
    done
    printf %b "$escapes"
}

# chunk NAME FILE
chunk() {
    local size
    size=$(stat -c %s "$2")
    printf %s "$1"
    little_endian 4 "$size"
    cat "$2"
    head -c $((size % 2)) /dev/zero
}

# format_chunk RATE: for two channels of s16.
format_chunk() {
    printf 'fmt '
    little_endian 4 16 $((2 << 16 | 1)) "$1" $((4 * $1)) $((16 << 16 | 4))
}

# as_wav RATE [AUXI_FILE]: two channels of s16 on standard input become a WAV.
as_wav() {
    cat >samples
    {
        printf WAVE
        format_chunk "$1"
        [[ -z ${2:-} ]] || chunk auxi "$2"
        chunk data samples
    } >body
    chunk RIFF body
}

# one_station RATE FORMAT: its mark is 3 kHz below the centre.
one_station() {
    iq-stations "$1" "$2" -3000 -20 "$TEXT"
}

three_stations() {
    iq-stations 48000 cs16 -15000 -26 "$OTHER" 9000 -14 "$TEXT" 20500 -30 "$THIRD" | as_wav 48000
}

# binary_auxi CENTRE_HZ: it began on 2021-03-04 at 05:06:07.
binary_auxi() {
    little_endian 2 2021 3 4 4 5 6 7 0 2021 3 4 4 5 7 0 0
    little_endian 4 "$1"
    head -c 128 /dev/zero
}

# sigmf_meta DATATYPE RATE [MORE_CAPTURES]
sigmf_meta() {
    printf '{"global": {"core:datatype": "%s", "core:sample_rate": %s, "core:version": "1.0.0"},
        "captures": [{"core:sample_start": 0, "core:frequency": 1.408e7,
        "core:datetime": "2026-01-02T03:04:05.1Z"}%s], "annotations": []}\n' "$1" "$2" "${3:-}"
}

# expect_station MARK_HZ UTC DECODE_OPTION...: TEXT is all that is copied. UTC may be "null", or "now".
expect_station() {
    rtty-tu decode -q --json --timestamps "${@:3}" >lines
    expect_equal "$(jq -j .text lines)" "$TEXT"
    expect_between "$(jq .frequency lines)" $(($1 - 5)) $(($1 + 5))
    [[ $2 == now ]] || expect_equal "$(jq -r .utc lines)" "$2"
}
