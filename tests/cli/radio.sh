# shellcheck shell=bash
# For tests that key a radio: Hamlib's dummy behind a rigctld of the test's own, and the
# recording serial port of tests/support/recording_port.h.

is_listening() {
    (exec 3<>"/dev/tcp/127.0.0.1/$1") 2>/dev/null
}

# start_rigctld [PORT [ARGUMENT...]]: sets RIG_PORT, RIG_PID, and RIG to the value for --ptt.
start_rigctld() {
    RIG_PORT=${1:-$(free-port)}
    RIG=rigctld:127.0.0.1:$RIG_PORT
    shift || true
    (($#)) || set -- -P RIG
    rigctld -m 1 "$@" -T 127.0.0.1 -t "$RIG_PORT" >rigctld.log 2>&1 &
    RIG_PID=$!
    export RIG RIG_PID
    wait_until 20 is_listening "$RIG_PORT"
    kill -0 "$RIG_PID"
}

# ptt_is 0|1 [PORT]. rigctld sometimes drops a client that arrives just as another leaves.
ptt_is() {
    local state=
    for _ in 1 2 3; do
        { echo t >&3 && read -r -t 5 state <&3; } 2>/dev/null 3<>"/dev/tcp/127.0.0.1/${2:-$RIG_PORT}" &&
            break
    done
    [[ $state == "$1" ]]
}

# start_pretend_radio ID: sets CONTROL to its port. It writes the orders that key it to radio.out.
start_pretend_radio() {
    pretend-radio "$1" >radio.out &
    wait_until 10 test -s radio.out
    CONTROL=$(head -1 radio.out)
    export CONTROL
}

skip_without_hamlib() {
    if [[ $(rtty-tu send --config none --device default --ptt hamlib:999999:x RY 2>&1) == *"build has no Hamlib"* ]]; then
        echo "skipped: this build has no Hamlib"
        exit 0
    fi
}

# Run the program as rtty-tu-recorded, with $PORT for its serial device.
use_recording_port() {
    export PORT=/dev/ptmx RTTY_PORT_LOG=$PWD/port.log RTTY_PORT_INPUTS=$PWD/port.inputs
    export RTTY_PORT_UNPLUGGED=$PWD/port.unplugged RTTY_PORT_TYPING=$PWD/port.typing
    : >"$RTTY_PORT_LOG"
}

# edges LINE: prints "SECONDS LEVEL" for the line's first level and each change of it.
edges() {
    awk -v line="$1" '$2 == line && (!seen++ || $3 != level) { print $1, level = $3 }' "$RTTY_PORT_LOG"
}

# levels LINE: the same levels as one word, such as 010.
levels() {
    edges "$1" | awk '{ printf "%s", $2 }'
}

# levels_are LINE WORD
levels_are() {
    [[ $(levels "$1") == "$2" ]]
}

has_ended() {
    [[ $(ps -o stat= -p "$1" || true) != [^Z]* ]]
}

seconds_since() {
    awk -v from="$1" -v to="$EPOCHREALTIME" 'BEGIN { print to - from }'
}
