# shellcheck shell=bash
# For tests that run serve. They need radio.sh and tmux.sh too.

FAST=(--preset wide --baud 150) # keeps the tests short

# start_serve OPTION...: sets SERVE_PID and RPC_PORT. PTT is the recording port's RTS.
start_serve() {
    use_recording_port
    : >said
    (ulimit -c 0 && exec rtty-tu-recorded serve "${FAST[@]}" --xmlrpc 0 --ptt "rts:$PORT" "$@") \
        >printed 2>said &
    SERVE_PID=$!
    wait_until 30 grep -q "answering loggers on 127.0.0.1:" said
    RPC_PORT=$(sed -n 's/.*answering loggers on .*://p' said)
}

stop_serve() {
    kill "$SERVE_PID"
    wait "$SERVE_PID"
}

printed() {
    cut -d ' ' -f 2- printed
}

# start_tlf LINE...: in the screen named tlf, with these lines added to its configuration.
start_tlf() {
    printf '%s\n' RULES=qso LOGFILE=qso.log CALL=N0CALL RTTYMODE \
        "FLDIGI=http://127.0.0.1:$RPC_PORT/RPC2" "$@" >logcfg.dat
    open_screen tlf 80 25 env HOME="$PWD" tlf -f logcfg.dat
    await tlf "Press any key"
    press tlf Enter
    await tlf "== qso =="
}

tlf_has_logged() {
    [[ $(tr -d ' \r\n' <RTTYlog 2>/dev/null) == *"${1// /}"* ]]
}
