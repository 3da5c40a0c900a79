#!/usr/bin/env bash
# Builds neuron.exe for Windows and runs the golden cases of both runtimes through Wine. It is not part of CI.
# On Debian it needs: apt-get install wine wine64
set -euo pipefail
cd "$(dirname "$0")/.."
if ! command -v wine >/dev/null; then
    echo "check-wine.sh: wine is missing. On Debian: apt-get install wine wine64" >&2
    exit 2
fi

work=$(mktemp -d)
export WINEPREFIX="$work/prefix" WINEDEBUG=-all
trap 'wineserver --kill 2>/dev/null || true; rm -rf "$work"' EXIT

# A self-contained folder: an untrimmed single file does not start under Wine.
dotnet publish src/LegacyPort -r win-x64 --self-contained -o "$work/windows" --verbosity quiet
dotnet publish tools/GoldenMaster -o "$work/harness" --verbosity quiet

# A server and services that stay up save seconds for each case, and hold none of the cases' pipes open.
mkdir "$WINEPREFIX"
wineserver --persistent
wine wineboot --init >/dev/null 2>&1

printf '#!/bin/sh\nexec wine "%s" "$@"\n' "$work/windows/neuron.exe" >"$work/neuron"
chmod +x "$work/neuron"

# Wine has its own sine and cosine, so the cases that depend on their last bit are left out.
status=0
check() {
    local folder=$1 cases=() case
    shift
    for case in "$folder"/*/; do
        if [ -e "$case/platform-bound" ]; then
            echo "left out: $(basename "$case")"
        else
            cases+=(--case "$(basename "$case")")
        fi
    done
    "$work/harness/GoldenMaster" check "$work/neuron" "$folder" --timeout 60 "${cases[@]}" "$@" || status=$?
}

check fixtures/golden
check fixtures/golden-windows-xp -- --runtime windows-xp
exit "$status"
