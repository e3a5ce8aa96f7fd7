#!/bin/bash
# I/Q as each recording program names it and writes it.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"
source "$TESTS/iq.sh"

test_kiwirecorder() {
    local name
    for name in 20260102T030405Z_14080000{,_G0ABC_2}_iq.wav; do
        one_station 12000 cs16 | as_wav 12000 >"$name"
        expect_station 14077000 2026-01-02T03:04:05Z "$name"
    done
}

test_a_kiwis_time_stamped_chunks() {
    local piece
    one_station 12001 cs16 | split -b 2048 -a 3 - piece.
    head -c 10 /dev/zero >stamp
    {
        printf WAVE
        format_chunk 12001
        for piece in piece.*; do
            chunk kiwi stamp
            chunk data "$piece"
        done
    } >body
    chunk RIFF body >20260102T030405Z_7040000_iq.wav
    expect_station 7037000 2026-01-02T03:04:05Z 20260102T030405Z_7040000_iq.wav
    chunk RIFF body | expect_station -3000 now
}

# kiwi_wav PIECE_FILE...: each holds 0.1 s at 8 kHz, and its name ends in its number. A week of GPS
# time ends after the tenth, and the first two stamps are stale, as real ones are.
kiwi_wav() {
    local piece tenths
    {
        printf WAVE
        format_chunk 8000
        for piece; do
            tenths=$((10#${piece#*.}))
            tenths=$((tenths < 2 ? 5000 * tenths : (6047990 + tenths) % 6048000))
            { little_endian 2 0 && little_endian 4 $((tenths / 10)) $((tenths % 10 * 100000000)); } >stamp
            chunk kiwi stamp
            chunk data "$piece"
        done
    } >body
    chunk RIFF body
}

test_a_gap_in_a_kiwis_time_stamps() {
    local name=20260102T030405Z_7040000_iq.wav
    { head -c $((2 * 32000)) /dev/zero && one_station 8000 cs16; } | split -d -b 3200 -a 5 - piece.
    kiwi_wav piece.* >$name
    expect_silent rtty-tu decode --json $name >whole
    rm piece.0001[2-8]
    kiwi_wav piece.* >$name
    expect_note '0.70 s of samples were lost' rtty-tu decode $name
    expect_equal "$(rtty-tu decode -q --json $name)" "$(cat whole)"
    mv piece.00006 piece.99999
    kiwi_wav piece.0000[0-5] piece.99999 piece.0000[7-9] >$name
    expect_contains "$(rtty-tu decode $name 2>&1)" 'jump 2 time(s)'
}

# sdriq_header RATE CENTRE_HZ TIME BITS. The checksum is the one that gzip ends with.
sdriq_header() {
    { little_endian 4 "$1" && little_endian 8 "$2" "$3" && little_endian 4 "$4" 0; } >fields
    cat fields
    gzip <fields | tail -c 8 | head -c 4
}

test_sdrangel_in_its_own_format() {
    mkdir in
    one_station 8000 cs16 >samples
    sdriq_header 8000 14080000 1600000000000 16 | cat - samples >in/a.sdriq
    expect_station 14077000 2020-09-13T12:26:40Z in
    expect_station 14077000 2020-09-13T12:26:40Z --rate 48000 < <(cat in/a.sdriq)
    # An early version's time is in seconds.
    sdriq_header 8000 10489750000 1600000000 24 >wide.sdriq
    sox -t s16 -r 8000 -c 2 samples -t s32 - vol 0.00390625 >>wide.sdriq
    expect_station 10489747000 2020-09-13T12:26:40Z wide.sdriq
    expect_equal "$(rtty-tu tune --json wide.sdriq | jq .peak)" "$(rtty-tu tune --json in/a.sdriq | jq .peak)"
    poke in/a.sdriq 5 '\1'
    expect_error 1 'damaged header' rtty-tu decode in/a.sdriq
    expect_station -3000 null --raw cs16 --rate 8000 in/a.sdriq
}

test_sdrangels_auxi_is_local_time_and_its_name_is_not() {
    local name=rec_2021-03-03T23_36_06_500.wav
    binary_auxi 7075400 >auxi
    one_station 8000 cs16 | as_wav 8000 auxi >$name
    expect_station 7072400 2021-03-03T23:36:06Z $name
}

test_airspyhf_names_its_files_by_local_time() {
    local winter=AirSpy_20260102_030405Z_14080kHz_IQ.wav summer=AirSpy_20260702_030405Z_14080kHz_IQ.wav
    one_station 8000 cs16 | as_wav 8000 | tee $winter >$summer
    export TZ=EST5EDT,M3.2.0,M11.1.0
    expect_station 14077000 2026-01-02T08:04:05Z $winter
    expect_station 14077000 2026-07-02T07:04:05Z $summer
    expect_note 'set TZ' rtty-tu decode --timestamps $winter
    expect_silent rtty-tu decode $winter >/dev/null
}

test_sdr_sharp() {
    local name
    for name in SDRSharp_20190521_170204Z_{14080000Hz,14080kHz}_IQ.wav; do
        one_station 62500 cs16 | as_wav 62500 >"$name"
        expect_station 14077000 2019-05-21T17:02:04Z "$name"
    done
}

test_hdsdr_and_sdruno_by_name_and_by_auxi() {
    local name
    binary_auxi 7075400 >auxi
    for name in HDSDR_20200908_233405Z_7075kHz_RF.wav SDRuno_20200908_233405Z_7075kHz.wav; do
        one_station 48000 cs16 | as_wav 48000 >"$name"
        expect_station 7072000 2020-09-08T23:34:05Z "$name"
        one_station 48000 cs16 | as_wav 48000 auxi >"$name"
        expect_station 7072400 2021-03-04T05:06:07Z "$name"
    done
    expect_station 7072400 2021-03-04T05:06:07Z < <(cat "$name")
}

test_sdr_console() {
    local encoding
    for encoding in UTF-8 UTF-16LE UTF-16; do
        iconv -t $encoding >auxi <<<'<?xml version="1.0"?><SDR-XML-Root><Definition
            RadioCenterFreq="21080000" UTCSeconds="1600000000"/></SDR-XML-Root>'
        one_station 16000 cs16 | as_wav 16000 auxi >console.wav
        expect_station 21077000 2020-09-13T12:26:40Z console.wav
    done
}

test_sdrconnect_as_rf64() {
    local size name=SDRconnect_IQ_20250214_122829_14080000HZ.wav
    one_station 96000 cs16 >samples
    size=$(stat -c %s samples)
    {
        printf 'RF64\xff\xff\xff\xffWAVEds64\x1c\0\0\0'
        little_endian 8 $((size + 72)) "$size" $((size / 4))
        little_endian 4 0
        format_chunk 96000
        printf 'data\xff\xff\xff\xff'
        cat samples
    } >$name
    expect_station 14077000 2025-02-14T12:28:29Z $name
    # The same under the ITU's name, whose header is believed over --rate like any other.
    poke $name 0 BW64
    expect_station 14077000 2025-02-14T12:28:29Z --rate 8000 $name
}

test_sdr_plus_plus() {
    local name=baseband_14080000Hz_13-14-15_28-02-2024.wav
    one_station 8000 cs16 | as_wav 8000 >$name
    TZ=UTC0 expect_station 14077000 2024-02-28T13:14:15Z $name
    TZ=UTC0 expect_note 'local time' rtty-tu decode --timestamps $name
    TZ=CET-1 expect_station 14077000 2024-02-28T12:14:15Z $name
    TZ=CET-1 expect_note 'set TZ' rtty-tu decode --timestamps $name
    rtty-tu send --channels 2 -o "audio${name#baseband}" "$TEXT"
    expect_equal "$(rtty-tu decode --json audio_* | jq -c '[.frequency, .text]')" "[null,\"$TEXT\\n\"]"
}

test_gqrx() {
    one_station 96000 cf32 >gqrx_20240229_235950_14080000_96000_fc.raw
    expect_station 14077000 2024-02-29T23:59:50Z gqrx_*
}

test_rtl_sdr() {
    one_station 250000 cu8 | expect_station 14077000 now --raw cu8 --rate 250000 --centre 14.08M
    iq-stations 3200000 cu8 1234567 -20 "$TEXT" |
        expect_station 15314567 now --raw cu8 --rate 3200000 --centre 14080k
}

test_airspyhf_rx() {
    one_station 768000 cf32 | expect_station -3000 now --raw cf32 --rate 768000
}

test_sigmf() {
    local pair
    for pair in cf32_le:cf32 ci16_le:cs16 ci8:cs8 cu8:cu8; do
        sigmf_meta "${pair%:*}" 24000.0 >x.sigmf-meta
        one_station 24000 "${pair#*:}" >x.sigmf-data
        expect_station 14077000 2026-01-02T03:04:05Z x.sigmf-data
    done
    sigmf_meta ci16_be 24000 >x.sigmf-meta
    one_station 24000 cs16 | dd conv=swab status=none >x.sigmf-data
    expect_station 14077000 2026-01-02T03:04:05Z x.sigmf-meta
}

# sigmf_of_dataset NAME: it is the second part of a recording, between a header and a trailer.
sigmf_of_dataset() {
    sigmf_meta ci16_le 8000 | jq --arg name "$1" '
        .global += {"core:dataset": $name, "core:offset": 480000, "core:trailing_bytes": 400000} |
        .captures[0] += {"core:sample_start": 480000, "core:header_bytes": 7}'
}

test_sigmf_with_a_dataset_and_an_offset() {
    mkdir in
    sigmf_of_dataset band.dat >in/x.sigmf-meta
    {
        printf 'HEADER:'
        one_station 8000 cs16
        { iq-stations 8000 cs16 -3000 -20 "$OTHER" && cat /dev/zero; } | head -c 400000 || true
    } >in/band.dat
    expect_station 14077000 2026-01-02T03:04:05Z in/x.sigmf-meta
    jq '.captures[0]["core:sample_start"] = 0' in/x.sigmf-meta >in/relative.sigmf-meta
    expect_station 14077000 2026-01-02T03:04:05Z in/relative.sigmf-meta
    jq '.captures += [{"core:sample_start": 488000, "core:datetime": "2026-01-02T03:09:00Z"}]' \
        in/x.sigmf-meta >in/paused.sigmf-meta
    expect_note 'jump 1 time(s)' rtty-tu decode in/paused.sigmf-meta
    sigmf_of_dataset ../in/band.dat >in/x.sigmf-meta
    expect_error 1 'same folder' rtty-tu decode in/x.sigmf-meta
}

test_no_file_of_a_sigmf_recording_is_written_on() {
    local line
    sigmf_meta rf32_le 8000 >k.sigmf-meta
    jq '.global["core:dataset"] = "k.raw"' k.sigmf-meta >other.sigmf-meta
    rtty-tu cw --raw f32 --rate 8000 -o k.sigmf-data PARIS
    cp k.sigmf-data k.raw
    cksum k.* >before
    for line in {tape,repeat}' --raw f32 -o '{'k.sigmf-data k','k.raw other'}.sigmf-meta \
        'tape --raw f32 --rate 8000 -o k.sigmf-meta k.sigmf-data' \
        'keyer --script /dev/null --mix k.sigmf-meta --raw f32 -o k.sigmf-data' \
        'keyer --script /dev/null --mix k.sigmf-data -o out.wav --save k.sigmf-meta' \
        {decode,tune,'skim --dial 7M','tape --print text'}' k.sigmf-meta >>k.sigmf-data'; do
        expect_error 2 'both input and output' timeout 20 sh -c "rtty-tu $line"
    done
    cksum k.* | cmp - before
}

test_sigmf_that_cannot_be_used() {
    one_station 8000 cs16 >x.sigmf-data
    expect_error 1 x.sigmf-meta rtty-tu decode x.sigmf-data
    expect_station -3000 null --raw cs16 --rate 8000 x.sigmf-data
    sigmf_meta ci16_le 8000 | head -c 70 >x.sigmf-meta
    expect_error 1 'not JSON' rtty-tu decode x.sigmf-data
    sigmf_meta ci12_le 8000 >x.sigmf-meta
    expect_error 1 core:datatype rtty-tu decode x.sigmf-data
    echo '{"global": {"core:datatype": "ci16_le"}}' >x.sigmf-meta
    expect_error 1 --rate rtty-tu decode x.sigmf-data
    expect_station -3000 null --rate 8000 x.sigmf-data
    sigmf_meta ci16_le 8000 ', {"core:sample_start": 30000, "core:frequency": 7e6}' >x.sigmf-meta
    expect_error 1 'another centre' rtty-tu decode x.sigmf-data
    expect_station 6997000 2026-01-02T03:04:05Z --centre 7M x.sigmf-data
    tar -cf x.sigmf x.sigmf-*
    expect_error 1 'tar -xf' rtty-tu decode x.sigmf
}

run_tests
