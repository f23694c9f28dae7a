#!/usr/bin/env bash
# What serves other systems and can be tried on Linux: PowerShell's completion and quoting, and the workflows.
source .ci/lib.sh
tools=$(conda_create windows-tools actionlint powershell)
PATH=$tools/bin:$PATH
actionlint .github/workflows/*.yml

root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
ln -s "$root/bin/csvjet.js" "$work/csvjet"
cd "$work"
export DOTNET_ROOT=$tools/lib/dotnet POWERSHELL_TELEMETRY_OPTOUT=1 POWERSHELL_UPDATECHECK=Off
PATH="$work:$PATH" pwsh -NoProfile -NonInteractive -File "$root/.ci/checks/windows/completion.ps1"
