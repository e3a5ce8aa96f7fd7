#!/bin/bash
# Commands of the README and of docs/recipes.md, taken from those pages and run as they stand.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

test_the_pile_up_of_the_readme() {
    block_with README.md pile-up.wav | sed 's|^build/||' >commands
    grep -v ^minimodem commands | bash -e >ours
    grep ^minimodem commands | bash -e >theirs
    expect_equal "$(wc -l <ours)" 3
    for call in K1ABC DL2XYZ JA1ZZZ; do
        expect_contains "$(cat ours)" "Hz: $call $call $call"
    done
    expect_equal "$(grep -oE 'K1ABC|DL2XYZ|JA1ZZZ' theirs | sort -u)" K1ABC
}

# add_login NAME PORT: a key that logs in to a home folder of its own, as on another machine.
add_login() {
    mkdir "$1"
    ssh-keygen -q -t ed25519 -N '' -f "$1.key"
    echo "command=\"$PWD/log-in $PWD/$1\" $(cat "$1.key.pub")" >>authorized_keys
    cat >>ssh_config <<END
Host $1
    HostName 127.0.0.1
    Port $2
    IdentityFile $PWD/$1.key
    IdentitiesOnly yes
    IdentityAgent none
    UserKnownHostsFile $PWD/known_hosts
    BatchMode yes
    KexAlgorithms curve25519-sha256
END
}

# Serves the logins host1 and host2 on loopback.
start_sshd() {
    local port
    port=$(free-port)
    ssh-keygen -q -t ed25519 -N '' -f server.key
    echo "[127.0.0.1]:$port $(cat server.key.pub)" >known_hosts
    add_login host1 "$port"
    add_login host2 "$port"
    cat >log-in <<END
#!/bin/sh
cd "\$1" && HOME=\$1 PATH='$PATH' exec bash -c "\$SSH_ORIGINAL_COMMAND"
END
    chmod +x log-in
    cat >sshd_config <<END
ListenAddress 127.0.0.1:$port
HostKey $PWD/server.key
AuthorizedKeysFile $PWD/authorized_keys
AuthenticationMethods publickey
PermitUserRC no
PidFile none
SetEnv HOME=$PWD
StrictModes no
END
    # Run by root, sshd needs this empty folder, which its service makes at boot.
    ((EUID != 0)) || mkdir -p /run/sshd
    /usr/sbin/sshd -D -e -f sshd_config 2>sshd.log &
    wait_until 10 grep -qs listening sshd.log
    export PARALLEL_SSH="ssh -F $PWD/ssh_config" PARALLEL_HOME=$PWD
}

test_an_archive_is_shared_among_machines_over_ssh() {
    start_sshd
    # One job at a time on each machine, so that all three have work however many cores they have.
    export PARALLEL='--jobs 1'
    block_with docs/recipes.md --transferfile >recipe
    mkdir -p archive/1953
    local names=('1953/may 1' "1953/ed's reel" 'side a' two) name
    for name in "${names[@]}"; do cp "$ROOT/samples/ham.wav" "archive/$name.wav"; done
    echo 'not audio' >archive/two.wav
    if bash recipe 2>said; then fail 'the bad recording went unnoticed'; fi
    expect_contains "$(cat said)" two.wav
    expect_equal "$(sed 1d jobs.log | cut -f2 | sort -u | xargs)" ': host1 host2'

    cp "$ROOT/samples/ham.wav" archive/two.wav
    bash recipe
    expect_equal "$(sed 1d jobs.log | wc -l)" 5
    for name in "${names[@]}"; do
        cmp "text/archive/$name.wav.txt" "$ROOT/samples/ham.txt"
        cmp "archive/$name.wav" "$ROOT/samples/ham.wav"
    done
    expect_equal "$(find host1 host2 -name '*.wav*')" ''
}

run_tests
