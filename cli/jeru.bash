# shellcheck shell=bash
# Completion for jeru(1). Flags and languages come from --help, so they cannot fall behind it.

_jeru_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@")
}

_jeru_offer_paths() {
    compopt -o filenames 2>/dev/null
    _jeru_offer "$@"
}

_jeru() {
    local program=$1 word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    COMPREPLY=()
    # bash splits --flag=value into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    local help
    help=$("${program/#\~/$HOME}" --help 2>/dev/null)
    case $previous in
    -l | --language)
        _jeru_offer -W "$(sed -n 's/^  \([a-z]*\) *\*\..*/\1/p' <<<"$help")" -- "$word"
        return
        ;;
    --save-dir)
        _jeru_offer_paths -d -- "$word"
        return
        ;;
    -e | --eval | --server | --seed | --steps* | --time-ms | --*-bytes)
        return
        ;;
    esac

    if [[ $word == -* ]]; then
        _jeru_offer -W "$(sed -n 's/^  ....\(--[a-z-]*\).*/\1/p' <<<"$help")" -- "$word"
        return
    fi
    _jeru_offer_paths -f -- "$word"
    if ((COMP_CWORD == 1)); then
        _jeru_offer -W "run test check tokens submit results" -- "$word"
    fi
}

complete -F _jeru jeru
