# shellcheck shell=bash
# For tests that act as a logger, toward a station of the test's own on 127.0.0.1:$RPC_PORT.

# request BODY [HEADER...]: in HTTP/1.0. With no HEADER it names the host as CQRLOG does.
request() {
    local body=$1
    shift
    (($#)) || set -- "Host: localhost:7362"
    printf '%s\r\n' "POST /RPC2 HTTP/1.0" "$@" "Content-Type: text/xml" "Content-Length: ${#body}" ""
    printf %s "$body"
}

# exchange: sends standard input, and prints all that comes back before the server closes.
exchange() {
    { cat >&3 && timeout 20 cat <&3; } 3<>"/dev/tcp/127.0.0.1/$RPC_PORT"
}

# method_call METHOD [STRING]
method_call() {
    printf '<?xml version="1.0"?>\r\n<methodCall>\r\n<methodName>%s</methodName>\r\n<params>\r\n' "$1"
    (($# < 2)) || printf '<param><value>%s</value></param>' "$2"
    printf '</params>\r\n</methodCall>'
}

# call METHOD [STRING]: prints what lies between the value tags, which is how CQRLOG reads a reply.
call() {
    local reply
    reply=$(request "$(method_call "$@")" | exchange)
    [[ $reply == *"<value>"*"</value>"* && $reply != *fault* ]] || fail "$1 gave: $reply"
    reply=${reply#*<value>}
    printf %s "${reply%%</value>*}"
}

# answers METHOD VALUE
answers() {
    [[ $(call "$1") == "$2" ]]
}
