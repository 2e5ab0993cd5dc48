# Bash completion for strake.

_strake() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
  local options='' pattern=''
  COMPREPLY=()
  if ((COMP_CWORD == 1)); then
    mapfile -t COMPREPLY < <(compgen -W 'run plan stable-step mesh init report --help --version' -- "$word")
    return
  fi

  # Bash splits --flag=value at the equals sign.
  if [[ $word == = ]]; then
    word=''
  elif [[ $before == = ]]; then
    before=${COMP_WORDS[COMP_CWORD - 2]}
  fi

  case ${COMP_WORDS[1]} in
    run) pattern='*.ini' options='--output --restart --overwrite --max-wall-time --threads --set --quiet' ;;
    plan) pattern='*.ini' options='--set --json' ;;
    stable-step) pattern='*.ini' options='--restart --threads --set --json' ;;
    mesh) pattern='*.msh' options='--json' ;;
    init) pattern='*.msh' ;;
  esac
  case $before in
    --threads | --max-wall-time | --set) return ;;
    --output) pattern='' ;;
    --restart) pattern='*.h5' ;;
  esac

  if [[ $word == -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$options --help" -- "$word")
  else
    mapfile -t COMPREPLY < <(
      compgen -d -- "$word"
      [[ -z $pattern ]] || compgen -f -X "!$pattern" -- "$word"
    )
  fi
}

complete -o filenames -F _strake strake
