#!/bin/bash
# The manual, --help, the completions and the samples agree with the program.
source "$(dirname "$0")/common.sh"

commands() { rtty-tu --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p'; }
help_rows() { rtty-tu "$1" --help | grep -E '^  (-.,|   ) --'; }
options_in_help() { help_rows "$1" | grep -oP '^.{6}\K--[a-z0-9-]+' | sort; }
all_options() { for command in $(commands); do options_in_help "$command"; done | sort -u; }
# page NAME: the source of a page of the manual, without its changes of font.
page() { sed 's/\\f[BIRP]//g; s/\\-/-/g; s/\\&//g' "$ROOT/man/$1".[157]; }
pages() { basename -a "$ROOT"/man/* | sed 's/\.[157]$//'; }
options_among() { grep -oE -- '--[a-z0-9-]+' | sort -u || true; }
# options_described_in PAGE: those that head a paragraph.
options_described_in() { page "$1" | sed -n '/^\.T[PQ]/{n;p}' | options_among; }
# shared_options COMMAND: a line of "PAGE OPTION" for each that its page leaves to another.
shared_options() {
    page "rtty-tu-$1" | awk '/^\.SH/ { inside = $0 == ".SH SHARED OPTIONS" }
        inside && /^\.BR/ { name = $2 }
        inside && /^--/ { gsub(/,/, ""); for (i = 1; i <= NF; i++) print name, $i }'
}

test_each_page_names_every_option_of_its_command_and_no_other() {
    expect_between "$(all_options | wc -l)" 40 400
    for command in $(commands); do
        diff <(options_in_help "$command") <({
            options_described_in "rtty-tu-$command"
            shared_options "$command" | cut -d' ' -f2
        } | sort) || fail "rtty-tu-$command(1) differs from --help"
    done
}

test_each_shared_option_is_described_in_the_page_named() {
    for name in $(pages); do
        options_described_in "$name" | sed "s/^/$name /"
    done | sort >described
    for command in $(commands); do shared_options "$command"; done | sort -u >promised
    expect_between "$(wc -l <promised)" 40 400
    expect_equal "$(comm -13 described promised)" ''
    diff <({ all_options && echo --version; } | sort) <(cut -d' ' -f2 described | sort -u)
}

test_every_choice_is_in_the_page_that_describes_its_option() {
    for name in $(pages); do page "$name" >"$name.txt"; done
    for command in $(commands); do
        shared_options "$command" >shared
        for option in $(options_in_help "$command"); do
            name=$(awk -v option="$option" '$2 == option { print $1 }' shared)
            for word in $(rtty-tu --complete "$command" "$option" '' | grep -v '^:' || true); do
                grep -qw -- "$word" "${name:-rtty-tu-$command}.txt" ||
                    fail "${name:-rtty-tu-$command} lacks $option $word"
            done
        done
    done
}

test_the_guide_leads_to_every_page_and_no_reference_is_dead() {
    references() { grep -oP '^\.BR \Krtty-tu\S* \(.\)' | sed 's/ (\(.\))/.\1/' | sort -u; }
    diff <(basename -a "$ROOT"/man/rtty-tu-* | sort) <(page rtty-tu | references)
    for name in $(pages); do
        for file in $(page "$name" | references); do
            [[ -f $ROOT/man/$file ]] || fail "$name refers to $file"
        done
        expect_contains "$(page "$name" | sed -n 1p)" "\"$(rtty-tu --version)\""
    done
}

# expect_one_screen FILE: it leaves a line for the prompt, and its first heading is the examples.
expect_one_screen() {
    expect_between "$(wc -l <"$1")" 5 23
    expect_between "$(wc -L <"$1")" 1 80
    expect_equal "$(grep -m1 -E '^[A-Z][a-z ]*:$' "$1")" Examples:
}

test_brief_help_fits_a_screen_with_the_examples_first() {
    rtty-tu -h >brief
    expect_one_screen brief
    for command in $(commands); do
        rtty-tu "$command" -h >brief
        expect_one_screen brief
        expect_contains "$(cat brief)" "rtty-tu $command --help"
        rtty-tu -h "$command" | cmp - brief
    done
}

test_full_help_fits_the_width_and_no_name_is_used_twice() {
    for command in $(commands); do
        rtty-tu "$command" --help >full
        expect_between "$(wc -L <full)" 1 80
        expect_equal "$(grep -m1 -E '^[A-Z][a-z ]*:$' full)" Examples:
        rtty-tu help "$command" | cmp - full
        expect_equal "$(options_in_help "$command" | uniq -d)" ''
        expect_equal "$(help_rows "$command" | cut -c3-4 | sort | grep -v ' ' | uniq -d)" ''
    done
}

# examples COMMAND: the words after "rtty-tu" in each example of its help and of its page.
examples() {
    {
        rtty-tu "$1" --help | sed -n '/^Examples/,/^$/p'
        page "rtty-tu-$1" | sed -n '/^\.SH EXAMPLES/,/^\.SH/{s/\\e$/\\/;p}'
    } | sed -e :join -e '/\\$/{N;s/\\\n//;b join' -e '}' | grep -oP 'rtty-tu \K[^|<>;&]*'
}

test_every_example_parses() {
    for command in $(commands); do
        expect_between "$(examples "$command" | wc -l)" 2 20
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
