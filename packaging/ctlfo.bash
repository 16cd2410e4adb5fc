# Bash completion for ctlfo. The options come from the command's own help.
_ctlfo() {
  local word=${COMP_WORDS[COMP_CWORD]} choices
  case ${COMP_WORDS[COMP_CWORD - 1]} in
    --engine) choices='auto fixpoint cegar pdr bmc simulation' ;;
    --data-model) choices='ILP32 LP64' ;;
    --language) choices='t2 c ctlfo' ;;
    *)
      if ((COMP_CWORD == 1)); then
        choices='verify check infer gen horn smt --help --version'
      elif [[ $word == -* ]]; then
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -oE -- '--[a-z-]+' | sort -u)
      fi
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "${choices-}" -- "$word")
}
complete -o default -F _ctlfo ctlfo
