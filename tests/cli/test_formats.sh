#!/bin/bash
# Any ordinary audio gives the same text as a file and through a pipe.
source "$(dirname "$0")/common.sh"

TEXT='RYRY CQ DE N0CALL 599 K'
decode() { rtty-tu decode --preset ham "$@"; }
record() { rtty-tu send --preset ham -o a.wav "$@" "$TEXT"; }

# copies FILE [OPTION...]
copies() {
    local file=$1
    shift
    expect_equal "$file: $(decode "$@" "$file" 2>&1)" "$file: $TEXT"
    expect_equal "$file piped: $(decode "$@" < <(cat "$file") 2>&1)" "$file piped: $TEXT"
}

test_sample_formats_and_byte_orders() {
    record
    local form
    for form in '-b 8' '-b 24' '-b 32' '-e float' '-e float -b 64' '-e mu-law' '-e a-law' \
        '-e ima-adpcm' '-e ms-adpcm' '-B' '-B -b 24' '-c 6'; do
        # shellcheck disable=SC2086
        sox a.wav $form "b${form// /}.wav"
        copies "b${form// /}.wav"
    done
}

test_sample_rates() {
    record
    for rate in 8000 11025 12000 44100 96000 192000; do
        sox a.wav -r $rate $rate.wav
        copies $rate.wav
    done
}

test_containers_whole_and_as_sox_streams_them() {
    record
    for type in aiff aifc au caf w64 flac ogg; do
        sox -V1 a.wav -b 24 whole.$type
        copies whole.$type
        sox -V1 a.wav -b 24 -t $type - | cat >streamed.$type
        copies streamed.$type
    done
    for type in sph voc sds; do
        sox a.wav a.$type
        copies a.$type
    done
}

test_formats_that_we_write() {
    for type in wav flac ogg opus mp3 aiff au caf w64 rf64; do
        rtty-tu send --preset ham -o a.$type "$TEXT"
        copies a.$type
    done
    expect_equal "$(soxi -t a.flac) $(soxi -t a.ogg) $(soxi -t a.aiff)" "flac vorbis aiff"
    expect_error 2 .wav rtty-tu send -o a.xyz RY
    [[ ! -e a.xyz ]]
}

test_headerless_audio() {
    record
    sox a.wav -r 24000 -t s16 rtl_fm.raw
    copies rtl_fm.raw --rate 24000
    sox a.wav -t f32 csdr.raw
    copies csdr.raw --raw f32 --rate 48000
    sox a.wav -r 44100 -c 2 -t s16 parec.raw
    copies parec.raw --raw s16 --rate 44100 --channels 2
    for raw in u8 s16 s24 s32 f32; do
        rtty-tu send --preset ham --raw $raw --rate 8000 "$TEXT" >ours.$raw
        sox -t $raw -r 8000 -c 1 ours.$raw theirs.wav
        copies theirs.wav
        copies ours.$raw --raw $raw --rate 8000
    done
    expect_equal "$(dd if=parec.raw bs=333 status=none | decode --rate 44100 --channels 2)" "$TEXT"
    expect_error 1 '--raw, --rate and --channels' decode rtl_fm.raw
    expect_note 'give --rate' decode --raw f32 csdr.raw
}

test_a_header_is_believed_over_the_options() {
    record
    copies a.wav --rate 8000 --raw f32
}

test_headerless_audio_that_starts_like_an_mp3() {
    record
    for start in '\xff\xfb\x10\x00' '\xff\xff\x10\x00'; do
        { printf %b "$start" && tail -c +45 a.wav; } >a.raw
        expect_error 1 --raw decode a.raw
        copies a.raw --rate 48000
    done
}

test_false_data_sizes() {
    for raw in s16 u8 s24; do
        record --raw $raw
        for size in '\0\0\0\0' '\0\xf0\xff\x7f' '\0\0\0\x80' '\xff\xff\xff\xff' '\x01\0\x01\0'; do
            poke a.wav 40 "$size"
            copies a.wav
        done
    done
}

test_a_chunk_after_the_audio_is_not_audio() {
    record
    rtty-tu send --preset ham --raw s16 NOT AUDIO >hidden.raw
    { cat a.wav && printf 'LIST\x00\x00\x04\x00' && cat hidden.raw; } >b.wav
    copies b.wav
}

test_a_long_chunk_before_the_audio() {
    record
    { head -c 36 a.wav && printf 'JUNK\xd1\xfb\x01\x00' && head -c 130002 /dev/zero &&
        tail -c +37 a.wav; } >b.wav
    copies b.wav
}

test_joined_files() {
    record
    expect_equal "$(cat a.wav a.wav | decode | grep -o N0CALL | wc -l)" 2
    sox a.wav -r 8000 b.wav
    cat a.wav b.wav >c.wav
    expect_error 1 'separate files' decode c.wav
    rtty-tu send --preset ham -o a.mp3 "$TEXT"
    cat a.mp3 a.mp3 a.mp3 >b.mp3
    expect_note 'not read' decode b.mp3
}

test_damage_gets_our_words_and_no_hang() {
    rtty-tu send --preset ham -o a.mp3 "$TEXT"
    poke a.mp3 3000 "$(printf '\\xfe%.0s' {1..600})"
    expect_equal "$(decode a.mp3 2>&1 >/dev/null | grep -vc '^rtty-tu: ')" 0
    record
    sox a.wav a.8svx
    timeout 20 rtty-tu decode < <(head -c 1000 a.8svx) 2>said
    [[ $(cat said) == *'no signal'*'cut short'* && $(wc -l <said) == 2 ]]
    mkdir .AppleDouble
    expect_error 1 'no format' decode < <(seq 1000)
}

test_audio_that_is_cut_short_gets_a_note() {
    record --rate 8000
    sox a.wav -e ima-adpcm a.adpcm.wav
    rtty-tu send --preset ham -o a.ogg "$TEXT" # at this rate, so as to fill several pages
    for type in opus flac mp3 aiff au caf rf64 w64; do
        rtty-tu send --preset ham --rate 8000 -o a.$type "$TEXT"
    done
    ogg-flac <a.flac >a.oga
    for file in a.*; do
        head -c $(($(wc -c <"$file") * 9 / 10)) "$file" >"short.$file"
        expect_note 'cut short' decode "short.$file"
        expect_note 'cut short' decode < <(cat "short.$file")
        expect_contains "$(decode -q "short.$file")" 'RYRY CQ'
    done
}

test_a_kiwisdr_s_many_data_chunks() {
    record --rate 12000
    tail -c +45 a.wav | head -c $((($(wc -c <a.wav) - 44) / 2048 * 2048)) | split -b 2048 - piece.
    head -c 36 a.wav >kiwi.wav
    for piece in piece.*; do
        printf 'kiwi\x0a\0\0\0\1\2\3\4\5\6\7\1\2\3data\0\x08\0\0' && cat "$piece"
    done >>kiwi.wav
    copies kiwi.wav
    poke kiwi.wav 4 '\0\0\0\0'
    copies kiwi.wav
    poke kiwi.wav 4 '\0\0\x10\0'
    expect_note 'cut short' decode kiwi.wav
}

test_an_mp3_stream_joined_in_mid_frame() {
    for rate in 8000 22050 44100; do
        rtty-tu send --preset ham --rate $rate --lead 2000 -o a.mp3 "$TEXT"
        tail -c +1500 a.mp3 >joined.mp3
        copies joined.mp3
    done
}

test_a_caf_of_unknown_size() {
    record
    for form in '-b 16' '-e float' '-e mu-law'; do
        # shellcheck disable=SC2086
        sox a.wav $form a.caf
        poke a.caf $(($(grep -abo -m1 data a.caf | sed 's/:.*//; 1!d') + 4)) "$(printf '\\xff%.0s' {1..8})"
        copies a.caf
    done
}

test_ogg_flac() {
    record
    sox a.wav -t flac - | ogg-flac >a.oga
    copies a.oga
}

test_a_telephone_exchange_s_files_are_known_by_name() {
    record
    mkdir spool
    sox a.wav -r 8000 -t ul spool/a.ulaw
    sox a.wav -r 8000 -t al spool/a.ALAW
    sox a.wav -r 8000 -t s16 spool/a.sln
    sox a.wav -r 16000 -t s16 spool/a.sln16
    printf 'rate = 44100\nchannels = 2\n' >card
    expect_equal "$(expect_silent decode --config card spool | grep -cx "$TEXT")" 4
    sox a.wav -r 16000 -t ul wide.ulaw
    expect_equal "$(decode --rate 16000 wide.ulaw)" "$TEXT"
    cp a.wav headed.ulaw
    copies headed.ulaw
}

test_stereo_sides() {
    record
    sox a.wav right.wav remix 0 1
    copies right.wav
    copies right.wav --channel right
    expect_note 'no signal' decode --channel left right.wav
    sox a.wav opposed.wav remix 1 1v-1
    copies opposed.wav
    expect_error 2 'no channel 3' decode --channel 3 right.wav
}

test_what_cannot_be_read_names_the_cure() {
    { printf '\0\0\0\x1cftypM4A ' && head -c 4000 /dev/zero; } >a.m4a
    expect_error 1 "ffmpeg -i 'a.m4a'" decode a.m4a
    expect_error 1 "ffmpeg -i 'a.m4a'" decode --rate 8000 a.m4a
    : >empty.wav
    expect_error 1 empty decode empty.wav
    expect_error 1 'check the name' decode absent.wav
    record
    head -c 30 a.wav >short.wav
    expect_error 1 'cut short' decode short.wav
    sox a.wav a.flac
    head -c 60000 a.flac >short.flac
    expect_note 'cut short' decode short.flac
}

run_tests
