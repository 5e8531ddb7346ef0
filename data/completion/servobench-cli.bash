# shellcheck shell=bash
# Completes both programs from their own --help, read untranslated.

_servobench_ask() {
  LC_ALL=C "$@" 2>/dev/null </dev/null
}

_servobench_offer() {
  mapfile -t COMPREPLY < <(compgen -W "$1" -- "$cur")
}

# Listing the adapters opens no port and sends nothing.
_servobench_offer_buses() {
  local bus

  while read -r bus; do
    [[ $bus != "$cur"* ]] || COMPREPLY+=("$bus")
  done < <(_servobench_ask "$1" buses --json | sed -n 's/^ *"bus" *: *"\([^"]*\)".*/\1/p')
  __ltrim_colon_completions "$cur"
}

_servobench() {
  # shellcheck disable=SC2034  # _init_completion sets them all.
  local cur prev words cword split
  local program=${1/#\~\//$HOME/} command=() help word placeholder

  _init_completion -s -n : || return
  if [[ $program == *-cli ]]; then
    for word in "${words[@]:1:cword-1}"; do
      [[ $word == -* ]] || command=("${command[0]:-$word}")
    done
    if ((${#command[@]} == 0)); then
      help=$(_servobench_ask "$program" --help)
      _servobench_offer "$(sed -n '/^  servobench-cli /d; s/^  \([a-z-]\+\) .*/\1/p' <<<"$help")
        --help --json --version"
      return
    fi
  fi

  help=$(_servobench_ask "$program" "${command[@]}" --help)
  if [[ $prev =~ ^--[a-z-]+$ ]]; then
    placeholder=$(sed -n "s/^  \(-., \)\?$prev=\([^ ]*\).*/\2/p" <<<"$help")
  fi
  if [[ $prev == --bus ]]; then
    _servobench_offer_buses "${program%-cli}-cli"
  elif [[ $prev == --protocol || $prev == --series ]]; then
    _servobench_offer "$(sed -n "s/^  $prev=[^ ]* *\(.* or [^,;]*\).*/\1/p" <<<"$help" | sed 's/,\| or / /g')"
  elif [[ $prev == --new-rate ]]; then
    _servobench_offer "$(grep -e "^  $prev=" <<<"$help" | grep -ow '[0-9]\+')"
  elif [[ $prev == --loop ]]; then
    _servobench_offer 'speed position current'
  elif [[ $prev == --style ]]; then
    _servobench_offer 'gentle balanced stiff'
  elif [[ -z $placeholder && $cur == -* ]]; then
    _servobench_offer "$(sed -n 's/^  \(-., \)\?\(--[a-z-]\+\).*/\2/p' <<<"$help")"
  elif [[ ${placeholder:-FILE} == FILE ]]; then
    _filedir
  fi
}

complete -F _servobench servobench servobench-cli
