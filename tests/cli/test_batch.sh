#!/bin/bash
# Many recordings at once.
source "$(dirname "$0")/common.sh"

decode() { rtty-tu decode --preset ham "$@"; }

# record FILE TEXT
record() {
    mkdir -p "$(dirname "$1")"
    rtty-tu send --preset ham --rate 8000 -o "$1" "$2"
}

test_text_comes_in_the_order_given() {
    record long.wav "$(printf 'RY%.0s' {1..2000})"
    for n in {1..12}; do record "$n.wav" "FILE $n"; done
    for file in long {12..1}; do decode "$file.wav"; done >expected
    expect_equal "$(tail -n 1 expected)" 'FILE 1'
    for jobs in 1 2 8; do
        expect_silent decode -j $jobs long.wav {12..1}.wav | cmp - expected
    done
    expect_equal "$(decode 1.wav - 3.wav <2.wav | xargs)" 'FILE 1 FILE 2 FILE 3'
}

test_more_files_than_may_wait_at_once() {
    rtty-tu send --preset ham --rate 8000 --lead 100 --tail 0 -o a.wav RYRYRY
    local files
    mapfile -t files < <(yes a.wav | head -n 1100)
    expect_equal "$(decode --demod classic -j 3 "${files[@]}" | uniq -c | xargs)" '1100 RYRYRY'
}

test_a_bad_file_is_named_and_the_rest_go_on() {
    record a.wav FIRST
    record c.wav THIRD
    echo 'not audio at all' >b.wav
    expect_error 1 b.wav decode a.wav b.wav c.wav
    expect_equal "$(decode a.wav b.wav absent.wav c.wav 2>&1 | cut -c1-20 | tr '\n' /)" \
        'FIRST/rtty-tu: b.wav is in/rtty-tu: cannot read/THIRD/'
    expect_contains "$(decode -v a.wav b.wav c.wav 2>&1)" '2 copied, 0 with no signal, 1 failed'
}

test_folders_are_searched_in_order() {
    record tapes/b/x.flac SECOND
    record tapes/a.WAV FIRST
    record tapes/c.wav THIRD
    record tapes/.hidden.wav HIDDEN
    echo notes >tapes/README
    ln -s .. tapes/b/loop
    expect_equal "$(expect_silent decode tapes/ | xargs)" 'FIRST SECOND THIRD'
    expect_equal "$(decode --json tapes | jq -r .file | xargs)" 'tapes/a.WAV tapes/b/x.flac tapes/c.wav'
    mkdir empty
    expect_error 1 'holds no files' decode empty
}

test_equal_names_do_not_collide() {
    record work/1953/x.wav FIRST
    record work/1954/x.wav SECOND
    record work/1954/x.flac THIRD
    record x.wav OUTSIDE
    local outside
    outside=$(pwd -P)
    cd work || fail 'no folder'
    expect_equal "$(expect_silent decode --out-dir text/new 1953 ./1954 ../x.wav)" ''
    expect_equal "$(cat text/new/{1953/x.wav,1954/x.wav,1954/x.flac,"$outside"/x.wav}.txt | xargs)" \
        'FIRST SECOND THIRD OUTSIDE'
    expect_equal "$(find text -type f | wc -l)" 4
    record "./$outside/x.wav" CLASH
    expect_error 2 'share one text file' decode --out-dir text ../x.wav "./$outside/x.wav"
}

test_a_text_file_is_whole_or_absent() {
    record a.wav "$(printf 'RY%.0s' {1..700})"
    echo 'not audio at all' >b.wav
    mkdir text
    echo old >text/a.wav.txt
    (
        ulimit -f 1
        expect_error 1 'cannot write text/a.wav.txt' decode --out-dir text a.wav
    )
    expect_error 1 b.wav decode --out-dir text b.wav
    expect_equal "$(find text -type f) $(cat text/a.wav.txt)" 'text/a.wav.txt old'
}

test_an_interrupted_file_leaves_no_text_file() {
    record a.wav 'CQ CQ CQ DE N0CALL'
    mkfifo slow.wav
    rtty-tu decode --preset ham -j 2 --out-dir text slow.wav a.wav &
    local pid=$! status=0
    exec 3>slow.wav
    cat a.wav >&3
    wait_until 20 test -e text/a.wav.txt
    kill -TERM $pid
    wait $pid || status=$?
    expect_equal "$status $(find text -type f)" '143 text/a.wav.txt'
}

test_a_terminal_gets_a_bar_and_a_summary() {
    record a.wav "$(printf 'RY%.0s' {1..1000})"
    local screen
    screen=$(on_terminal 'rtty-tu decode --preset ham -j 1 --out-dir text a.wav a.wav a.wav')
    expect_contains "$screen" '/3 files'
    expect_contains "$screen" '3 of 3 files: 3 copied'
}

run_tests
