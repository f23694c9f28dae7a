// Each script sends the line to `csvjet __complete` (see answer.ts) and never evaluates what comes back. People save
// these scripts, so that call and its answer must stay as they are.

const bash = `_csvjet() {
  local reply word
  COMPREPLY=()
  { IFS= read -r reply && while IFS= read -r word; do COMPREPLY+=("$word"); done; } < <(
    csvjet __complete bash "\${COMP_LINE:0:COMP_POINT}" "\${COMP_LINE:COMP_POINT}" "$2" 2>/dev/null </dev/null)
  case $reply in
    files) compopt -o default 2>/dev/null ;;
    columns) compopt -o nospace 2>/dev/null ;;
  esac
  return 0
}
complete -F _csvjet csvjet
`;

const zsh = `#compdef csvjet
_csvjet() {
  local -a answer
  answer=("\${(@f)$(csvjet __complete zsh "$LBUFFER" "$RBUFFER" 2>/dev/null </dev/null)}")
  case $answer[1] in
    files) compset -P '--*='; _files ;;
    columns) compadd -U -S '' -- "\${(@)answer[2,-1]}" ;;
    words) compadd -- "\${(@)answer[2,-1]}" ;;
  esac
}
if [[ $funcstack[1] == _csvjet ]]; then _csvjet "$@"; else compdef _csvjet csvjet; fi
`;

const fish = `function __csvjet_complete
    set -l before (commandline --current-process --cut-at-cursor | string collect)
    set -l after (commandline --current-process | string collect | string sub --start (math (string length -- "$before") + 1))
    set -l answer (command csvjet __complete fish "$before" "$after" 2>/dev/null </dev/null)
    if test "$answer[1]" = files
        set -l token (commandline --current-token --cut-at-cursor)
        set -l option (string match --regex -- '^--[^=]+=' "$token")
        for path in (__fish_complete_path (string replace --regex -- '^--[^=]+=' '' "$token"))
            printf '%s\\n' "$option$path"
        end
    else if set -q answer[2]
        printf '%s\\n' $answer[2..]
    end
end
complete --command csvjet --no-files --arguments '(__csvjet_complete)'
`;

// The line and the answer go as base64, since PowerShell changes quotes in arguments and decodes output in a code page.
const powershell = `Register-ArgumentCompleter -Native -CommandName csvjet, csvjet.exe, csvjet.cmd -ScriptBlock {
  param($word, $command, $cursor);
  $at = $cursor - $command.Extent.StartOffset;
  $line = $command.Extent.Text.PadRight($at).Insert($at, [string][char]0);
  $utf8 = [Text.Encoding]::UTF8;
  csvjet __complete powershell ([Convert]::ToBase64String($utf8.GetBytes($line))) 2>$null | ForEach-Object {
    $text, $label = $utf8.GetString([Convert]::FromBase64String($_)).Split([char]0);
    [Management.Automation.CompletionResult]::new($text, $label, 'ParameterValue', $label);
  };
};
`;

export const SCRIPTS: Record<string, string> = { bash, zsh, fish, powershell };
