# shellcheck shell=bash
# Bash completion for rtty-tu. The program itself supplies the candidates.

_rtty_tu() {
    local typed=${COMP_WORDS[COMP_CWORD]} words=() word candidates
    # Bash splits --name=value into three words.
    [[ $typed == = ]] && typed=
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ $word == = ]] || words+=("$word")
    done
    candidates=$("${COMP_WORDS[0]/#\~/$HOME}" --complete "${words[@]}" "$typed" 2>/dev/null | cut -f1)
    COMPREPLY=()
    case $candidates in
    :file) compopt -o default ;;
    :dir) compopt -o dirnames ;;
    *) mapfile -t COMPREPLY < <(compgen -W "$candidates" -- "$typed") ;;
    esac
}

complete -F _rtty_tu rtty-tu
