# Completes lines as Tab would, runs them, and compares what they print.
$ErrorActionPreference = 'Stop'
csvjet completion powershell | Out-String | Invoke-Expression

$names = 'a net  total', "b it's", 'c "quoted"', 'd$(New-Item run)`n$HOME', 'e;|&<>(x) #{1}%^@', 'f größe 東京', "g’s\"
$header = $names | ForEach-Object { '"' + $_.Replace('"', '""') + '"' }
Set-Content 'my data.csv' ($header -join ','), ((1..$names.Count) -join ',')

# Each ⇥ is completed with its first match, from left to right.
function Complete([string] $line) {
  while (($at = $line.IndexOf([char]'⇥')) -ge 0) {
    $line = $line.Remove($at, 1)
    $found = TabExpansion2 $line.Replace('⇥', ' ') $at
    $line = $line.Remove($found.ReplacementIndex, $found.ReplacementLength)
    $line = $line.Insert($found.ReplacementIndex, $found.CompletionMatches[0].CompletionText)
  }
  $line
}

function Expect([string] $typed, [string[]] $wanted) {
  $line = Complete $typed
  $printed = Invoke-Expression $line
  if (($printed -join "`n") -cne ($wanted -join "`n") -or (Test-Path run)) { throw "$line printed $printed" }
}

Expect 'csvjet conv⇥ my⇥ --omit-h⇥ --to=ts⇥ -c 1-2' "1`t2"
Expect "'x' | csvjet read --head⇥" 'x'
foreach ($name in $names) {
  foreach ($quote in '', "'", '"') { Expect "csvjet read --headers 'my data.csv' -c $quote$($name[0])⇥" $name }
}
Expect "csvjet read --headers 'my data.csv' -c '2,a⇥" $names[1], $names[0]
Expect "csvjet select f⇥ 'my data.csv' --omit-header" '6'
'PowerShell completes commands, options, files and column names'
