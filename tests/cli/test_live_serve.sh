#!/bin/bash
# serve, worked by loggers, on a sound card that hears whatever it plays. Tlf is really run; the
# calls of the other three are replayed as their source makes them.
# Quick: test_not1mm_sends_two_messages
source "$(dirname "$0")/common.sh"
source "$TESTS/radio.sh"
source "$TESTS/serve.sh"
source "$TESTS/tmux.sh"
source "$TESTS/xmlrpc.sh"
use_audio_loop

# stall: leaves one client within its headers and another within its body.
stall() {
    local fd
    for part in 'POST /RPC2 HTTP/1.1\r\nHo' 'POST / HTTP/1.0\r\nContent-Length: 99\r\n\r\n<methodC'; do
        exec {fd}<>"/dev/tcp/127.0.0.1/$RPC_PORT"
        printf %b "$part" >&"$fd"
    done
    STALLED=$fd
}

# expect_unkeyed_within_a_second COMMAND...: the port's own record gives the time of the fall.
expect_unkeyed_within_a_second() {
    local from
    from=$(python3 -c 'import time; print(time.monotonic())')
    "$@"
    wait_until 10 levels_are rts 010
    expect_between "$(edges rts | awk -v from="$from" 'END { print $1 - from }')" 0 1
}

seconds_keyed() {
    edges rts | awk '{ held = $1 - last; last = $1 } END { print held }'
}

test_tlf_sends_a_cq_and_logs_a_long_reply() {
    start_serve
    rtty-tu decode -q --device default "${FAST[@]}" >on_air &
    start_tlf "DKF1=CQ TEST % % CQ"
    press tlf F1
    wait_until 30 levels_are rts 010
    wait_until 10 grep -q "CQ TEST N0CALL N0CALL CQ" on_air
    wait_until 10 tlf_has_logged "CQ TEST N0CALL N0CALL CQ"

    local reply
    reply="N0CALL DE N1CALL $(printf '599 %03d ' {1..22})TU 73 K"
    expect_equal ${#reply} 200
    rtty-tu send --device default "${FAST[@]}" --lead 1000 --columns 0 "$reply"
    wait_until 30 tlf_has_logged "TU 73 K"
    expect_contains "$(tr -d '\r\n' <RTTYlog)" "$reply"
    stop_serve
    expect_equal "$(printed)" "TX CQ TEST N0CALL N0CALL CQ "$'\n'"RX $reply"
}

# not1mm keys first, and then gives the text between a line end and ^r, through Python's client.
test_not1mm_sends_two_messages() {
    start_serve
    local keyed=0
    for message in "CQ TEST N0CALL" "N1CALL 599 001"; do
        python3 - "$RPC_PORT" "$message" <<'END'
import sys, xmlrpc.client
station = xmlrpc.client.ServerProxy("http://127.0.0.1:" + sys.argv[1])
station.main.tx()
station.text.add_tx("\n" + sys.argv[2] + "^r")
END
        keyed+=10
        wait_until 30 levels_are rts "$keyed"
    done
    stop_serve
    expect_equal "$(printed)" $'TX CQ TEST N0CALL\nTX N1CALL 599 001'
}

# QLog posts to /RPC on one open connection, searches replies as text, and sends word by word.
test_qlog_finds_its_methods_sends_reads_the_echo_and_aborts() {
    start_serve
    timeout 60 python3 - "$RPC_PORT" <<'END'
import base64, http.client, sys, time
link = http.client.HTTPConnection("127.0.0.1", int(sys.argv[1]))
link.connect()
opened = link.sock

def call(method, text=None):
    params = f"<params><param><value><string>{text}</string></value></param></params>"
    link.request("POST", "/RPC", f'<?xml version="1.0"?><methodCall><methodName>{method}'
                 f'</methodName>{params if text else ""}</methodCall>\n',
                 {"Content-Type": "application/xml"})
    reply = link.getresponse()
    body = reply.read().decode()
    assert reply.status == 200 and "<fault>" not in body, body
    return body

def await_echo(wanted):
    echo = b""
    while wanted not in echo:
        echo += base64.b64decode(call("tx.get_data").split("<base64>")[1].split("</base64>")[0])
        time.sleep(0.05)

listed = call("fldigi.list")
for name in "fldigi.list text.add_tx text.clear_tx main.tx main.abort tx.get_data".split():
    assert name in listed, name
call("text.clear_tx"), call("main.tx"), call("text.add_tx", "N1CALL "), call("text.add_tx", "TU^r")
await_echo(b"N1CALL TU\n")
while "RX" not in call("main.get_trx_state"):
    time.sleep(0.05)
call("text.clear_tx"), call("main.tx"), call("text.add_tx", "QRZ " + "RY" * 200 + " UNSENT^r")
await_echo(b"QRZ")
call("main.abort"), call("text.clear_tx")
assert link.sock is opened
END
    levels_are rts 01010
    stop_serve
    expect_contains "$(printed)" $'TX N1CALL TU\nTX QRZ'
    [[ $(printed) != *UNSENT* ]]
}

test_cqrlog_polls_every_field_and_clears_the_log() {
    start_serve
    call rig.set_frequency "<double>14085000</double>" >/dev/null
    call log.set_call n1call >/dev/null
    for method in log.get_frequency modem.get_{mode,submode} \
        log.get_{date_on,time_on,time_off,call,name,rst_in,rst_out,state,province,qth,notes,locator} \
        main.get_trx_state log.clear log.get_call; do
        call "$method"
        echo
    done >polled
    expect_equal "$(tr '\n' , <polled)" "14087.975,RTTY,,,,,N1CALL,,,,,,,,,RX,,,"
    levels_are rts 0
    stop_serve
}

test_abort_unkeys_past_more_stalled_clients_than_there_is_room_for() {
    start_serve
    call main.tx
    for _ in {1..25}; do stall; done
    answers main.get_trx_state TX
    expect_unkeyed_within_a_second call main.abort
    stop_serve
}

test_the_time_limit_unkeys_past_a_stalled_client_and_drops_the_text() {
    start_serve --tx-limit 2
    stall
    call text.add_tx "$(printf 'RY%.0s' {1..99}) STALE^r"
    call main.tx
    wait_until 10 levels_are rts 010
    expect_between "$(seconds_keyed)" 1.9 3
    wait_until 10 grep -q "limit of 2 s" said
    call text.add_tx "E^r"
    call main.tx
    wait_until 10 levels_are rts 01010
    stop_serve
    expect_equal "$(printed | tail -1)" "TX E"
}

test_every_signal_unkeys_past_a_stalled_client() {
    set -m # else the shell starts it with SIGINT and SIGQUIT ignored
    for signal in INT TERM HUP QUIT USR1 ALRM ABRT KILL; do
        start_serve
        stall
        call main.tx
        levels_are rts 01
        expect_unkeyed_within_a_second kill -s "$signal" "$SERVE_PID"
        wait "$SERVE_PID" || [[ ! $signal =~ INT|TERM|HUP ]]
    done 2> >(grep ^failed >&2) # the shell reports each death
}

test_being_suspended_unkeys_past_a_stalled_client() {
    set -m # else SIGTSTP may be discarded
    for signal in TSTP STOP; do
        start_serve
        stall
        call main.tx
        levels_are rts 01
        expect_unkeyed_within_a_second kill -s "$signal" "$SERVE_PID"
        kill -s KILL "$SERVE_PID"
        wait -f "$SERVE_PID" || true
    done 2> >(grep ^failed >&2) # the shell reports each stop
}

# leave_behind METHOD [STRING]: makes the call and hangs up, with no wait for the answer.
leave_behind() {
    request "$(method_call "$@")" >"/dev/tcp/127.0.0.1/$RPC_PORT"
}

test_requests_that_waited_while_it_was_suspended_key_nothing() {
    start_serve
    answers main.get_trx_state RX
    kill -s STOP "$SERVE_PID"
    for _ in {1..60}; do leave_behind main.get_trx_state; done
    leave_behind main.tune
    leave_behind main.tx
    leave_behind text.add_tx "STALE^r"
    sleep 1.2 # longer than a request may wait
    kill -s CONT "$SERVE_PID"
    wait_until 10 grep -q "was not transmitted" said
    grep -q "stood still" said
    levels_are rts 0
    call text.add_tx "FRESH^r"
    call main.tx
    wait_until 10 levels_are rts 010
    stop_serve
    expect_equal "$(printed)" "TX FRESH"
}

test_a_failed_ptt_is_told_to_the_operator_and_is_no_fault() {
    start_serve
    touch "$RTTY_PORT_UNPLUGGED"
    call main.tx
    call text.add_tx "LOST^r"
    answers main.get_trx_state RX
    wait_until 10 grep -q "was not transmitted" said
    grep -q "lost the serial port" said
    rm "$RTTY_PORT_UNPLUGGED"
    call main.tx
    call text.add_tx "NEXT^r"
    wait_until 10 levels_are rts 010
    stop_serve
    expect_equal "$(printed)" "TX NEXT"
}

test_pyfldigi_reads_values_of_the_types_that_it_expects_and_tunes_up() {
    start_serve
    python3 - "$RPC_PORT" <<'END'
import sys, xmlrpc.client
station = xmlrpc.client.ServerProxy(f"http://127.0.0.1:{sys.argv[1]}/")
version = station.fldigi.version_struct()
assert "{major}.{minor}{patch}".format(**version) == station.fldigi.version(), version
for name, value in {
    "main.get_afc": True, "main.get_squelch": True, "main.get_squelch_level": 10.0,
    "main.get_reverse": False, "main.get_lock": False, "main.get_rsid": False,
    "main.get_status1": "", "main.get_status2": "150/850", "main.get_wf_sideband": "USB",
    "modem.get_names": ["RTTY"], "modem.get_id": 0, "modem.get_quality": 0.0,
    "modem.get_bandwidth": 850, "rig.get_bandwidths": [], "rig.get_name": "",
}.items():
    given = getattr(station, name)()
    assert given == value and type(given) is type(value), (name, given)
station.main.tune()
assert station.main.get_trx_status() == "tune"
station.main.rx()
END
    levels_are rts 010
    stop_serve
}

# The line is at space, which is raised, between the marks: 1 0 1 for the dash of T, and 0 at rest.
test_each_transmission_that_is_not_cut_ends_with_the_call_in_morse() {
    start_serve --cw-id T --key-line dtr:/dev/ptmx --device default --diddle off
    local ptt=0 line=0
    for _ in 1 2; do
        call text.add_tx "^r"
        call main.tx
        ptt+=10 line+=1010
        wait_until 10 levels_are rts $ptt
        expect_equal "$(levels dtr)" $line
    done
    call main.tx
    call main.abort
    expect_equal "$(levels rts) $(levels dtr)" "${ptt}10 $line"
    stop_serve
}

test_a_trickling_client_is_cut_off_and_holds_up_no_text() {
    start_serve
    stall
    call text.add_tx "THE QUICK BROWN FOX^r"
    call main.tx
    local from=$SECONDS
    while (printf x >&"$STALLED") 2>/dev/null; do
        ((SECONDS - from < 15)) || fail "the client was kept"
        sleep 0.25
    done
    wait_until 10 levels_are rts 010
    stop_serve
    expect_equal "$(printed | grep ^TX)" "TX THE QUICK BROWN FOX"
    expect_between "$(seconds_keyed)" 1.7 3.5 # it takes 2, and the client was there for 5
}

# expect_status STATUS: of the request on standard input.
expect_status() {
    expect_contains "$(exchange 2>/dev/null | head -1)" " $1 "
}

test_no_web_page_and_no_bad_request_keys_it() {
    start_serve
    local key
    key=$(method_call main.tx)
    request "$key" "Host: localhost" "Origin: http://page.example" | expect_status 403
    request "$key" "Host: localhost" "origin: null" | expect_status 403
    for host in page.example localhost.page.example 127.0.0.1.page.example:7362 192.0.2.1 \
        localhost:1@page.example; do
        request "$key" "Host: $host" | expect_status 403
    done
    printf 'GET /?main.tx HTTP/1.0\r\n\r\n' | expect_status 405
    printf 'POST / HTTP/1.0\r\nContent-Length: 16385\r\n\r\n' | expect_status 413
    printf -v key '%s%17000s' "$key" ""
    printf 'POST / HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n' \
        ${#key} "$key" | exchange >reply 2>/dev/null || true
    [[ ! -s reply ]]
    for host in "127.0.0.1:$RPC_PORT" LOCALHOST "[::1]:7362"; do
        request "$(method_call fldigi.name)" "Host: $host" | expect_status 200
    done
    levels_are rts 0
    stop_serve
}

test_a_stalled_output_holds_up_neither_the_station_nor_its_end() {
    make_stalled_pipe printed
    make_stalled_pipe log
    start_serve --log log
    call text.add_tx "RYRY^r"
    call main.tx
    wait_until 10 levels_are rts 010
    answers tx.get_data "<base64>$(base64 <<<RYRY)</base64>"
    expect_contains "$(timeout 10 grep -a -m 1 -o 'TX RYRY' log)" RYRY
    kill "$SERVE_PID"
    wait_until 5 has_ended "$SERVE_PID"
    wait "$SERVE_PID"
}

test_a_full_disk_is_reported_once_and_fails_the_run() {
    start_serve --log /dev/full
    call text.add_tx "RYRYRY^r"
    call main.tx
    wait_until 10 levels_are rts 010
    expect_equal "$(grep -c /dev/full said)" 1
    stop_serve && fail "the lost log was no error"
    expect_equal "$(printed)" "TX RYRYRY"
}

test_a_port_that_cannot_be_had_is_one_line() {
    start_serve
    expect_error 1 "choose another port" rtty-tu serve -q --xmlrpc "$RPC_PORT"
    expect_error 2 "write [HOST:]PORT" rtty-tu serve -q --xmlrpc fldigi
    expect_error 2 "give -o a file" rtty-tu serve -o -
    expect_error 2 "give it a file" rtty-tu serve --xmlrpc 0 --log -
    stop_serve
}

run_tests
