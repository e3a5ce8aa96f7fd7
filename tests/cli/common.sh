# shellcheck shell=bash
# Sourced by every command-line test. A test defines functions named test_* and ends with
# run_tests, which runs each in an empty folder of its own and fails if any of them does.
# `bash tests/cli/test_NAME.sh test_one` runs one. The program is on PATH as rtty-tu.

TESTS=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
ROOT=$(cd "$TESTS/../.." && pwd)
RTTY_TU=$(realpath "${RTTY_TU:-$ROOT/build/rtty-tu}")
RTTY_TOOLS=${RTTY_TOOLS:-$(dirname "$RTTY_TU")/tests}
PATH=$(dirname "$RTTY_TU"):$RTTY_TOOLS:$PATH
CHOSEN_TESTS=("$@")
export RTTY_TU RTTY_TOOLS LC_ALL=C.UTF-8 XDG_CONFIG_HOME=/nonexistent
# A sanitizer's finding must not pass for the program's own status 1.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1
export LSAN_OPTIONS=suppressions=$TESTS/leaks.supp:print_suppressions=0

fail() {
    echo "failed: $*" >&2
    exit 1
}

# expect_equal ACTUAL EXPECTED
expect_equal() {
    [[ $1 == "$2" ]] || fail "expected '$2', got '$1'"
}

# expect_contains TEXT PART
expect_contains() {
    [[ $1 == *"$2"* ]] || fail "expected '$2' within '$1'"
}

# expect_between NUMBER LOW HIGH
expect_between() {
    awk -v n="$1" -v low="$2" -v high="$3" \
        'BEGIN { exit !(n ~ /^[-+]?[.0-9]/ && n + 0 >= low && n + 0 <= high) }' ||
        fail "expected $2 to $3, got '$1'"
}

# expect_error STATUS PART COMMAND...: it exits so, with one line on stderr that holds PART.
expect_error() {
    local wanted=$1 part=$2 status=0 said
    shift 2
    said=$("$@" 2>&1 >/dev/null) || status=$?
    [[ $status == "$wanted" ]] || fail "'$*' exited with $status, not $wanted: $said"
    [[ $said != *$'\n'* ]] || fail "'$*' said more than one line: $said"
    expect_contains "$said" "$part"
}

# wait_until SECONDS COMMAND...
wait_until() {
    local deadline=$((SECONDS + $1 + 1))
    shift
    until "$@"; do
        ((SECONDS < deadline)) || fail "timed out waiting for: $*"
        sleep 0.05
    done
}

# expect_silent COMMAND...: it succeeds with nothing on stderr. Its stdout passes through.
expect_silent() {
    local said
    { said=$("$@" 2>&1 >&3); } 3>&1 || fail "'$*' exited with $?: $said"
    [[ -z $said ]] || fail "'$*' said: $said"
}

# expect_note PART COMMAND...: it succeeds, with one line on stderr that holds PART.
expect_note() {
    expect_error 0 "$@"
}

# on_terminal COMMAND_LINE: prints all that the line writes to a terminal.
on_terminal() {
    TERM=xterm NO_COLOR='' script -qec "$1" /dev/null
}

# under_memory_cap COMMAND...: a sanitizer needs terabytes of address space, and an emulator
# takes most of the cap for itself, so those go uncapped.
under_memory_cap() (
    is_sanitized || [[ -n ${RTTY_EMULATED:-} ]] || ulimit -v $((256 * 1024))
    exec "$@"
)

# make_stalled_pipe NAME: a full pipe that this shell holds open and does not read, on $STALLED_PIPE.
make_stalled_pipe() {
    mkfifo "$1"
    exec {STALLED_PIPE}<>"$1"
    export STALLED_PIPE
    dd if=/dev/zero of="$1" oflag=nonblock bs=4096 status=none 2>/dev/null || true
}

# poke FILE OFFSET BYTES: overwrites part of a file with printf escapes.
poke() {
    printf %b "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

# block_with PAGE TEXT: the block of shell commands in that page that holds the text.
block_with() {
    awk -v text="$2" '/^```/ { if (index(block, text)) printf "%s", block
            block = ""; inside = $0 == "```sh"; next }
        inside { block = block $0 "\n" }' "$ROOT/$1" | grep .
}

is_sanitized() {
    grep -q __asan_init "$RTTY_TU"
}

# Call first in a test_live_*.sh: starts it again with a sound card that hears what it plays.
use_audio_loop() {
    [[ -n ${AUDIO_LOOP_PID:-} ]] || exec "$TESTS/audio-loop" bash "$0" "${CHOSEN_TESTS[@]}"
}

end_background_jobs() {
    local job
    for job in $(jobs -p); do
        kill "$job" 2>/dev/null || true
    done
}

run_tests() {
    local scratch name status failures=0 names=("${CHOSEN_TESTS[@]}")
    ((${#names[@]})) || mapfile -t names < <(compgen -A function test_)
    ((${#names[@]})) || fail "there are no tests"
    scratch=$(mktemp -d)
    set +e
    for name in "${names[@]}"; do
        mkdir "$scratch/$name"
        (
            set -eEuo pipefail
            trap '((BASH_SUBSHELL > 1)) || echo "failed: line $LINENO: $BASH_COMMAND" >&2' ERR
            trap end_background_jobs EXIT
            cd "$scratch/$name"
            export XDG_CONFIG_HOME=$PWD/config XDG_STATE_HOME=$PWD/state XDG_DATA_HOME=$PWD/data
            "$name"
        ) </dev/null
        status=$?
        if ((status == 0)); then
            echo "ok      $name"
        else
            echo "FAILED  $name"
            failures=$((failures + 1))
        fi
        rm -rf "${scratch:?}/$name"
    done
    rmdir "$scratch"
    ((failures == 0))
}
