# shellcheck shell=bash
# For tests that work a full-screen program, in a tmux of the test's own.

screens() {
    tmux -u -f /dev/null -S "$PWD/tmux" "$@"
}

# open_screen NAME COLUMNS ROWS COMMAND...
open_screen() {
    trap 'screens kill-server 2>/dev/null || true; end_background_jobs' EXIT
    screens new-session -d -s "$1" -x "$2" -y "$3" "${@:4}"
}

# screen_of NAME
screen_of() {
    screens capture-pane -p -t "$1"
}

# shows NAME TEXT
shows() {
    [[ $(screen_of "$1") == *"$2"* ]]
}

# await NAME TEXT: a failure prints the screen, and NAME.said if there is one.
await() {
    (wait_until 30 shows "$1" "$2") ||
        fail "$(screen_of "$1" && cat "$1.said" 2>/dev/null)"
}

# press NAME KEY...
press() {
    screens send-keys -t "$@"
}
