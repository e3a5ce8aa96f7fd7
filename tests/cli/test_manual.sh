#!/bin/bash
# The manual, --help, the completions and the samples agree with the program.
source "$(dirname "$0")/common.sh"

commands() { rtty-tu --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p'; }
help_rows() { rtty-tu "$1" --help | grep -E '^  (-.,|   ) --'; }
options_in_help() { help_rows "$1" | grep -oP '^.{6}\K--[a-z0-9-]+' | sort; }
all_options() { for command in $(commands); do options_in_help "$command"; done | sort -u; }
manual() { sed 's/\\f[BIRP]//g; s/\\-/-/g; s/\\&//g' "$ROOT/man/rtty-tu.1"; }
# The options that head a paragraph of the manual.
options_in_manual() { manual | sed -n '/^\.T[PQ]/{n;p}' | grep -oE -- '--[a-z0-9-]+' | sort -u; }

test_the_manual_describes_every_option_and_no_other() {
    expect_between "$(all_options | wc -l)" 40 400
    diff <({ all_options && echo --version; } | sort) <(options_in_manual)
}

test_the_manual_names_every_command_and_choice() {
    manual >page
    for command in $(commands); do
        grep -q "^.B rtty-tu $command" page || fail "$command is not in the synopsis"
        for option in $(options_in_help "$command"); do
            for word in $(rtty-tu --complete "$command" "$option" '' | grep -v '^:' || true); do
                grep -qw -- "$word" page || fail "the manual lacks $option $word"
            done
        done
    done
}

test_help_fits_a_terminal_and_no_name_is_used_twice() {
    for command in $(commands); do
        expect_between "$(rtty-tu "$command" --help | sed '/^Examples/,$d' | wc -L)" 1 80
        expect_contains "$(rtty-tu help "$command")" 'Examples:'
        expect_equal "$(options_in_help "$command" | uniq -d)" ''
        expect_equal "$(help_rows "$command" | cut -c3-4 | sort | grep -v ' ' | uniq -d)" ''
    done
}

examples() { rtty-tu "$1" --help | sed '1,/^Examples/d; /^  #/d' | grep -oP 'rtty-tu \K[^|<>;&]*'; }

test_every_example_in_help_parses() {
    for command in $(commands); do
        while read -r name words; do
            xargs rtty-tu "$name" --help <<<"$words" >/dev/null || fail "cannot parse: $words"
        done < <(examples "$command")
    done
}

# bash_offers WORD...: what bash would offer for the last word.
bash_offers() (
    # shellcheck source=scripts/completion/rtty-tu.bash
    source "$ROOT/scripts/completion/rtty-tu.bash"
    # shellcheck disable=SC2317 # called by the completion
    compopt() { echo "$2"; }
    COMP_WORDS=(rtty-tu "$@")
    COMP_CWORD=$#
    _rtty_tu
    ((${#COMPREPLY[@]} == 0)) || printf '%s\n' "${COMPREPLY[@]}"
)

test_bash_completion() {
    expect_equal "$(bash_offers '')" "$(commands)"
    for command in $(commands); do
        expect_equal "$(bash_offers "$command" -- | sort)" "$(options_in_help "$command")"
    done
    expect_equal "$(bash_offers decode --preset ham | xargs)" 'ham ham75'
    expect_equal "$(bash_offers decode --channel = | xargs)" 'left right'
    expect_equal "$(bash_offers decode --json '')" default
    expect_equal "$(bash_offers send -o '')" default
    expect_equal "$(bash_offers decode --out-dir '')" dirnames
    expect_equal "$(bash_offers decode --baud '')" ''
}

test_zsh_completion() {
    touch recording.wav
    echo "fpath=('$ROOT/scripts/completion' \$fpath); autoload compinit; compinit -uD; PS1='ready> '" \
        >.zshrc
    # shellcheck disable=SC2016 # for zsh to expand
    ZDOTDIR=$PWD TERM=dumb timeout 60 zsh -fc '
        zmodload zsh/zpty
        zpty shell zsh -d
        zpty -r shell seen "*ready> *"
        zpty -w shell $'\''rtty-tu dec\t--lim\thar\t--demod=cl\trec\t\C-aprint -r -- >line '\''
        zpty -w shell exit
        while zpty -r shell seen; do :; done'
    expect_equal "$(cat line)" 'rtty-tu decode --limiter hard --demod=classic recording.wav'
}

test_the_samples_decode_with_no_options() {
    for sample in wide ham weather weak; do
        rtty-tu decode "$ROOT/samples/$sample.wav" | cmp - "$ROOT/samples/$sample.txt"
    done
    rtty-tu decode --preset type20 "$ROOT/samples/type20.wav" | sed -n 's/^ 490 Hz: //p' |
        cmp - "$ROOT/samples/ham.txt"
}

run_tests
