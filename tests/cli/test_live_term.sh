#!/bin/bash
# The station terminal in tmux, on a sound card that hears whatever it plays.
# TERM_SCREENS=DIR keeps two screens of the contest contact, from which the picture in docs is made.
# Quick: test_the_keys_retune_the_receiver
source "$(dirname "$0")/common.sh"
source "$TESTS/radio.sh"
source "$TESTS/term.sh"
source "$TESTS/tmux.sh"
source "$TESTS/xmlrpc.sh"
use_audio_loop
unset NO_COLOR

# over FROM TO LAST_WORDS KEY...: FROM presses the keys, and TO copies as far as those words.
over() {
    press "$1" "${@:4}"
    wait_until 30 grep -q "RX .*$3" "$2.log"
    await "$1" "  RX   "
    sleep 0.3
}

# keep_screen NAME FILE
keep_screen() {
    [[ -z ${TERM_SCREENS:-} ]] || screens capture-pane -e -N -p -t "$1" >"$TERM_SCREENS/$2"
}

test_two_stations_hold_a_contact() {
    use_recording_port
    echo "2001-01-01T00:00:00Z RX AN EARLIER DAY" >a.log
    printf '%s\n' 'call = n1call' 'serial = 42' '[term]' \
        'f3 = {tx}{other} TU 579 {serial} {serial}\nNAME HERE IS ED{rx}' >b.conf
    open_term a --call N0CALL --ptt "rts:$PORT"
    open_term b --config b.conf

    over a b "N0CALL K" F1
    over b a "N1CALL K" C-o n0call Enter F2
    over a b "001 K" C-o n1call Enter F3
    press a "thanks ed, the printer here is a model 15x" BSpace
    over b a "IS ED" F3
    press a C-t Enter F4
    wait_until 30 grep -q "RX THANKS ED, THE PRI" b.log
    shows b "SNR +"
    over a b "73 DE N0CALL" ""
    shows a "#002"
    press a C-c
    press b C-c
    expect_exit a 0
    expect_exit b 0

    local contact="TX CQ CQ CQ DE N0CALL N0CALL K
RX N0CALL DE N1CALL N1CALL K
TX N1CALL 599 001 001 K
RX N0CALL TU 579 042 042
RX NAME HERE IS ED
TX THANKS ED, THE PRINTER HERE IS A MODEL 15
TX N1CALL TU 73 DE N0CALL"
    expect_equal "$(traffic a)" "RX AN EARLIER DAY"$'\n'"$contact"
    expect_equal "$(traffic b)" "$(sed 's/^TX/RX/; t; s/^RX/TX/' <<<"$contact")"
    expect_equal "$(levels rts)" 0101010
}

is_highlighted() {
    grep -qE $'\e\\[33m(\e\\[[0-9]+m)*'"$2"$'\e' <(screens capture-pane -e -p -t "$1")
}

# Station b can neither hear nor be heard on any tones but its own.
test_a_contest_contact_with_a_station_that_is_reversed_and_100_hz_off() {
    RPC_PORT=$(free-port)
    open_term a --call N0CALL --xmlrpc "$RPC_PORT"
    open_term b --call N1CALL --mark 2395 --space 2225 --serial 42 \
        --f1 '{tx}CQ TEST {call} {call} CQ{rx}'
    press b F1
    await a "A station is reversed and 100 Hz high: ^G goes there"
    keep_screen a before
    await b "  RX   "
    [[ ! -s a.log ]]
    press a C-g
    await a "CQ TEST N1CALL N1CALL CQ"
    is_highlighted a N1CALL
    shows a "QSA 5"
    shows a "tx 2125/2295"
    press a C-k C-f C-x
    await a "N0CALL>N1CALL"
    answers log.get_call N1CALL

    over a b "N0CALL K" F2
    over b a "042 K" C-k F3
    press a F3
    wait_until 30 grep -q "RX N1CALL 599" b.log
    keep_screen a during
    over a b "001 K" ""
    expect_equal "$(traffic a)" "RX CQ TEST N1CALL N1CALL CQ
TX N1CALL DE N0CALL N0CALL K
RX N0CALL 599 042 042 K
TX N1CALL 599 001 001 K"
    press a C-c
    expect_exit a 0
}

test_the_callers_of_a_pile_up_are_listed_and_taken_in_turn() {
    open_term a --call N0CALL
    rtty-tu send --preset ham --device default "N1CALL N1CALL"
    rtty-tu send --preset ham --device default --mark 2245 --space 2415 "DE N2CALL N2CALL"
    await a "N1CALL N1CALL {N1CALL}"
    await a "dB +120 Hz"
    local first second
    read -r first _ _ _ _ second _ < <(screen_of a | grep 'dB +120 Hz')
    expect_equal "$(printf '%s\n' "$first" "$second" | sort)" $'N1CALL\nN2CALL'
    press a C-k
    await a "N0CALL>$first"
    press a C-k
    await a "N0CALL>$second"
    expect_equal "$(traffic a | head -n 1)" "RX N1CALL N1CALL"
}

test_a_contact_is_logged_and_is_known_after_a_restart() {
    RPC_PORT=$(free-port)
    printf '%s\n' 'call = N0CALL' 'serial = 7' 'adif = contacts.adi' 'exch = ny' 'band = 40m' \
        'f5 = {other} {rst} {exch} {serial}' 'f6 = TU{log}' >station.conf
    open_term a --config station.conf --xmlrpc "$RPC_PORT" --baud 110
    call rig.set_frequency "<double>14085000</double>" >/dev/null
    call rig.set_mode LSB
    await a "^D log"
    press a C-d
    await a "no call to log"
    rtty-tu send --preset ham --baud 110 --device default "N0CALL DE N1CALL RIG FT1000MP K"
    await a "FT1000MP K"
    press a C-k C-k
    await a ">FT1000MP"
    press a C-k C-q 579 Enter F5 C-y "599 042"
    await a "N1CALL 579 NY 007"
    press a C-d
    await a "Logged N1CALL"
    await a "N0CALL #008"
    press a C-o n1call Enter
    await a "WORKED 20m RTTY"
    press a C-c
    expect_exit a 0
    expect_contains "$(<contacts.adi)" "<BAND:3>20m <FREQ:9>14.082875 <MODE:4>RTTY <RST_SENT:3>579 \
<RST_RCVD:3>599 <STX:1>7 <STX_STRING:2>NY <SRX:3>042"

    open_term b --config station.conf --other-call N1CALL
    await b "N0CALL>N1CALL #008"
    await b "worked 20m RTTY"
    press b F6
    await b "Logged N1CALL"
    expect_contains "$(tail -1 contacts.adi)" "<BAND:3>40m <MODE:4>RTTY <RST_SENT:3>599 <STATION"
    open_term c --config station.conf --serial 1
    await c "N0CALL #001"
}

# Counts the rows that are shaded in the column of the scale's M.
waterfall_rows_at_mark() {
    screen_of "$1" | python3 -c '
import sys
rows = sys.stdin.read().split("\n")
scale = next(n for n, row in enumerate(rows) if " col " in row)
mark = rows[scale].index("M")
print(sum(row[mark:mark + 1] in ("\u2593", "\u2588") for row in rows[:scale - 2]))'
}

has_waterfall() {
    (($(waterfall_rows_at_mark "$1") >= 4))
}

test_a_tall_screen_has_a_waterfall() {
    open_term a
    open_term b
    screens resize-window -t b -x 80 -y 40
    rtty-tu send --preset ham --device default --test mark --duration 30 &
    wait_until 20 has_waterfall b
    expect_equal "$(waterfall_rows_at_mark a)" 0
}

test_the_arrows_tune_and_each_direction_reverses_alone() {
    open_term a
    press a Up Right Right Left
    await a "ham 2235/2405 45.45 Bd  sq 1  tx 2125/2295"$'\n'
    press a C-e C-f
    await a "ham 2405/2235 REV 45.45 Bd  sq 1  net 2235/2405"$'\n'
    rtty-tu send --device default --preset ham --mark 2405 --space 2235 UP THE BAND
    await a "UP THE BAND"
    press a C-f C-x C-e Down
    await a "ham 2135/2305 45.45 Bd  sq 1  tx 2295/2125 REV"
    press a Home C-k
    await a "ham 2295/2125 REV 45.45 Bd  sq 1"$'\n'
    await a "no other call sign"
    press a C-g
    await a "the arrow keys tune"
}

test_a_logger_works_the_terminal_too() {
    use_recording_port
    RPC_PORT=$(free-port)
    open_term a --ptt "rts:$PORT" --xmlrpc "$RPC_PORT"
    call log.set_call N1CALL
    call text.add_tx "FROM THE LOGGER"
    call main.tx
    await a ">N1CALL"
    wait_until 10 grep -q "TX FROM" a.log
    press a Escape
    wait_until 10 answers main.get_trx_state RX
    levels_are rts 010
}

test_full_duplex_hears_itself_and_diddles_while_idle() {
    use_recording_port
    open_term a --duplex full --key-line "txd:$PORT" --device default
    press a C-t
    # shellcheck disable=SC2016
    wait_until 10 awk '$2 == "byte" && $3 == 31 { n++ } END { exit n < 5 }' "$RTTY_PORT_LOG"
    press a "ryry de n0call" C-r
    await a " TX>RX "
    await a "  RX   "
    press a C-c
    expect_exit a 0
    expect_equal "$(traffic a | grep ^TX)" "TX RYRY DE N0CALL"
    expect_equal "$(traffic a | sed -n 's/^RX //p' | tr -d '\n')" "RYRY DE N0CALL"
}

is_partly_red() {
    grep -qE $'\e\\[31mABC[A-Z]*(\e\\[[0-9]+m)+[A-Z]+XYZ ABC' <(screens capture-pane -e -p -t a)
}

test_escape_aborts_at_once_and_only_sent_text_is_marked_and_logged() {
    use_recording_port
    open_term a --ptt "rts:$PORT"
    press a "abcdefghijklmnopqrstuvwxyz abcdefghijklmnopqrstuvwxyz" C-t
    wait_until 10 grep -q "TX ABC" a.log
    wait_until 2 is_partly_red
    press a Escape
    wait_until 1 levels_are rts 010
    await a "  RX   "
    shows a XYZ && fail "the rest of the text was kept"
    expect_between "$(traffic a | wc -c)" 7 24
}

# paste NAME TEXT: as a terminal does, in brackets only if the program has asked for them.
paste() {
    printf %b "$2" | screens load-buffer -
    screens paste-buffer -p -t "$1"
}

test_a_paste_is_only_text_and_an_alt_key_is_not_escape() {
    use_recording_port
    open_term a --call N0CALL --ptt "rts:$PORT"
    paste a 'one\024two\033OPthree\003four'
    await a "ONE TWO THREE FOUR"
    levels_are rts 0
    press a C-t M-x M-F1 " five" C-r
    wait_until 20 levels_are rts 010
    press a C-c
    expect_exit a 0
    expect_equal "$(traffic a)" "TX ONE TWO THREE FOUR FIVE"
    paste a AFTERWARDS
    await a AFTERWARDS
    shows a 200~ && fail "pastes are still bracketed"
    true
}

test_the_time_limit_returns_to_receive_and_keeps_the_text() {
    use_recording_port
    open_term a --ptt "rts:$PORT" --tx-limit 1.5
    press a "abcdefghi" C-t C-r
    await a "limit of 1.5 s"
    levels_are rts 010
    for _ in 1 2 3; do
        grep -q I a.log || { press a C-t && await a " TX" && await a "  RX   "; }
    done
    expect_equal "$(traffic a | sed 's/^TX //' | tr -d '\n')" ABCDEFGHI
}

test_the_keys_retune_the_receiver() {
    open_term a
    press a C-p C-v C-s
    await a "ham75 2295/2125 REV 75 Bd  sq 2"
    rtty-tu send --device default --preset ham75 --reverse UPSIDE DOWN
    await a "UPSIDE DOWN"
    press a C-t C-p
    await a "receive first"
}

test_a_text_telephone_keeps_to_its_line_across_a_pause() {
    open_term a --preset tdd
    open_term b --preset tdd
    press a C-t hello
    wait_until 10 grep -q HELLO b.log
    sleep 3
    over a b GA " ga" C-r
    expect_equal "$(traffic b | wc -l)" 1
}

test_a_macro_that_lacks_a_call_keys_nothing() {
    use_recording_port
    open_term a --call N0CALL --ptt "rts:$PORT"
    press a F2
    await a "press Ctrl-O"
    press a C-n 77 Enter "☺"
    await a "has no '☺'"
    shows a "#077"
    levels_are rts 0
}

test_it_warns_of_the_end_of_the_line_and_survives_resizing() {
    open_term a --adif contacts.adi
    press a "$(printf 'RY%.0s' {1..32})"
    await a "EOL 64/72"
    press a " NEXT" PPage NPage
    await a "col  4/72"
    for size in 1x1 29x6 30x7 30x8 300x90 12x40 60x12; do
        screens resize-window -t a -x "${size%x*}" -y "${size#*x}"
        sleep 0.2
    done
    await a "col  4/72"
    shows a NEXT
    press a C-c
    expect_exit a 0
}

test_every_ending_restores_the_terminal_and_unkeys() {
    use_recording_port
    local signal status
    for ending in TERM:0 HUP:0 INT:0 QUIT:131 ABRT:134; do
        signal=${ending%:*} status=${ending#*:}
        : >"$RTTY_PORT_LOG"
        open_term "$signal" --ptt "rts:$PORT"
        press "$signal" C-t
        wait_until 10 levels_are rts 01
        kill -s "$signal" "$(cat "$signal.pid")"
        wait_until 1 levels_are rts 010
        expect_exit "$signal" "$status"
    done
}

test_a_signal_ends_it_and_restores_a_terminal_that_has_stopped_reading() {
    use_recording_port
    TERM=xterm timeout 30 python3 - <<'END'
import os, pty, subprocess, termios, time

def await_ptt():
    while "rts 1" not in open(os.environ["RTTY_PORT_LOG"]).read():
        time.sleep(0.05)

window, terminal = pty.openpty()
modes = termios.tcgetattr(terminal)
term = subprocess.Popen(["rtty-tu-recorded", "term", "--ptt", "rts:" + os.environ["PORT"]],
                        stdin=terminal, stdout=terminal)
try:
    shown = b""
    while b"quit" not in shown:
        shown += os.read(window, 4096)
    os.write(window, b"\x14")
    await_ptt()
    termios.tcflow(terminal, termios.TCOOFF)
    term.terminate()
    assert term.wait(10) == 0
    assert termios.tcgetattr(terminal) == modes
finally:
    term.kill()
END
    levels_are rts 010
}

test_closing_the_window_unkeys() {
    use_recording_port
    open_term a --ptt "rts:$PORT"
    press a C-t
    wait_until 10 levels_are rts 01
    screens kill-server
    wait_until 1 levels_are rts 010
    wait_until 5 has_ended "$(cat a.pid)"
}

test_a_log_that_cannot_be_written_is_shown_and_fails_the_run() {
    open_term a --log /dev/full
    press a C-t e C-r
    await a "/dev/full"
    press a C-c
    expect_exit a 1
}

test_it_needs_a_terminal() {
    expect_error 2 "needs a terminal" rtty-tu term
}

has_rung() {
    [[ $(screens display -p -t "$1" '#{window_bell_flag}') == 1 ]]
}

test_a_received_bell_rings() {
    open_term a
    rtty-tu send --preset ham --device default 'QUIET NOW'
    await a "QUIET NOW"
    if has_rung a; then fail "it rang with no bell"; fi
    rtty-tu send --preset ham --device default $'WAKE\a UP'
    await a "WAKE UP"
    wait_until 10 has_rung a
}

run_tests
