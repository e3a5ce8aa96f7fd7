# shellcheck shell=bash
# For tests that run term. They need tmux.sh too.

# open_term NAME OPTION...: the shell around it keeps its status and the terminal's modes.
open_term() {
    local name=$1
    shift
    # shellcheck disable=SC2016
    open_screen "$name" 80 24 bash -c '
        ulimit -c 0; echo BEFORE; stty -g >"$0.before"
        (echo $BASHPID >"$0.pid"; exec rtty-tu-recorded term --preset ham --log "$0.log" "$@" 2>"$0.said")
        status=$?; stty -g >"$0.after"; echo $status >"$0.status"; sleep 60' "$name" "$@"
    await "$name" "^C quit"
}

expect_exit() {
    wait_until 10 test -s "$1.status"
    expect_equal "$(cat "$1.status")" "$2"
    cmp "$1.before" "$1.after"
    expect_equal "$(screens display -p -t "$1" '#{alternate_on} #{cursor_flag} #{keypad_flag}')" "0 1 0"
    shows "$1" BEFORE
}

traffic() {
    sed -E 's/^20[0-9]{2}-[01][0-9]-[0-3][0-9]T([0-9]{2}:){2}[0-9]{2}Z //' "$1.log"
}
